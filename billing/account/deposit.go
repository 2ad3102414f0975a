package account

import (
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

// DepositReturn is all that must stand returned of a contract's deposits: all of them once it is closed, else nothing.
type DepositReturn struct {
	Amount Money         `json:"amount"`
	Spans  []DepositSpan `json:"spans,omitempty"`
	Before Returned      `json:"before,omitzero"`      // by earlier documents
	Nature string        `json:"vat_nature,omitempty"` // if the deposits were given one
}

// Returned is a deposit that was given back, and the interest that came with it.
type Returned struct {
	Deposit  Money `json:"deposit"`
	Interest Money `json:"interest"`
}

// IsZero reports whether nothing was given back.
func (r Returned) IsZero() bool { return r.Deposit.IsZero() && r.Interest.IsZero() }

// DepositSpan is a deposit that was held over days with one legal rate, both ends included.
type DepositSpan struct {
	Amount  Money           `json:"amount"`
	From    civil.Day       `json:"from"`
	To      civil.Day       `json:"to"`
	Percent decimal.Decimal `json:"percent"`
}

// Add takes in a deposit that was held from the day after one date to another. Its error is a hold.
func (r *DepositReturn) Add(amount Money, since, until civil.Day, legal []tariffs.ECBRate) error {
	r.Amount.add(amount)
	if !eachRate(legal, since+1, until, func(from, to civil.Day, percent decimal.Decimal) {
		r.Spans = append(r.Spans, DepositSpan{amount, from, to, percent})
	}) {
		return hold.For(hold.MissingRate, "the deposit needs the legal interest rate of %s: import it", since+1)
	}
	return nil
}

// After returns what stands returned after the document.
func (r *DepositReturn) After() Returned {
	var sum decimal.Decimal
	for _, s := range r.Spans {
		sum = sum.Add(s.Amount.Decimal().Mul(s.Percent).Mul(dec.Int(s.To - s.From + 1)))
	}
	return Returned{r.Amount, overAYear(sum)}
}

// Now returns what the document itself gives back.
func (r *DepositReturn) Now() Returned {
	after := r.After()
	return Returned{after.Deposit.Minus(r.Before.Deposit), after.Interest.Minus(r.Before.Interest)}
}
