package templates

import (
	"cmp"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/tariffs"
)

// essentials prints the boxes of article 8, under its titles and in its order.
func (b *bill) essentials() {
	b.section(b.say("essentials.title"), 90)
	b.y -= 7
	b.technicalData()
	// A cancelling credit note keeps its original's inputs, but bills no consumption.
	if b.doc.Cancels == "" && len(b.monthsShown()) > 0 {
		b.box("readings.title", 60, func() {
			b.readings()
			b.consumption()
		})
		b.ricalcoli()
		b.history()
	}
	if b.doc.Cancels == "" {
		b.box("payments.title", 50, b.payments)
		b.consumerBoxes()
	}
	b.box("other.title", 50+25*float64(len(b.doc.Inputs.Supplier.FuelMix)), b.otherInformation)
	b.authorityMessages()
	b.taxes()
	b.systemCharges()
}

func (b *bill) technicalData() {
	t := b.terms
	var meter, constant, c, pcs, purpose string
	for _, r := range b.readingsShown() {
		meter, constant = cmp.Or(r.Meter, meter), cmp.Or(numberIfGiven(r.K), constant)
	}
	for i := range b.doc.Inputs.Months {
		if m := &b.doc.Inputs.Months[i]; m.PCS != nil {
			c, pcs = cmp.Or(numberIfGiven(m.C), b.say("technical.converter")), italian.Number(*m.PCS)+" GJ/Smc"
		}
	}
	facts := append(make([]fact, 0, 10),
		fact{"technical.use", b.customerKind()},
		fact{"technical.start", italian.Day(b.doc.Inputs.Contract[0].Start)})
	if b.doc.Inputs.Closed {
		facts = append(facts, fact{"technical.end", italian.Day(b.doc.Inputs.Contract[len(b.doc.Inputs.Contract)-1].End)})
	}
	columns := 5
	if b.doc.Commodity == tariffs.Gas {
		columns = 4 // its labels are longer
		use := "gas_use.cooking"
		if b.doc.HeatsWithGas() {
			use = "gas_use.heating"
		}
		purpose = b.say("technical.gas_use", "use", b.say(use))
		facts = append(facts, fact{"technical.c", c}, fact{"technical.pcs", pcs},
			fact{"technical.meter_class", cmp.Or(t.MeterClass, "G4")}, fact{"technical.plant", t.Plant})
	} else {
		facts = append(facts, fact{"technical.voltage", b.say("voltage." + cmp.Or(t.Voltage, "BT"))}, fact{"technical.k", constant})
		if class := t.TariffClass(); class != "home" {
			facts = append(facts, fact{"technical.tariff", class})
		}
	}
	facts = append(facts, fact{"technical.meter", meter})
	b.box("technical.heading", factsRoom(columns, facts), func() {
		b.facts(columns, facts...)
		b.paragraph(b.small, purpose)
	})
}

func (b *bill) customerKind() string {
	switch {
	case b.doc.Commodity != tariffs.Gas:
		return b.say("use." + string(b.terms.Use))
	case b.terms.Use == billing.Business:
		return b.say("use.gas_business")
	}
	return b.say("use.gas_home")
}

// systemCharges gives their total, ricalcoli included, and for electricity that of ASOS and of ARIM.
func (b *bill) systemCharges() {
	var total, asos, arim billing.Money
	found, named := false, false
	for i := range b.doc.Lines {
		l := &b.doc.Lines[i]
		if l.Group != billing.System {
			continue
		}
		switch total, found = total.Plus(l.Amount), true; l.Code {
		case "asos":
			asos, named = asos.Plus(l.Amount), true
		case "arim":
			arim, named = arim.Plus(l.Amount), true
		}
	}
	if !found {
		return
	}
	b.box("system.title", 42, func() {
		t, plain := b.amountList(), rowLook{pen: b.small, space: 1.2}
		if named {
			t.add(plain, b.say("system.component_asos"), euros(asos))
			t.row(b.say("system.component_arim"), euros(arim))
		}
		t.add(rowLook{pen: b.smallBold, space: 1.2, ruled: named}, b.say("system.total"), euros(total))
	})
}

func (b *bill) taxes() {
	if len(b.doc.Lines) > 0 {
		b.box("taxes.title", 80, b.taxTable)
	}
}

func (b *bill) taxTable() {
	t := b.table(b.words("column.item", 0), b.figures("taxes.base", 88), b.figures("taxes.rate", 92), b.figures("column.amount", 84))
	total, recalculated, rows := b.doc.Tax(), billing.Money{}, 0
	for i := range b.doc.Lines {
		switch l := &b.doc.Lines[i]; {
		case l.Group != billing.Excise:
		case b.inRicalcolo(l):
			recalculated = recalculated.Plus(l.Amount)
		default:
			t.row(l.Label, b.quantityOf(l.Quantity, l.Unit), b.priceOf(l.UnitPrice, l.Unit), euros(l.Amount))
			total, rows = total.Plus(l.Amount), rows+1
		}
	}
	if rows > 1 {
		t.add(rowLook{pen: b.smallBold, space: 1.2, ruled: true}, b.say("taxes.excise_total"), "", "", euros(b.sums.excise))
	}
	for _, entry := range b.doc.VAT {
		label := b.say("taxes.vat")
		if entry.Nature != "" {
			label = b.say("taxes.no_vat", "nature", entry.Nature)
		}
		t.row(label, euros(entry.Taxable), percentage(entry.Rate), euros(entry.Tax))
	}
	t.total(b.say("taxes.total"), "", "", euros(total))
	b.paragraph(b.quiet, b.exciseUse())
	if !recalculated.IsZero() {
		b.paragraph(b.quiet, b.say("taxes.in_ricalcoli", "amount", euros(recalculated)))
	}
	if _, vat := services(b.doc); !vat.IsZero() && !b.doc.SplitPayment {
		b.paragraph(b.quiet, b.say("taxes.in_services", "amount", euros(vat)))
	}
	if b.doc.SplitPayment {
		b.paragraph(b.small, b.say("notices.split_payment"))
	}
}

// exciseUse says what the supply is taxed as, and how much of a home's electricity is exempt.
func (b *bill) exciseUse() string {
	t := b.terms
	switch {
	case !concernsSupply(b.doc):
		return ""
	case b.doc.Commodity == tariffs.Gas:
		return b.say("excise." + cmp.Or(t.Excise, "domestic"))
	case t.Use == billing.Business:
		return b.say("excise.business")
	}
	exempt := b.billedQuantity()
	for i := range b.doc.Lines {
		if l := &b.doc.Lines[i]; l.Group == billing.Excise && l.Unit == b.unit && !b.inRicalcolo(l) {
			exempt = exempt.Sub(l.Quantity)
		}
	}
	if exempt.IsPositive() && b.doc.Cancels == "" {
		return b.say("excise.home") + " " + b.say("excise.exempt", "quantity", b.energy(exempt))
	}
	return b.say("excise.home")
}

func percentage(rate decimal.Decimal) string { return italian.Number(rate) + "%" }
