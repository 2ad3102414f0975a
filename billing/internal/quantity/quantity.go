// Package quantity is the arithmetic of consumption by band. It knows no meter and no price.
package quantity

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// ByBand is consumption in F0 alone, or in F1, F2 and F3. Nil is none yet.
type ByBand []decimal.Decimal

var (
	oneBand    = []indices.Band{indices.F0}
	threeBands = []indices.Band{indices.F1, indices.F2, indices.F3}
	// UsualShares split a consumption whose bands were not measured.
	UsualShares = ByBand{dec.Must("0.33"), dec.Must("0.31"), dec.Must("0.36")}
)

// Total returns the consumption of all bands.
func (q ByBand) Total() decimal.Decimal { return dec.Sum(q) }

// Bands names the entries.
func (q ByBand) Bands() []indices.Band {
	if len(q) == len(threeBands) {
		return threeBands
	}
	return oneBand
}

// In returns the consumption of one band of a banded meter, or of F0 of any.
func (q ByBand) In(band indices.Band) decimal.Decimal {
	switch band {
	case indices.F0:
		return q.Total()
	case indices.F23:
		return q[1].Add(q[2])
	}
	return q[slices.Index(threeBands, band)]
}

// Plus adds band by band. If only one side has bands, the sum has none.
func (q ByBand) Plus(other ByBand) ByBand {
	switch {
	case q == nil:
		return other
	case other == nil:
		return q
	case len(q) != len(other):
		return ByBand{q.Total().Add(other.Total())}
	}
	sum := make(ByBand, len(q))
	for i := range q {
		sum[i] = q[i].Add(other[i])
	}
	return sum
}

// Minus subtracts as Plus adds.
func (q ByBand) Minus(other ByBand) ByBand {
	if other == nil {
		return q
	}
	return q.Plus(other.Each(decimal.Decimal.Neg))
}

// Each returns f of each band.
func (q ByBand) Each(f func(decimal.Decimal) decimal.Decimal) ByBand {
	result := make(ByBand, len(q))
	for i := range q {
		result[i] = f(q[i])
	}
	return result
}

// Scaled returns each band × part / whole, to 3 decimals.
func (q ByBand) Scaled(part, whole decimal.Decimal) ByBand {
	return q.Each(func(d decimal.Decimal) decimal.Decimal { return d.Mul(part).DivRound(whole, 3) })
}

// NotNegative raises each band that is below zero to zero.
func (q ByBand) NotNegative() ByBand {
	return q.Each(func(d decimal.Decimal) decimal.Decimal { return decimal.Max(d, decimal.Zero) })
}

// Equal reports whether the bands and their figures are the same.
func (q ByBand) Equal(other ByBand) bool { return slices.EqualFunc(q, other, decimal.Decimal.Equal) }

// String writes the bands as 1/2/3.
func (q ByBand) String() string {
	parts := make([]string, len(q))
	for i := range q {
		parts[i] = q[i].String()
	}
	return strings.Join(parts, "/")
}
