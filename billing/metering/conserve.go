package metering

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// Energy is conserved between two readings: the months that have a load curve
// take its sum, and the other days share what is left of the registers' difference.

// CurvePart is what a load curve measured on some days of one month.
type CurvePart struct {
	From       civil.Day         `json:"from"`
	To         civil.Day         `json:"to"`
	Quantities []decimal.Decimal `json:"quantities"` // F1, F2 and F3
}

// setCurvesAgainstReadings gives each reading the parts of curves that lie between it and the one before.
func (m *Meter) setCurvesAgainstReadings() {
	for i := 1; i < len(m.readings) && len(m.curves) > 0; i++ {
		s := span{m.readings[i-1], m.readings[i]}
		for from := s.first(); from <= s.last(); {
			first, last := m.supply.billedWith(from)
			to := min(last, s.last())
			if curve, _ := m.curveUsed(first, last); curve != nil {
				used, _ := curveUsage(from, curve[from-first:to-first+1])
				s.after.curves = append(s.after.curves, CurvePart{from, to, used})
			}
			from = to + 1
		}
	}
}

// billedWith returns the days of the month that are billed together with the given one, here or by whoever comes next.
func (s *Supply) billedWith(day civil.Day) (from, to civil.Day) {
	month := day.Month()
	if day > s.Last {
		return max(month.First(), s.Last+1), month.Last()
	}
	return max(month.First(), s.First), min(month.Last(), s.Last)
}

// curved returns what the curves measured in the span.
func (s span) curved() (sum quantity.ByBand) {
	for _, part := range s.after.curves {
		sum = sum.Plus(part.Quantities)
	}
	return sum
}

// uncurved counts and weighs the span's days, up to one, that no curve measures.
func (m *Meter) uncurved(s span, upTo civil.Day) (days civil.Day, weight decimal.Decimal) {
	if upTo = min(upTo, s.last()); upTo < s.first() {
		return 0, decimal.Zero
	}
	days, weight = upTo-s.first()+1, m.supply.weight(s.first(), upTo)
	for _, part := range s.after.curves {
		if to := min(part.To, upTo); part.From <= to {
			days, weight = days-(to-part.From+1), weight.Sub(m.supply.weight(part.From, to))
		}
	}
	return days, weight
}

// rest returns what the registers leave for the span's days without a curve.
func (s span) rest(registers quantity.ByBand) (quantity.ByBand, error) {
	rest := registers.Minus(s.curved())
	// Registers show whole units, so a band that the other days hardly touch may fall just short.
	rounding := decimal.Max(curveToleranceKWh, dec.Or(s.after.K, decimal.Zero))
	for i := range rest {
		largest := slices.IndexFunc(rest, decimal.Max(rest[0], rest[1:]...).Equal)
		if short := rest[i].Neg(); short.IsPositive() && !short.GreaterThan(rounding) && !short.GreaterThan(rest[largest]) {
			rest[i], rest[largest] = decimal.Zero, rest[largest].Sub(short)
		}
	}
	if s.before.binding() && s.after.binding() && slices.ContainsFunc(rest, decimal.Decimal.IsNegative) {
		return nil, hold.For(hold.CurveConflict, "the registers moved by %s kWh from %s to %s, and the load curve has %s kWh on only some of those days: "+
			"correct the readings, their k or the curve, or complete the curve", registers, s.before.Date, s.after.Date, s.curved())
	}
	return rest.NotNegative(), nil // an ordinary estimate never takes back what was measured
}

// besideCurves returns the consumption of some days of a span that has curves.
func (m *Meter) besideCurves(s span, registers quantity.ByBand, from, to civil.Day) (quantity.ByBand, error) {
	used := make(quantity.ByBand, len(registers))
	for _, part := range s.after.curves {
		if part.From >= from && part.To <= to {
			used = used.Plus(part.Quantities)
		}
	}
	allDays, allWeight := m.uncurved(s, s.last())
	if allDays == 0 {
		return used, nil
	}
	rest, err := s.rest(registers)
	if err != nil {
		return nil, err
	}
	restUpTo := func(day civil.Day) quantity.ByBand {
		switch days, weight := m.uncurved(s, day); {
		case days == allDays:
			return rest
		case allWeight.IsZero():
			return rest.Scaled(dec.Int(days), dec.Int(allDays))
		default:
			return rest.Scaled(weight, allWeight)
		}
	}
	return used.Plus(restUpTo(to)).Minus(restUpTo(from - 1)), nil
}
