package billing

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// ExplainConsumption returns the steps from the document's readings to the consumption of one of its months.
func ExplainConsumption(doc *Document, month *MonthInputs) (steps []string, err error) {
	defer guard(&err)
	switch month.Method {
	case TakenBack:
		return []string{"the month is no longer supplied, so all of it is taken back"}, nil
	case Standing:
		return []string{"the estimate that was billed before keeps its quantity"}, nil
	case FromCurve:
		return []string{"the sum of the load curve's quarter-hours in each band (digest " + month.Curve + ")"}, nil
	}
	m, err := doc.Inputs.meter()
	if err != nil {
		return nil, err
	}
	terms, last := m.contract.In(month.Month), m.marks[len(m.marks)-1]
	if to := min(month.To, last.day); month.From <= to {
		err = m.overlapping(month.From, to, func(before, after *mark) error {
			steps = append(steps, m.explainStretch(before, after, month.From, to, terms)...)
			return nil
		})
	}
	if err == nil && last.day < month.To {
		var step string
		step, err = m.explainEstimate(max(month.From, last.day+1), month.To, terms)
		steps = append(steps, step)
	}
	if month.CatchUp != nil {
		steps = append(steps, "plus "+quantities(month.CatchUp).show()+": what earlier estimated months now come to, less what was billed for them (no band goes below 0)")
	}
	return steps, err
}

func (q quantities) show() string {
	parts := make([]string, len(q))
	for i := range q {
		parts[i] = q[i].String()
	}
	return strings.Join(parts, "/")
}

// showWeight writes the weight of some days as a share of a year.
func showWeight(weight decimal.Decimal) string {
	return weight.Shift(2).DivRound(yearWeight, 6).String() + "%"
}

func (m *meter) explainStretch(before, after *mark, from, to civil.Day, terms *Terms) (steps []string) {
	a, b := &before.dials, &after.dials
	names, starts, ends := []string{"register"}, []*decimal.Decimal{a.total()}, []*decimal.Decimal{b.total()}
	factor, factorName := after.K, "k"
	switch {
	case terms.isGas() && a[dialConverter] != nil && b[dialConverter] != nil:
		names[0], starts[0], ends[0], factor = "converter", a[dialConverter], b[dialConverter], nil
	case terms.isGas():
		factor, factorName = cmp.Or(after.C, terms.C), "C"
	case a.banded() && b.banded():
		names, starts, ends = []string{"F1", "F2", "F3"}, a[dialF1:dialF3+1], b[dialF1:dialF3+1]
	}
	used, _ := m.stretch(before, after, from, to, terms) // it fails only on inputs that could not have been billed, which guard reports
	for i, name := range names {
		at := func(day civil.Day) decimal.Decimal {
			register := m.register(before, after, *starts[i], *ends[i], day)
			if day > before.day && day < after.day {
				steps = append(steps, fmt.Sprintf("%s on %s, interpolated by the weight of the days: %s + (%s - %[3]s) × %[5]s / %s = %s", name, day,
					starts[i], ends[i], showWeight(m.weights.of(before.day+1, day)), showWeight(m.weights.of(before.day+1, after.day)), register))
			}
			return register
		}
		start, end := at(from-1), at(to)
		formula := fmt.Sprintf("%s - %s", end, start)
		if factor != nil {
			formula = fmt.Sprintf("(%s) × %s %s", formula, factorName, factor)
		}
		steps = append(steps, fmt.Sprintf("%s from %s to %s: %s = %s", name, max(from, before.day+1), min(to, after.day), formula, used[i]))
	}
	return steps
}

func (m *meter) explainEstimate(from, to civil.Day, terms *Terms) (string, error) {
	result := measured{Usage: Usage{To: to}, since: len(m.marks)}
	estimate, err := m.estimate(&result, from, terms)
	if err != nil {
		return "", err
	}
	var used quantities
	var formula string
	switch weight := showWeight(m.weights.of(from, to)); result.method {
	case LastYear:
		then := from.Month() - 12
		used, err = m.between(then.First(), then.Last(), m.contract.In(then))
		formula = fmt.Sprintf("%s used in %s × %d days / %d", used.show(), then, to-from+1, then.Days())
	case RecentUse:
		first, last := m.marks[result.since].day+1, m.marks[m.lastRealBy(civil.Never)].day
		used, err = m.between(first, last, terms)
		formula = fmt.Sprintf("%s used from %s to %s × the weight of the days, %s / %s", used.show(), first, last, weight, showWeight(m.weights.of(first, last)))
	default:
		formula = fmt.Sprintf("%s a year (%s) × the weight of the days, %s", m.rules.annual(terms), result.method, weight)
		if len(estimate) > 1 {
			formula += ", × " + bandShares.show()
		}
	}
	return fmt.Sprintf("estimate from %s to %s: %s = %s", from, to, formula, estimate.show()), err
}
