package billing

import (
	"cmp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// meter turns a contract's readings and curves into the consumption of its months.
type meter struct {
	contract Contract
	rules    *Rules
	weights  *weights

	marks    []*mark // the readings used, in order; none without an opening reading
	aside    []AsideReading
	curves   map[civil.Day]*CurveDay
	lastReal civil.Day // the last day that a real reading other than the opening one closes

	realDigest digest
}

// measured is a month's consumption and how it was found.
type measured struct {
	Usage
	method Method
	c      *decimal.Decimal
	since  int // the first mark that it rests on
}

func sameSerial(a, b string) bool {
	return a == "" || b == "" || strings.EqualFold(strings.TrimLeft(a, "0"), strings.TrimLeft(b, "0"))
}

// closing returns the index of the first mark on or after the day, or len(m.marks).
func (m *meter) closing(day civil.Day) int {
	i, _ := slices.BinarySearchFunc(m.marks, day, func(r *mark, day civil.Day) int { return cmp.Compare(r.day, day) })
	return i
}

// opening returns the index of the last mark before the day.
func (m *meter) opening(day civil.Day) int { return max(0, m.closing(day)-1) }

// quality returns that of the first reading used on or after the day.
func (m *meter) quality(day civil.Day) Quality {
	if i := m.closing(day); i < len(m.marks) {
		return m.marks[i].Kind
	}
	return Estimated
}

// read reports whether real data reach the end of the days.
func (m *meter) read(from, to civil.Day) bool {
	_, quality := m.curve(from, to)
	return m.lastReal >= to || quality == Actual
}

// measure returns the consumption of the days, which lie in one month.
func (m *meter) measure(from, to civil.Day) (measured, error) {
	terms := m.contract.In(from.Month())
	result := measured{Usage: Usage{From: from, To: to, Quality: m.quality(to)}, method: FromReadings, since: m.opening(from)}
	var err error
	if curve, quality := m.curve(from, to); curve != nil && quality.rank() >= result.Quality.rank() {
		result.method, result.Quality = FromCurve, quality
		result.Quantities, result.PeakKW = curveUsage(from, curve)
		result.Curve = curveDigest(curve).String()
	} else if err = m.fromRegisters(&result, terms); err != nil {
		return result, err
	}
	if terms.isGas() {
		result.c = m.coefficient(to, terms)
		return result, nil
	}
	if peak := m.peak(from, to); peak != nil && (result.PeakKW == nil || peak.GreaterThan(*result.PeakKW)) {
		result.PeakKW = peak
	}
	if !m.rules.billsPeak(terms) {
		result.PeakKW = nil // or a peak that costs nothing would reopen the month
	}
	if terms.paysReactive() {
		if result.Reactive, err = m.reactive(from, to, dialReactiveF1, dialReactiveF2); err == nil {
			result.Injected, err = m.reactive(from, to, dialInjectedF3)
		}
	}
	return result, err
}

func (m *meter) fromRegisters(result *measured, terms *Terms) error {
	if len(m.marks) == 0 {
		return m.noOpening(result.From, result.To)
	}
	last := m.marks[len(m.marks)-1]
	used, err := m.between(result.From, min(result.To, last.day), terms)
	if err == nil && last.day < result.To {
		if terms.isGas() && last.Converter == nil && cmp.Or(last.C, terms.C) == nil {
			return errNoC()
		}
		var estimate quantities
		estimate, err = m.estimate(result, max(result.From, last.day+1), terms)
		used = used.plus(estimate)
	}
	result.Quantities = used
	return err
}

func (m *meter) noOpening(from, to civil.Day) error {
	message := "there is no opening reading: import a reading of the point dated " + (m.contract.FirstDay() - 1).String()
	for day := from; day <= to && len(m.curves) > 0; day++ {
		if m.curves[day] == nil {
			return held(MissingReading, "%s, or complete the load curve, which has a gap on %s", message, day)
		}
	}
	return held(MissingReading, "%s", message)
}

func errNoC() error {
	return held(MissingData, "the contract has no coefficient C and the readings no converter: import its row again with c")
}

// overlapping calls f for each pair of neighbouring marks of one meter that spans any of the days.
func (m *meter) overlapping(from, to civil.Day, f func(before, after *mark) error) error {
	for i := max(1, m.closing(from)); i < len(m.marks) && m.marks[i-1].day < to; i++ {
		before, after := m.marks[i-1], m.marks[i]
		if after.broken != nil {
			return after.broken
		}
		if after.Event != Installed {
			if err := f(before, after); err != nil {
				return err
			}
		}
	}
	return nil
}

// between returns the consumption of days that the readings cover.
func (m *meter) between(from, to civil.Day, terms *Terms) (quantities, error) {
	if from > to {
		return nil, nil
	}
	var sum quantities
	err := m.overlapping(from, to, func(before, after *mark) error {
		part, err := m.stretch(before, after, from, to, terms)
		sum = sum.plus(part)
		return err
	})
	if sum == nil {
		sum = quantities{decimal.Zero} // no meter was in place
	}
	if terms.isGas() {
		sum[0] = sum[0].Round(6)
	}
	return sum, err
}

// stretch returns the part of the consumption between two marks that falls on the days.
func (m *meter) stretch(before, after *mark, from, to civil.Day, terms *Terms) (quantities, error) {
	difference := func(start, end *decimal.Decimal, factor *decimal.Decimal) decimal.Decimal {
		d := m.register(before, after, *start, *end, to).Sub(m.register(before, after, *start, *end, from-1))
		if factor == nil {
			return d
		}
		return d.Mul(*factor)
	}
	a, b := &before.dials, &after.dials
	factor := after.K
	if terms.isGas() {
		if a[dialConverter] != nil && b[dialConverter] != nil {
			return quantities{difference(a[dialConverter], b[dialConverter], nil)}, nil
		}
		if factor = cmp.Or(after.C, terms.C); factor == nil {
			return nil, errNoC()
		}
	}
	if a.banded() && b.banded() {
		return quantities{difference(a[dialF1], b[dialF1], factor), difference(a[dialF2], b[dialF2], factor), difference(a[dialF3], b[dialF3], factor)}, nil
	}
	start, end := a.total(), b.total()
	if start == nil || end == nil {
		return nil, held(MissingReading, "the readings of %s and %s have no register in common: import them again with both meter and converter", before.Date, after.Date)
	}
	return quantities{difference(start, end, factor)}, nil
}

// register interpolates a dial at the end of a day.
func (m *meter) register(before, after *mark, start, end decimal.Decimal, day civil.Day) decimal.Decimal {
	switch {
	case day <= before.day:
		return start
	case day >= after.day:
		return end
	}
	part, whole := m.weights.ratio(before.day+1, day, before.day+1, after.day)
	return start.Mul(whole).Add(end.Sub(start).Mul(part)).DivRound(whole, 3)
}

// coefficient returns the C of the month that ends on the day, or nil where a converter makes it needless.
func (m *meter) coefficient(to civil.Day, terms *Terms) *decimal.Decimal {
	if len(m.marks) == 0 {
		return terms.C
	}
	i := min(m.closing(to), len(m.marks)-1)
	if m.marks[i].dials[dialConverter] != nil && m.marks[min(i, m.opening(to))].dials[dialConverter] != nil {
		return nil
	}
	return cmp.Or(m.marks[i].C, terms.C)
}

// peak returns the highest peak on the readings of the days.
func (m *meter) peak(from, to civil.Day) (peak *decimal.Decimal) {
	for _, r := range m.marks[m.closing(from):m.closing(to+1)] {
		if r.PeakKW != nil && (peak == nil || r.PeakKW.GreaterThan(*peak)) {
			peak = r.PeakKW
		}
	}
	return peak
}

// reactive returns the kvarh of the days on those dials, or nil if they were not read. It is never estimated.
func (m *meter) reactive(from, to civil.Day, which ...int) (sum *decimal.Decimal, err error) {
	err = m.overlapping(from, to, func(before, after *mark) error {
		for _, dial := range which {
			start, end := before.dials[dial], after.dials[dial]
			if start == nil || end == nil {
				continue
			}
			if end.LessThan(*start) {
				return held(RegisterBackwards, "a reactive register falls from %s on %s to %s on %s: correct one of the readings", start, before.Date, end, after.Date)
			}
			kvarh := m.register(before, after, *start, *end, to).Sub(m.register(before, after, *start, *end, from-1))
			sum = new(dec.Or(sum, decimal.Zero).Add(kvarh.Mul(dec.Or(cmp.Or(after.ReactiveK, after.K), dec.Int(1)))))
		}
		return nil
	})
	return sum, err
}
