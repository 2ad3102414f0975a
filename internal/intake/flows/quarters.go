package flows

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// quarter is one row of a curve that has a row for each quarter-hour.
type quarter struct {
	pointDay
	start   time.Time
	energy  int64 // or billing.CurveGap
	kind    billing.Quality
	padding bool // the row only fills the day out
}

// pointDay is whose a row is. A bad row has as much of it as could be read.
type pointDay struct {
	point string
	date  civil.Day
}

// maxPointDays bounds the days of all the points in one file, which are held in memory at 1 KiB each.
const maxPointDays = 100_000

// quarterDay gathers the rows of one point and day.
type quarterDay struct {
	row       int
	energies  []int64
	estimated [longDay]bool
	spoilt    bool // one of its rows was refused, and has been reported
}

// readQuarters gives the sink the days that the table's rows add up to. The rows may come in any order.
func (r *reader) readQuarters(t *table.Table, read func(*table.Row) (quarter, error)) error {
	r.result.Kind = input.LoadCurve
	days := map[pointDay]*quarterDay{}
	onTheHour, rows := 0, 0
	err := r.eachRow(t, func(row *table.Row) error {
		q, bad := read(row)
		if q.point == "" || q.date == 0 {
			r.accepts(row.Number, bad)
			return nil
		}
		day := days[q.pointDay]
		if day == nil {
			if len(days) == maxPointDays {
				return fmt.Errorf("the file has more than the limit of %d days of all its points together: split it", maxPointDays)
			}
			day = &quarterDay{row: row.Number, energies: slices.Repeat([]int64{billing.CurveGap}, indices.QuartersIn(q.date))}
			days[pointDay{strings.Clone(q.point), q.date}] = day
		}
		if bad == nil && !q.padding {
			bad = day.add(row.Number, q)
			if rows++; q.start.Minute() == 0 {
				onTheHour++
			}
		}
		day.spoilt = !r.accepts(row.Number, bad) || day.spoilt
		return nil
	})
	switch {
	case err != nil:
		return err
	case len(days)+r.result.Bad == 0:
		return errors.New("there are no quarter-hours below the header")
	case rows > 1 && onTheHour == rows:
		return errors.New("every time is on the hour, and a load curve has a row for each quarter-hour: export it again by quarter-hours")
	}
	order := func(a, b pointDay) int { return cmp.Or(cmp.Compare(a.point, b.point), cmp.Compare(a.date, b.date)) }
	for _, key := range slices.SortedFunc(maps.Keys(days), order) {
		day := days[key]
		if day.spoilt {
			continue
		}
		curve := billing.CurveDay{Point: key.point, Date: key.date, Kind: billing.Actual, Quarters: day.energies}
		if slices.Contains(day.estimated[:], true) {
			curve.Kind = billing.Estimated
		}
		if err := r.giveCurve(day.row, curve); err != nil {
			return err
		}
	}
	return nil
}

// add takes a quarter-hour. A repeat counts once, and an actual one beats an estimate.
func (d *quarterDay) add(row int, q quarter) error {
	year, month, day := q.date.Time().Date()
	elapsed := q.start.Sub(time.Date(year, month, day, 0, 0, 0, 0, civil.Rome))
	i, estimated := int(elapsed/curveStep), q.kind == billing.Estimated
	switch {
	case elapsed%curveStep != 0 || i < 0 || i >= len(d.energies):
		return faultAt(row, "", "%s is not the start of a quarter-hour", q.start.Format(time.TimeOnly))
	case q.energy == billing.CurveGap:
	case d.energies[i] == billing.CurveGap, d.estimated[i] && !estimated:
		d.energies[i], d.estimated[i] = q.energy, estimated
	case d.estimated[i] == estimated && d.energies[i] != q.energy:
		return faultAt(row, "", "%s has the quarter-hour from %s twice, with different energy: keep one", q.point, q.start.Format(timeWithOffset))
	}
	return nil
}

const (
	curveStep      = 15 * time.Minute
	timeWithOffset = "2006-01-02T15:04Z07:00"
)

// quarterCells reads the cells that every such curve has.
type quarterCells struct {
	cells
	point, energy, kind int
}

// complete fills in the quarter that begins at start, or whose start is bad.
func (c quarterCells) complete(row *table.Row, start time.Time, badStart error) (quarter, error) {
	q := quarter{start: start, energy: billing.CurveGap, kind: billing.Actual}
	point, badPoint := parsePOD(strings.ReplaceAll(cell(row, c.point), " ", ""))
	if badPoint == nil {
		q.point = point
	}
	if badStart == nil {
		day, err := civil.ParseDay(start.In(civil.Rome).Format(time.DateOnly))
		q.date, badStart = day, c.fault(row, -1, err)
	}
	if err := cmp.Or(c.check(row), c.fault(row, c.point, badPoint), badStart); err != nil {
		return q, err
	}
	switch text := cell(row, c.kind); strings.ToLower(text) {
	case "", "actual", "e", "effettiva", "effettivo", "reale":
	case "estimated", "s", "stimata", "stimato", "stima":
		q.kind = billing.Estimated
	default:
		return q, c.fault(row, c.kind, fmt.Errorf("%.40q is neither actual (E) nor estimated (S)", text))
	}
	// Only a workbook leaves out the empty cells that end a row.
	if row.Typed == nil && len(row.Cells) <= max(c.energy, c.kind) {
		return q, faultAt(row.Number, "", "the row has %d cells and the header %d: is the file cut short?", len(row.Cells), len(c.header.Cells))
	}
	if cell(row, c.energy) == "" {
		return q, nil
	}
	kWh, err := c.number(row, c.energy)
	if err != nil {
		return q, err
	}
	q.energy, err = curveUnits(kWh)
	return q, c.fault(row, c.energy, err)
}
