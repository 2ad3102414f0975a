// Package accounts reports on what customers owe and when their terms end. It only reads.
package accounts

import (
	"context"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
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
	// PaymentsImported is false until the supplier imports a payment. What is paid or open is then unknown, and nil.
	PaymentsImported bool              `json:"payments_imported"`
	Documents        []Entry           `json:"documents"`
	Payments         []billing.Payment `json:"payments"`
	Asked            billing.Money     `json:"asked"`
	Paid             *billing.Money    `json:"paid,omitempty"`
	Open             *billing.Money    `json:"open,omitempty"`
	Overdue          *billing.Money    `json:"overdue,omitempty"` // of Open
	Credit           *billing.Money    `json:"credit,omitempty"`  // paid or refundable beyond all that was asked
}

// Entry is a document in an account.
type Entry struct {
	Number   string         `json:"number"`
	Date     civil.Day      `json:"date"`
	DueDate  civil.Day      `json:"due_date"`
	ToPay    billing.Money  `json:"to_pay"`
	Open     *billing.Money `json:"open,omitempty"`
	DaysLate int            `json:"days_late,omitempty"` // of what is open
}

// BalanceOf returns the account from the documents and payments dated up to the day.
func BalanceOf(ctx context.Context, w *workspace.Workspace, contract string, date civil.Day) (*Balance, error) {
	found, err := w.Store.AccountsWithPayments(ctx, []string{contract})
	if err != nil {
		return nil, err
	}
	account := &found[0]
	b := &Balance{Holder: holderOf(account.Contract), Date: date, Documents: []Entry{}, Payments: []billing.Payment{}}
	if b.PaymentsImported, err = w.Store.PaymentsImported(ctx); err != nil {
		return nil, err
	}
	if !b.PaymentsImported {
		return b, w.Store.Documents(ctx, store.Filter{Contracts: []string{contract}}, func(page []store.Record) error {
			for _, r := range page {
				if r.Date <= date {
					b.add(Entry{Number: r.Number, Date: r.Date, DueDate: r.DueDate, ToPay: billing.Euro(decimal.New(r.ToPayCents, -2))})
				}
			}
			return nil
		})
	}
	settlements, credit := settle(account, date)
	var paid, open, overdue billing.Money
	for _, s := range settlements {
		entry := Entry{s.Number, s.Date, s.DueDate, s.ToPay, &s.Open, daysLate(&s, date)}
		if open = open.Plus(s.Open); entry.DaysLate > 0 {
			overdue = overdue.Plus(s.Open)
		}
		b.add(entry)
	}
	for _, p := range account.Payments {
		if p.Date <= date && slices.ContainsFunc(b.Documents, func(e Entry) bool { return e.Number == p.Invoice }) {
			b.Payments, paid = append(b.Payments, p), paid.Plus(billing.Euro(p.Amount))
		}
	}
	b.Paid, b.Open, b.Overdue, b.Credit = &paid, &open, &overdue, &credit
	return b, nil
}

func (b *Balance) add(e Entry) { b.Documents, b.Asked = append(b.Documents, e), b.Asked.Plus(e.ToPay) }

// settle shares out the payments among the documents issued by the day.
func settle(account *billing.Account, date civil.Day) ([]billing.Settlement, billing.Money) {
	issued := slices.DeleteFunc(account.Receivables, func(r billing.Receivable) bool { return r.Date > date })
	return billing.Settle(issued, account.Payments, date)
}

func daysLate(s *billing.Settlement, date civil.Day) int {
	if s.Open.Sign() <= 0 {
		return 0
	}
	return max(0, int(date-s.DueDate))
}
