package billing_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

func settled(receivables []billing.Receivable, paid []billing.Payment) string {
	settlements, credit := billing.Settle(receivables, paid, civil.MustDay("2026-06-30"))
	var open []string
	for _, s := range settlements {
		open = append(open, s.Open.Decimal().String())
	}
	return fmt.Sprintf("open %s, credit %s", strings.Join(open, " "), credit.Decimal())
}

// The first release gave each of these answers.
func TestSettle(t *testing.T) {
	for _, e := range []struct{ name, toPay, payments, want string }{
		{"its own document first", "100 50", "2,03-01,50", "open 100 0, credit 0"},
		{"then the oldest", "100 50 70", "3,04-01,190", "open 0 30 0, credit 0"},
		{"the rest is credit", "100", "1,02-01,130", "open 0, credit 30"},
		{"a later payment is not seen", "100", "1,07-01,100", "open 100, credit 0"},
		{"nor one for another contract", "100", "9,02-01,100", "open 100, credit 0"},
		{"a return", "100", "1,02-01,100 1,02-05,-100", "open 100, credit 0"},
		{"more than was paid", "100", "1,02-01,100 1,02-05,-130", "open 130, credit 0"},
		{"and before it was paid", "50 30", "2,02-16,-30 2,02-21,100", "open 10 0, credit 0"},
		{"a refund pays what is open", "100 -30", "", "open 70 0, credit 0"},
		{"unless it was paid out", "100 -30", "2,03-01,-30", "open 100 0, credit 0"},
		{"or more than that", "100 -30", "2,03-01,-40", "open 100 10, credit 0"},
	} {
		var receivables []billing.Receivable
		for i, amount := range strings.Fields(e.toPay) {
			date := civil.MustDay("2026-01-10").AddMonths(i)
			receivables = append(receivables, billing.Receivable{Number: fmt.Sprint(i + 1), Date: date, DueDate: date + 20, ToPay: billing.Euro(dec.Must(amount))})
		}
		var paid []billing.Payment
		for row := range strings.FieldsSeq(e.payments) {
			cells := strings.Split(row, ",")
			paid = append(paid, billing.Payment{Invoice: cells[0], Date: civil.MustDay("2026-" + cells[1]), Amount: dec.Must(cells[2])})
		}
		t.Run(e.name, func(t *testing.T) { expect(t, settled(receivables, paid), e.want) })
	}
}

func TestSettleKnowsWhatDocumentsHaveSetOff(t *testing.T) {
	o := play(t, january...).do("receivables", payments("P1,1,2026-02-05,22"), halfPrice, "rebill 2026-02-10 2026-01", february, "run 2026-03-01")
	known := o.account("C1")
	expect(t, settled(known.Receivables, known.Payments), "open 39 0 61, credit 0")
}
