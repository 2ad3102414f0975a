package billing

import (
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// isDue reports whether the calendar gives the month the charge.
func (r *rating) isDue(c *tariffs.Charge) bool { return isDue(c, r.in.Month, r.ofSupply, r.offerBegan) }

func isDue(c *tariffs.Charge, month civil.Month, ofSupply int, offerBegan civil.Month) bool {
	switch {
	case !c.AppliesIn(month, ofSupply):
		return false
	case c.Per != tariffs.Once || ofSupply > 1:
		return true
	case c.FirstMonth == 0:
		return month == offerBegan
	}
	return month == max(offerBegan, c.From) // month 1 may span two calendar months
}

// meetsConditions reports whether the contract's columns give it the charge. One that fails makes the others needless.
func (r *rating) meetsConditions(c *tariffs.Charge) bool {
	var unanswered string
	for _, condition := range c.AllConditions() {
		yes, _ := r.terms.Flag(condition.Column)
		if tariffs.IsOwn(condition.Column) {
			var known bool
			value, _ := r.offer.OwnValue(r.terms.Own, condition.Column)
			if yes, known = value.YesNo(); !known {
				unanswered = condition.Column
				continue
			}
		}
		if yes == condition.Not {
			return false
		}
	}
	if unanswered != "" {
		r.fail(r.lacksOwn(c, unanswered, "yes or no"))
	}
	return unanswered == ""
}

func (r *rating) traceConditions(c *tariffs.Charge) {
	if r.trace == nil {
		return
	}
	for _, condition := range c.AllConditions() {
		if tariffs.IsOwn(condition.Column) {
			r.own(condition.Column)
		}
	}
	if len(c.Conditions) > 0 {
		texts := make([]string, len(c.Conditions))
		for i, condition := range c.Conditions {
			texts[i] = condition.String()
		}
		r.trace.fact("conditions of "+c.Code, 0, strings.Join(texts, ", "), "offer "+r.offer.ID)
	}
}

// own returns what one of the supplier's own columns holds, if anything.
func (r *rating) own(column string) tariffs.OwnValue {
	value, isDefault := r.offer.OwnValue(r.terms.Own, column)
	if source := "contract"; value != "" && r.trace != nil {
		if isDefault {
			source = "default of offer " + r.offer.ID
		}
		r.trace.fact(strings.ToLower(column), 0, value, source)
	}
	return value
}

// ownNumber returns an own column as a formula sees it.
func (r *rating) ownNumber(c *tariffs.Charge, column string, asIndex func() (decimal.Decimal, error)) (decimal.Decimal, error) {
	value := r.own(column)
	if n, ok := r.offer.OwnNumber(column, value); ok {
		return n, nil
	}
	if value == "" { // an index may have been given such a name before there were own columns
		if n, err := asIndex(); err == nil {
			return n, nil
		}
	}
	return decimal.Zero, r.lacksOwn(c, strings.ToLower(column), "a number")
}

func (r *rating) lacksOwn(c *tariffs.Charge, column, expected string) error {
	if value, _ := r.offer.OwnValue(r.terms.Own, column); value != "" {
		return hold.For(MissingData, "%s is %s, and charge %s of offer %s needs %s: correct the contract's %[1]s", column, value, c.Code, r.offer.ID, expected)
	}
	return hold.For(MissingData, "%s has no value, and charge %s of offer %s needs %s: give it to the contract, or to the offer's defaults", column, c.Code, r.offer.ID, expected)
}
