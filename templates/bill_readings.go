package templates

import (
	"cmp"
	"math"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/tariffs"
)

// readingsShown picks the readings on either side of each month's two ends, and those of a meter change.
// The inputs hold more: estimates look a year back, and some meters are read daily.
func (b *bill) readingsShown() []*billing.UsedReading {
	all := b.doc.Inputs.Readings
	closes := func(i int) civil.Day { return cmp.Or(all[i].StandsFor, all[i].Date) }
	var shown []*billing.UsedReading
	for i := range all {
		around := func(day civil.Day) bool {
			return closes(i) == day ||
				closes(i) < day && (i+1 == len(all) || closes(i+1) > day) ||
				closes(i) > day && (i == 0 || closes(i-1) < day)
		}
		for j := range b.doc.Inputs.Months {
			m := &b.doc.Inputs.Months[j]
			if m.Supplied() && (around(m.From-1) || around(m.To) || all[i].Event != "" && closes(i) >= m.From && closes(i) <= m.To) {
				shown = append(shown, &all[i])
				break
			}
		}
	}
	return shown
}

func numberIfGiven(d *decimal.Decimal) string {
	if d == nil {
		return ""
	}
	return italian.Number(*d)
}

// optionalColumn is a column of figures that is printed only if some row fills it.
type optionalColumn[Row any] struct {
	title string
	cell  func(Row) string
}

// sparseTable prints rows under two columns of words, and under those optional columns that are used.
func sparseTable[Row any](b *bill, rows []Row, firstKey, secondKey string, words func(Row) (string, string), optional []optionalColumn[Row]) {
	// The second column gives way to the figures, so that it begins at the same place in every such table.
	columns := append(make([]tableColumn, 0, 8), b.words(firstKey, 0), b.words(secondKey, fullWidth-140))
	optional = slices.DeleteFunc(optional, func(c optionalColumn[Row]) bool {
		return !slices.ContainsFunc(rows, func(row Row) bool { return c.cell(row) != "" })
	})
	for _, c := range optional {
		width := min(68, 297/float64(len(optional)))
		columns = append(columns, tableColumn{title: c.title, width: width, figures: true})
		columns[1].width -= width
	}
	t, cells := b.table(columns...), make([]string, len(columns))
	for _, row := range rows {
		cells[0], cells[1] = words(row)
		for i, c := range optional {
			cells[2+i] = c.cell(row)
		}
		t.row(cells...)
	}
}

// shownReading is a reading, or the registers that were worked out for the end of a month.
type shownReading struct {
	*billing.Reading
	derived bool
}

func (b *bill) readings() {
	type row = shownReading
	var shown []row
	for _, r := range b.readingsShown() {
		shown = append(shown, row{&r.Reading, false})
	}
	for i := range b.doc.Inputs.Derived {
		shown = append(shown, row{&b.doc.Inputs.Derived[i], true})
	}
	if len(shown) == 0 {
		return
	}
	slices.SortStableFunc(shown, func(x, y row) int { return cmp.Compare(x.Date, y.Date) })
	sparseTable(b, shown, "readings.date", "readings.kind",
		func(r row) (string, string) {
			date := italian.Day(r.Date)
			if r.Event != "" {
				date = b.say("readings."+string(r.Event), "date", date, "meter", r.Meter)
			}
			if r.derived && r.Kind != billing.Estimated {
				return date, b.say("reading.derived")
			}
			return date, b.say("reading." + string(r.Kind))
		},
		[]optionalColumn[row]{
			{"F1", func(r row) string { return numberIfGiven(r.F1) }},
			{"F2", func(r row) string { return numberIfGiven(r.F2) }},
			{"F3", func(r row) string { return numberIfGiven(r.F3) }},
			{b.ofService("readings.register."), func(r row) string {
				if r.Total == nil && r.F1 != nil && r.F2 != nil && r.F3 != nil {
					return italian.Number(decimal.Sum(*r.F1, *r.F2, *r.F3))
				}
				return numberIfGiven(r.Total)
			}},
			{b.say("readings.converter"), func(r row) string { return numberIfGiven(r.Converter) }},
		})
	b.skip(3)
}

func (b *bill) monthsShown() (months []*billing.MonthInputs) {
	for i := range b.doc.Inputs.Months {
		if m := &b.doc.Inputs.Months[i]; hasConsumption(m) {
			months = append(months, m)
		}
	}
	return months
}

