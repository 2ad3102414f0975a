package tariffs

import (
	"fmt"
	"go/token"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// A number in a formula has no unit, and may stand for months or kWh. So an index fits a charge
// of another unit if it is scaled by enough to be a change of unit, rather than a markup or a share.
var (
	mostOfYearPerUnit  = dec.Must("0.01") // as if spread over 100 kWh or Smc
	mostOfYearPerMonth = dec.Must("0.25")
	mostMarkup         = dec.Int(2)
)

// CheckUnit says why the charge cannot use an index that is in that unit, if it cannot.
func (c *Charge) CheckUnit(index string, unit indices.Unit) error {
	yearly, perUnit := unit == indices.PerYear, c.Per == PerKWh || c.Per == PerSmc
	var fits func(weight) bool
	var advice string
	switch {
	case yearly && perUnit:
		fits, advice = func(w weight) bool { return !w.size.GreaterThan(mostOfYearPerUnit) }, "give it a charge per year"
	case yearly && c.Per == PerMonth:
		fits, advice = func(w weight) bool { return !w.size.GreaterThan(mostOfYearPerMonth) }, "divide it by 12, or give it a charge per year"
	case !yearly && !perUnit:
		fits, advice = func(w weight) bool { return w.timesName || w.size.GreaterThan(mostMarkup) }, "give it a charge on the consumption"
	default:
		return nil
	}
	for _, f := range c.formulas() {
		for _, w := range f.root.weights(f, index) {
			if !w.overName && !fits(w) {
				return fmt.Errorf("charge %s is per %s, and index %s is in %s: %s, or correct the index's unit", c.Code, c.Per, index, unit, advice)
			}
		}
	}
	return nil
}

// weight is what one mention of an index is multiplied by on its way to the price.
type weight struct {
	size                decimal.Decimal // by numbers, without its sign
	timesName, overName bool            // and by values that are not known yet
}

func (t *term) weights(f *Formula, index string) (found []weight) {
	if t.op == token.IDENT && f.Reference(t.name).Name == index {
		return []weight{{size: dec.Int(1)}}
	}
	for i, arg := range t.args {
		for _, w := range arg.weights(f, index) {
			switch {
			case t.op == token.QUO && i == 1:
				continue // it makes a ratio
			case t.op == token.QUO:
				by, known := t.args[1].size()
				w.size, w.overName = dec.Div(w.size, by), w.overName || !known
			case t.op == token.MUL:
				by, known := t.args[1-i].size()
				w.size, w.timesName = w.size.Mul(by), w.timesName || !known
			}
			found = append(found, w)
		}
	}
	return found
}

var usualLosses = dec.Must("0.1")

// size returns the term's value without its sign, if only numbers and lambda make it, and else 1.
func (t *term) size() (size decimal.Decimal, known bool) {
	known = true
	size, err := (&Formula{root: t}).Eval(func(name string) (decimal.Decimal, error) {
		known = known && name == Lambda
		return usualLosses, nil
	})
	if err != nil || !known || size.IsZero() {
		return dec.Int(1), known
	}
	return size.Abs(), true
}
