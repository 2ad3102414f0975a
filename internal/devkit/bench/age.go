//go:build unix

package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

const (
	agedContracts = 1000
	agedMonths    = 120
)

// measureAge bills the same contracts for ten years. Each is read every month, and pays each invoice before the next.
func measureAge(dir string) error {
	s, first := session{dir: filepath.Join(dir, "workspace")}, civil.MustMonth("2015-01")
	s.do("demo", "--contracts", "1", "--months", "1", "--no-run")
	s.err = errors.Join(s.err, os.RemoveAll(filepath.Join(s.dir, "inbox")), s.set("payments_from: "+first.First().String()))
	imports := func(name, text string) {
		s.err = errors.Join(s.err, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
		s.do("import", filepath.Join(dir, name))
	}
	indices := "index,month,band,value,unit\n"
	for month := first; month <= first+agedMonths; month++ {
		indices += fmt.Sprintf("PUN,%[1]s,F0,0.12,EUR/kWh\nPUN,%[1]s,F1,0.13,EUR/kWh\nPUN,%[1]s,F2,0.12,EUR/kWh\nPUN,%[1]s,F3,0.11,EUR/kWh\nPSV,%[1]s,,0.4,EUR/Smc\n", month)
	}
	imports("rates.csv", fixture.RatesFor(civil.Months{From: first, To: first + agedMonths}))
	imports("indices.csv", indices)
	for _, kind := range agedKinds {
		imports(kind.offer+".yaml", fmt.Sprintf("offer: %s\nname: %[1]s\n%s\n  - {code: fee, label: Quota fissa, per: year, price: 120}\n", kind.offer, kind.terms))
	}
	imports("contracts.csv", eachAged("contract,name,vat_number,address,postcode,city,province,point,offer,start,use,annual,tv_licence,power_kw,c,pcs,excise", func(n int, kind agedKind) string {
		return fmt.Sprintf("A%d,Cliente Esempio %[1]d,00000079996,Via dell'Esempio 1,20100,Milano,MI,%s,%s,%s,%s", n, fmt.Sprintf(kind.point, n), kind.offer, first.First(), kind.row)
	}))
	readings := func(month civil.Month) {
		imports("readings.csv", eachAged("point,date,kind,reading,f1,f2,f3", func(n int, kind agedKind) string {
			return fmt.Sprintf(kind.point+",%s,actual,", n, month.Last()) + strings.ReplaceAll(kind.registers, "N", strconv.Itoa(1000+int(month-first)*(70+n%30)))
		}))
	}
	readings(first - 1)
	var each []float64
	for month := first; month < first+agedMonths && s.err == nil; month++ {
		readings(month)
		run := s.do("run", "--date", demo.Night(month).String())
		each = append(each, 1000*run.cpu/agedContracts)
		imports("payments.csv", s.payments(month))
	}
	if s.err != nil {
		return s.err
	}
	// One run of a second is too noisy to go by.
	median := func(from int) float64 { return slices.Sorted(slices.Values(each[from : from+7]))[3] }
	report("120th invoice against 13th", "%.2f and %.2f ms of CPU: %.2f", each[119], each[12], each[119]/each[12])
	report("  medians of 114-120 and 10-16", "%.2f and %.2f ms of CPU: %.2f", median(113), median(9), median(113)/median(9))
	report("  every month", "%.2f", each)
	return nil
}

type agedKind struct{ offer, terms, point, row, registers string }

var agedKinds = []agedKind{
	{"home", "commodity: power\ncharges:\n  - {code: energy, label: Energia, per: kWh, price: PUN + 0.02, bands: [F1, F2, F3]}", "IT001E%08d", "resident,2700,yes,3,,,", ",N,N,N"},
	{"shop", "commodity: power\ninstalments: true\ncharges:\n  - {code: energy, label: Energia, per: kWh, price: PUN + 0.02}", "IT001E%08d", "business,3600,,6,,,", ",N,N,N"},
	{"gas", "commodity: gas\ncharges:\n  - {code: gas, label: Gas, per: Smc, price: PSV + 0.1}", "0088%010d", "business,1200,,,1.027235,0.039528,non_domestic", "N,,,"},
}

func eachAged(headings string, row func(n int, kind agedKind) string) string {
	rows := []string{headings}
	for n := range agedContracts {
		rows = append(rows, row(n+1, agedKinds[n%len(agedKinds)]))
	}
	return strings.Join(rows, "\n") + "\n"
}

// payments returns a table that pays the month's invoices on the day after their issue, and fails unless every contract has one.
func (s *session) payments(month civil.Month) string {
	listed, err := exec.Command(*program, "invoices", "--period", month.String(), "--dir", s.dir).Output()
	table, rows := "payment,invoice,date,amount\n", strings.Split(strings.TrimSpace(string(listed)), "\n")[1:]
	if err == nil && len(rows) != agedContracts {
		err = fmt.Errorf("%s has %d invoices, not %d", month, len(rows), agedContracts)
	}
	s.err = cmp.Or(s.err, err)
	for _, row := range rows {
		cells := strings.Fields(row)
		table += fmt.Sprintf("P%s,%[1]s,%s,%s\n", cells[0], demo.Night(month)+1, cells[6])
	}
	return table
}
