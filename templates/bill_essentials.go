package templates

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/tariffs"
)

func (b *bill) essentials() {
	b.section(b.say("essentials.title"), chartHeight+20)
	b.y -= 6
	// A cancelling credit note keeps its original's inputs, but bills no consumption.
	bills := b.doc.Cancels == "" && len(b.monthsShown()) > 0
	if bills {
		b.historyChart()
	}
	b.technicalData()
	if bills {
		b.subsection(b.say("readings.title"), 110)
		b.readings()
		b.consumption()
	}
	b.ricalcoli()
	b.systemCharges()
	b.taxes()
	b.interest()
	b.deposit()
	b.notices()
}

func (b *bill) technicalData() {
	t := b.terms
	var meter, constant, c, pcs string
	for _, r := range b.readingsShown() {
		meter, constant = cmp.Or(r.Meter, meter), cmp.Or(numberIfGiven(r.K), constant)
	}
	for i := range b.doc.Inputs.Months {
		if m := &b.doc.Inputs.Months[i]; m.PCS != nil {
			c, pcs = cmp.Or(numberIfGiven(m.C), b.say("technical.converter")), italian.Number(*m.PCS)+" GJ/Smc"
		}
	}
	facts := append(make([]fact, 0, 10),
		fact{"technical.use", b.say("use." + string(t.Use))},
		fact{"technical.start", italian.Day(b.doc.Inputs.Contract[0].Start)})
	if b.doc.Inputs.Closed {
		facts = append(facts, fact{"technical.end", italian.Day(b.doc.Inputs.Contract[len(b.doc.Inputs.Contract)-1].End)})
	}
	if b.doc.Commodity == tariffs.Gas {
		facts = append(facts, fact{"technical.c", c}, fact{"technical.pcs", pcs},
			fact{"technical.meter_class", cmp.Or(t.MeterClass, "G4")}, fact{"technical.plant", t.Plant})
	} else {
		if t.PowerKW != nil {
			facts = append(facts, fact{"technical.power", italian.Number(*t.PowerKW) + " kW"})
		}
		facts = append(facts, fact{"technical.voltage", b.say("voltage." + cmp.Or(t.Voltage, "BT"))}, fact{"technical.k", constant})
		if class := t.TariffClass(); class != "home" {
			facts = append(facts, fact{"technical.tariff", class})
		}
	}
	const columns = 5
	facts = append(facts, fact{"technical.meter", meter})
	b.subsection(b.say("technical.title"), factsRoom(columns, facts))
	b.facts(columns, facts...)
}

func (b *bill) ricalcoli() {
	if len(b.doc.Recalculated) == 0 {
		return
	}
	b.subsection(b.say("ricalcoli.title"), 60)
	t := b.table(b.words("column.month", 0), b.words("ricalcoli.cause", 106),
		tableColumn{b.say("ricalcoli.billed_quantity", "unit", b.unit), 64, true},
		tableColumn{b.say("ricalcoli.quantity", "unit", b.unit), 64, true},
		b.figures("ricalcoli.billed_amount", 66), b.figures("ricalcoli.amount", 66), b.figures("column.difference", 62))
	var billed, now billing.Money
	for _, r := range b.doc.Recalculated {
		t.row(italian.Month(r.Month), b.say("cause."+string(r.Cause)), italian.Number(r.BilledQuantity), italian.Number(r.Quantity),
			euros(r.BilledAmount), euros(r.Amount), euros(r.Amount.Minus(r.BilledAmount)))
		billed, now = billed.Plus(r.BilledAmount), now.Plus(r.Amount)
	}
	t.total(b.say("ricalcoli.total"), "", "", "", euros(billed), euros(now), euros(now.Minus(billed)))
	b.reasonsOfRicalcoli()
	b.paragraph(b.quiet, b.say("ricalcoli.note"))
	if added := now.Minus(billed).Minus(b.receiptSums().ricalcoli); !added.IsZero() {
		b.paragraph(b.quiet, b.say("ricalcoli.services", "amount", euros(added)))
	}
	if len(b.doc.Corrects) > 0 {
		var names []string
		for _, link := range b.doc.Corrects {
			names = append(names, b.say("ricalcoli.document", "number", link.Number, "date", italian.Day(link.Date)))
		}
		b.paragraph(b.quiet, b.say("ricalcoli.corrects", "documents", strings.Join(names, ", ")))
	}
}

// reasonsOfRicalcoli gives each reason that an operator had for the recalculated months, with those months.
func (b *bill) reasonsOfRicalcoli() {
	var reasons []string
	months := map[string]string{}
	for _, r := range b.doc.Recalculated {
		if r.Reason != "" && months[r.Reason] == "" {
			reasons = append(reasons, r.Reason)
		}
		months[r.Reason] = joinGiven(", ", months[r.Reason], italian.Month(r.Month))
	}
	for _, reason := range reasons {
		b.paragraph(b.small, b.say("ricalcoli.reason", "months", months[reason], "reason", reason))
	}
}

