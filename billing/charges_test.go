package billing_test

import (
	"slices"
	"testing"
)

func TestIndicesInAFormula(t *testing.T) {
	banded := readings(pod, "f1,f2,f3", "2025-12-31,actual,0,0,0", "2026-01-31,actual,100,60,40")
	byBand := offer("code: e, per: kWh, bands: [F1, F23], price: PUN")
	check(t, lines("sales"), steps{contract(), banded}, []example{
		{"EUR/MWh is divided by 1,000 for power, to 6 decimals",
			steps{offer("code: e, per: kWh, price: PUN * 10"), index("PUN,2026-01,,123.4565,EUR/MWh"), "run 2026-02-01"}, "e F0: 200 x 1.23457"},
		{"and multiplied by 0.0107 for gas",
			steps{gasContract("c=1"), uses(pdr, 100), "offer: gas\nname: Gas\ncommodity: gas\ncharges:\n  - {code: g, label: Gas, per: Smc, price: PSV}\n",
				index("PSV,2026-01,,40,EUR/MWh"), "run 2026-02-01"}, "g: 100 x 0.428"},
		{"F23 is 0.46 F2 and 0.54 F3",
			steps{byBand, index("PUN,2026-01,F1,0.3,EUR/kWh", "PUN,2026-01,F2,0.2,EUR/kWh", "PUN,2026-01,F3,0.1,EUR/kWh"), "run 2026-02-01"},
			"e F1: 100 x 0.3; e F23: 100 x 0.146"},
		{"an index without bands serves every band",
			steps{byBand, index("PUN,2026-01,,0.1,EUR/kWh"), "run 2026-02-01"}, "e F1: 100 x 0.1; e F23: 100 x 0.1"},
	})
}

func TestBandsAndLosses(t *testing.T) {
	banded := readings(pod, "f1,f2,f3", "2025-12-31,actual,0,0,0", "2026-01-31,actual,104,55,46")
	priced := func(charge string, more ...string) steps {
		return slices.Concat(more, steps{offer("code: e, per: kWh, " + charge), "run 2026-02-01"})
	}
	check(t, lines("sales"), steps{contract(), banded}, []example{
		{"a price for each band", priced("bands: [F1, F23], price: {F1: 0.2, F23: 0.1}"), "e F1: 104 x 0.2; e F23: 101 x 0.1"},
		{"a charge without bands takes the whole month", priced("price: 0.1"), "e F0: 205 x 0.1"},
		{"a single-rate meter takes the F0 price", priced("bands: [F1, F23], price: {F0: 0.15, F1: 0.2, F23: 0.1}", uses(pod, 205)), "e F0: 205 x 0.15"},
		{"hourly is by band without a curve", priced("bands: hourly, price: 0.1"), "e F1: 104 x 0.1; e F2: 55 x 0.1; e F3: 46 x 0.1"},
		{"lambda in BT", priced("price: 1 + lambda"), "e F0: 205 x 1.1"},
		{"lambda in MT", priced("price: 1 + lambda", contract("voltage=MT", "power_kw=100")), "e F0: 205 x 1.038"},
		{"losses are whole kWh in each band", priced("bands: [F1, F2, F3], quantity: losses, price: 0.1"), "e F1: 10 x 0.1; e F2: 6 x 0.1; e F3: 5 x 0.1"},
		{"gross adds the consumption", priced("bands: [F1, F2, F3], quantity: gross, price: 0.1"), "e F1: 114 x 0.1; e F2: 61 x 0.1; e F3: 51 x 0.1"},
	})
}

func TestALoadCurvePricesByTheHour(t *testing.T) {
	charges := offer("code: e, per: kWh, bands: hourly, price: PUN", "code: m, per: kWh, bands: [F1, F23], price: PUN", "code: p, per: kW-year, price: 12")
	check(t, lines("sales"), steps{contract("start=2026-02-01", "power_kw=60"), charges}, []example{
		{"not with a day lacking", steps{curveFile(27), gmeFile(), "run 2026-03-15"}, "held 2026-02 missing_reading"},
		{"nor with monthly prices by band alone",
			steps{curveFile(28), index("PUN,2026-02,F1,0.1,EUR/kWh", "PUN,2026-02,F2,0.1,EUR/kWh", "PUN,2026-02,F3,0.1,EUR/kWh"), "run 2026-03-01"},
			"held 2026-02 missing_index"},
		// 20 weekdays, 4 Saturdays and 4 Sundays of 4 kWh. Weighted: (1 × 0.1 + 3 × 0.2) / 4. The plain mean of F1 is 1.2 / 11.
		{"weighted by the curve, where other charges take the plain mean", steps{curveFile(28), gmeFile(), "run 2026-03-01"},
			"e F1: 80 x 0.175; e F2: 16 x 0.175; e F3: 16 x 0.175; m F1: 80 x 0.109091; m F23: 32 x 0.101872; p: 12 x 1"},
	})
}

