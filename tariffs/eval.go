package tariffs

import (
	"errors"
	"go/token"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/dec"
)

// Eval computes the formula, asking value for each name, which Reference describes.
func (f *Formula) Eval(value func(name string) (decimal.Decimal, error)) (decimal.Decimal, error) {
	result, err := f.root.eval(value)
	if err != nil || result.divisor == nil {
		return result.number, err
	}
	return dec.Div(result.number, *result.divisor), nil
}

// fraction puts off division to the end, so that 100.03 / 12 * 6 is exact
// however the offer's author ordered it. The divisor is positive, or nil for one.
type fraction struct {
	number  decimal.Decimal
	divisor *decimal.Decimal
}

func times(n decimal.Decimal, by *decimal.Decimal) decimal.Decimal {
	if by == nil {
		return n
	}
	return n.Mul(*by)
}

func (t *term) eval(value func(string) (decimal.Decimal, error)) (fraction, error) {
	switch t.op {
	case token.FLOAT:
		return fraction{number: t.value}, nil
	case token.IDENT:
		n, err := value(t.name)
		return fraction{number: n}, err
	}
	result, err := t.args[0].eval(value)
	for _, arg := range t.args[1:] {
		if err != nil {
			break
		}
		var next fraction
		if next, err = arg.eval(value); err == nil {
			result, err = apply(t.op, result, next)
		}
	}
	return result, err
}

func apply(op token.Token, a, b fraction) (fraction, error) {
	divisor := a.divisor
	if b.divisor != nil {
		divisor = new(times(*b.divisor, a.divisor))
	}
	left, right := times(a.number, b.divisor), times(b.number, a.divisor)
	switch op {
	case token.ADD:
		return fraction{left.Add(right), divisor}, nil
	case token.SUB:
		return fraction{left.Sub(right), divisor}, nil
	case token.MUL:
		return fraction{a.number.Mul(b.number), divisor}, nil
	case token.LSS:
		return fraction{decimal.Min(left, right), divisor}, nil
	case token.GTR:
		return fraction{decimal.Max(left, right), divisor}, nil
	}
	if right.IsZero() {
		return fraction{}, errors.New("division by zero")
	}
	if right.IsNegative() {
		left, right = left.Neg(), right.Neg()
	}
	return fraction{left, &right}, nil
}