// systemCharges gives the totals of ASOS and ARIM, ricalcoli included.
func (b *bill) systemCharges() {
	var asos, arim billing.Money
	found := false
	for i := range b.doc.Lines {
		switch l := &b.doc.Lines[i]; {
		case l.Group == billing.System && l.Code == "asos":
			asos, found = asos.Plus(l.Amount), true
		case l.Group == billing.System && l.Code == "arim":
			arim, found = arim.Plus(l.Amount), true
		}
	}
	if found {
		b.subsection(b.say("system.title"), 28)
		t := b.amountList()
		t.row(b.say("system.asos"), euros(asos))
		t.row(b.say("system.arim"), euros(arim))
	}
}

func (b *bill) taxes() {
	if len(b.doc.Lines) == 0 {
		return
	}
	b.subsection(b.say("taxes.title"), 64)
	t := b.table(b.words("column.item", 0), b.figures("taxes.base", 88), b.figures("taxes.rate", 92), b.figures("column.amount", 84))
	total, recalculated := b.doc.Tax(), billing.Money{}
	for i := range b.doc.Lines {
		switch l := &b.doc.Lines[i]; {
		case l.Group != billing.Excise:
		case b.inRicalcolo(l):
			recalculated = recalculated.Plus(l.Amount)
		default:
			t.row(l.Label, b.quantityOf(l.Quantity, l.Unit), b.priceOf(l.UnitPrice, l.Unit), euros(l.Amount))
			total = total.Plus(l.Amount)
		}
	}
	for _, entry := range b.doc.VAT {
		label := b.say("taxes.vat")
		if entry.Nature != "" {
			label = b.say("taxes.no_vat", "nature", entry.Nature)
		}
		t.row(label, euros(entry.Taxable), percentage(entry.Rate), euros(entry.Tax))
	}
	t.total(b.say("taxes.total"), "", "", euros(total))
	if !recalculated.IsZero() {
		b.paragraph(b.quiet, b.say("taxes.in_ricalcoli", "amount", euros(recalculated)))
	}
	if _, vat := services(b.doc); !vat.IsZero() {
		b.paragraph(b.quiet, b.say("taxes.in_services", "amount", euros(vat)))
	}
}

func percentage(rate decimal.Decimal) string { return italian.Number(rate) + "%" }

// interest shows the days and rates behind the late interest that the document charges.
func (b *bill) interest() {
	if b.doc.Cancels != "" || len(b.doc.Inputs.Interest) == 0 ||
		!slices.ContainsFunc(b.doc.Lines, func(l billing.Line) bool { return l.Part == billing.PartInterest }) {
		return
	}
	b.subsection(b.say("interest.title"), 50)
	t := b.table(b.words("interest.invoice", 0), b.words("interest.period", 130), b.figures("interest.days", 40),
		b.figures("interest.unpaid", 84), b.figures("interest.rate", 100))
	for _, charge := range b.doc.Inputs.Interest {
		name := b.say("interest.name", "number", charge.Invoice, "date", italian.Day(charge.DueDate))
		for _, span := range charge.Spans {
			t.row(name, b.days(span.From, span.To, 0), strconv.Itoa(int(span.To-span.From)+1), euros(span.Amount),
				percentage(span.ECB)+" + "+percentage(span.Points))
		}
		if !charge.Charged.IsZero() {
			t.row(name, b.say("interest.charged", "amount", euros(charge.Charged)))
		}
	}
}

func (b *bill) notices() {
	doc := b.doc
	b.subsection(b.say("notices.title"), 30)
	b.y -= 4
	if doc.Reason != "" && !slices.ContainsFunc(doc.Recalculated, func(r billing.Recalculation) bool { return r.Reason == doc.Reason }) {
		b.paragraph(b.small, b.say("notices.reason", "reason", doc.Reason))
	}
	if doc.Kind == billing.Closing && doc.Cancels == "" {
		b.paragraph(b.small, b.say("notices.closing"))
	}
	if late := doc.Late; late != nil && late.Credited {
		b.paragraph(b.small, b.say("notices.late", "deadline", italian.Day(late.Deadline), "days", b.quantityOf(dec.Int(late.Days), "day"),
			"amount", euros(unsigned(late.Indemnity))))
	}
	b.extrasNotices()
	if doc.SplitPayment {
		b.paragraph(b.small, b.say("notices.split_payment"))
	}
	if len(doc.Inputs.TVLicence) > 0 && doc.Cancels == "" {
		var months []string
		for _, due := range doc.Inputs.TVLicence {
			months = append(months, italian.Month(due.Month)+" ("+euros(due.Amount)+")")
		}
		b.paragraph(b.small, b.say("notices.tv_licence", "months", strings.Join(months, ", ")))
	}
	for _, note := range slices.Concat(b.offer.Notes, doc.Inputs.Supplier.Notes) {
		b.paragraph(b.small, note)
	}
	b.paragraph(b.quiet, b.say("notices.copy"))
}
