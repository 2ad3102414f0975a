package metering_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/billing/metering"
)

// example is one row of a rule's table.
type example struct {
	name  string
	facts string // see story
	want  string // the months to measure, each with its outcome: "Jan 600 actual; Feb held register_backwards"
}

// view writes the part of a month's measure that a table is about.
type view func(*story, metering.Measure) string

// check adds each example's facts to the given ones, and measures the months that it names.
func check(t *testing.T, show view, given string, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			s := tell(t, given+";"+e.facts)
			var months []string
			for wanted := range strings.SplitSeq(e.want, "; ") {
				month, _, _ := strings.Cut(wanted, " ")
				months = append(months, month+" "+s.outcome(month, show))
			}
			if got := strings.Join(months, "; "); got != e.want {
				t.Errorf("\ngot  %s\nwant %s", got, e.want)
			}
		})
	}
}

func (s *story) outcome(month string, show view) string {
	measure, err := s.meter().Measure(s.supplied(month))
	if held := new(hold.Hold); errors.As(err, &held) {
		return "held " + string(held.Reason)
	}
	s.must(err)
	return show(s, measure)
}

// frozen returns the readings that the month's document would keep.
func (s *story) frozen(m metering.Measure) ([]metering.UsedReading, []metering.AsideReading) {
	return s.meter().Freeze([]metering.Measure{m}, m.From, m.To)
}

func bands(_ *story, m metering.Measure) string { return quantity.ByBand(m.Quantities).String() }

func total(_ *story, m metering.Measure) string { return m.Total().String() }

func quality(s *story, m metering.Measure) string { return bands(s, m) + " " + string(m.Quality) }

func method(s *story, m metering.Measure) string { return bands(s, m) + " " + string(m.Method) }

// warned shows the consumption, and the dates of the readings that the operator is warned of.
func warned(s *story, m metering.Measure) string {
	text := bands(s, m)
	used, aside := s.frozen(m)
	warnings := strings.Join(metering.Warnings(used, aside, m.From), "\n")
	for day := m.From; day <= m.To; day++ {
		if strings.Contains(warnings, day.String()) {
			text += fmt.Sprintf(" (warns of %s)", s.write(day))
		}
	}
	return text
}
