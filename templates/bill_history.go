package templates

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/tariffs"
)

const (
	yearMonths    = 12
	historyMonths = 18
)

var meterBands = [3]indices.Band{indices.F1, indices.F2, indices.F3}

// historyDays returns the first and last day of the document's twelve months of history.
func (b *bill) historyDays() (from, to civil.Day) {
	in := &b.doc.Inputs
	return max(in.History[0].Month.First(), in.Contract.FirstDay()), min(in.History[len(in.History)-1].Month.Last(), in.Contract.End())
}

func (b *bill) span(from, to civil.Day) string {
	return b.say("history.span", "from", italian.Day(from), "to", italian.Day(to))
}

// yearlyConsumption follows article 8.10. Its value is empty if no month stands billed.
func (b *bill) yearlyConsumption() (year fact, span string) {
	in := &b.doc.Inputs
	if len(in.History) == 0 || b.doc.Cancels != "" {
		return fact{}, ""
	}
	from, to := b.historyDays()
	sum, yearAgo := decimal.Zero, (to + 1).AddMonths(-yearMonths)
	for _, month := range in.History {
		sum = sum.Add(month.Quantity)
	}
	// A supply that ends within a month has the first days of its year in the month before the twelve.
	if n := len(in.EarlierHistory); n > 0 && yearAgo < from {
		before := in.EarlierHistory[n-1]
		first := max(before.Month.First(), in.Contract.FirstDay())
		sum, from = sum.Add(before.Quantity.Mul(dec.Int(from-max(first, yearAgo))).DivRound(dec.Int(from-first), 3)), max(first, yearAgo)
	}
	key := "history.so_far"
	switch {
	case from <= yearAgo:
		key = "history.annual"
	case from == in.Contract[0].Start:
		key = "history.since_start"
	case b.terms.Annual != nil && len(in.History) < yearMonths:
		key, sum, from = "history.annual_estimated", *b.terms.Annual, yearAgo
	}
	return fact{key, b.energy(sum.Round(0))}, b.span(from, to)
}

// yearlySpend has no value for a document that did not freeze it.
func (b *bill) yearlySpend() fact {
	spent := b.doc.Spent()
	if spent == nil {
		return fact{}
	}
	var sum billing.Money
	for _, cost := range spent.Months {
		sum = sum.Plus(cost)
	}
	key := "history.spent"
	if len(spent.Months) < yearMonths {
		key = "history.spent_so_far"
	}
	return fact{key, euros(sum) + " " + b.span(b.historyDays())}
}

func (b *bill) history() {
	in := &b.doc.Inputs
	if len(in.History) == 0 {
		return
	}
	chart, note := b.historyChart(slices.Concat(in.EarlierHistory, in.History))
	b.box("history.title", 120+chartRow*float64(len(chart.rows)+2), func() {
		year, span := b.yearlyConsumption()
		year.value += " " + span
		b.facts(2, year, b.yearlySpend())
		b.drawChart(chart)
		b.paragraph(b.caption, note)
	})
}

// historyChart has the months' consumption, with their bands and peaks beneath, and a note that explains those.
func (b *bill) historyChart(past []billing.PastMonth) (chart monthChart, note string) {
	unit, shift := b.unit, int32(0)
	if slices.ContainsFunc(past, func(m billing.PastMonth) bool { return approximately(m.Quantity) >= 1e5 }) {
		unit, shift = b.say("chart.thousands", "unit", unit), -3 // six digits do not fit over a bar
	}
	rounded := func(quantity decimal.Decimal) string {
		if shift != 0 {
			quantity = quantity.Shift(shift)
		}
		return italian.Fixed(quantity, 0)
	}
	chart = monthChart{title: b.say("history.chart", "unit", unit), months: historyMonths, legend: [2]string{b.say("chart.real"), b.say("chart.estimated")}}
	for _, m := range past {
		chart.bars = append(chart.bars, chartBar{m.Month, m.Quantity, rounded(m.Quantity), m.Estimated})
	}
	addRow := func(name string, cell func(i int) string) {
		row := figureRow{name, make([]string, len(past))}
		for i := range past {
			row.cells[i] = cell(i)
		}
		chart.rows = append(chart.rows, row)
	}
	if slices.ContainsFunc(past, func(m billing.PastMonth) bool { return m.Bands != nil }) {
		for n, band := range meterBands {
			note = joinGiven(" ", note, string(band)+": "+b.say("band."+string(band))+".")
			addRow(string(band), func(i int) string {
				if past[i].Bands == nil {
					return ""
				}
				return rounded(past[i].Bands[n])
			})
		}
	}
	switch {
	case b.doc.Commodity == tariffs.Gas:
		return chart, note
	case !slices.ContainsFunc(past, func(m billing.PastMonth) bool { return m.PeakKW != nil }):
		return chart, joinGiven(" ", note, b.say("history.no_peak"))
	}
	addRow(b.say("history.peak"), func(i int) string {
		switch {
		case i < len(past)-yearMonths:
			return ""
		case past[i].PeakKW == nil:
			return b.say("offer.no_value")
		}
		return italian.Fixed(*past[i].PeakKW, 1)
	})
	return chart, joinGiven(" ", note, b.say("history.peak_note"))
}
