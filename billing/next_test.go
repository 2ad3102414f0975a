package billing_test

import (
	"fmt"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

func TestWhenAMonthIsDue(t *testing.T) {
	read := func(row string) string { return readings(pod, "reading", row) }
	// The contract declares 20 kWh a day.
	check(t, months, steps{contract(), read("2025-12-31,actual,0")}, []example{
		{"not on its last day", steps{read("2026-01-31,actual,600"), "run 2026-01-31"}, "nothing"},
		{"the day after, if a real reading reaches it", steps{read("2026-01-31,actual,600"), "run 2026-02-01"}, "periodic 2026-01 600"},
		{"a self-reading is real", steps{read("2026-01-31,self,600"), "run 2026-02-01"}, "periodic 2026-01 600"},
		{"a later reading reaches it too", steps{read("2026-02-03,actual,340"), "run 2026-02-03"}, "periodic 2026-01 310"},
		{"one of the day before does not", steps{read("2026-01-30,actual,600"), "run 2026-02-14"}, "nothing"},
		{"nor does an estimated one", steps{read("2026-01-31,estimated,600"), "run 2026-02-14"}, "nothing"},
		{"otherwise on the 15th day", steps{"run 2026-02-15"}, "periodic 2026-01 620"},
		{"or the day that is set", steps{"set estimate_after_days: 3", "run 2026-02-03"}, "periodic 2026-01 620"},
		{"counted from the last day supplied", steps{contract("end=2026-01-10"), "run 2026-01-25"}, "closing 2026-01 200"},
		{"months go in order, a document each", steps{uses(pod, 100, 200), "run 2026-03-01"}, "periodic 2026-01 100 | periodic 2026-02 200"},
	})
}

func TestClosing(t *testing.T) {
	// 10 kWh a day.
	check(t, months, steps{contract(), uses(pod, 310, 280, 310)}, []example{
		{"is the month that holds the end", steps{contract("end=2026-02-10"), "run 2026-04-01"}, "periodic 2026-01 310 | closing 2026-02 100"},
		{"a late end recalculates its month, and takes back the later ones",
			steps{"run 2026-04-01", contract("end=2026-02-10"), "run 2026-04-02"}, "closing 2026-02 100 (was 280, dates), 2026-03 0 (was 310, dates)"},
		{"nothing follows it", steps{contract("end=2026-02-10"), "run 2026-04-01", "run 2026-06-01"}, "nothing"},
	})
}

func TestAnEndThatMovesAfterClosing(t *testing.T) {
	net := func(doc *billing.Document) string {
		return fmt.Sprintf("%s %s %s", doc.Kind, doc.Period, doc.NetQuantity())
	}
	o := play(t, uses(pod, 310, 280, 310, 300))
	for _, step := range []struct{ end, date, want string }{
		{"2026-01-20", "2026-02-01", "closing 2026-01 200"},
		{"2026-01-10", "2026-02-02", "correction 2026-01 -100"},
		{"2026-02-10", "2026-03-01", "correction 2026-02 310"},
		{"", "2026-04-01", "correction 2026-02 180 | periodic 2026-03 310"},
		{"2026-01-31", "2026-04-02", "closing 2026-01 -590"},
		{"2026-03-31", "2026-04-03", "correction 2026-03 590"},
		{"2026-12-31", "2026-05-01", "periodic 2026-04 300"},
	} {
		expect(t, o.do(contract("end="+step.end), "run "+step.date).outcome(net), step.want)
	}
}

func TestBillsEveryTwoMonths(t *testing.T) {
	check(t, months, steps{contract(), powerOffer + "bill_every: 2\n", uses(pod, 100, 200, 300)}, []example{
		{"wait for the second", steps{"run 2026-02-28"}, "nothing"},
		{"have both months", steps{"run 2026-04-01"}, "periodic 2026-01 100, 2026-02 200"},
		{"the contract wins over the offer", steps{contract("bill_every=1"), "run 2026-02-01"}, "periodic 2026-01 100"},
		{"an end cuts a pair short", steps{contract("end=2026-01-31"), "run 2026-02-01"}, "closing 2026-01 100"},
		{"so does a change of offer",
			steps{renamed("next", powerOffer), contract("valid_from=2026-02", "offer=next"), "run 2026-02-01"}, "periodic 2026-01 100"},
	})
}
