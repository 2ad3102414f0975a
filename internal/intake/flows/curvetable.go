package flows

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// curveTable is the columns of our own curve table; -1 is one that it lacks.
type curveTable struct{ point, time, energy, kind int }

func curveTableOf(header []string) curveTable {
	return curveTable{
		point:  column(header, "point", "pod", "punto", "codicepod"),
		time:   column(header, "time", "dataora", "dataeora", "istante", "timestamp"),
		energy: column(header, "kwh", "energia", "energiakwh", "consumokwh"),
		kind:   column(header, "kind", "tipo", "tipodato"),
	}
}

func (c curveTable) recognised() bool { return c.time >= 0 && (c.point >= 0 || c.energy >= 0) }

func (r *reader) readCurveTable(t *table.Table) error {
	const columns = "point, time, kwh and perhaps kind"
	r.result.Kind = input.LoadCurve
	at := curveTableOf(t.Header.Cells)
	for i, heading := range t.Header.Cells {
		if !slices.Contains([]int{at.point, at.time, at.energy, at.kind}, i) && !input.IsRemark(heading) {
			return faultAt(t.Header.Number, fmt.Sprintf("%.40s", heading),
				"a curve table has no such column: rename it, or put # before its name to have it ignored; the columns are %s", columns)
		}
	}
	if at.point < 0 || at.energy < 0 {
		return faultAt(t.Header.Number, "", "this looks like a curve table, but it lacks a column: it has %s", columns)
	}
	usual := table.NoMark
	if t.Separator == ',' {
		usual = table.Point
	}
	c, err := r.cellsOf(t, usual, at.energy)
	if err != nil {
		return err
	}
	cells := quarterCells{c, at.point, at.energy, at.kind}
	return r.readQuarters(t, func(row *table.Row) (quarter, error) {
		start, err := parseInstant(cell(row, at.time))
		return cells.complete(row, start, c.fault(row, at.time, err))
	})
}

var instantLayouts = []string{time.RFC3339, timeWithOffset, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04Z0700", "2006-01-02T15:04:05Z07", "2006-01-02T15:04Z07"}

// parseInstant needs an offset, since the clock alone has one hour twice in October, and may be UTC's.
func parseInstant(s string) (time.Time, error) {
	text := strings.ReplaceAll(strings.Replace(strings.ToUpper(s), " ", "T", 1), " ", "")
	for _, layout := range instantLayouts {
		if instant, err := time.Parse(layout, text); err == nil {
			return instant, nil
		}
	}
	return time.Time{}, fmt.Errorf("%.40q is not a time with its offset: write the start of the quarter-hour as 2026-03-05T10:15+01:00, in a workbook as text", s)
}
