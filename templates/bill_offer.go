package templates

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/tariffs"
)

// lossesRate is the rate that formulas call lambda.
const lossesRate = "losses"

var formulaInItalian = strings.NewReplacer(".", ",", ",", ";", "*", "×")

func (b *bill) offerBox() {
	b.section(b.say("offer.title"), 140)
	b.y -= 7
	b.paragraph(b.quiet, b.ofService("offer.subtitle."))
	b.y += 4
	b.offerFacts()
	for _, note := range b.offer.Notes {
		b.paragraph(b.small, note)
	}

	// A correction bills no month for the first time: its last month stands for all.
	for i := range b.doc.Inputs.Months {
		if m := &b.doc.Inputs.Months[i]; !b.recalculated(m.Month) || m.Month == b.doc.Period {
			b.prices(m)
		}
	}

	if sums := &b.sums; sums.consumption.used() || sums.fixed.used() {
		fixed := sums.fixed.sales.Plus(sums.power.sales)
		t := b.amountList()
		t.add(rowLook{pen: b.smallBold, space: 2, fill: &b.paper, keep: 24}, b.say("offer.total"), euros(fixed.Plus(sums.consumption.sales)))
		part := rowLook{pen: b.quiet, space: 0.5, indent: 10}
		t.add(part, b.say("offer.total_consumption"), euros(sums.consumption.sales))
		t.add(part, b.say("offer.total_fixed"), euros(fixed))
	}
}

// charges reports whether the line is one of the offer's, priced with this document's inputs.
func (b *bill) charges(l *billing.Line) bool {
	return (l.Group == billing.Sales || l.Group == billing.Service && l.Part != billing.PartExtra) && l.Reverses == ""
}

// prices lists the month's charges, each with its formula and the value of every name in it.
func (b *bill) prices(m *billing.MonthInputs) {
	offer := b.offerIn(m.Month)
	var t billTable
	var last *billing.Line
	scaled, losses := false, false
	for i := range b.doc.Lines {
		l := &b.doc.Lines[i]
		at := slices.IndexFunc(offer.Charges, func(c tariffs.Charge) bool { return c.Code == l.Code })
		if l.Month != m.Month || !b.charges(l) || at < 0 {
			continue
		}
		// Tiers and VAT rates split one price into several lines.
		if last != nil && last.Code == l.Code && last.Band == l.Band && last.UnitPrice.Equal(l.UnitPrice) {
			continue
		}
		if last == nil {
			b.skip(4)
			t = b.table(tableColumn{title: b.say("offer.prices", "month", italian.Month(m.Month))},
				b.words("offer.formula", 172), b.words("offer.values", 134), b.figures("column.price", 76))
		}
		c := &offer.Charges[at]
		formula, values, withLosses := b.formula(c, l.Band, m)
		t.row(lineLabel(l), joinGiven("; ", formula, b.conditionsOf(c)), values, b.priceOf(l.UnitPrice, b.unitOf(l)))
		last, scaled, losses = l, scaled || c.PCS, losses || withLosses || c.Quantity != tariffs.Metered
	}
	if losses {
		t.row(b.say("offer.losses"), b.say("offer.losses_are"), "", b.lossesIn(m.Month))
	}
	if scaled && m.PCS != nil {
		t.row(b.say("offer.pcs"), "PCS / "+italian.Number(tariffs.StandardPCS()), "PCS = "+italian.Number(*m.PCS)+" GJ/Smc",
			italian.Fixed(m.PCS.DivRound(tariffs.StandardPCS(), 6), 6))
	}
}

func (b *bill) offerIn(month civil.Month) *tariffs.Offer {
	id := b.doc.Inputs.Contract.In(month).Offer
	for _, offer := range b.doc.Inputs.Offers {
		if offer.ID == id {
			return offer
		}
	}
	return b.offer
}

