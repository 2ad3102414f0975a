package metering

import (
	"cmp"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// span is the days between two readings of one meter.
type span struct{ before, after *counted }

func (s span) first() civil.Day { return s.before.closes + 1 }
func (s span) last() civil.Day  { return s.after.closes }

// eachSpan calls f for each span that has any of the days.
func (m *Meter) eachSpan(from, to civil.Day, f func(span) error) error {
	for i := max(1, m.closing(from)); i < len(m.readings) && m.readings[i-1].closes < to; i++ {
		s := span{m.readings[i-1], m.readings[i]}
		if s.after.problem != nil {
			return s.after.problem
		}
		if s.after.Event != Installed {
			if err := f(s); err != nil {
				return err
			}
		}
	}
	return nil
}

// movement is the registers that measure a span, one for each band, and what multiplies them.
type movement struct {
	names        []string
	starts, ends []*decimal.Decimal
	factor       *decimal.Decimal // nil is 1
}

var (
	registerName  = []string{"register"}
	converterName = []string{"converter"}
	bandNames     = []string{"F1", "F2", "F3"}
)

func (m *Meter) movementOf(s span, terms *Terms) (movement, error) {
	a, b := &s.before.dials, &s.after.dials
	factor := s.after.K
	if m.supply.Gas {
		if a[dialConverter] != nil && b[dialConverter] != nil {
			return movement{converterName, a[dialConverter:energyDials], b[dialConverter:energyDials], nil}, nil
		}
		if factor = cmp.Or(s.after.C, terms.C); factor == nil {
			return movement{}, errNoC()
		}
	}
	if a.banded() && b.banded() {
		return movement{bandNames, a[dialF1 : dialF3+1], b[dialF1 : dialF3+1], factor}, nil
	}
	start, end := a.total(), b.total()
	if start == nil || end == nil {
		return movement{}, hold.For(hold.MissingReading, "the readings of %s and %s have no register in common: import them again with both meter and converter", s.before.Date, s.after.Date)
	}
	return movement{registerName, []*decimal.Decimal{start}, []*decimal.Decimal{end}, factor}, nil
}

func errNoC() error {
	return hold.For(hold.MissingData, "the contract has no coefficient C and the readings no converter: import its row again with c")
}

// usedIn returns the part of a span's consumption that falls on the days.
func (m *Meter) usedIn(s span, from, to civil.Day, terms *Terms) (quantity.ByBand, error) {
	moved, err := m.movementOf(s, terms)
	switch {
	case err != nil:
		return nil, err
	case len(s.after.curves) > 0:
		return m.besideCurves(s, m.interpolate(s, moved, s.first(), s.last()), from, to)
	}
	return m.interpolate(s, moved, from, to), nil
}

// interpolate returns the consumption of the days by the registers alone.
func (m *Meter) interpolate(s span, moved movement, from, to civil.Day) quantity.ByBand {
	used := make(quantity.ByBand, len(moved.starts))
	for i := range used {
		if used[i] = m.advance(s, *moved.starts[i], *moved.ends[i], from, to); moved.factor != nil {
			used[i] = used[i].Mul(*moved.factor)
		}
	}
	return used
}

// advance returns how far a dial moved over the days. As it is a difference of two registers, nothing is lost between months.
func (m *Meter) advance(s span, start, end decimal.Decimal, from, to civil.Day) decimal.Decimal {
	return m.registerOn(to, s, start, end).Sub(m.registerOn(from-1, s, start, end))
}

// registerOn interpolates a dial at the end of a day.
func (m *Meter) registerOn(day civil.Day, s span, start, end decimal.Decimal) decimal.Decimal {
	switch {
	case day < s.first():
		return start
	case day >= s.last():
		return end
	}
	part, whole := m.supply.ratio(s.first(), day, s.first(), s.last())
	return start.Mul(whole).Add(end.Sub(start).Mul(part)).DivRound(whole, 3)
}

// between returns the consumption of days that the readings cover.
func (m *Meter) between(from, to civil.Day, terms *Terms) (quantity.ByBand, error) {
	if from > to {
		return nil, nil
	}
	var sum quantity.ByBand
	err := m.eachSpan(from, to, func(s span) error {
		part, err := m.usedIn(s, from, to, terms)
		sum = sum.Plus(part)
		return err
	})
	if sum == nil {
		sum = quantity.ByBand{decimal.Zero} // no meter was in place
	}
	if m.supply.Gas {
		sum[0] = sum[0].Round(6)
	}
	return sum, err
}
