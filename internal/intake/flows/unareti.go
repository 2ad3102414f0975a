package flows

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// unaretiColumns are the columns of the curves of Unareti and Duereti; -1 is one that a file lacks.
type unaretiColumns struct{ point, date, clock, offset, energy, reactive, kind int }

func isUnaretiHeader(header []string) bool { return column(header, "floralegale") >= 0 }

func (r *reader) readUnareti(t *table.Table) error {
	r.result.Kind = input.LoadCurve
	header := t.Header.Cells
	at := unaretiColumns{
		point: column(header, "pod"), date: column(header, "data"), clock: column(header, "ora"), offset: column(header, "floralegale"),
		energy:   column(header, "consumoattivaprelevata", "attivaprelevata"),
		reactive: column(header, "consumoreattivainduttivaprelevata", "reattivainduttivaprelevata"),
		kind:     column(header, "tipodato"),
	}
	if min(at.point, at.date, at.clock, at.energy) < 0 {
		return faultAt(t.Header.Number, "", "a load curve of Unareti needs the columns POD, DATA, ORA, FL_ORA_LEGALE and CONSUMO_ATTIVA_PRELEVATA")
	}
	c, err := r.cellsOf(t, table.Comma, at.energy)
	if err != nil {
		return err
	}
	cells := quarterCells{c, at.point, at.energy, at.kind}
	return r.readQuarters(t, func(row *table.Row) (quarter, error) {
		date, start, err := at.start(c, row)
		q, err := cells.complete(row, start, err)
		if q.date = date; err != nil {
			return q, err
		}
		if strings.Trim(cell(row, at.reactive), "0,.") != "" {
			r.warn(0, "the curve's reactive energy is not imported: where it is charged, give its registers in a table of readings")
		}
		// A day on which the clock changes is filled out with zeros, at times that Italy's clock did not show.
		_, stated := start.Zone()
		if _, italian := start.In(civil.Rome).Zone(); stated != italian {
			if q.padding = q.energy <= 0 && indices.QuartersIn(date) != clockQuarters; !q.padding {
				return q, c.fault(row, at.offset, fmt.Errorf("the clock in Italy did not show %s: is the offset right?", start.Format(timeWithOffset)))
			}
		}
		return q, nil
	})
}

// start returns the row's day, if that can be read, and when its quarter-hour begins.
func (at unaretiColumns) start(c cells, row *table.Row) (civil.Day, time.Time, error) {
	date, badDate := table.ParseDay(cell(row, at.date))
	// A program that takes 001500 for a number writes 1500, or 1500.0.
	whole := func(i int) string { return strings.TrimSuffix(strings.TrimSuffix(cell(row, i), ".0"), ",0") }
	text := whole(at.clock)
	digits := strings.ReplaceAll(text, ":", "")
	clock, badClock := time.Parse("150405", strings.Repeat("0", max(0, 6-len(digits)))+digits)
	if badClock != nil || text == "" || digits != text && len(digits) < 5 {
		badClock = fmt.Errorf("%.40q is not a time of day such as 101500", text)
	}
	hours, badOffset := strconv.Atoi(whole(at.offset))
	if badOffset != nil || hours != 1 && hours != 2 {
		badOffset = fmt.Errorf("%.40q is neither +01 (winter) nor +02 (summer time)", cell(row, at.offset))
	}
	year, month, day := date.Time().Date()
	start := time.Date(year, month, day, clock.Hour(), clock.Minute(), clock.Second(), 0, time.FixedZone("", hours*60*60))
	return date, start, cmp.Or(c.fault(row, at.date, badDate), c.fault(row, at.clock, badClock), c.fault(row, at.offset, badOffset))
}
