package billing_test

import "testing"

func TestExtrasWhenTheEndMoves(t *testing.T) {
	once := func(price string) string { return extras("X,C1,2026-02-10,,once," + price + ",Voce,0,N1") }
	const billed, run, rebill = "run 2026-03-05", "run 2026-04-05", "rebill 2026-04-05 2026-01..2026-03"
	ends := contract("end=2026-01-31")
	checkAll(t, standing("X", byPrice), steps{contract(), uses(pod, 200, 200, 200)}, []example{
		{"a once-only indemnity stays", steps{once("-75"), billed, ends, run}, "at -75: 1"},
		{"and a fee", steps{once("15"), billed, ends, run}, "at 15: 1"},
		{"in a month that is cut short", steps{once("-75"), billed, contract("end=2026-02-05"), run}, "at -75: 1"},
		{"after closing", steps{once("-75"), contract("end=2026-02-28"), billed, ends, run}, "at -75: 1"},
		{"through a rebill", steps{once("-75"), billed, ends, run, rebill, run}, "at -75: 1"},
		{"or one that comes first", steps{once("-75"), billed, ends, rebill, run}, "at -75: 1"},
		{"and a later correction", steps{once("-75"), billed, ends, run, uses(pod, 190), run}, "at -75: 1"},
		{"it is not billed again if its month returns", steps{once("-75"), billed, ends, run, contract(), run}, "at -75: 1"},
		{"nor if the end moves into its month", steps{once("-75"), billed, ends, run, contract("end=2026-02-20"), run}, "at -75: 1"},
		{"it can still be corrected", steps{once("-75"), billed, ends, run, once("-50"), run}, "at -50: 1"},
		{"or moved into a month supplied", steps{once("-75"), billed, ends, run, extras("X,C1,2026-01-10,,once,-75,Voce,0,N1"), run}, "at -75: 1"},
		{"a daily one goes with its days", steps{extras("X,C1,2026-01-22,2026-02-20,day,-0.4,Voce,,"), billed, ends, run}, "at -0.4: 10"},
	})
}
