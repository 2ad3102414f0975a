package flows

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// Distributors label quarter-hours by the clock, and the engine counts them from
// midnight. The two differ from 02:00 on the days when the clock changes.
const (
	clockQuarters = 96
	twoOClock     = 8
	threeOClock   = 12
	shortDay      = 92
	longDay       = 100
)

// clockRow has the energy of each quarter-hour of the clock, or billing.CurveGap.
type clockRow [clockQuarters]int64

func emptyClockRow() *clockRow {
	var row clockRow
	for i := range row {
		row[i] = billing.CurveGap
	}
	return &row
}

// blank reports whether the quarters are only padding.
func blank(quarters []int64) bool {
	return !slices.ContainsFunc(quarters, func(energy int64) bool { return energy > 0 })
}

// elapsed returns the quarters of a day that has one row: any but October's long day.
func (row *clockRow) elapsed(date civil.Day) ([]int64, error) {
	if indices.QuartersIn(date) != shortDay {
		return row[:], nil
	}
	if !blank(row[twoOClock:threeOClock]) {
		return nil, fmt.Errorf("%s has energy between 02:00 and 03:00, an hour that the clock skips on that day", date)
	}
	return slices.Concat(row[:twoOClock], row[threeOClock:]), nil
}

// joinLongDay joins the rows from before and after the clock goes back. Either may be nil.
func joinLongDay(date civil.Day, before, after *clockRow) ([]int64, error) {
	if before == nil {
		before = emptyClockRow()
	}
	if after == nil {
		after = emptyClockRow()
	}
	if !blank(before[threeOClock:]) || !blank(after[:twoOClock]) {
		return nil, fmt.Errorf("the clock goes back on %s, so one part of the day must end at 03:00 and the other begin at 02:00", date)
	}
	return slices.Concat(before[:threeOClock], after[twoOClock:]), nil
}

// maxQuarterKWh is far beyond any point's load, and keeps a year's sum within an int64.
var maxQuarterKWh = dec.Int(1_000_000)

// parseEnergy reads the kWh of a quarter-hour. An empty one is a gap, not zero.
func parseEnergy(s string) (int64, error) {
	if s == "" {
		return billing.CurveGap, nil
	}
	kWh, err := parseRegister(s)
	if err != nil {
		return 0, err
	}
	return curveUnits(kWh)
}

func curveUnits(kWh decimal.Decimal) (int64, error) {
	if kWh.IsNegative() || kWh.GreaterThan(maxQuarterKWh) {
		return 0, fmt.Errorf("%s kWh in a quarter-hour is not between 0 and the limit of %s", kWh, maxQuarterKWh)
	}
	return kWh.Shift(billing.CurvePlaces).Round(0).IntPart(), nil
}

// giveCurve gives a day to the sink, and warns of its gaps.
func (r *reader) giveCurve(row int, day billing.CurveDay) error {
	gaps := 0
	for _, energy := range day.Quarters {
		if energy == billing.CurveGap {
			gaps++
		}
	}
	if gaps > 0 {
		r.warn(row, "%s: the curve of %s lacks %d of its %d quarter-hours, which count as missing and not as zero", day.Point, day.Date, gaps, len(day.Quarters))
	}
	return give(r, row, r.sink.Curve, day)
}
