package metering

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/digest"
	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// Point is what is known of a POD or PDR, whoever held it.
type Point struct {
	Readings []Reading  // the newest of each key
	Curves   []CurveDay // likewise
	// NextStart is the first day billed of the next supply on the point, if there is one.
	NextStart civil.Day
	Previous  Days // the supply before on the point
	// Settled, if set, stands for the readings that are left out. Such a point is for Resume.
	Settled *Settled
}

// Meter has the readings and curves that one supply uses, and measures its months from them.
// The days that its methods take lie in one month, both ends included.
type Meter struct {
	supply   *Supply
	readings []*counted // those used, in order; none without an opening reading
	aside    []AsideReading
	curves   map[civil.Day]*CurveDay
	lastReal civil.Day // the last day that a real reading other than the opening one closes
	readTo   civil.Day // that day, or a later one on which an estimate closes the supply

	badOpening    error // why nothing can be measured from the opening reading
	bindingDigest digest.Sum
}

// Read returns the supply's meter as it was known on the date.
func Read(supply *Supply, point Point, date civil.Day) *Meter {
	m := &Meter{supply: supply, bindingDigest: digest.Empty}
	if point.Settled == nil {
		m.chooseReadings(point, date)
	} else {
		m.bindingDigest = digest.Sum(point.Settled.Before)
		m.chooseAfter(point, date)
	}
	m.chooseCurves(point.Curves, date)
	m.setCurvesAgainstReadings()
	m.digestReadings()
	return m
}

// closing returns the index of the first reading on or after the day, or len(m.readings).
func (m *Meter) closing(day civil.Day) int {
	i, _ := slices.BinarySearchFunc(m.readings, day, func(r *counted, day civil.Day) int { return cmp.Compare(r.closes, day) })
	return i
}

// opening returns the index of the last reading before the day.
func (m *Meter) opening(day civil.Day) int { return max(0, m.closing(day)-1) }

func (m *Meter) lastReading() *counted { return m.readings[len(m.readings)-1] }

// quality returns that of the first reading used on or after the day.
func (m *Meter) quality(day civil.Day) Quality {
	if i := m.closing(day); i < len(m.readings) {
		return m.readings[i].Kind
	}
	return Estimated
}

// IsRead reports whether the days need wait for nothing better: real data reach their end, or the supply is closed on an estimate.
func (m *Meter) IsRead(from, to civil.Day) bool {
	_, quality := m.Curve(from, to)
	return m.readTo >= to || quality == Actual
}

// IsBound reports whether a binding reading reaches the day. Even if that is an estimate, no later reading will replace it.
func (m *Meter) IsBound(day civil.Day) bool {
	i := m.closing(day)
	return i < len(m.readings) && m.readings[i].binding()
}

// LastRealDay returns the last day that a real reading other than the opening one, or a real curve, reaches.
func (m *Meter) LastRealDay() civil.Day {
	last := m.lastReal
	for _, day := range m.curves {
		if day.Kind == Actual {
			last = max(last, day.Date)
		}
	}
	return last
}

// Measure returns the consumption of the days. Its error is a hold.
func (m *Meter) Measure(from, to civil.Day) (Measure, error) {
	terms := m.supply.in(from.Month())
	result := m.Keep(Usage{From: from, To: to, Quality: m.quality(to)})
	var err error
	if curve, quality := m.curveUsed(from, to); curve != nil {
		result.Method, result.Quality = FromCurve, quality
		result.Quantities, result.PeakKW = curveUsage(from, curve)
		result.Curve = curveDigest(curve).String()
	} else {
		err = m.fromRegisters(&result, terms)
	}
	if err != nil || m.supply.Gas {
		return result, err
	}
	if peak := m.peak(from, to); peak != nil && (result.PeakKW == nil || peak.GreaterThan(*result.PeakKW)) {
		result.PeakKW = peak
	}
	// A peak that costs nothing must not reopen the month, and one of 0 beside energy only fills its column.
	if !terms.Peak || (isZero(result.PeakKW) && result.Total().IsPositive()) {
		result.PeakKW = nil
	}
	if terms.Reactive {
		err = m.addReactive(&result.Usage)
	}
	return result, err
}

