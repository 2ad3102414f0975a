package metering

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/digest"
	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// CurvePlaces is the number of decimals of a kWh in which a load curve is counted.
const CurvePlaces = 6

// CurveGap is a quarter-hour that was not measured.
const CurveGap = -1

// CurveDay is one day of a point's load curve. Its key is Point, Date and Kind.
type CurveDay struct {
	Point string
	Date  civil.Day
	Kind  Quality // Actual or Estimated
	// Quarters has the energy of each quarter-hour elapsed since midnight, 92, 96 or 100
	// of them, in millionths of a kWh: exact, and far smaller than as many decimals.
	Quarters  []int64
	Cancelled bool
}

// chooseCurves keeps the best whole curve of each day, as seen on the date. A day with a gap is missing, not low.
func (m *Meter) chooseCurves(days []CurveDay, date civil.Day) {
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

// Curve returns the quarter-hours of each of the days and the quality of the worst, or nil if any day is lacking.
func (m *Meter) Curve(from, to civil.Day) (curve [][]int64, quality Quality) {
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

// curveUsed is Curve, unless registers of a better kind measure the days.
func (m *Meter) curveUsed(from, to civil.Day) ([][]int64, Quality) {
	curve, quality := m.Curve(from, to)
	// An estimate that closes the supply counts as a real reading would, since someone else is billed from it.
	if curve == nil || quality.rank() < m.quality(to).rank() || (quality == Estimated && len(m.readings) > 0 && m.readTo >= to) {
		return nil, ""
	}
	return curve, quality
}

// curveUsage returns a curve's kWh by band, and its peak: the mean kW of its highest quarter-hour.
func curveUsage(from civil.Day, curve [][]int64) (quantity.ByBand, *decimal.Decimal) {
	var sums [3]int64
	var highest int64
	for i, quarters := range curve {
		for q, band := range indices.QuarterBands(from + civil.Day(i)) {
			sums[band] += quarters[q]
			highest = max(highest, quarters[q])
		}
	}
	kWh := func(n int64) decimal.Decimal { return decimal.New(n, -CurvePlaces) }
	return quantity.ByBand{kWh(sums[0]), kWh(sums[1]), kWh(sums[2])}, new(kWh(4 * highest))
}

func curveDigest(curve [][]int64) digest.Sum {
	d := digest.Empty
	for _, quarters := range curve {
		for _, energy := range quarters {
			d = d.Word(uint64(energy))
		}
	}
	return d
}
