package accounts

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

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
	Ages             []Age         `json:"ages"` // of all, whatever the limit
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

// place is all that is kept of a debt until its turn comes, so that a million fit in memory.
type place struct {
	due civil.Day
	key string // the document's number, a NUL and the contract
}

// Overdue returns the arrears on the day, and calls each for the debts, the oldest first. A limit of zero lists all.
func Overdue(ctx context.Context, w *workspace.Workspace, date civil.Day, limit int, each func(*Debt)) (a *Arrears, err error) {
	market, err := w.Market(ctx)
	if err != nil {
		return nil, err
	}
	a = &Arrears{Date: date, PaymentsImported: market.Policy().KnowsPayments()}
	a.Ages = []Age{{Days: "1-15", upTo: graceDays}, {Days: "16-30", upTo: 30}, {Days: "31-60", upTo: 60}, {Days: "61-90", upTo: 90}, {Days: "over 90", upTo: math.MaxInt}}
	oldest := ranking[place]{limit: limit, compare: func(a, b place) int { return cmp.Or(cmp.Compare(a.due, b.due), cmp.Compare(a.key, b.key)) }}
	err = w.Store.Batches(ctx, store.Scope{Billed: true}, batchSize, func(contracts []string) error {
		debts, err := debtsOf(ctx, w, market, contracts, date)
		for _, d := range debts {
			a.count(d.DaysLate, d.Open)
			oldest.add(place{d.DueDate, d.Number + "\x00" + d.Contract})
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	for page := range slices.Chunk(oldest.sorted(), batchSize) {
		numbers, contracts := make([]string, len(page)), make([]string, len(page))
		for i := range page {
			numbers[i], contracts[i], _ = strings.Cut(page[i].key, "\x00")
		}
		slices.Sort(contracts)
		debts, err := debtsOf(ctx, w, market, slices.Compact(contracts), date)
		if err != nil {
			return nil, err
		}
		for _, number := range numbers {
			if d := debts[number]; d != nil { // unless it was paid meanwhile
				each(d)
			}
		}
	}
	return a, nil
}

// debtsOf returns the contracts' overdue documents by number.
func debtsOf(ctx context.Context, w *workspace.Workspace, market *billing.Market, contracts []string, date civil.Day) (map[string]*Debt, error) {
	found, err := w.Store.AccountsWithPostings(ctx, contracts)
	if err != nil {
		return nil, err
	}
	debts := map[string]*Debt{}
	for i := range found {
		book, err := market.Reckon(&found[i], date)
		if err != nil {
			return nil, err
		}
		for _, item := range book.Items {
			if open, due := item.Overdue(date); open.Sign() > 0 {
				days := int(date - due)
				debts[item.Number] = &Debt{holderOf(found[i].Contract), Entry{item.Number, item.Date, due, item.ToPay, open, days}, days > graceDays}
			}
		}
	}
	return debts, nil
}

func (a *Arrears) count(days int, open billing.Money) {
	age := &a.Ages[slices.IndexFunc(a.Ages, func(age Age) bool { return days <= age.upTo })]
	age.Documents, age.Open = age.Documents+1, age.Open.Plus(open)
	a.Documents, a.Open = a.Documents+1, a.Open.Plus(open)
}
