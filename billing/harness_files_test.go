package billing_test

import (
	"fmt"
	"strings"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
)

const (
	pod = "IT001E00000001"
	pdr = "00880000000001"

	powerOffer = "offer: luce\nname: Luce\ncommodity: power\ncharges:\n  - {code: energy, label: Energia, per: kWh, price: 0.1}\n"
	gasOffer   = "offer: gas\nname: Gas\ncommodity: gas\ncharges:\n  - {code: gas, label: Gas, per: Smc, price: 0.5, pcs: true}\n"
)

// contract writes a contracts file of one row: a 6 kW business from January 2026, with the given column=value pairs changed.
func contract(changes ...string) string {
	names := strings.Split("contract,name,vat_number,address,postcode,city,province,point,offer,start,use,power_kw,annual", ",")
	values := strings.Split("C1,Esempio,00000010157,Via Uno,20100,Milano,MI,"+pod+",luce,2026-01-01,business,6,7300", ",")
next:
	for _, change := range changes {
		name, value, _ := strings.Cut(change, "=")
		for i := range names {
			if names[i] == name {
				values[i] = value
				continue next
			}
		}
		names, values = append(names, name), append(values, value)
	}
	return strings.Join(names, ",") + "\n" + strings.Join(values, ",") + "\n"
}

// gasContract is the same business on gas, with domestic excise.
func gasContract(changes ...string) string {
	return contract(append([]string{"point=" + pdr, "offer=gas", "power_kw=", "annual=1000", "c=1.02", "pcs=0.03852", "excise=domestic"}, changes...)...)
}

// readings writes a readings file from rows that lack the point, under the columns date, kind and those given.
func readings(point, columns string, rows ...string) string {
	return "point,date,kind," + columns + "\n" + point + "," + strings.Join(rows, "\n"+point+",") + "\n"
}

// uses writes actual readings for the consumption of each month from January 2026 on.
func uses(point string, months ...int) string {
	rows, register := []string{"2025-12-31,actual,0"}, 0
	for i, used := range months {
		register += used
		rows = append(rows, fmt.Sprintf("%s,actual,%d", (civil.MustMonth("2026-01")+civil.Month(i)).Last(), register))
	}
	return readings(point, "reading", rows...)
}

// offer writes the offer luce with these charges in place of its own. An offer's keys may be appended, a line each.
func offer(charges ...string) string {
	return "offer: luce\nname: Luce\ncommodity: power\ncharges:\n  - {label: Voce, " + strings.Join(charges, "}\n  - {label: Voce, ") + "}\n"
}

// renamed gives another id to an offer that was written as luce.
func renamed(id, offer string) string { return strings.Replace(offer, "offer: luce", "offer: "+id, 1) }

func csvFile(header string, rows []string) string {
	return header + "\n" + strings.Join(rows, "\n") + "\n"
}

func rates(rows ...string) string { return csvFile("component,class,from,to,per,value", rows) }

func index(rows ...string) string { return csvFile("index,month,band,value,unit", rows) }

func extras(rows ...string) string {
	return csvFile("extra,contract,from,to,per,price,label,vat,vat_nature", rows)
}

// noRegulatedCharges sets to zero, for good, the power excise and all that class BTA3 pays.
// A bill is then the offer and its VAT, which can be worked out in the head.
var noRegulatedCharges = rates(
	"dis,BTA3,2025-01,,year,0", "dis,BTA3,2025-01,,kW-year,0", "dis,BTA3,2025-01,,kWh,0",
	"asos,BTA3,2025-01,,year,0", "asos,BTA3,2025-01,,kW-year,0", "asos,BTA3,2025-01,,kWh,0",
	"arim,BTA3,2025-01,,year,0", "arim,BTA3,2025-01,,kW-year,0", "arim,BTA3,2025-01,,kWh,0",
	"mis,BTA3,2025-01,,year,0", "tras,BTA3,2025-01,,kWh,0", "uc3,BTA3,2025-01,,kWh,0", "uc6,BTA3,2025-01,,year,0", "uc6,BTA3,2025-01,,kWh,0",
	"excise_power,business,2025-01,,kWh,0", "excise_power,home,2025-01,,kWh,0")

// curveFile is an e-distribuzione export of February 2026: 1 kWh in each day's 10:00 quarter, 3 in its 11:00 one.
func curveFile(days int) string {
	text := "Giorno"
	for q := range 96 {
		text += fmt.Sprintf(";%02d:%02d-%02d:%02d", q/4, q%4*15, (q+1)/4%24, (q+1)%4*15)
	}
	for day := 1; day <= days; day++ {
		text += fmt.Sprintf("\n%02d/02/2026;", day)
		for q := range 96 {
			text += map[int]string{40: "1", 44: "3"}[q] + map[bool]string{true: "0"}[q != 40 && q != 44] + ",000;"
		}
	}
	return text + "\n"
}

// gmeFile has February 2026 at 100 EUR/MWh, but 200 from 11:00 to 12:00.
func gmeFile() string {
	text := "<NewDataSet>"
	for day := civil.MustDay("2026-02-01"); day.Month() == civil.MustMonth("2026-02"); day++ {
		for hour := range indices.QuartersIn(day) / 4 {
			text += fmt.Sprintf("<Prezzi><Data>%s</Data><Ora>%d</Ora><PUN>%s,000000</PUN></Prezzi>\n",
				strings.ReplaceAll(day.String(), "-", ""), hour+1, map[bool]string{true: "200", false: "100"}[hour == 11])
		}
	}
	return text + "</NewDataSet>\n"
}
