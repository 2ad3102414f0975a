package accounts

import (
	"context"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Refund is a contract's credit that no bill will give back.
type Refund struct {
	Holder
	Customer string        `json:"customer"`
	IBAN     string        `json:"iban"` // empty if the contract has none
	Amount   billing.Money `json:"amount"`
	Since    civil.Day     `json:"since"` // the date of its oldest credit
	// Supply is open, closed or void.
	Supply string `json:"supply"`
}

// Refunds calls each for the credits to pay out on the day, by contract. It reports whether payments are tracked.
func Refunds(ctx context.Context, w *workspace.Workspace, date civil.Day, each func(*Refund)) (tracked bool, err error) {
	market, err := w.Market(ctx)
	if err != nil {
		return false, err
	}
	return market.Policy().KnowsPayments(), w.Store.Batches(ctx, store.Scope{}, batchSize, func(contracts []string) error {
		found, err := w.Store.AccountsWithPostings(ctx, contracts)
		if err != nil {
			return err
		}
		for i := range found {
			known := &found[i]
			book, err := market.Reckon(known, date)
			if err != nil {
				return err
			}
			now := &known.Contract[len(known.Contract)-1]
			r := Refund{Holder: holderOf(known.Contract), Customer: now.Customer, IBAN: now.IBAN, Since: date, Supply: supplyOf(known)}
			if r.Amount = book.ToRefund(r.Supply != supplyOpen); r.Amount.Sign() > 0 {
				for _, c := range book.Credits {
					r.Since = min(r.Since, c.Date)
				}
				each(&r)
			}
		}
		return nil
	})
}

const supplyOpen = "open"

func supplyOf(known *billing.Account) string {
	switch {
	case known.IsVoid():
		return "void"
	case known.Ledger.Closed:
		return "closed"
	}
	return supplyOpen
}
