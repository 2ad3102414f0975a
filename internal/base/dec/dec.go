// Package dec guards the traps of shopspring/decimal: exponents in input,
// short divisions and pointers that stand for missing values.
package dec

import (
	"fmt"

	"github.com/shopspring/decimal"
)

// MaxDigits bounds the digits of a number in any input.
const MaxDigits = 30

// Places is how many decimals a division keeps.
const Places = 24

// Parse reads a plain decimal such as -12.345. It refuses exponents, because
// 1e9999 would make every later operation enormous.
func Parse(s string) (decimal.Decimal, error) {
	digits, points := 0, 0
	for i := range len(s) {
		switch c := s[i]; {
		case c >= '0' && c <= '9':
			digits++
		case c == '.':
			points++
		case i == 0 && (c == '-' || c == '+'):
		default:
			points = 2
		}
	}
	if digits == 0 || points > 1 {
		return decimal.Zero, fmt.Errorf("%.40q is not a number such as 12.5", s)
	}
	if digits > MaxDigits {
		return decimal.Zero, fmt.Errorf("%.40q has more than %d digits", s, MaxDigits)
	}
	return decimal.NewFromString(s)
}

// Must is Parse for numbers written in the source.
func Must(s string) decimal.Decimal { return decimal.RequireFromString(s) }

// Int returns n as a decimal.
func Int[T ~int | ~int32 | ~int64](n T) decimal.Decimal { return decimal.NewFromInt(int64(n)) }

// Div returns a / b to Places decimals. b must not be zero.
func Div(a, b decimal.Decimal) decimal.Decimal { return a.DivRound(b, Places) }

// Sum adds the values; none add up to zero.
func Sum(values []decimal.Decimal) decimal.Decimal {
	if len(values) == 0 {
		return decimal.Zero
	}
	return decimal.Sum(values[0], values[1:]...)
}

// ToHundred scales percentages that miss 100 by a rounding, which is less than half a point, so that they add up
// to it. They keep 6 decimals, and the largest takes what is left. It reports whether they were that near.
func ToHundred(shares []decimal.Decimal) bool {
	sum, hundred := Sum(shares), Int(100)
	if sum.Equal(hundred) || !sum.Sub(hundred).Abs().LessThan(decimal.New(5, -1)) {
		return sum.Equal(hundred)
	}
	largest := 0
	for i := range shares {
		if shares[i] = shares[i].Mul(hundred).DivRound(sum, 6); shares[i].GreaterThan(shares[largest]) {
			largest = i
		}
	}
	shares[largest] = shares[largest].Add(hundred.Sub(Sum(shares)))
	return true
}

// Or returns the value, or the fallback if it is missing.
func Or(value *decimal.Decimal, fallback decimal.Decimal) decimal.Decimal {
	if value == nil {
		return fallback
	}
	return *value
}

// Same reports whether both values are missing, or both present and equal.
func Same(a, b *decimal.Decimal) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Equal(*b)
}

// AtLeast writes d with at least that many decimals, and more if it has them.
func AtLeast(d decimal.Decimal, places int32) string {
	if d.Round(places).Equal(d) {
		return d.StringFixed(places)
	}
	return d.String()
}
