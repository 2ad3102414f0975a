package console

import (
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// The chart's measures, in the units of its SVG.
const (
	chartMonths = 12
	chartTop    = 20
	chartHeight = 130
	barStep     = 46
)

// point is one month of a chart.
type point struct {
	month civil.Month
	value decimal.Decimal
	exact string // for a tooltip and a screen reader
	light bool
}

// chart is bars by month. A month without a point has no bar, rather than one of zero.
type chart struct {
	Title string
	Zero  int64
	Bars  []bar
}

type bar struct {
	X, Y, Height        int64
	Label, Month, Exact string
	Year                int // where it changes
	Light               bool
}

// chart draws the last months of the points, which are in order. It is nil without any.
func (l *language) chart(title string, points []point) *chart {
	if len(points) == 0 {
		return nil
	}
	first := max(points[0].month, points[len(points)-1].month-chartMonths+1)
	for points[0].month < first {
		points = points[1:]
	}
	low, high := decimal.Zero, dec.Int(1)
	for _, p := range points {
		low, high = decimal.Min(low, p.value), decimal.Max(high, p.value)
	}
	y := func(value decimal.Decimal) int64 {
		return chartTop + dec.Div(high.Sub(value).Mul(dec.Int(chartHeight)), high.Sub(low)).Round(0).IntPart()
	}
	c := &chart{Title: title, Zero: y(decimal.Zero)}
	for i, p := range points {
		top := y(p.value)
		b := bar{X: int64(p.month-first) * barStep, Y: min(top, c.Zero), Height: max(top-c.Zero, c.Zero-top),
			Label: l.rounded(p.value), Month: l.shortMonth(p.month), Exact: l.month(p.month) + ": " + p.exact, Light: p.light}
		if i == 0 || p.month.Year() != points[i-1].month.Year() {
			b.Year = p.month.Year()
		}
		c.Bars = append(c.Bars, b)
	}
	return c
}

// rounded writes a number short enough to stand over a bar.
func (l *language) rounded(d decimal.Decimal) string {
	switch size := d.Abs(); {
	case size.GreaterThanOrEqual(decimal.New(1, 6)):
		return l.number(d.Shift(-6).Round(1)) + "M"
	case size.GreaterThanOrEqual(decimal.New(1, 5)):
		return l.number(d.Shift(-3).Round(0)) + "k"
	}
	return l.number(d.Round(0))
}
