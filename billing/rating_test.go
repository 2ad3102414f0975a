package billing_test

import (
	"fmt"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

func TestRounding(t *testing.T) {
	amounts := eachLine([]string{"sales"}, func(l billing.Line) string { return fmt.Sprintf("%s x %s = %s", l.Quantity, l.UnitPrice, l.Amount) })
	priced := func(kWh int, charge string) steps {
		return steps{uses(pod, kWh), offer("code: a, " + charge), "run 2026-02-01"}
	}
	check(t, amounts, steps{contract()}, []example{
		{"a unit price has 8 decimals, half away from zero", priced(100, "per: kWh, price: 0.123456785"), "100 x 0.12345679 = 12.35"},
		{"a negative one too", priced(100, "per: kWh, price: -0.123456785"), "100 x -0.12345679 = -12.35"},
		{"it is rounded after scaling, not before", priced(100, "per: year, price: 12.000000059"), "1 x 1 = 1.00"},
		{"a formula divides last", priced(1, "per: kWh, price: 0.00000001 / 3 * 1.5"), "1 x 0.00000001 = 0.00"},
		{"half a cent goes up", priced(1, "per: kWh, price: 0.125"), "1 x 0.125 = 0.13"},
		{"and down in a discount", priced(1, "per: kWh, price: -0.125"), "1 x -0.125 = -0.13"},
		{"a line with no quantity is left out", priced(0, "per: kWh, price: 0.1"), "no line"},
	})
}

func TestAYearlyPrice(t *testing.T) {
	fees := offer("code: year, per: year, price: 730", "code: month, per: month, price: 36.5", "code: kw, per: kW-year, price: 73")
	check(t, lines("sales"), steps{noRegulatedCharges, fees}, []example{
		{"is a twelfth in a whole month",
			steps{contract(), uses(pod, 100), "run 2026-02-01"},
			"year: 1 x 60.83333333; month: 1 x 36.5; kw: 6 x 6.08333333"},
		{"is 10/365 for the last ten days of a month",
			steps{contract("start=2026-01-22"), readings(pod, "reading", "2026-01-21,actual,0"), "run 2026-02-15"},
			"year: 1 x 20; month: 1 x 12; kw: 6 x 2"},
		{"and for the first ten, in a leap year too",
			steps{contract("start=2028-02-01", "end=2028-02-10"), readings(pod, "reading", "2028-01-31,actual,0"), "run 2028-02-25"},
			"year: 1 x 20; month: 1 x 12; kw: 6 x 2"},
	})
}

func TestAPartMonth(t *testing.T) {
	fees := offer("code: year, per: year, price: 720", "code: kw, per: kW-year, price: 72", "code: whole, per: month, price: 13, whole: true")
	const byMonth = "set part_month: month"
	check(t, lines("sales"), steps{fees, contract("start=2026-04-21"), readings(pod, "reading", "2026-04-20,actual,0", "2026-05-31,actual,100")}, []example{
		{"by the year, ten days are 10/365, and a whole charge is whole", steps{"run 2026-05-31"}, "year: 1 x 19.7260274; kw: 6 x 1.97260274; whole: 1 x 13"},
		{"by the month, they are a third of April's twelfth", steps{byMonth, "run 2026-06-01"}, "year: 1 x 20; kw: 6 x 2; whole: 1 x 13 | year: 1 x 60; kw: 6 x 6; whole: 1 x 13"},
		{"a change of power takes the mean of those days", steps{byMonth, contract("start=2026-04-21", "valid_from=2026-04-26", "power_kw=4"), "run 2026-05-31"}, "year: 1 x 20; kw: 5 x 2; whole: 1 x 13"},
		{"a late end leaves the whole charge standing", steps{byMonth, "run 2026-05-31", contract("start=2026-04-21", "end=2026-04-25"), "run 2026-06-01"},
			"year: -1 x 20; kw: -6 x 2; year: 1 x 10; kw: 6 x 1"},
		{"a changed setting waits for a rebill", steps{"run 2026-05-31", byMonth, "run 2026-06-01"}, "year: 1 x 60; kw: 6 x 6; whole: 1 x 13"},
	})
}

func TestAValueThatIsLacking(t *testing.T) {
	check(t, lines("sales"), steps{contract(), uses(pod, 100)}, []example{
		{"is neither zero nor last month's",
			steps{offer("code: a, per: kWh, price: PUN"), index("PUN,2025-12,,0.1,EUR/kWh"), "run 2026-02-01"}, "held 2026-01 missing_index"},
		{"is not needed by a charge of another month",
			steps{offer("code: a, per: kWh, price: 0.1", "code: b, per: kWh, price: PUN, from: 2026-02"), "run 2026-02-01"}, "a F0: 100 x 0.1"},
		{"nor by a charge with no quantity",
			steps{offer("code: a, per: kWh, price: 0.1, up_to: 100", "code: b, per: kWh, price: PUN, above: 100"), "run 2026-02-01"}, "a F0: 100 x 0.1"},
		{"a component that the class had in one month is needed in all",
			steps{rates("mis,BTA3,2025-06,2025-06,kWh,0.01"), "run 2026-02-01"}, "held 2026-01 missing_rate"},
	})
}

func TestVATRate(t *testing.T) {
	vat := eachLine([]string{"sales", "ug2"}, func(l billing.Line) string { return fmt.Sprintf("%s %s at %s%%", l.Quantity, l.Unit, l.VAT) })
	check(t, vat, steps{uses(pod, 100), uses(pdr, 500)}, []example{
		{"power for a resident", steps{contract("use=resident"), "run 2026-02-01"}, "100 kWh at 10%"},
		{"for a second home", steps{contract("use=nonresident"), "run 2026-02-01"}, "100 kWh at 10%"},
		{"for a business", steps{contract(), "run 2026-02-01"}, "100 kWh at 22%"},
		{"with reduced_vat", steps{contract("reduced_vat=yes"), "run 2026-02-01"}, "100 kWh at 10%"},
		{"domestic gas is reduced on the year's first 480 Smc, and not on fixed fees",
			steps{gasContract("c=1"), "run 2026-02-01"}, "480 Smc at 10%; 20 Smc at 22%; 1 month at 22%"},
		{"counting what was used before billing here",
			steps{gasContract("c=1", "used_calendar_year=400"), "run 2026-02-01"}, "80 Smc at 10%; 420 Smc at 22%; 1 month at 22%"},
		{"other gas", steps{gasContract("c=1", "excise=non_domestic"), "run 2026-02-01"}, "500 Smc at 22%; 1 month at 22%"},
		{"gas with reduced_vat", steps{gasContract("c=1", "reduced_vat=yes"), "run 2026-02-01"}, "500 Smc at 10%; 1 month at 10%"},
	})
}
