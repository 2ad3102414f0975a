package billing

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// quantities is consumption in F0 alone, or in F1, F2 and F3. Nil is none yet.
type quantities []decimal.Decimal

var (
	oneBand    = []indices.Band{indices.F0}
	threeBands = []indices.Band{indices.F1, indices.F2, indices.F3}
	// bandShares split a declared consumption.
	bandShares = quantities{dec.Must("0.33"), dec.Must("0.31"), dec.Must("0.36")}
)

func (q quantities) total() decimal.Decimal { return dec.Sum(q) }

func (q quantities) bands() []indices.Band {
	if len(q) == len(threeBands) {
		return threeBands
	}
	return oneBand
}

// in returns the consumption of one band of a banded meter, or of F0 of any.
func (q quantities) in(band indices.Band) decimal.Decimal {
	switch band {
	case indices.F0:
		return q.total()
	case indices.F23:
		return q[1].Add(q[2])
	}
	return q[slices.Index(threeBands, band)]
}

// plus adds band by band. If only one side has bands, the sum has none.
func (q quantities) plus(other quantities) quantities {
	switch {
	case q == nil:
		return other
	case other == nil:
		return q
	case len(q) != len(other):
		return quantities{q.total().Add(other.total())}
	}
	sum := make(quantities, len(q))
	for i := range q {
		sum[i] = q[i].Add(other[i])
	}
	return sum
}

func (q quantities) each(f func(decimal.Decimal) decimal.Decimal) quantities {
	result := make(quantities, len(q))
	for i := range q {
		result[i] = f(q[i])
	}
	return result
}

// scaled returns each band × part / whole, to 3 decimals.
func (q quantities) scaled(part, whole decimal.Decimal) quantities {
	return q.each(func(d decimal.Decimal) decimal.Decimal { return d.Mul(part).DivRound(whole, 3) })
}

// caughtUp adds what earlier estimates fell short by, or ran ahead by. No band goes below zero.
func (q quantities) caughtUp(by quantities) quantities {
	return q.plus(by).each(func(d decimal.Decimal) decimal.Decimal { return decimal.Max(d, decimal.Zero) })
}

func (q quantities) equal(other quantities) bool {
	return slices.EqualFunc(q, other, decimal.Decimal.Equal)
}
