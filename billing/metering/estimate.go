package metering

import (
	"slices"

	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

const (
	shortestHistory = 28  // days between real readings that say more than the declared consumption
	longestHistory  = 365 // days looked back, so that every season counts once
)

// estimate is the consumption of days that no reading reaches.
type estimate struct {
	used   quantity.ByBand
	method Method
	// What it was scaled from: the consumption of other days, or of a year.
	model              quantity.ByBand
	modelFrom, modelTo civil.Day
	firstReading       int // that the model rests on
}

func (m *Meter) estimate(from, to civil.Day) (e estimate, err error) {
	terms := m.supply.in(from.Month())
	first, last := slices.IndexFunc(m.readings, (*counted).real), m.lastRealBy(civil.Never)

	yearBefore := from.Month() - 12
	if opening := m.lastRealBy(yearBefore.First() - 1); opening >= 0 && m.readings[last].closes >= yearBefore.Last() {
		e = estimate{method: LastYear, modelFrom: yearBefore.First(), modelTo: yearBefore.Last(), firstReading: opening}
		e.model, err = m.between(e.modelFrom, e.modelTo, m.supply.in(yearBefore))
		e.used = e.model.Scaled(dec.Int(to-from+1), dec.Int(yearBefore.Days()))
		return e, err
	}

	if first >= 0 && m.readings[last].closes-m.readings[first].closes >= shortestHistory {
		first = max(first, m.lastRealBy(m.readings[last].closes-longestHistory))
		e = estimate{method: RecentUse, modelFrom: m.readings[first].closes + 1, modelTo: m.readings[last].closes, firstReading: first}
		e.model, err = m.between(e.modelFrom, e.modelTo, terms)
		e.used = e.model.Scaled(m.supply.ratio(from, to, e.modelFrom, e.modelTo))
		return e, err
	}

	e = estimate{method: Typical, model: quantity.ByBand{terms.Annual}, firstReading: len(m.readings)}
	if terms.Declared {
		e.method = Declared
	}
	if m.lastReading().dials.banded() {
		e.model = quantity.UsualShares.Each(terms.Annual.Mul)
	}
	e.used = e.model.Scaled(m.supply.weight(from, to), yearWeight)
	return e, nil
}

// lastRealBy returns the index of the newest real reading on or before the day, or -1.
func (m *Meter) lastRealBy(day civil.Day) int {
	for i, r := range slices.Backward(m.readings) {
		if r.real() && r.closes <= day {
			return i
		}
	}
	return -1
}
