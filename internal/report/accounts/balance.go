// Package accounts reports on what customers owe and when their terms end. It only reads.
package accounts

import (
	"context"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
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
	// PaymentsImported is false until the supplier imports a payment or sets payments_from. Every document then counts as paid.
	PaymentsImported bool              `json:"payments_imported"`
	Void             bool              `json:"void,omitempty"`
	Documents        []Entry           `json:"documents"`
	Payments         []billing.Payment `json:"payments"`
	Postings         []Posting         `json:"postings"`
	Decisions        []store.Decided   `json:"decisions"`
	Sums
}

// Sums are the totals of one account or several. Open less Credit is Asked, less Paid, plus Adjusted.
type Sums struct {
	Asked    billing.Money `json:"asked"`
	Paid     billing.Money `json:"paid"`
	Assumed  billing.Money `json:"assumed"` // of Paid, on documents that only count as paid
	Adjusted billing.Money `json:"adjusted"`
	Open     billing.Money `json:"open"`
	Overdue  billing.Money `json:"overdue"` // of Open
	Unasked  billing.Money `json:"unasked"` // of Open: the next bill asks for it
	Credit   billing.Money `json:"credit"`
	ToRefund billing.Money `json:"to_refund"` // of Credit: no bill will give it back
}

func (s Sums) plus(o Sums) Sums {
	return Sums{
		s.Asked.Plus(o.Asked), s.Paid.Plus(o.Paid), s.Assumed.Plus(o.Assumed), s.Adjusted.Plus(o.Adjusted),
		s.Open.Plus(o.Open), s.Overdue.Plus(o.Overdue), s.Unasked.Plus(o.Unasked), s.Credit.Plus(o.Credit), s.ToRefund.Plus(o.ToRefund),
	}
}

// CustomerBalance is the accounts of all a customer's contracts. One contract's credit does not pay another's debt.
type CustomerBalance struct {
	Customer         string     `json:"customer"`
	Date             civil.Day  `json:"date"`
	PaymentsImported bool       `json:"payments_imported"`
	Contracts        []*Balance `json:"contracts"`
	Sums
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
	market, err := w.Market(ctx)
	if err != nil {
		return nil, err
	}
	return balanceOf(ctx, w.Store, market.Policy(), contract, date)
}

// BalanceOfCustomer is BalanceOf for each of a customer's contracts, the oldest first.
func BalanceOfCustomer(ctx context.Context, w *workspace.Workspace, customer string, date civil.Day) (*CustomerBalance, error) {
	contracts, err := w.Store.ContractsOf(ctx, customer)
	if err != nil {
		return nil, err
	}
	market, err := w.Market(ctx)
	if err != nil {
		return nil, err
	}
	c := &CustomerBalance{Customer: customer, Date: date, PaymentsImported: market.Policy().KnowsPayments()}
	for _, contract := range contracts {
		b, err := balanceOf(ctx, w.Store, market.Policy(), contract, date)
		if err != nil {
			return nil, err
		}
		c.Contracts, c.Sums = append(c.Contracts, b), c.plus(b.Sums)
	}
	return c, nil
}

func balanceOf(ctx context.Context, s *store.Store, policy *account.Policy, contract string, date civil.Day) (*Balance, error) {
	found, err := s.AccountsWithLedgers(ctx, []string{contract})
	if err != nil {
		return nil, err
	}
	history, err := s.History(ctx, contract)
	if err != nil {
		return nil, err
	}
	decisions, err := s.Decisions(ctx, contract)
	if err != nil {
		return nil, err
	}
	book, err := account.Reckon(*history, policy, date)
	if err != nil {
		return nil, err
	}
	b := &Balance{
		Holder: holderOf(found[0].Contract), Date: date, PaymentsImported: policy.KnowsPayments(),
		Documents: []Entry{}, Payments: []billing.Payment{}, Decisions: decidedBy(decisions, date),
	}
	b.Void = slices.ContainsFunc(b.Decisions, func(d store.Decided) bool { return d.Kind == account.Void })
	b.Sums = Sums{
		Asked: book.Asked, Paid: book.Paid.Plus(book.Assumed), Assumed: book.Assumed, Adjusted: book.Adjusted,
		Open: book.Open(), Unasked: book.Shortfall(), Credit: book.Credit(), ToRefund: book.ToRefund(b.Void || found[0].Ledger.Closed),
	}
	for _, item := range book.Items {
		entry := Entry{Number: item.Number, Date: item.Date, DueDate: item.DueDate, ToPay: item.ToPay, Open: item.Open()}
		if overdue, due := item.Overdue(date); overdue.Sign() > 0 {
			entry.DaysLate, b.Overdue = int(date-due), b.Overdue.Plus(overdue)
		}
		b.Documents = append(b.Documents, entry)
	}
	for _, p := range history.Payments {
		if p.Date <= date && (p.Invoice == "" || len(book.Named(p.Invoice)) > 0) { // one that names a document counts once that is issued
			b.Payments = append(b.Payments, p)
		}
	}
	b.Postings = postingsOf(b, history.Documents, book)
	return b, nil
}

// Posting returns a row of the statement, or an empty one.
func (b *Balance) Posting(ref account.Ref) Posting {
	if at := slices.IndexFunc(b.Postings, func(p Posting) bool { return p.Ref == ref }); at >= 0 {
		return b.Postings[at]
	}
	return Posting{}
}

// Planned returns the posting that has a document's payment plan, or an empty one. After a reissue, that may be the original's.
func (b *Balance) Planned(number string) *Posting {
	if at := slices.IndexFunc(b.Postings, func(p Posting) bool { return p.Plan != nil && p.GoesBy(number) }); at >= 0 {
		return &b.Postings[at]
	}
	return &Posting{}
}
