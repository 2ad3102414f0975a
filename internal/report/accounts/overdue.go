package accounts

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

const graceDays = 15

// Arrears is what is unpaid past its due date.
type Arrears struct {
	Date civil.Day `json:"date"`
	// PaymentsImported is false until the supplier imports a payment or sets payments_from. Only what came back is then unpaid.
	PaymentsImported bool          `json:"payments_imported"`
	Debts            []Debt        `json:"debts"` // the oldest first, up to the limit
	Ages             []Age         `json:"ages"`  // of all, whatever the limit
	Documents        int           `json:"documents"`
	Open             billing.Money `json:"open"`
}

// Debt is an overdue document.
type Debt struct {
	Holder
	Entry
	Over15Days bool `json:"over_15_days"`
}

// Age sums up the debts that are so many days late.
type Age struct {
	Days      string        `json:"days"`
	Documents int           `json:"documents"`
	Open      billing.Money `json:"open"`
	upTo      int
}

// Overdue returns the arrears on the day. A limit of zero lists all.
func Overdue(ctx context.Context, w *workspace.Workspace, date civil.Day, limit int) (a *Arrears, err error) {
	market, err := w.Market(ctx)
	if err != nil {
		return nil, err
	}
	a = &Arrears{Date: date, PaymentsImported: market.Policy().KnowsPayments()}
	a.Ages = []Age{{Days: "1-15", upTo: graceDays}, {Days: "16-30", upTo: 30}, {Days: "31-60", upTo: 60}, {Days: "61-90", upTo: 90}, {Days: "over 90", upTo: math.MaxInt}}
	oldest := ranking[Debt]{limit: limit, compare: func(a, b Debt) int {
		return cmp.Or(cmp.Compare(a.DueDate, b.DueDate), cmp.Compare(a.Number, b.Number))
	}}
	err = w.Store.Batches(ctx, store.Scope{Billed: true}, batchSize, func(contracts []string) error {
		found, err := w.Store.AccountsWithPostings(ctx, contracts)
		for i := range found {
			book, err := market.Reckon(&found[i], date)
			if err != nil {
				return err
			}
			for _, item := range book.Items {
				if open, due := item.Overdue(date); open.Sign() > 0 {
					days := int(date - due)
					a.count(days, open)
					oldest.add(Debt{holderOf(found[i].Contract), Entry{item.Number, item.Date, due, item.ToPay, open, days}, days > graceDays})
				}
			}
		}
		return err
	})
	a.Debts = oldest.sorted()
	return a, err
}

func (a *Arrears) count(days int, open billing.Money) {
	age := &a.Ages[slices.IndexFunc(a.Ages, func(age Age) bool { return days <= age.upTo })]
	age.Documents, age.Open = age.Documents+1, age.Open.Plus(open)
	a.Documents, a.Open = a.Documents+1, a.Open.Plus(open)
}
