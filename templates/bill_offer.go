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
	b.facts(3,
		fact{"offer.name", b.offer.Name},
		fact{"offer.price_type", b.say(b.priceType())},
		fact{"offer.start", italian.Day(b.doc.Inputs.Contract.OfferStart(b.doc.Inputs.TermsOf))},
		fact{"offer.code", b.offer.Code},
		fact{"offer.expiry", b.expiry()},
		fact{"offer.exit_fees", cmp.Or(b.offer.ExitFees, b.say("offer.exit_fees_unstated"))})

	// A correction bills no month for the first time: its last month stands for all.
	for i := range b.doc.Inputs.Months {
		if m := &b.doc.Inputs.Months[i]; !b.recalculated(m.Month) || m.Month == b.doc.Period {
			b.prices(m)
		}
	}

	if sums := b.receiptSums(); sums.consumption.used || sums.fixed.used {
		fixed := sums.fixed.sales.Plus(sums.power.sales)
		t := b.amountList()
		t.add(rowLook{pen: b.smallBold, space: 2, fill: &b.paper, keep: 26}, b.say("offer.total"), euros(fixed.Plus(sums.consumption.sales)))
		part := rowLook{pen: b.quiet, space: 1, indent: 10}
		t.add(part, b.say("offer.total_consumption"), euros(sums.consumption.sales))
		t.add(part, b.say("offer.total_fixed"), euros(fixed))
	}
}

// priceType calls an offer variable when a market index prices the consumption of the month that heads the document.
// Fixed offers pass regulated indices through too. A price above a threshold counts only once it is billed.
func (b *bill) priceType() string {
	month := b.doc.Inputs.TermsOf
	ofSupply := b.doc.Inputs.Contract.MonthOfSupply(month, &b.doc.Inputs.Rules)
	for i := range b.offer.Charges {
		c := &b.offer.Charges[i]
		billed := slices.ContainsFunc(b.doc.Lines, func(l billing.Line) bool { return l.Month == month && l.Code == c.Code && b.charges(&l) })
		inForce := c.AppliesIn(month, ofSupply) && c.Above == nil && len(c.AllConditions()) == 0
		if c.Per == b.doc.Commodity.Unit() && !c.Service && (billed || inForce) &&
			slices.ContainsFunc(c.Indices(), func(name string) bool { return !indices.IsRegulated(name) }) {
			return "offer.variable"
		}
	}
	return "offer.fixed"
}

// charges reports whether the line is one of the offer's, priced with this document's inputs.
func (b *bill) charges(l *billing.Line) bool {
	return l.Group == billing.Sales && l.Reverses == ""
}

// prices lists the month's charges, each with its formula and the value of every name in it.
func (b *bill) prices(m *billing.MonthInputs) {
	offer := b.offerIn(m.Month)
	var t billTable
	var last *billing.Line
	scaled := false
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
			b.skip(6)
			t = b.table(tableColumn{title: b.say("offer.prices", "month", italian.Month(m.Month))},
				b.words("offer.formula", 138), b.words(b.valuesKey(), 128), b.figures("column.price", 88))
		}
		formula, values := b.formula(&offer.Charges[at], l.Band, m)
		t.row(lineLabel(l), formula, values, b.priceOf(l.UnitPrice, b.unitOf(l)))
		last, scaled = l, scaled || offer.Charges[at].PCS
	}
	if scaled && m.PCS != nil {
		t.row(b.say("offer.pcs"), "PCS / "+italian.Number(tariffs.StandardPCS()), "PCS = "+italian.Number(*m.PCS)+" GJ/Smc",
			italian.Fixed(m.PCS.DivRound(tariffs.StandardPCS(), 6), 6))
	}
}

// valuesKey heads the column of values, and says what lambda is if it may come up.
func (b *bill) valuesKey() string {
	if slices.ContainsFunc(b.doc.Inputs.Rates, func(r tariffs.Rate) bool { return r.Component == lossesRate }) {
		return "offer.values_with_lambda"
	}
	return "offer.values"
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

func (b *bill) formula(c *tariffs.Charge, band indices.Band, m *billing.MonthInputs) (formula, values string) {
	band = cmp.Or(band, indices.F0)
	f := c.Formula(band)
	if f == nil {
		return "", ""
	}
	var names []string
	formula = formulaInItalian.Replace(f.With(func(name string) string {
		r := f.Reference(name)
		shown := b.nameOf(r, m.Month)
		if !slices.Contains(names, name) {
			names = append(names, name)
			values = joinGiven("; ", values, shown+"\u00a0=\u00a0"+b.valueOf(r, band, c.Hourly, m))
		}
		return shown
	}))
	switch {
	case c.PCS:
		formula = b.say("offer.times_pcs", "formula", formula)
	case c.Per == tariffs.Once:
		formula = b.say("offer.once", "formula", formula)
	case c.Per != b.doc.Commodity.Unit() || len(names) == 0:
		formula += " €/" + b.unitName(string(c.Per), true)
	}
	return formula, values
}

// nameOf returns a name as the customer reads it: with the months that it looks back to, and without the mark of an own column.
func (b *bill) nameOf(r tariffs.Reference, priced civil.Month) string {
	months := r.Months(priced)
	last := italian.ShortMonth(months.To) + " " + strconv.Itoa(months.To.Year())
	switch {
	case r.LastQuarter:
		return b.say("offer.index_mean", "index", r.Name, "from", italian.ShortMonth(months.From), "to", last)
	case r.LooksBack():
		return b.say("offer.index_of", "index", r.Name, "month", last)
	case tariffs.IsOwn(r.Name):
		return r.Name[len(tariffs.OwnPrefix):]
	}
	return r.Name
}

// valueOf returns a name's value as the month's formulas saw it.
func (b *bill) valueOf(name tariffs.Reference, band indices.Band, hourly bool, m *billing.MonthInputs) string {
	in, offer := &b.doc.Inputs, b.offerIn(m.Month)
	own, _ := offer.OwnValue(in.Contract.In(m.Month).Own, name.Name)
	if n, ok := offer.OwnNumber(name.Name, own); ok {
		return italian.Number(n)
	}
	if name.Name == tariffs.Lambda {
		voltage := cmp.Or(in.Contract.In(m.Month).Voltage, "BT")
		for i := range in.Rates {
			if r := &in.Rates[i]; r.Component == lossesRate && r.Class == voltage && r.Covers(m.Month) {
				return italian.Number(r.Value)
			}
		}
	}
	tables := [][]indices.Value{m.Weighted, in.Indices}
	if !hourly {
		tables = tables[1:]
	}
	mean, err := name.Mean(m.Month, func(month civil.Month) (indices.Value, error) {
		return frozenIndex(tables, name.Name, month, band).In(b.doc.Commodity.IndexUnit())
	})
	if err != nil {
		return b.say("offer.no_value")
	}
	return italian.Number(mean)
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
