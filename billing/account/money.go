package account

import (
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/dec"
)

// Money is a whole number of euro cents. It is written with two decimals.
type Money struct{ value decimal.Decimal }

// Euro rounds an amount to the cent, half away from zero.
func Euro(amount decimal.Decimal) Money { return Money{amount.Round(2)} }

// Decimal returns the amount in euros.
func (m Money) Decimal() decimal.Decimal { return m.value }

// Plus returns the sum.
func (m Money) Plus(other Money) Money {
	// Most sums of an account have a zero in them, which a decimal would first bring to the other's scale.
	switch {
	case other.IsZero():
		return m
	case m.IsZero():
		return other
	}
	return Money{m.value.Add(other.value)}
}

// Minus returns the difference.
func (m Money) Minus(other Money) Money {
	if other.IsZero() {
		return m
	}
	return Money{m.value.Sub(other.value)}
}

// Neg returns the amount with the other sign.
func (m Money) Neg() Money { return Money{m.value.Neg()} }

// Sign returns -1, 0 or 1.
func (m Money) Sign() int { return m.value.Sign() }

// IsZero reports whether the amount is 0.00.
func (m Money) IsZero() bool { return m.value.IsZero() }

// Equal reports whether the amounts are the same.
func (m Money) Equal(other Money) bool { return m.value.Equal(other.value) }

func (m Money) String() string { return m.value.StringFixed(2) }

// MarshalText writes the amount with two decimals.
func (m Money) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText reads a plain decimal, without rounding away a fraction of a cent that should not be there.
func (m *Money) UnmarshalText(text []byte) (err error) {
	m.value, err = dec.Parse(string(text))
	return err
}

func least(a, b Money) Money {
	if b.value.LessThan(a.value) {
		return b
	}
	return a
}

// positive returns the amount, or zero if it is negative.
func (m Money) positive() Money {
	if m.Sign() < 0 {
		return Money{}
	}
	return m
}

// take removes up to so much from an amount, and returns what it removed. Neither goes below zero.
func (m *Money) take(upTo Money) Money {
	if m.Sign() <= 0 || upTo.Sign() <= 0 {
		return Money{}
	}
	part := least(*m, upTo)
	*m = m.Minus(part)
	return part
}

func (m *Money) add(more Money) { *m = m.Plus(more) }
