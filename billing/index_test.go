package billing_test

import (
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
)

func TestIndicesOfEarlierMonths(t *testing.T) {
	priced := func(formula string) string { return offer(`code: e, per: kWh, price: "` + formula + `"`) }
	pun := index("PUN,2025-10,,0.1,EUR/kWh", "PUN,2025-11,,0.2,EUR/kWh", "PUN,2025-12,,400,EUR/MWh", "PUN,2026-01,,0.5,EUR/kWh")
	const mean = "e F0: 100 x 0.233333"
	check(t, lines("sales"), steps{contract(), uses(pod, 100, 100, 100, 100), pun}, []example{
		{"lag needs none of the month itself", steps{priced("lag(PUN, 1)"), "run 2026-04-01"}, "e F0: 100 x 0.4 | e F0: 100 x 0.5 | held 2026-03 missing_index"},
		{"beside the month's own", steps{priced("(PUN + lag(PUN, 2)) / 2"), "run 2026-02-01"}, "e F0: 100 x 0.35"},
		{"last_quarter serves three months, and needs three",
			steps{priced("last_quarter(PUN)"), "run 2026-05-01"}, mean + " | " + mean + " | " + mean + " | held 2026-04 missing_index"},
		{"a rebill takes the corrected value",
			steps{priced("lag(PUN, 1)"), "run 2026-03-01", index("PUN,2025-12,,0.3,EUR/kWh"), "rebill 2026-03-02 2026-01..2026-02"}, "e F0: -100 x 0.4; e F0: 100 x 0.3"},
		{"the curve weights only its own month",
			steps{contract("start=2026-02-01"), curveFile(28), gmeFile(), offer(`code: e, per: kWh, bands: hourly, price: "PUN + lag(PUN, 1)"`),
				index("PUN,2026-01,F1,0.3,EUR/kWh", "PUN,2026-01,F2,0.2,EUR/kWh", "PUN,2026-01,F3,0.1,EUR/kWh"),
				readings(pod, "reading", "2026-01-31,actual,100", "2026-02-28,actual,212"), "run 2026-03-01"},
			"e F1: 80 x 0.475; e F2: 16 x 0.375; e F3: 16 x 0.275"},
		{"and a lag alone needs no hourly prices",
			steps{contract("start=2026-02-01"), curveFile(28), offer(`code: e, per: kWh, bands: hourly, price: "lag(PUN, 1)"`),
				readings(pod, "reading", "2026-01-31,actual,100", "2026-02-28,actual,212"), "run 2026-03-01"},
			"e F1: 80 x 0.5; e F2: 16 x 0.5; e F3: 16 x 0.5"},
	})
}

func TestAnIndexInTheWrongUnitHoldsTheContract(t *testing.T) {
	check(t, lines("sales"), steps{contract(), uses(pod, 100), index("FEE,2026-01,,24,EUR/year")}, []example{
		{"per kWh", steps{offer("code: e, per: kWh, price: 0.1 + FEE"), "run 2026-02-01"}, "held 2026-01 missing_data"},
		{"but not as a twelfth each month", steps{offer("code: e, per: month, price: FEE / 12"), "run 2026-02-01"}, "e: 1 x 2"},
	})
}

func TestADocumentIssuedWithAWrongUnitIsStillRecomputed(t *testing.T) {
	o := play(t, contract(), uses(pod, 100), offer("code: e, per: kWh, price: FEE"), index("FEE,2026-01,,1.2,EUR/kWh"), "run 2026-02-01")
	doc := o.docs[0]
	doc.Inputs.Indices[0].Unit = indices.PerYear
	again, err := billing.Recompute(doc)
	o.must(err)
	expect(t, lines("sales")(again), "e F0: 100 x 1.2")
}
