package templates

import (
	"math"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/templates/internal/canvas"
)

const (
	tallestBar   = 42
	chartRow     = 9.0
	rowNameWidth = 36.0
)

// monthChart has bars of two kinds over the months that end with its last bar, and rows of figures beneath them.
type monthChart struct {
	title  string
	months int
	bars   []chartBar
	legend [2]string
	paired bool // each month has a bar of both kinds
	rows   []figureRow
}

// figureRow has a text for each bar.
type figureRow struct {
	name  string
	cells []string
}

type chartBar struct {
	month  civil.Month
	value  decimal.Decimal
	label  string
	second bool
}

// shareOf returns the length that part has when whole has the length full. Less than nothing has none.
func shareOf(part, whole decimal.Decimal, full float64) float64 {
	if part.Sign() <= 0 || whole.Sign() <= 0 {
		return 0
	}
	// Only a length is at stake, and InexactFloat64 alone would cost more than drawing the bar.
	return full * approximately(part) / approximately(whole)
}

// approximately returns the nearest float, so that 1.50 as computed and 1.5 as read back draw the same bar.
// Within these limits both operands are exact, and a division rounds only once.
func approximately(d decimal.Decimal) float64 {
	if d.NumDigits() > 15 || d.Exponent() > 0 || d.Exponent() < -22 {
		return d.InexactFloat64()
	}
	return float64(d.CoefficientInt64()) / math.Pow10(-int(d.Exponent()))
}

func (b *bill) drawChart(chart monthChart) {
	colours := [2]canvas.Colour{b.brand, b.soft}
	b.subsection(chart.title, tallestBar+28+chartRow*float64(len(chart.rows)))
	x := rightEdge - cellInset
	for kind, name := range slices.Backward(chart.legend[:]) {
		pen := b.caption.Fit(name, 90)
		x -= pen.Width(name)
		b.Text(x, b.y-5, pen, name)
		b.Rect(x-9, b.y-10.5, 6, 6, colours[kind])
		x -= 20
	}

	left := leftEdge + cellInset
	if len(chart.rows) > 0 {
		left += rowNameWidth
	}
	base, slot := b.y+tallestBar+8, (rightEdge-cellInset-left)/float64(chart.months)
	first, most := chart.bars[len(chart.bars)-1].month-civil.Month(chart.months)+1, decimal.Zero
	centreOf := func(month civil.Month) float64 { return left + slot*(float64(month-first)+0.5) }
	for _, bar := range chart.bars {
		most = decimal.Max(most, bar.value)
	}
	for _, bar := range chart.bars {
		if bar.month < first {
			continue
		}
		centre, room, width, kind := centreOf(bar.month), slot-2, min(slot*0.62, 22), 0
		if bar.second {
			kind = 1
		}
		if chart.paired {
			room, width = slot*0.42, slot*0.38
			centre += (float64(kind) - 0.5) * room
		}
		height := shareOf(bar.value, most, tallestBar)
		b.Rect(centre-width/2, base-height, width, height, colours[kind])
		b.TextCentre(centre, base-height-2, b.caption.Fit(bar.label, room-1), bar.label)
	}
	b.Rect(left, base, rightEdge-cellInset-left, hairline, b.rule)
	for month := first; month < first+civil.Month(chart.months); month++ {
		b.TextCentre(centreOf(month), base+8, b.caption, italian.ShortMonth(month))
		if month == first || month.OfYear() == 1 {
			b.TextCentre(centreOf(month), base+15.5, b.caption, strconv.Itoa(month.Year()))
		}
	}

	b.y = base + 18
	pen := b.caption
	pen.Colour = b.body.Colour
	for _, row := range chart.rows {
		b.Rect(leftEdge+cellInset, b.y, fullWidth-2*cellInset, hairline, b.rule)
		b.Text(leftEdge+cellInset, b.y+7.2, pen.Fit(row.name, rowNameWidth), row.name)
		for i, cell := range row.cells {
			if month := chart.bars[i].month; month >= first {
				b.TextCentre(centreOf(month), b.y+7.2, pen.Fit(cell, slot-3), cell)
			}
		}
		b.y += chartRow
	}
}
