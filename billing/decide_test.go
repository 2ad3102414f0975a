package billing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

func TestWhenThePartsOfAPlanFallDue(t *testing.T) {
	for _, e := range []example{
		{"on the contract's next due dates", steps{"plan 2026-02-25 1 3"}, "122.00 [2026-03-21 2026-04-21 2026-05-21]"},
		{"from the document's own, if that is to come", steps{"plan 2026-02-10 1 2"}, "122.00 [2026-02-21 2026-03-21]"},
		{"at its billing frequency", steps{contract("annual=12000", "bill_every=2"), "plan 2026-02-25 1 2"}, "122.00 [2026-04-21 2026-06-21]"},
		{"for what is open", steps{payments("P1,1,2026-02-05,22"), "plan 2026-02-25 1 1"}, "100.00 [2026-03-21]"},
		{"a reissue moves no date", steps{"reissue 2026-02-24 1", "plan 2026-02-25 3 2"}, "122.00 [2026-03-21 2026-04-21]"},
	} {
		t.Run(e.name, func(t *testing.T) {
			d := play(t, slices.Concat(january, steps{tracked}, e.steps)...).decisions[0]
			expect(t, fmt.Sprint(d.Amount, d.Due), e.want)
		})
	}
}

func TestDecisionsThatAreRefused(t *testing.T) {
	for _, e := range []example{
		{"adjust 2026-03-01 0", nil, "changes nothing"},
		{"adjust 2026-03-01 5 cuscinetto", nil, "has no cuscinetto yet"},
		{"adjust 2026-03-01 5", steps{"adjust 2026-03-02 5"}, "they are dated in order"},
		{"plan 2026-03-01 1 2", nil, "every document counts as paid"},
		{"plan 2026-03-01 1 2", steps{paidInFull}, "0.00 EUR is open"},
		{"plan 2026-03-01 1 0", steps{tracked}, "from 1 to 120"},
		{"void 2026-03-01", steps{"void 2026-03-01"}, "is void"},
	} {
		words := strings.Fields(e.name)
		err := play(t, slices.Concat(january, e.steps)...).decide(words[0], civil.MustDay(words[1]), words[2:])
		if err == nil || !strings.Contains(err.Error(), e.want) {
			t.Errorf("%s: got %v, want %q", e.name, err, e.want)
		}
	}
}

func TestVoid(t *testing.T) {
	const void = "void 2026-03-05"
	check(t, owing, nil, []example{
		{"refunds what was paid, and takes back interest", append(january, payments("P1,1,2026-02-26,122"), february, "run 2026-03-01", void),
			"asks -122.12, interest -0.12, 122.12 off 2 leaves 0.00, pays 0.00 | asks -122.00, pays -122.00"},
		{"and the TV licence", steps{noRegulatedCharges, onPlan("use=resident", "tariff=BTA3", "tv_licence=yes"), uses(pod, 1000), "run 2026-02-01", void}, "asks -128.00, pays -128.00"},
		{"refunds no write-off", append(january, tracked, "adjust 2026-02-25 -122", void), "asks -122.00, undoes 122.00, pays 0.00"},
		{"cancels a replacement, and not its original again", append(january, tracked, "reissue 2026-02-02 1", void), "asks -122.00, 122.00 off 1 leaves 0.00, pays 0.00"},
		{"bills no more", append(january, void, february, "run 2026-04-01"), "nothing"},
	})
	balance := func(doc *billing.Document) string {
		return fmt.Sprintf("balance %s, pays %s", doc.Instalment.Balance, doc.ToPay)
	}
	check(t, balance, append(plan, onPlan("opening_balance=-50"), uses(pod, 800, 900), "run 2026-03-01"), []example{
		{"leaves no cuscinetto", steps{void}, "balance -28.00, pays 0.00 | balance 0.00, pays -220.00"},
	})
}
