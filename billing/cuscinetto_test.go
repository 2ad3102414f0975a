package billing_test

import (
	"slices"
	"testing"
)

// January has left a balance of 22.00, and February costs what it asks.
func TestMovesOfTheCuscinetto(t *testing.T) {
	const run, same = "run 2026-03-01", "110.00 - 110.00 = 0.00, balance "
	ends := onPlan("end=2026-02-28")
	check(t, instalment, slices.Concat(plan, steps{uses(pod, 800, 1000, 1000), "run 2026-02-01"}), []example{
		{"an adjustment in the customer's favour", steps{"adjust 2026-02-10 -30 cuscinetto", run}, same + "52.00, pays 110.00"},
		{"is taken in once", steps{"adjust 2026-02-10 -30 cuscinetto", run, "run 2026-04-01"}, same + "52.00, pays 110.00"},
		{"and not before its date", steps{"adjust 2026-03-02 -30 cuscinetto", run}, same + "22.00, pays 110.00"},
		{"a corrected opening_balance moves it by the difference", steps{onPlan("opening_balance=-50"), run}, same + "-28.00, pays 110.00"},
		{"each time", steps{onPlan("opening_balance=-50"), run, onPlan("opening_balance=-40"), "run 2026-04-01"}, same + "-18.00, pays 110.00"},
		{"and a reissue does not take it in again", steps{onPlan("opening_balance=-50"), run, "reissue 2026-03-02 2", "run 2026-04-01"}, same + "-28.00, pays 110.00"},
		{"the closing invoice settles it", steps{ends, "adjust 2026-02-10 -30 cuscinetto", run}, "58.00 - 110.00 = -52.00, balance 0.00, pays 58.00"},
		{"after closing it gets a document", steps{ends, run, "adjust 2026-03-02 -30 cuscinetto", "run 2026-03-02"}, "-30.00 - 0.00 = -30.00, balance 0.00, pays -30.00"},
	})
}
