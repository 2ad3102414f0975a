// Package accounts reports on what customers owe and when their terms end. It only reads.
package accounts

import (
	"context"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
)

// batchSize is how many contracts are in memory at once.
const batchSize = 256

// Holder names a contract and its customer.
type Holder struct {
	Contract string `json:"contract"`
	Name     string `json:"name"`
}

func holderOf(c billing.Contract) Holder { return Holder{c[0].Contract, c[len(c)-1].Name} }

// Balance is a contract's account on a day.
type Balance struct {
	Holder
	Date civil.Day `json:"date"`
	// PaymentsImported is false until the supplier imports a payment or sets payments_from. Every document then counts as paid.
	PaymentsImported bool              `json:"payments_imported"`
	Documents        []Entry           `json:"documents"`
	Payments         []billing.Payment `json:"payments"`
	// Open less Credit is Asked, less Paid, plus Adjusted.
	Asked    billing.Money `json:"asked"`
	Paid     billing.Money `json:"paid"`
	Assumed  billing.Money `json:"assumed"` // of Paid, on documents that only count as paid
	Adjusted billing.Money `json:"adjusted"`
	Open     billing.Money `json:"open"`
	Overdue  billing.Money `json:"overdue"` // of Open
	Credit   billing.Money `json:"credit"`
}

// Entry is a document in an account.
type Entry struct {
	Number   string        `json:"number"`
	Date     civil.Day     `json:"date"`
	DueDate  civil.Day     `json:"due_date"`
	ToPay    billing.Money `json:"to_pay"`
	Open     billing.Money `json:"open"`
	DaysLate int           `json:"days_late,omitempty"` // of what is open
}

// BalanceOf returns the account from the postings dated up to the day.
func BalanceOf(ctx context.Context, w *workspace.Workspace, contract string, date civil.Day) (*Balance, error) {
	found, err := w.Store.AccountsWithTerms(ctx, []string{contract})
	if err != nil {
		return nil, err
	}
	market, err := w.Market(ctx)
	if err != nil {
		return nil, err
	}
	history, err := w.Store.History(ctx, contract)
	if err != nil {
		return nil, err
	}
	book, err := account.Reckon(*history, market.Policy(), date)
	if err != nil {
		return nil, err
	}
	b := &Balance{
		Holder: holderOf(found[0].Contract), Date: date, PaymentsImported: market.Policy().KnowsPayments(), Documents: []Entry{}, Payments: []billing.Payment{},
		Asked: book.Asked, Paid: book.Paid.Plus(book.Assumed), Assumed: book.Assumed, Adjusted: book.Adjusted, Open: book.Open(), Credit: book.Credit(),
	}
	for _, item := range book.Items {
		entry := Entry{Number: item.Number, Date: item.Date, DueDate: item.DueDate, ToPay: item.ToPay, Open: item.Open()}
		if overdue, due := item.Overdue(date); overdue.Sign() > 0 {
			entry.DaysLate, b.Overdue = int(date-due), b.Overdue.Plus(overdue)
		}
		b.Documents = append(b.Documents, entry)
	}
	for _, p := range history.Payments {
		if p.Date <= date {
			b.Payments = append(b.Payments, p)
		}
	}
	return b, nil
}