// formula words a charge's price. The losses are the same for all charges, so their value is left to the caller.
func (b *bill) formula(c *tariffs.Charge, band indices.Band, m *billing.MonthInputs) (formula, values string, losses bool) {
	band = cmp.Or(band, indices.F0)
	f := c.Formula(band)
	if f == nil {
		return "", "", false
	}
	var names []string // as the customer reads them, which may hold what a formula's own text is translated in
	formula = formulaInItalian.Replace(f.With(func(name string) string {
		r := f.Reference(name)
		shown := b.nameOf(r, m.Month)
		if r.Name == tariffs.Lambda {
			losses = true
		} else if !slices.Contains(names, shown) {
			values = joinGiven("; ", values, shown+"\u00a0=\u00a0"+b.valueOf(r, band, c.Hourly, m))
		}
		names = append(names, shown)
		return "\x00"
	}))
	for _, name := range names {
		formula = strings.Replace(formula, "\x00", name, 1)
	}
	if c.Per == tariffs.Once {
		return b.say("offer.once", "formula", formula), values, losses
	}
	if formula += "\u00a0€/" + b.unitName(string(c.Per), true); c.PCS {
		formula = b.say("offer.times_pcs", "formula", formula)
	}
	return formula, values, losses
}

// nameOf returns a name as the customer reads it, with the months that it looks back to.
func (b *bill) nameOf(r tariffs.Reference, priced civil.Month) string {
	name := b.inItalian(r.Name)
	if !r.LooksBack() {
		return name
	}
	months := r.Months(priced)
	if r.LastQuarter {
		return b.say("offer.index_mean", "index", name, "from", italian.ShortMonth(months.From), "to", shortMonth(months.To))
	}
	return b.say("offer.index_of", "index", name, "month", shortMonth(months.To))
}

func shortMonth(m civil.Month) string { return italian.ShortMonth(m) + " " + strconv.Itoa(m.Year()) }

// inItalian returns the wording's name for an index or a column. Without one, it only drops what belongs to a file.
func (b *bill) inItalian(name string) string {
	own := tariffs.IsOwn(name)
	if own {
		name = strings.ToLower(name)
	}
	if text := b.wording[namePrefix+name]; text != "" {
		return text
	}
	if own {
		name = name[len(tariffs.OwnPrefix):]
	}
	return strings.ReplaceAll(name, "_", " ")
}

func (b *bill) lossesIn(month civil.Month) string {
	in := &b.doc.Inputs
	voltage := cmp.Or(in.Contract.In(month).Voltage, "BT")
	for i := range in.Rates {
		if r := &in.Rates[i]; r.Component == lossesRate && r.Class == voltage && r.Covers(month) {
			return percentage(r.Value.Shift(2))
		}
	}
	return b.say("offer.no_value")
}

// valueOf returns a name's value as the month's formulas saw it.
func (b *bill) valueOf(name tariffs.Reference, band indices.Band, hourly bool, m *billing.MonthInputs) string {
	in, offer := &b.doc.Inputs, b.offerIn(m.Month)
	own, _ := offer.OwnValue(in.Contract.In(m.Month).Own, name.Name)
	if n, ok := offer.OwnNumber(name.Name, own); ok {
		return italian.Number(n)
	}
	tables := [][]indices.Value{m.Weighted, in.Indices}
	if !hourly {
		tables = tables[1:]
	}
	var last indices.Value
	mean, err := name.Mean(m.Month, func(month civil.Month) (_ indices.Value, err error) {
		last, err = frozenIndex(tables, name.Name, month, band).In(b.doc.Commodity.IndexUnit())
		return last, err
	})
	if err != nil {
		return b.say("offer.no_value")
	}
	return italian.Number(mean) + "\u00a0€/" + b.unitName(strings.TrimPrefix(string(last.Unit), "EUR/"), true)
}

// frozenIndex returns the value from the first table that has it, or one without a unit.
func frozenIndex(tables [][]indices.Value, index string, month civil.Month, band indices.Band) indices.Value {
	for _, values := range tables {
		// An index without bands serves them all.
		for _, wanted := range [2]indices.Band{band, indices.F0} {
			for _, v := range values {
				if v.Index == index && v.Month == month && v.Band == wanted {
					return v
				}
			}
		}
	}
	return indices.Value{}
}

// lineLabel adds the band to a line's label.
func lineLabel(l *billing.Line) string {
	if l.Band == "" || l.Band == indices.F0 {
		return l.Label
	}
	return l.Label + " " + string(l.Band)
}
