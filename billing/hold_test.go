package billing_test

import (
	"testing"
)

func TestHolds(t *testing.T) {
	const run = "run 2026-02-01"
	check(t, months, steps{uses(pod, 100, 100, 100), uses(pdr, 100)}, []example{
		{"an index is lacking", steps{contract(), offer("code: e, per: kWh, price: PUN"), run}, "held 2026-01 missing_index"},
		{"a rate is lacking",
			steps{contract("start=2024-12-01"), readings(pod, "reading", "2024-11-30,actual,0"), run}, "held 2024-12 missing_rate"},
		{"the table does not reach the tier", steps{gasContract("used_calendar_year=199950"), run}, "held 2026-01 missing_rate"},
		{"the offer is not imported", steps{contract("offer=none"), run}, "held 2026-01 missing_offer"},
		{"the offer is for the other commodity", steps{contract("offer=gas"), run}, "held 2026-01 missing_offer"},
		{"no opening reading", steps{contract("start=2026-01-10"), "run 2026-02-15"}, "held 2026-01 missing_reading"},
		{"no C", steps{gasContract("c="), run}, "held 2026-01 missing_data"},
		{"no PCS", steps{gasContract("pcs="), run}, "held 2026-01 missing_data"},
		{"no kind of gas excise", steps{gasContract("excise="), run}, "held 2026-01 missing_data"},
		{"no such profile", steps{contract("profile=none"), run}, "held 2026-01 missing_data"},
		{"no F0 price for a single-rate meter",
			steps{contract(), offer("code: e, per: kWh, bands: [F1, F23], price: {F1: 0.2, F23: 0.1}"), run}, "held 2026-01 missing_data"},
		{"a register falls", steps{contract(), uses(pod, 100, -1), "run 2026-03-01"}, "periodic 2026-01 100 | held 2026-02 register_backwards"},
		{"the later months wait",
			steps{contract(), offer("code: e, per: kWh, price: PUN, from: 2026-02, until: 2026-02"), "run 2026-04-01"},
			"periodic 2026-01 100 | held 2026-02 missing_index"},
		{"every run tries again", steps{contract("offer=next"), run, renamed("next", powerOffer), run}, "periodic 2026-01 100"},
	})
}

func TestImplausible(t *testing.T) {
	const run, held = "run 2026-02-01", "held 2026-01 implausible"
	// January's part of 7,300 kWh is 620, of 365 kWh it is 31, and of 100 Smc it is 18.
	check(t, months, nil, []example{
		{"5 times is let through", steps{contract(), uses(pod, 3100), run}, "periodic 2026-01 3100"},
		{"more is held", steps{contract(), uses(pod, 3101), run}, held},
		{"1,000 kWh over is let through", steps{contract("annual=365"), uses(pod, 1031), run}, "periodic 2026-01 1031"},
		{"more kWh are held", steps{contract("annual=365"), uses(pod, 1032), run}, held},
		{"500 Smc over is let through", steps{gasContract("c=1", "annual=100"), uses(pdr, 518), run}, "periodic 2026-01 518"},
		{"more Smc are held", steps{gasContract("c=1", "annual=100"), uses(pdr, 519), run}, held},
		{"the limit is a setting", steps{"set implausible_times: 6", contract(), uses(pod, 3101), run}, "periodic 2026-01 3101"},
		{"a new reading clears it", steps{contract(), uses(pod, 4000), run, uses(pod, 400), run}, "periodic 2026-01 400"},
		{"so does a release", steps{contract(), uses(pod, 4000), run, "release", run}, "periodic 2026-01 4000"},
		{"which covers no more than was held", steps{contract(), uses(pod, 4000), run, "release", uses(pod, 4001), run}, held},
		{"a recalculated month is checked if it grows", steps{contract(), uses(pod, 600), run, uses(pod, 4000, 0), "run 2026-03-01"}, held},
		{"and not if it shrinks",
			steps{contract(), uses(pod, 3000), run, contract("annual=365"), uses(pod, 2900, 0), "run 2026-03-01"},
			"periodic 2026-01 2900 (was 3000, readings), 2026-02 0"},
	})
}

func TestFiguresThatNoMeterGives(t *testing.T) {
	const run, columns = "run 2026-02-01", "f1,f2,f3,peak_kw,reactive_f1,reactive_f2"
	opens := func(reactive string) string {
		return readings(pod, columns, "2025-12-31,actual,9000,9000,9000,,"+reactive)
	}
	closes := func(rest string) string { return readings(pod, columns, "2026-01-31,actual,9100,9100,9100,"+rest) }
	given := steps{contract("power_kw=40"), offer("code: p, per: kW-year, price: 12"), rates("reactive,BT,2026-01,,kvarh,0.01"), opens(",")}
	check(t, lines("p", "reactive"), given, []example{
		{"a peak in watts holds", steps{closes("35000,,"), run}, "held 2026-01 implausible"},
		{"unless it is released", steps{closes("300,,"), run, "release", run}, "p: 300 x 1"},
		{"a peak of 0 beside energy is none", steps{closes("0,,"), run}, "p: 40 x 1"},
		{"reactive zeros do not bill the dials' whole life", steps{opens("0,0"), closes(",5000,5000"), run}, "p: 40 x 1"},
		{"but may be true", steps{opens("0,0"), closes(",53,33"), run}, "p: 40 x 1; reactive: 20 x 0.01"},
	})
}

func TestAPriceFarAboveTheMarketIsWarnedOf(t *testing.T) {
	for price, want := range map[string]int{"0.12": 0, "12": 1} {
		o := play(t, contract(), uses(pod, 100), offer("code: e, per: kWh, price: "+price), "run 2026-02-01")
		if got := o.issued[0].Notices(); len(got) != want {
			t.Errorf("at %s: %q", price, got)
		}
	}
}
