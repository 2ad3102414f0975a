package simulation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

func init() {
	register(feature{name: "law of energy", laws: func() []law { return []law{{name: lawEnergy, afterNight: conservesEnergy}} }})
}

const lawEnergy = "energy is conserved"

// tolerance allows for gas being rounded to six decimals in each month.
var tolerance = decimal.New(1, -4)

// conservesEnergy compares the documents' lines with what truly flowed between the readings that are known.
// It calls nothing of package billing. Consecutive holders share a reading, so what holds for each holds for the point.
func conservesEnergy(w *world, _ *night) error {
	held, err := w.held()
	if err != nil {
		return err
	}
	for _, c := range w.contracts() {
		i := slices.IndexFunc(w.history.points, func(p *point) bool { return p.id == c.point })
		if i < 0 || slices.Contains(held, c.contract) {
			continue
		}
		b := billed{terms: c, point: w.history.points[i], months: map[civil.Month]decimal.Decimal{}}
		upToDate, err := b.read(w)
		if err == nil && upToDate {
			err = b.check(w)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", c.contract, err)
		}
	}
	return nil
}

// billed is the energy that stands billed on a contract.
type billed struct {
	terms
	point   *point
	months  map[civil.Month]decimal.Decimal
	through civil.Day
}

// read adds up the lines, and reports whether they must agree with all that is known:
// an open contract is corrected only on its next invoice.
func (b *billed) read(w *world) (upToDate bool, err error) {
	const estimatedAfter = 15
	for i, doc := range w.documents {
		if doc.Contract != b.contract {
			continue
		}
		for _, l := range doc.Lines {
			if l.Group == billing.Sales && strings.HasPrefix(l.Code, "energy") {
				b.months[l.Month] = b.months[l.Month].Add(l.Quantity)
			}
		}
		if doc.Inputs.Reissue == nil && doc.Kind != billing.Correction {
			b.through, upToDate = min(doc.Period.Last(), b.last()), i >= w.tonight
		}
	}
	if b.end != 0 && w.day >= b.end+estimatedAfter {
		b.through = b.end
		return true, nil
	}
	if overdue := (w.day - estimatedAfter).Month() - 2; b.first().Month() <= overdue && !b.has(overdue) {
		return false, fmt.Errorf("%s is not billed, and the contract is not held", overdue)
	}
	return upToDate, nil
}

// has reports whether any invoice has reached the month. One without consumption has no line of energy.
func (b *billed) has(month civil.Month) bool {
	_, lines := b.months[month]
	return lines || b.through >= month.First()
}

func (b *billed) days(month civil.Month) (from, to civil.Day) {
	return max(month.First(), b.first()), min(month.Last(), b.last())
}

// upTo returns the energy billed in the month and before it.
func (b *billed) upTo(last civil.Month) (sum decimal.Decimal) {
	for month, energy := range b.months {
		if month <= last {
			sum = sum.Add(energy)
		}
	}
	return sum
}

func (b *billed) check(w *world) error {
	for month, energy := range b.months {
		if from, to := b.days(month); energy.IsNegative() || (from > to && !energy.IsZero()) {
			return fmt.Errorf("%s stands billed for %s, and the supply runs from %s to %s", month, energy, b.first(), b.end)
		}
	}
	curves := w.curvesOf(b.point)
	marks := w.marksOf(b.point, b.terms)
	closed := slices.ContainsFunc(facts[reading](w, b.point), func(r reading) bool {
		return !r.cancelled && (r.date == b.end || (r.date == b.end+1 && r.date == w.nextStart(b.terms)))
	})
	onCurve := map[civil.Month]bool{}
	for month := b.first().Month(); month <= b.through.Month(); month++ {
		sum, kind := curves.sum(b.days(month))
		// A curve with estimated days gives way only to a real or closing reading that reaches the month's end.
		_, to := b.days(month)
		binds := kind == billing.Actual || (kind != "" && !closed && !w.readOnOrAfter(b.point.id, to))
		if onCurve[month] = kind != "" && b.months[month].Equal(thousandths(sum)); binds && !onCurve[month] {
			return fmt.Errorf("%s stands billed for %s, and its curve has %s", month, b.months[month], thousandths(sum))
		}
	}
	var want decimal.Decimal
	for i := 1; i < len(marks); i++ {
		from, to := marks[i-1].closes+1, marks[i].closes
		if to > b.through && len(curves) > 0 {
			return nil // a curve may run ahead of it, and the hold come only with a later month
		}
		covered := from <= to
		for month := from.Month(); month <= to.Month(); month++ {
			covered = covered && onCurve[month]
		}
		if sum, _ := curves.sum(from, to); covered {
			want = want.Add(thousandths(sum)) // where curves cover every day, they stand
		} else {
			want = want.Add(marks[i].energy)
		}
		if i+1 < len(marks) && marks[i+1].closes == to {
			continue
		}
		if err := b.agrees(w, to, want); err != nil {
			return err
		}
	}
	return nil
}

// agrees checks the months against the energy used through a day: exactly if one ends on it, and else from both sides.
func (b *billed) agrees(w *world, day civil.Day, used decimal.Decimal) error {
	least, most := b.upTo(day.Month()-1), b.upTo(day.Month())
	_, monthEnd := b.days(day.Month())
	if day > b.through {
		least, most = b.upTo(b.through.Month()), used
	} else if w.counts.note("energy checked exactly", day == monthEnd) {
		least = most
	}
	if used.Add(tolerance).LessThan(least) || used.Sub(tolerance).GreaterThan(most) {
		return fmt.Errorf("the readings give %s from %s through %s, and the lines from %s to %s", used, b.first(), day, least, most)
	}
	return nil
}
