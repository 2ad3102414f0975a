package account

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

// InterestCharge is the late interest on one earlier document, as the payments now stand.
type InterestCharge struct {
	Invoice string         `json:"invoice"`
	DueDate civil.Day      `json:"due_date"`
	Spans   []InterestSpan `json:"spans,omitempty"`
	Charged Money          `json:"charged"` // by earlier documents
}

// InterestSpan is an amount that stayed unpaid over days with one rate, both ends included.
type InterestSpan struct {
	Amount Money           `json:"amount"`
	From   civil.Day       `json:"from"`
	To     civil.Day       `json:"to"`
	ECB    decimal.Decimal `json:"ecb"`
	Points decimal.Decimal `json:"points"`
}

// Total returns all the interest on the document, rounded once.
func (c *InterestCharge) Total() Money {
	var sum decimal.Decimal
	for _, s := range c.Spans {
		sum = sum.Add(s.Amount.Decimal().Mul(s.ECB.Add(s.Points)).Mul(dec.Int(s.To - s.From + 1)))
	}
	return overAYear(sum)
}

// overAYear turns a sum of amount × percent × days into simple interest.
func overAYear(sum decimal.Decimal) Money { return Euro(sum.DivRound(dec.Int(100*365), 2)) }

// Interest returns the documents whose interest is not what stands charged for them. Its error is a hold.
func (b *Book) Interest(policy *Policy, charged map[string]Money) (charges []InterestCharge, err error) {
	for _, it := range b.Items {
		charge, err := it.interest(policy, charged)
		if err != nil {
			return nil, err
		}
		if charge != nil {
			charges = append(charges, *charge)
		}
	}
	return charges, nil
}

// interest returns the interest on what has been paid of the item, or nil if that is what stands charged.
func (it *Item) interest(policy *Policy, charged map[string]Money) (*InterestCharge, error) {
	if !policy.Interest {
		return nil, nil
	}
	charge := InterestCharge{Invoice: it.Number, DueDate: it.DueDate, Charged: charged[it.Number]}
	bearing := it.Bearing
	for _, s := range it.Settled {
		amount := bearing.take(s.Amount)
		if s.WriteOff || amount.IsZero() {
			continue
		}
		add := func(from, to civil.Day, points decimal.Decimal) bool {
			return eachRate(policy.ECB, from, to, func(from, to civil.Day, percent decimal.Decimal) {
				charge.Spans = append(charge.Spans, InterestSpan{amount, from, to, percent, points})
			})
		}
		// A plan's part bears the ECB rate alone until it is due. Without a plan there are no such days.
		if !add(it.DueDate+1, min(s.Due, s.Date), decimal.Zero) || !add(s.Due+1, s.Date, it.LatePoints) {
			return nil, hold.For(hold.MissingRate, "the interest on %s needs the ECB rate of %s: import it", it.Number, it.DueDate+1)
		}
	}
	if charge.Total().Equal(charge.Charged) {
		return nil, nil
	}
	return &charge, nil
}

// eachRate cuts the days where the rate changes. It reports whether the table reaches back to them; its last rate runs on.
func eachRate(rates []tariffs.ECBRate, from, to civil.Day, f func(from, to civil.Day, percent decimal.Decimal)) bool {
	for from <= to {
		next, _ := slices.BinarySearchFunc(rates, from+1, func(r tariffs.ECBRate, day civil.Day) int { return cmp.Compare(r.From, day) })
		if next == 0 {
			return false
		}
		until := to
		if next < len(rates) {
			until = min(until, rates[next].From-1)
		}
		f(from, until, rates[next-1].Percent)
		from = until + 1
	}
	return true
}
