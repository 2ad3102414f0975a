package billing

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

const (
	shortestHistory = 28  // days between real readings that say more than the declared consumption
	longestHistory  = 365 // days looked back, so that every season counts once
)

// estimate returns the consumption of the month's days from the given one on,
// which no reading reaches, and notes the method in the result.
func (m *meter) estimate(result *measured, from civil.Day, terms *Terms) (quantities, error) {
	to := result.To
	first := slices.IndexFunc(m.marks, (*mark).real)
	last := m.lastRealBy(civil.Never)

	yearBefore := from.Month() - 12
	if since := m.lastRealBy(yearBefore.First() - 1); since >= 0 && m.marks[last].day >= yearBefore.Last() {
		result.method, result.since = LastYear, min(result.since, since)
		used, err := m.between(yearBefore.First(), yearBefore.Last(), m.contract.In(yearBefore))
		return used.scaled(dec.Int(to-from+1), dec.Int(yearBefore.Days())), err
	}

	if first >= 0 && m.marks[last].day-m.marks[first].day >= shortestHistory {
		first = max(first, m.lastRealBy(m.marks[last].day-longestHistory))
		result.method, result.since = RecentUse, min(result.since, first)
		spanFrom, spanTo := m.marks[first].day+1, m.marks[last].day
		used, err := m.between(spanFrom, spanTo, terms)
		return used.scaled(m.weights.ratio(from, to, spanFrom, spanTo)), err
	}

	if result.method = Declared; terms.Annual == nil {
		result.method = Typical
	}
	annual := m.rules.annual(terms)
	yearly := quantities{annual}
	if m.marks[len(m.marks)-1].dials.banded() {
		yearly = bandShares.each(func(share decimal.Decimal) decimal.Decimal { return share.Mul(annual) })
	}
	return yearly.scaled(m.weights.of(from, to), yearWeight), nil
}

// lastRealBy returns the index of the newest real mark on or before the day, or -1.
func (m *meter) lastRealBy(day civil.Day) int {
	for i, r := range slices.Backward(m.marks) {
		if r.real() && r.day <= day {
			return i
		}
	}
	return -1
}
