package metering

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// Explain returns the steps from the registers to the consumption of the days.
func (m *Meter) Explain(from, to civil.Day) (steps []string, err error) {
	read := m.lastReading().closes
	if until := min(to, read); from <= until {
		err = m.eachSpan(from, until, func(s span) error {
			more, err := m.explainSpan(s, from, until)
			steps = append(steps, more...)
			return err
		})
	}
	if err == nil && read < to {
		var step string
		step, err = m.explainEstimate(max(from, read+1), to)
		steps = append(steps, step)
	}
	return steps, err
}

// asShare writes a weight as a share of a year.
func asShare(weight decimal.Decimal) string {
	return weight.Shift(2).DivRound(yearWeight, 6).String() + "%"
}

func (m *Meter) showWeight(from, to civil.Day) string { return asShare(m.supply.weight(from, to)) }

func (m *Meter) explainSpan(s span, from, to civil.Day) (steps []string, err error) {
	terms := m.supply.in(from.Month())
	moved, err := m.movementOf(s, terms)
	if err != nil {
		return nil, err
	}
	if len(s.after.curves) == 0 {
		return m.explainRegisters(s, moved, from, to), nil
	}
	registers := m.interpolate(s, moved, s.first(), s.last())
	used, err := m.besideCurves(s, registers, from, to)
	if err != nil {
		return nil, err
	}
	steps = m.explainRegisters(s, moved, s.first(), s.last())
	for _, part := range s.after.curves {
		steps = append(steps, fmt.Sprintf("load curve from %s to %s: %s", part.From, part.To, quantity.ByBand(part.Quantities)))
	}
	from, to = max(from, s.first()), min(to, s.last())
	_, uncurved := m.uncurved(s, s.last())
	rest, _ := s.rest(registers) // besideCurves has failed already if this does
	return append(steps, fmt.Sprintf("from %s to %s, their share by weight of what the curves leave: %s × %s / %s = %s",
		from, to, rest, m.showWeight(from, to), asShare(uncurved), used)), nil
}

func (m *Meter) explainRegisters(s span, moved movement, from, to civil.Day) (steps []string) {
	used := m.interpolate(s, moved, from, to)
	factorName := "k"
	if m.supply.Gas {
		factorName = "C"
	}
	for i, name := range moved.names {
		on := func(day civil.Day) decimal.Decimal {
			register := m.registerOn(day, s, *moved.starts[i], *moved.ends[i])
			if day >= s.first() && day < s.last() {
				steps = append(steps, fmt.Sprintf("%s on %s, interpolated by the weight of the days: %s + (%s - %[3]s) × %[5]s / %s = %s", name, day,
					moved.starts[i], moved.ends[i], m.showWeight(s.first(), day), m.showWeight(s.first(), s.last()), register))
			}
			return register
		}
		start, end := on(from-1), on(to)
		formula := fmt.Sprintf("%s - %s", end, start)
		if moved.factor != nil {
			formula = fmt.Sprintf("(%s) × %s %s", formula, factorName, moved.factor)
		}
		steps = append(steps, fmt.Sprintf("%s from %s to %s: %s = %s", name, max(from, s.first()), min(to, s.last()), formula, used[i]))
	}
	return steps
}

func (m *Meter) explainEstimate(from, to civil.Day) (string, error) {
	e, err := m.estimate(from, to)
	if err != nil {
		return "", err
	}
	var formula string
	switch e.method {
	case LastYear:
		then := e.modelFrom.Month()
		formula = fmt.Sprintf("%s used in %s × %d days / %d", e.model, then, to-from+1, then.Days())
	case RecentUse:
		formula = fmt.Sprintf("%s used from %s to %s × the weight of the days, %s / %s", e.model, e.modelFrom, e.modelTo, m.showWeight(from, to), m.showWeight(e.modelFrom, e.modelTo))
	default:
		formula = fmt.Sprintf("%s a year (%s) × the weight of the days, %s", e.model.Total(), e.method, m.showWeight(from, to))
		if len(e.used) > 1 {
			formula += ", × " + quantity.UsualShares.String()
		}
	}
	return fmt.Sprintf("estimate from %s to %s: %s = %s", from, to, formula, e.used), nil
}