// powerChanges tells of each change of the committed power within a month, and of the mean that is billed for it.
func (b *bill) powerChanges(m *billing.MonthInputs) {
	contract, changed := b.doc.Inputs.Contract, false
	for i := 1; i < len(contract); i++ {
		if row := &contract[i]; row.ValidFromDay > m.From && row.ValidFromDay <= m.To {
			changed = true
			b.paragraph(b.quiet, b.say("consumption.power_change", "date", italian.Day(row.ValidFromDay),
				"old", numberIfGiven(contract[i-1].PowerKW), "new", numberIfGiven(row.PowerKW)))
		}
	}
	if mean := b.doc.MeanKW(m); changed && mean != nil {
		b.paragraph(b.quiet, b.say("consumption.power_mean", "month", italian.Month(m.Month), "mean", italian.Number(*mean)))
	}
}

func (b *bill) consumption() {
	type row = *billing.MonthInputs
	months := b.monthsShown()
	band := func(i int) func(row) string {
		return func(m row) string {
			if len(m.Quantities) != len(meterBands) {
				return ""
			}
			return italian.Number(m.Quantities[i])
		}
	}
	sparseTable(b, months, "consumption.period", "consumption.kind",
		func(m row) (string, string) {
			if !m.Supplied() {
				return italian.Month(m.Month), b.say("consumption.taken_back")
			}
			if m.RealPart != nil {
				return b.days(m.From, m.To, m.Month), b.say("front.partly_estimated")
			}
			return b.days(m.From, m.To, m.Month), b.say("consumption." + string(m.Quality))
		},
		[]optionalColumn[row]{
			{"F1", band(0)}, {"F2", band(1)}, {"F3", band(2)},
			{b.say("technical.c"), func(m row) string { return numberIfGiven(m.C) }},
			{b.say("consumption.pcs"), func(m row) string { return numberIfGiven(m.PCS) }},
			{b.say("consumption.real_part"), func(m row) string { return italian.Number(m.Total().Sub(m.EstimatedPart())) }},
			{b.say("consumption.estimated_part"), func(m row) string { return italian.Number(m.EstimatedPart()) }},
			{b.say("consumption.total", "unit", b.unit), func(m row) string { return italian.Number(m.Total()) }},
		})
	b.reactive(months)

	var explained []billing.Method
	estimated := false
	for _, m := range months {
		if m.Method != billing.FromReadings && m.Supplied() && !slices.Contains(explained, m.Method) {
			explained = append(explained, m.Method)
			b.paragraph(b.quiet, b.say("method."+string(m.Method)))
		}
		if catchUp := dec.Sum(m.CatchUp); !catchUp.IsZero() {
			b.paragraph(b.quiet, b.say("consumption.catch_up", "month", italian.Month(m.Month), "quantity", b.energy(catchUp)))
		}
		b.powerChanges(m)
		estimated = estimated || m.Supplied() && m.Quality == billing.Estimated
	}
	if estimated {
		b.paragraph(b.quiet, b.say("consumption.estimate_note"))
	}
	if !b.doc.Inputs.Closed {
		b.paragraph(b.quiet, b.say("readings.self", "how", cmp.Or(b.doc.Inputs.Supplier.SelfRead, b.say("readings.self_default"))))
	}
}

// reactive gives each month's reactive energy against the active energy of the same hours, also where none is charged.
func (b *bill) reactive(months []*billing.MonthInputs) {
	var t billTable
	for _, m := range months {
		if m.Reactive == nil && m.Injected == nil {
			continue
		}
		if t.b == nil {
			b.skip(3)
			t = b.table(b.words("column.month", 0), b.figures("consumption.reactive", 84), b.figures("consumption.injected", 74),
				b.figures("consumption.reactive_billed", 74), b.figures("consumption.ratio", 90), b.figures("consumption.power_factor", 80))
		}
		ratio, factor := b.say("offer.no_value"), b.say("offer.no_value")
		if active := dec.Sum(m.Quantities[:min(2, len(m.Quantities))]); m.Reactive != nil && active.IsPositive() {
			tangent := m.Reactive.DivRound(active, 8)
			ratio = percentage(tangent.Shift(2).Round(1))
			factor = italian.Fixed(decimal.NewFromFloat(1/math.Sqrt(approximately(tangent.Mul(tangent).Add(dec.Int(1))))), 3)
		}
		t.row(italian.Month(m.Month), numberIfGiven(m.Reactive), numberIfGiven(m.Injected), italian.Number(b.reactiveBilled(m)), ratio, factor)
	}
}

// reactiveBilled returns the kvarh that stand charged for the month, once the document has changed what stood before.
func (b *bill) reactiveBilled(m *billing.MonthInputs) (kvarh decimal.Decimal) {
	add := func(l *billing.Line) {
		if l.Month == m.Month && l.Unit == string(tariffs.PerKvarh) {
			kvarh = kvarh.Add(l.Quantity)
		}
	}
	for i := 0; m.Billed != nil && i < len(m.Billed.Lines); i++ {
		add(&m.Billed.Lines[i].Line)
	}
	for i := range b.doc.Lines {
		add(&b.doc.Lines[i])
	}
	return kvarh
}
