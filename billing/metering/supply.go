// Package metering turns a point's readings and load curves into the consumption of a month. Read
// chooses the readings that a supply uses, and the Meter that it returns answers for any days.
//
// The package is pure, and knows no price, offer or document.
package metering

import (
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Supply is all that metering knows of a contract.
type Supply struct {
	Gas   bool
	First civil.Day // billed here
	Last  civil.Day // supplied, or civil.Never
	Terms []Terms   // in the order of their From; at least one

	// Consumption is implausible if it is over so many times what is expected, and also over it by the margin.
	ImplausibleTimes, ImplausibleMargin decimal.Decimal
}

// Terms is what holds for a supply from a month on.
type Terms struct {
	From     civil.Month
	Annual   decimal.Decimal
	Declared bool              // Annual is the customer's own figure, and not a typical one
	Shares   []decimal.Decimal // of a year's consumption, in percent from January on; nil weighs every day the same
	C        *decimal.Decimal
	Peak     bool // the month's peak is wanted
	Reactive bool // and its reactive energy
}

func (s *Supply) in(month civil.Month) *Terms {
	i := len(s.Terms) - 1
	for i > 0 && s.Terms[i].From > month {
		i--
	}
	return &s.Terms[i]
}

// Implausible reports whether so much is too much to believe of the days, and returns what was expected of them.
func (s *Supply) Implausible(used decimal.Decimal, from, to civil.Day) (expected decimal.Decimal, tooMuch bool) {
	expected = s.Share(s.in(to.Month()).Annual, from, to)
	return expected, used.GreaterThan(expected.Mul(s.ImplausibleTimes)) && used.Sub(expected).GreaterThan(s.ImplausibleMargin)
}