func TestPCS(t *testing.T) {
	// The price is 0.5, and 0.040446 is 5% over 0.03852.
	check(t, lines("sales"), steps{uses(pdr, 100), "plant,month,pcs\nX,2026-01,0.040446\nY,2025-12,0.040446\n"}, []example{
		{"scales the price", steps{gasContract("c=1", "pcs=0.040446"), "run 2026-02-01"}, "gas: 100 x 0.525"},
		{"the plant's wins over the contract's", steps{gasContract("c=1", "plant=X"), "run 2026-02-01"}, "gas: 100 x 0.525"},
		{"but not that of another month", steps{gasContract("c=1", "plant=Y"), "run 2026-02-01"}, "gas: 100 x 0.5"},
	})
}

// tiered costs 0.1 up to 700 kWh in a supply year, and 0.3 above.
var tiered = offer("code: low, per: kWh, price: 0.1, up_to: 700", "code: high, per: kWh, price: 0.3, above: 700")

func TestThresholds(t *testing.T) {
	check(t, lines("sales"), steps{noRegulatedCharges, contract(), tiered}, []example{
		{"split the month that crosses them", steps{uses(pod, 600, 600, 600), "run 2026-04-01"},
			"low F0: 600 x 0.1 | low F0: 100 x 0.1; high F0: 500 x 0.3 | high F0: 600 x 0.3"},
		{"count what was used before billing here", steps{contract("used_supply_year=650"), uses(pod, 600), "run 2026-02-01"},
			"low F0: 50 x 0.1; high F0: 550 x 0.3"},
		{"begin again with the supply year", steps{uses(pod, slices.Repeat([]int{600}, 13)...), "run 2026-12-01", "run 2027-02-01"},
			"high F0: 600 x 0.3 | low F0: 600 x 0.1"},
		{"are shared by the bands, and the last takes the remainder",
			steps{offer("code: low, per: kWh, bands: [F1, F2, F3], price: 0.1, up_to: 100"),
				readings(pod, "f1,f2,f3", "2025-12-31,actual,0,0,0", "2026-01-31,actual,100,100,100"), "run 2026-02-01"},
			"low F1: 33.333 x 0.1; low F2: 33.333 x 0.1; low F3: 33.334 x 0.1"},
	})
}

func TestThresholdsConfirmedYearly(t *testing.T) {
	// February crosses the threshold by 100 kWh, and nothing is used after it.
	const recalculated = "low F0: -400 x 0.1; low F0: 300 x 0.1; high F0: 100 x 0.3"
	year := uses(pod, 400, 400, 0, 0, 0, 0, 0, 0, 0, 0, 0)
	check(t, lines("sales"), steps{contract(), tiered + "confirm_thresholds: yearly\n", year}, []example{
		{"until then all is below", steps{"run 2026-03-01"}, "low F0: 400 x 0.1 | low F0: 400 x 0.1"},
		{"by a real reading of the supply year's last day",
			steps{"run 2026-12-01", readings(pod, "reading", "2026-12-31,actual,800"), "run 2027-01-01"}, recalculated},
		{"not by one of the day before",
			steps{"run 2026-12-01", readings(pod, "reading", "2026-12-30,actual,800", "2026-12-31,estimated,800"), "run 2027-01-15"}, "no line"},
		{"by the supply's last month", steps{"run 2026-03-01", contract("end=2026-03-31"), "run 2026-04-01"}, recalculated},
		{"by the offer's last month",
			steps{"run 2026-03-01", renamed("next", powerOffer), contract("valid_from=2026-04", "offer=next"), "run 2026-04-01"}, recalculated},
	})
}

func TestWhenAChargeApplies(t *testing.T) {
	fee := func(keys string, more ...string) steps {
		return slices.Concat(more, steps{offer("code: fee, per: month, price: 5, " + keys), "run 2026-04-01"})
	}
	check(t, lines("sales"), steps{contract(), uses(pod, 100, 100, 100)}, []example{
		{"in its months of supply", fee("months: 1-2"), "fee: 1 x 5 | fee: 1 x 5 | no line"},
		{"in its calendar months", fee("from: 2026-02, until: 2026-02"), "no line | fee: 1 x 5 | no line"},
		{"while the contract says yes", fee("when: e_bill", contract("valid_from=2026-03", "e_bill=yes")), "no line | no line | fee: 1 x 5"},
	})
}

func TestExtras(t *testing.T) {
	check(t, lines("other"), steps{contract(), uses(pod, 100, 100)}, []example{
		{"once, in the month of from", steps{extras("X,C1,2026-02-10,,once,15,Voce,,"), "run 2026-03-01"}, "no line | X: 1 x 15"},
		{"each day from from to to", steps{extras("X,C1,2026-01-22,2026-02-05,day,-0.4,Voce,,"), "run 2026-03-01"}, "X: 10 x -0.4 | X: 5 x -0.4"},
		{"only on days supplied",
			steps{contract("end=2026-02-03"), extras("X,C1,2025-12-01,2026-12-31,day,-0.4,Voce,,"), "run 2026-03-01"}, "X: 31 x -0.4 | X: 3 x -0.4"},
		{"outside the months supplied, on a document of its own",
			steps{contract("end=2026-01-31"), extras("X,C1,2025-12-31,,once,15,Voce,,", "Y,C1,2026-02-01,,once,15,Voce,,"), "run 2026-03-01"}, "no line | X: 1 x 15; Y: 1 x 15"},
	})
}