func (m *Meter) addReactive(u *Usage) error {
	f1, errF1 := m.reactive(u.From, u.To, dialReactiveF1)
	f2, errF2 := m.reactive(u.From, u.To, dialReactiveF2)
	injected, errInjected := m.reactive(u.From, u.To, dialInjectedF3)
	if u.Injected = injected; f1 != nil || f2 != nil {
		u.ReactiveF1 = new(dec.Or(f1, decimal.Zero))
		u.Reactive = new(u.ReactiveF1.Add(dec.Or(f2, decimal.Zero)))
	}
	return cmp.Or(errF1, errF2, errInjected)
}

// Keep returns a consumption that was billed before as a measure, without measuring it again.
func (m *Meter) Keep(billed Usage) Measure {
	return Measure{Usage: billed, Method: Standing, C: m.coefficient(billed.To), firstReading: m.opening(billed.From)}
}

func (m *Meter) fromRegisters(result *Measure, terms *Terms) error {
	if len(m.readings) == 0 {
		return m.noOpening(result.From, result.To)
	}
	if m.badOpening != nil {
		return m.badOpening
	}
	last := m.lastReading()
	used, err := m.between(result.From, min(result.To, last.closes), terms)
	result.Method, result.Quantities = FromReadings, used
	if err != nil || last.closes >= result.To {
		return err
	}
	if m.supply.Gas && last.Converter == nil && cmp.Or(last.C, terms.C) == nil {
		return errNoC()
	}
	e, err := m.estimate(max(result.From, last.closes+1), result.To)
	result.Method, result.Quantities, result.firstReading = e.method, used.Plus(e.used), min(result.firstReading, e.firstReading)
	return err
}

func (m *Meter) noOpening(from, to civil.Day) error {
	message := "there is no opening reading: import a reading of the point dated " + (m.supply.First - 1).String()
	if slices.ContainsFunc(m.aside, func(r AsideReading) bool { return r.Why == asideOnlyFiller && r.Date <= m.supply.First }) {
		message += " with its register under reading, since the one there has " + asideOnlyFiller
	}
	for day := from; day <= to && len(m.curves) > 0; day++ {
		if m.curves[day] == nil {
			return hold.For(hold.MissingReading, "%s, or complete the load curve, which has a gap on %s", message, day)
		}
	}
	return hold.For(hold.MissingReading, "%s", message)
}

// coefficient returns the C of the gas month that ends on the day, or nil where a converter makes it needless.
func (m *Meter) coefficient(to civil.Day) *decimal.Decimal {
	if !m.supply.Gas {
		return nil
	}
	declared := m.supply.in(to.Month()).C
	if len(m.readings) == 0 {
		return declared
	}
	i := min(m.closing(to), len(m.readings)-1)
	if m.readings[i].dials[dialConverter] != nil && m.readings[min(i, m.opening(to))].dials[dialConverter] != nil {
		return nil
	}
	return cmp.Or(m.readings[i].C, declared)
}

// peak returns the highest peak on the readings of the days.
func (m *Meter) peak(from, to civil.Day) (peak *decimal.Decimal) {
	for _, r := range m.readings[m.closing(from):m.closing(to+1)] {
		if r.PeakKW != nil && (peak == nil || r.PeakKW.GreaterThan(*peak)) {
			peak = r.PeakKW
		}
	}
	return peak
}

// reactive returns the kvarh of the days on a dial, or nil if it was not read. It is never estimated.
func (m *Meter) reactive(from, to civil.Day, dial int) (sum *decimal.Decimal, err error) {
	err = m.eachSpan(from, to, func(s span) error {
		start, end := s.before.dials[dial], s.after.dials[dial]
		if start == nil || end == nil {
			return nil
		}
		if end.LessThan(*start) {
			return hold.For(hold.RegisterBackwards, "a reactive register falls from %s on %s to %s on %s: correct one of the readings", start, s.before.Date, end, s.after.Date)
		}
		kvarh := m.advance(s, *start, *end, from, to).Mul(dec.Or(cmp.Or(s.after.ReactiveK, s.after.K), dec.Int(1)))
		sum = new(dec.Or(sum, decimal.Zero).Add(kvarh))
		return nil
	})
	return sum, err
}
