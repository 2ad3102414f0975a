package templates

import (
	"math"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/templates/internal/canvas"
)

const (
	chartMonths = 12
	chartHeight = 104.0
	tallestBar  = 58
)

// monthChart has bars of two kinds over the twelve months that end with its last bar.
type monthChart struct {
	width  float64
	bars   []chartBar
	legend [2]string
	paired bool // each month has a bar of both kinds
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
	base, slot := b.y+tallestBar+12, chart.width/chartMonths
	first, most := chart.bars[len(chart.bars)-1].month-chartMonths+1, decimal.Zero
	for _, bar := range chart.bars {
		most = decimal.Max(most, bar.value)
	}
	for _, bar := range chart.bars {
		if bar.month < first {
			continue
		}
		centre, room, kind := leftEdge+slot*(float64(bar.month-first)+0.5), slot-2, 0
		width := min(slot*0.62, 22)
		if bar.second {
			kind = 1
		}
		if chart.paired {
			room, width = slot*0.42, slot*0.38
			centre += (float64(kind) - 0.5) * room
		}
		height := shareOf(bar.value, most, tallestBar)
		b.Rect(centre-width/2, base-height, width, height, colours[kind])
		b.TextCentre(centre, base-height-3, b.caption.Fit(bar.label, room-1), bar.label)
	}
	b.Rect(leftEdge, base, chart.width, hairline, b.rule)
	for i := range chartMonths {
		month, centre := first+civil.Month(i), leftEdge+slot*(float64(i)+0.5)
		b.TextCentre(centre, base+9, b.caption, italian.ShortMonth(month))
		if i == 0 || month.OfYear() == 1 {
			b.TextCentre(centre, base+17, b.caption, strconv.Itoa(month.Year()))
		}
	}
	x := leftEdge
	for kind, name := range chart.legend {
		pen := b.caption.Fit(name, chart.width/2-24)
		b.Rect(x, base+24, 6, 6, colours[kind])
		b.Text(x+9, base+29.5, pen, name)
		x += pen.Width(name) + 24
	}
}

// historyChart shows the last twelve months, and beside them the bands of the months on the document.
func (b *bill) historyChart() {
	chart := monthChart{width: fullWidth, legend: [2]string{b.say("chart.real"), b.say("chart.estimated")}}
	unit, shift := b.unit, int32(0)
	if slices.ContainsFunc(b.doc.Inputs.History, func(m billing.PastMonth) bool { return approximately(m.Quantity) >= 1e6 }) {
		unit, shift = b.say("chart.thousands", "unit", unit), -3 // seven digits do not fit over a bar
	}
	for _, past := range b.doc.Inputs.History {
		chart.bars = append(chart.bars, chartBar{past.Month, past.Quantity, italian.Fixed(past.Quantity.Shift(shift), 0), past.Estimated})
	}
	if len(chart.bars) == 0 {
		return
	}
	b.subsection(b.say("chart.history_title", "unit", unit), chartHeight)
	if b.bandShares(rightEdge - bandsWidth) {
		chart.width -= bandsWidth + 2*gutter
	}
	b.drawChart(chart)
	b.y += chartHeight
}

const bandsWidth = 150.0

var meterBands = [3]indices.Band{indices.F1, indices.F2, indices.F3}

// bandShares draws each band's share of the last month, and reports whether there is any.
func (b *bill) bandShares(x float64) bool {
	var used [len(meterBands)]decimal.Decimal
	total := decimal.Zero
	for _, c := range b.doc.Consumption {
		for i, band := range meterBands {
			if c.Band == band && c.Month == b.doc.Period {
				used[i], total = c.Quantity.Abs(), total.Add(c.Quantity.Abs())
			}
		}
	}
	if total.IsZero() {
		return false
	}
	title := b.say("chart.bands_title", "month", italian.Month(b.doc.Period))
	b.Text(x, b.y-8, b.subheading.Fit(title, bandsWidth), title)
	for i, band := range meterBands {
		y, hours := b.y+10+float64(i)*31, b.say("band."+string(band))
		b.Text(x, y, b.smallBold, string(band))
		b.TextRight(x+bandsWidth, y, b.small, b.roughEnergy(used[i])+" · "+italian.Number(used[i].Shift(2).DivRound(total, 0))+"%")
		b.Rect(x, y+3, bandsWidth, 5, b.tint)
		b.Rect(x, y+3, shareOf(used[i], total, bandsWidth), 5, b.brand)
		b.Text(x, y+16, b.caption.Fit(hours, bandsWidth), hours)
	}
	return true
}
