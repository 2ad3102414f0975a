package flows

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// quarterLabel is how the header names a quarter-hour of the clock, counted from 0.
func quarterLabel(q int) string {
	return fmt.Sprintf("%02d:%02d-%02d:%02d", q/4, q%4*15, (q+1)/4%24, (q+1)%4*15)
}

func isCurveHeader(header []string) bool {
	return column(header, "giorno") >= 0 && column(header, "00000015") >= 0
}

// curveColumns returns the column of each quarter-hour.
func curveColumns(header *table.Row) ([]int, error) {
	columns := make([]int, clockQuarters)
	for q := range columns {
		label := quarterLabel(q)
		// The day's end may be written 24:00.
		columns[q] = column(header.Cells, table.Fold(label), table.Fold(strings.Replace(label, "-00:00", "-24:00", 1)))
		if columns[q] < 0 {
			return nil, faultAt(header.Number, "", "the header lacks the column %s: a load curve has all 96 quarter-hours", label)
		}
	}
	return columns, nil
}

// curveRows are the different rows that a file has for one day.
type curveRows struct {
	row    int
	rows   []*clockRow
	spoilt bool // one of them was refused, and has been reported
}

// readLoadCurve reads the export of e-distribuzione's customer site.
func (r *reader) readLoadCurve(t *table.Table) error {
	r.result.Kind = input.LoadCurve
	if r.opts.Point == "" {
		return errors.New("an e-distribuzione load curve does not name its POD: import it with `bolletta import --point POD FILE`")
	}
	point, err := parsePOD(strings.TrimSpace(r.opts.Point))
	if err != nil {
		return fmt.Errorf("--point: %w", err)
	}
	days, err := r.gatherCurve(t)
	if err != nil {
		return err
	}
	if len(days) == 0 {
		return errors.New("there are no days below the header")
	}
	for _, date := range slices.Sorted(maps.Keys(days)) {
		day := days[date]
		if day.spoilt {
			continue
		}
		quarters, err := day.join(date)
		if err != nil {
			r.accepts(day.row, faultAt(day.row, "", "%v", err))
			continue
		}
		if err := r.giveCurve(day.row, billing.CurveDay{Point: point, Date: date, Kind: billing.Actual, Quarters: quarters}); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) gatherCurve(t *table.Table) (map[civil.Day]*curveRows, error) {
	columns, err := curveColumns(t.Header)
	if err != nil {
		return nil, err
	}
	c, err := r.cellsOf(t, table.Comma, columns...)
	if err != nil {
		return nil, err
	}
	days, dates := map[civil.Day]*curveRows{}, column(t.Header.Cells, "giorno")
	return days, r.eachRow(t, func(row *table.Row) error {
		date, err := table.ParseDay(cell(row, dates))
		if err != nil {
			r.accepts(row.Number, c.fault(row, dates, err))
			return nil
		}
		if days[date] == nil {
			if len(days) == maxDays {
				return errTooManyDays
			}
			days[date] = &curveRows{row: row.Number}
		}
		day := days[date]
		energies, err := c.clockRow(row, columns)
		if err == nil {
			err = day.add(date, row.Number, energies)
		}
		if !r.accepts(row.Number, err) {
			day.spoilt = true
		}
		return nil
	})
}

func (c cells) clockRow(row *table.Row, columns []int) (*clockRow, error) {
	if err := c.check(row); err != nil {
		return nil, err
	}
	// Only a workbook leaves out the empty cells that end a row.
	if row.Typed == nil && len(row.Cells) <= slices.Max(columns) {
		return nil, faultAt(row.Number, "", "the row has %d of the 96 quarter-hours: is the file cut short?", max(0, len(row.Cells)-slices.Min(columns)))
	}
	energies := emptyClockRow()
	for q, i := range columns {
		if cell(row, i) == "" {
			continue
		}
		kWh, err := c.number(row, i)
		if err != nil {
			return nil, err
		}
		if energies[q], err = curveUnits(kWh); err != nil {
			return nil, c.fault(row, i, err)
		}
	}
	return energies, nil
}

// add takes a row of the day. One that repeats another, as when exports are pasted together, counts once.
func (d *curveRows) add(date civil.Day, number int, row *clockRow) error {
	most := 2
	if indices.QuartersIn(date) == clockQuarters {
		most = 1
	}
	// Both parts of October's long day may be all zeros.
	secondOfZeros := len(d.rows) == 1 && indices.QuartersIn(date) == longDay && blank(row[:])
	if !secondOfZeros && slices.ContainsFunc(d.rows, func(other *clockRow) bool { return *other == *row }) {
		return nil
	}
	if len(d.rows) == most {
		return faultAt(number, "", "%s is in row %d already, with other values", date, d.row)
	}
	d.rows = append(d.rows, row)
	return nil
}

func (d *curveRows) join(date civil.Day) ([]int64, error) {
	a, b := d.rows[0], d.rows[len(d.rows)-1]
	long := indices.QuartersIn(date) == longDay
	switch {
	case len(d.rows) == 1 && !long:
		return a.elapsed(date)
	case len(d.rows) == 1:
		return loneLongDay(date, a)
	case !blank(a[threeOClock:]) || !blank(b[:twoOClock]):
		a, b = b, a // the later part came first
	}
	if long {
		return joinLongDay(date, a, b)
	}
	if !blank(a[twoOClock:]) || !blank(b[:threeOClock]) {
		return nil, fmt.Errorf("the clock goes forward on %s, so one of its rows must end at 02:00 and the other begin at 03:00", date)
	}
	return slices.Concat(a[:twoOClock], b[threeOClock:]), nil
}

// loneLongDay places the only row of October's long day. The rest of the day is a gap.
func loneLongDay(date civil.Day, row *clockRow) ([]int64, error) {
	switch {
	case blank(row[threeOClock:]):
		return joinLongDay(date, row, nil)
	case blank(row[:twoOClock]):
		return joinLongDay(date, nil, row)
	}
	return slices.Concat(row[:threeOClock], emptyClockRow()[twoOClock:threeOClock], row[threeOClock:]), nil
}
