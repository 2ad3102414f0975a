package billing_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

// gasInJanuary bills that many Smc in Milan, at the built-in rates.
func gasInJanuary(smc int, changes ...string) steps {
	return steps{gasContract(append(changes, "c=1")...), uses(pdr, smc), "run 2026-02-01"}
}

func TestGasNetworkCharges(t *testing.T) {
	// (69.60 − 0.35 − 0.01) / 12, then 0 + 0.002788 + 0.034837, then qt.
	check(t, lines("network"), nil, []example{
		{"are three sums", gasInJanuary(100), "tau1+st+vr: 1 x 5.77; tau3+rs+ug1: 100 x 0.037625; qt: 100 x 0.096819"},
		{"a PCS 5% higher raises qt alone", gasInJanuary(100, "pcs=0.040446"), "tau1+st+vr: 1 x 5.77; tau3+rs+ug1: 100 x 0.037625; qt: 100 x 0.10165995"},
	})
}

func TestGasSystemCharges(t *testing.T) {
	// −21.63 / 12, then 0.029417 + 0 + 0.007292; gs is 0.003907.
	check(t, lines("system"), nil, []example{
		{"a home", gasInJanuary(100, "use=resident"), "ug2: 1 x -1.8025; re+ug2+ug3: 100 x 0.036709"},
		{"a business adds gs", gasInJanuary(100), "ug2: 1 x -1.8025; re+ug2+ug3+gs: 100 x 0.040616"},
	})
}

func TestGasAreaAndMeterClass(t *testing.T) {
	// In area 2, tau1 is 69.60, 487.71 or 992.47 a year, and st + vr is −0.36. In area 6 a G6 pays 96.32.
	check(t, lines("tau1+st+vr"), nil, []example{
		{"up to G6", gasInJanuary(0, "meter_class=G6"), "tau1+st+vr: 1 x 5.77"},
		{"above G6", gasInJanuary(0, "meter_class=G10"), "tau1+st+vr: 1 x 40.6125"},
		{"up to G40", gasInJanuary(0, "meter_class=G40"), "tau1+st+vr: 1 x 40.6125"},
		{"above G40", gasInJanuary(0, "meter_class=G65"), "tau1+st+vr: 1 x 82.67583333"},
		{"Palermo is in area 6", gasInJanuary(0, "province=PA"), "tau1+st+vr: 1 x 8.02666667"},
		{"so is Sardegna", gasInJanuary(0, "province=CA"), "tau1+st+vr: 1 x 8.02666667"},
		{"unless set otherwise", append(steps{"set sardinia_gas_area: area2"}, gasInJanuary(0, "province=CA")...), "tau1+st+vr: 1 x 5.77"},
	})
}

func TestGasTiers(t *testing.T) {
	// The excise is 0.044 up to 120 Smc, 0.175 up to 480 and 0.17 up to 1,560.
	check(t, gasTax("excise"), steps{gasContract("c=1")}, []example{
		{"fill with the year's running total", steps{uses(pdr, 100, 100, 300), "run 2026-04-01"},
			"100 x 0.044 | 20 x 0.044; 80 x 0.175 | 280 x 0.175; 20 x 0.17"},
		{"which starts at used_calendar_year", gasInJanuary(50, "used_calendar_year=100"), "20 x 0.044; 30 x 0.175"},
		{"and returns to zero on 1 January",
			steps{gasContract("c=1", "start=2025-12-01", "used_calendar_year=500"),
				readings(pdr, "reading", "2025-11-30,actual,0", "2025-12-31,actual,200", "2026-01-31,actual,300"), "run 2026-02-01"},
			"200 x 0.17 | 100 x 0.044"},
		{"an imported rate hides the built-in tiers of its months",
			steps{rates("excise_gas,domestic,2026-01,2026-01,Smc,0.01"), uses(pdr, 200, 100), "run 2026-03-01"}, "200 x 0.01 | 100 x 0.175"},
	})
}

func TestGasExcise(t *testing.T) {
	check(t, gasTax("excise"), nil, []example{
		{"domestic", gasInJanuary(100), "100 x 0.044"},
		{"non_domestic", gasInJanuary(100, "excise=non_domestic"), "100 x 0.012498"},
		{"in the south", gasInJanuary(100, "province=NA"), "100 x 0.038"},
		{"the contract's mezzogiorno wins over its province", gasInJanuary(100, "province=NA", "mezzogiorno=no"), "100 x 0.044"},
		{"the plain class where the south has none", gasInJanuary(100, "province=NA", "excise=non_domestic"), "100 x 0.012498"},
	})
}

func TestRegionalSurcharge(t *testing.T) {
	check(t, gasTax("surcharge"), nil, []example{
		{"the region's", gasInJanuary(100, "province=RM"), "100 x 0.022"},
		{"follows the excise column", gasInJanuary(100, "province=RM", "excise=non_domestic"), "100 x 0.006249"},
		{"the south of the region", gasInJanuary(100, "province=LT"), "100 x 0.019"},
		{"the climate zone's", gasInJanuary(100, "province=GE", "climate_zone=E"), "100 x 0.0155"},
		{"the plain class where the zone has none", gasInJanuary(100, "province=GE", "climate_zone=D"), "100 x 0.022"},
		// Liguria/E is 0.0155 on both sides of 120 Smc, and VAT changes at 480.
		{"one line for each stretch with the same price and VAT", gasInJanuary(500, "province=GE", "climate_zone=E"), "480 x 0.0155; 20 x 0.0155"},
	})
}

func gasTax(code string) view {
	return func(doc *billing.Document) string {
		var parts []string
		for _, l := range doc.Lines {
			if l.Code == code {
				parts = append(parts, fmt.Sprintf("%s x %s", l.Quantity, l.UnitPrice))
			}
		}
		return strings.Join(parts, "; ")
	}
}

func TestMunicipalFee(t *testing.T) {
	check(t, eachLine([]string{"municipal_fee"}, func(l billing.Line) string { return fmt.Sprintf("%s %s at %s%%", l.Group, l.Amount, l.VAT) }), steps{uses(pdr, 100)}, []example{
		{"is a twelfth, among the network charges", steps{gasContract("municipal_fee=7.3"), "run 2026-02-01"}, "network 0.61 at 22%"},
		{"and goes by the days in a part month", steps{gasContract("municipal_fee=7.3", "end=2026-01-10"), "run 2026-02-01"}, "network 0.20 at 22%"},
		{"0 makes no line", steps{gasContract("municipal_fee=0"), "run 2026-02-01"}, "no line"},
		{"power has none", steps{contract("municipal_fee=7.3"), uses(pod, 100), "run 2026-02-01"}, "no line"},
	})
}
