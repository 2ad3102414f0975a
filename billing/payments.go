package billing

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

// Receivable is what a document asked for, and on what terms.
type Receivable struct {
	Number     string          `json:"number"`
	Date       civil.Day       `json:"date"`
	DueDate    civil.Day       `json:"due_date"`
	ToPay      Money           `json:"to_pay"`
	LatePoints decimal.Decimal `json:"late_points"`
}

// Receivable returns what the document asks for.
func (d *Document) Receivable() Receivable {
	return Receivable{d.Number, d.Date, d.DueDate, d.ToPay, d.OfferTerms().LatePoints}
}

// Settlement is a receivable with the money that has gone to it.
type Settlement struct {
	Receivable
	Open Money `json:"open"` // what is left to pay
	paid []credit
}

type credit struct {
	document int // that it was meant for
	date     civil.Day
	amount   Money
}

// Settle shares out the payments made by the date. Each goes to its own
// document first, and what is over to the oldest that is open, so that nobody
// pays interest while in credit. It also returns the credit that is left.
func Settle(receivables []Receivable, payments []Payment, date civil.Day) ([]Settlement, Money) {
	settlements := make([]Settlement, len(receivables))
	var credits []credit
	var left Money
	for i, r := range receivables {
		settlements[i].Receivable = r
		if r.ToPay.Sign() > 0 {
			settlements[i].Open = r.ToPay
		}
		own, short := creditsOf(i, r, payments, date)
		credits, settlements[i].Open = append(credits, own...), settlements[i].Open.Plus(short)
	}
	slices.SortStableFunc(credits, func(a, b credit) int { return cmp.Compare(a.date, b.date) })
	for _, c := range credits {
		settlements[c.document].take(&c)
		for i := 0; i < len(settlements) && c.amount.Sign() > 0; i++ {
			settlements[i].take(&c)
		}
		left = left.Plus(c.amount)
	}
	return settlements, left
}

// creditsOf returns a document's refund and payments, less what was paid back, newest first; and what was paid back beyond them.
func creditsOf(index int, r Receivable, payments []Payment, date civil.Day) (credits []credit, paidBack Money) {
	if r.ToPay.Sign() < 0 {
		credits = append(credits, credit{index, r.Date, r.ToPay.Neg()})
	}
	for _, p := range payments {
		switch {
		case p.Invoice != r.Number || p.Date > date:
		case p.Amount.IsNegative():
			paidBack = paidBack.Minus(Euro(p.Amount))
		default:
			credits = append(credits, credit{index, p.Date, Euro(p.Amount)})
		}
	}
	slices.SortStableFunc(credits, func(a, b credit) int { return cmp.Compare(b.date, a.date) })
	for i := range credits {
		part := least(credits[i].amount, paidBack)
		credits[i].amount, paidBack = credits[i].amount.Minus(part), paidBack.Minus(part)
	}
	return credits, paidBack
}

func least(a, b Money) Money { return Money{decimal.Min(a.value, b.value)} }

func (s *Settlement) take(c *credit) {
	if part := least(s.Open, c.amount); part.Sign() > 0 {
		s.Open, c.amount = s.Open.Minus(part), c.amount.Minus(part)
		s.paid = append(s.paid, credit{date: c.date, amount: part})
	}
}

// interest returns the late interest on what has been paid, cut where the ECB rate changes.
func (s *Settlement) interest(ecb []tariffs.ECBRate) (spans []InterestSpan, err error) {
	for _, paid := range s.paid {
		for from := s.DueDate + 1; from <= paid.date; {
			next, _ := slices.BinarySearchFunc(ecb, from+1, func(r tariffs.ECBRate, day civil.Day) int { return cmp.Compare(r.From, day) })
			if next == 0 {
				return nil, hold.For(MissingRate, "the interest on %s needs the ECB rate of %s: import it", s.Number, from)
			}
			to := paid.date
			if next < len(ecb) {
				to = min(to, ecb[next].From-1)
			}
			spans = append(spans, InterestSpan{paid.amount, from, to, ecb[next-1].Percent, s.LatePoints})
			from = to + 1
		}
	}
	return spans, nil
}

func (c *InterestCharge) total() Money {
	var sum decimal.Decimal
	for _, s := range c.Spans {
		sum = sum.Add(s.Amount.Decimal().Mul(s.ECB.Add(s.Points)).Mul(dec.Int(s.To - s.From + 1)))
	}
	return Euro(sum.DivRound(dec.Int(100*365), 2))
}

func (d *Document) addInterest() {
	for i := range d.Inputs.Interest {
		charge := &d.Inputs.Interest[i]
		amount, label := charge.total().Minus(charge.Charged), "Interessi di mora sulla bolletta "
		if amount.Sign() < 0 {
			label = "Rettifica degli interessi di mora sulla bolletta "
		}
		d.Lines = append(d.Lines, outsideVAT(PartInterest, d.Period, label+charge.Invoice, amount, d.Inputs.Rules.InterestNature))
	}
}
