package billing

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// chooseCurves keeps the best whole curve of each day, as seen on the date. A day with a gap is missing, not low.
func (m *meter) chooseCurves(days []CurveDay, date civil.Day) {
	if len(days) == 0 {
		return
	}
	m.curves = make(map[civil.Day]*CurveDay, len(days))
	for i := range days {
		day := &days[i]
		if day.Date > date || day.Cancelled || slices.Contains(day.Quarters, CurveGap) || len(day.Quarters) != indices.QuartersIn(day.Date) {
			continue
		}
		if best := m.curves[day.Date]; best == nil || day.Kind.rank() > best.Kind.rank() {
			m.curves[day.Date] = day
		}
	}
}

// curve returns the quarter-hours of each of the days and the quality of the worst, or nil if any day is lacking.
func (m *meter) curve(from, to civil.Day) (curve [][]int64, quality Quality) {
	quality = Actual
	for date := from; date <= to; date++ {
		day := m.curves[date]
		if day == nil {
			return nil, Estimated
		}
		if curve = append(curve, day.Quarters); day.Kind != Actual {
			quality = Estimated
		}
	}
	return curve, quality
}

// curveUsage returns a curve's kWh by band, and its peak: the mean kW of its highest quarter-hour.
func curveUsage(from civil.Day, curve [][]int64) (quantities, *decimal.Decimal) {
	var sums [3]int64
	var highest int64
	for i, quarters := range curve {
		for q, band := range indices.QuarterBands(from + civil.Day(i)) {
			sums[band] += quarters[q]
			highest = max(highest, quarters[q])
		}
	}
	kWh := func(n int64) decimal.Decimal { return decimal.New(n, -CurvePlaces) }
	return quantities{kWh(sums[0]), kWh(sums[1]), kWh(sums[2])}, new(kWh(4 * highest))
}

func curveDigest(curve [][]int64) digest {
	d := newDigest
	for _, quarters := range curve {
		for _, energy := range quarters {
			d = d.word(uint64(energy))
		}
	}
	return d
}
