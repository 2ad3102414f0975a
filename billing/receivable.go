package billing

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// Receivables serve programs that keep only what each document told the customer to pay. They are read as postings.

// Receivable is what a document asked for, and on what terms.
type Receivable struct {
	Number     string          `json:"number"`
	Date       civil.Day       `json:"date"`
	DueDate    civil.Day       `json:"due_date"`
	ToPay      Money           `json:"to_pay"`
	LatePoints decimal.Decimal `json:"late_points"`
	// Earlier is the part of ToPay that only settles earlier documents, as a credit set against them or a shortfall asked for.
	Earlier Money `json:"earlier,omitzero"`
}

// Receivable returns what the document asks for.
func (d *Document) Receivable() Receivable {
	return Receivable{d.Number, d.Date, d.DueDate, d.ToPay, d.OfferTerms().LatePoints, d.earlier()}
}

// earlier returns by how much ToPay differs from the document's own amount less the credit that is carried from one to the next.
func (d *Document) earlier() Money {
	return d.ToPay.Minus(d.Asks()).Plus(d.Inputs.Position.Credit).Minus(d.CreditLeft)
}

// Settlement is a receivable with the money that has gone to it.
type Settlement struct {
	Receivable
	Open Money `json:"open"` // what is left to pay
}

func historyOf(receivables []Receivable, payments []Payment) *account.History {
	h := &account.History{}
	for _, r := range receivables {
		h.Documents = append(h.Documents, account.Document{Number: r.Number, Date: r.Date, DueDate: r.DueDate, Asks: r.ToPay.Minus(r.Earlier), ToPay: r.ToPay, LatePoints: r.LatePoints})
	}
	for _, p := range payments {
		if p.Invoice == "" || slices.ContainsFunc(receivables, func(r Receivable) bool { return r.Number == p.Invoice }) {
			h.Payments = append(h.Payments, p)
		}
	}
	return h
}

// Settle shares out the payments made by the date. Each goes to its own document first, and what is over to the
// oldest that is open. It also returns the credit that is left. Market.Reckon also knows credit notes and adjustments.
func Settle(receivables []Receivable, payments []Payment, date civil.Day) ([]Settlement, Money) {
	h := historyOf(receivables, slices.DeleteFunc(slices.Clone(payments), func(p Payment) bool { return p.Date > date }))
	slices.SortStableFunc(h.Payments, func(a, b Payment) int { return cmp.Compare(b.Date, a.Date) })
	for i := range h.Documents {
		// There is no later bill here to ask for anything, so all is open on its own document.
		d := &h.Documents[i]
		d.Asks = d.Asks.Plus(takeReturns(h.Payments, d.Number))
		d.ToPay = d.Asks
	}
	book, _ := account.Reckon(*h, &account.Policy{Tracked: true}, civil.Never) // only a checkpoint makes it fail
	settlements := make([]Settlement, len(receivables))
	for i, r := range receivables {
		settlements[i] = Settlement{r, book.Named(r.Number)[0].Open()}
	}
	return settlements, book.Credit()
}

// takeReturns takes what was paid back on a document off its payments, in their order, and returns what is left of it.
func takeReturns(payments []Payment, number string) Money {
	var back decimal.Decimal
	for i, p := range payments {
		if p.Invoice == number && p.Amount.IsNegative() && !p.Cancelled {
			back, payments[i].Amount = back.Sub(p.Amount), decimal.Zero
		}
	}
	for i, p := range payments {
		if p.Invoice == number && !p.Cancelled {
			part := decimal.Min(p.Amount, back)
			back, payments[i].Amount = back.Sub(part), p.Amount.Sub(part)
		}
	}
	return Euro(back)
}

// wholeHistory returns all the contract's postings, from what the caller has given.
func (a *Account) wholeHistory() (*account.History, error) {
	if a.AllPostings != nil {
		return a.AllPostings()
	}
	h := historyOf(a.Receivables, a.Payments)
	if a.Issued == nil || len(a.Receivables) < a.Ledger.Documents {
		// Without the documents, the credit that the last one left is all that is known of their credit notes.
		if credit := a.Ledger.Position.Credit; credit.Sign() > 0 {
			date := civil.Day(1)
			if n := len(a.Receivables); n > 0 {
				date = a.Receivables[n-1].Date
			}
			h.Documents = append(h.Documents, account.Document{Number: "credit", Date: date, Asks: credit.Neg()})
		}
		return h, nil
	}
	for i, r := range a.Receivables {
		doc, err := a.Issued(r.Number)
		if err != nil {
			return nil, err
		}
		h.Documents[i] = doc.Posting()
	}
	return h, nil
}
