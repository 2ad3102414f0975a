package templates

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/italian"
)

// receiptRole is how a row of the scontrino counts.
type receiptRole int

const (
	addend   receiptRole = iota
	ofWhich              // a part of the row above
	subtotal             // the sum of all addends above
	payable              // the same, and the last
	reminder             // outside the sums
)

type receiptRow struct {
	role                   receiptRole
	label, quantity, price string
	amount                 billing.Money
}

// quota is one kind of charge, split between the seller and the regulated tariffs.
type quota struct {
	used             bool
	sales, regulated billing.Money
}

func (q *quota) add(l *billing.Line) {
	q.used = true
	if l.Group == billing.Sales {
		q.sales = q.sales.Plus(l.Amount)
	} else {
		q.regulated = q.regulated.Plus(l.Amount)
	}
}

// receiptSums has each of a document's lines in exactly one field, except the add-on services.
type receiptSums struct {
	consumption, fixed, power, reactive quota
	bonus, ricalcoli, other, excise     billing.Money
	deposit, returned, cmor             billing.Money
}

func (b *bill) receiptSums() (s receiptSums) {
	for i := range b.doc.Lines {
		switch l := &b.doc.Lines[i]; {
		case l.Group == billing.Service:
		case b.inRicalcolo(l):
			s.ricalcoli = s.ricalcoli.Plus(l.Amount)
		case l.Group == billing.Excise:
			s.excise = s.excise.Plus(l.Amount)
		case l.Group == billing.Bonus:
			s.bonus = s.bonus.Plus(l.Amount)
		case l.Group == billing.Other:
			s.other = s.other.Plus(l.Amount)
		case l.Part == billing.PartDeposit:
			s.returned = s.returned.Plus(l.Amount)
		case l.Group == billing.Deposit:
			s.deposit = s.deposit.Plus(l.Amount)
		case l.Group == billing.CMOR:
			s.cmor = s.cmor.Plus(l.Amount)
		case l.Unit == "kvarh":
			s.reactive.add(l)
		case l.Part == billing.PartFixed:
			s.fixed.add(l)
		case l.Part == billing.PartPower:
			s.power.add(l)
		default:
			s.consumption.add(l)
		}
	}
	return s
}

func (b *bill) scontrino() {
	b.section(b.say("scontrino.title"), 0)
	t := b.table(b.words("column.item", 0), b.figures("column.quantity", 88), b.figures("column.mean_price", 92), b.figures("column.amount", 84))
	onBrand := b.large
	onBrand.Colour = b.onBrand
	looks := [...]rowLook{
		addend:   {pen: b.strong, space: 2.5, ruled: true},
		ofWhich:  {pen: b.quiet, space: 0.6, indent: 10},
		subtotal: {pen: b.subheading, space: 3.5, fill: &b.tint},
		payable:  {pen: onBrand, space: 5, fill: &b.brand},
		reminder: {pen: b.body, space: 3},
	}
	plain, last := b.amountList(), addend
	for _, row := range b.receipt() {
		if last == ofWhich && row.role != ofWhich {
			b.y += 2.5
		}
		if row.quantity == "" && row.price == "" {
			plain.add(looks[row.role], row.label, euros(row.amount))
		} else {
			t.add(looks[row.role], row.label, row.quantity, row.price, euros(row.amount))
		}
		last = row.role
	}
	if barred := b.doc.TimeBarred; barred != nil && barred.Sign() > 0 {
		c := b.warningCard(leftEdge, fullWidth, "barred.title")
		c.add(4, b.body, b.say("barred.notice", "amount", euros(*barred)))
		b.skip(gutter)
		b.cards(c)
	}
}

// receipt returns the scontrino's rows.
func (b *bill) receipt() []receiptRow {
	doc, sums := b.doc, b.receiptSums()
	rows := make([]receiptRow, 0, 20)
	add := func(role receiptRole, key string, amount billing.Money) {
		rows = append(rows, receiptRow{role: role, label: b.say(key), amount: amount})
	}
	addIfAny := func(role receiptRole, key string, amount billing.Money) {
		if !amount.IsZero() {
			add(role, key, amount)
		}
	}

	if quantity := b.billedQuantity(); sums.consumption.used || sums.fixed.used {
		rows = b.appendQuota(rows, "scontrino.consumption", sums.consumption, measure{b.energy(quantity), quantity, b.unit, 6})
	}
	if sums.fixed.used {
		rows = b.appendQuota(rows, "scontrino.fixed", sums.fixed, b.timeBilled())
	}
	if sums.power.used {
		rows = b.appendQuota(rows, "scontrino.power", sums.power, b.powerBilled())
	}
	addIfAny(addend, "scontrino.reactive", sums.reactive.sales.Plus(sums.reactive.regulated))
	addIfAny(addend, "scontrino.bonus", sums.bonus)
	if len(b.recalculations) > 0 {
		add(addend, "scontrino.ricalcoli", sums.ricalcoli)
	}
	addIfAny(addend, "scontrino.other", sums.other)
	addIfAny(addend, "scontrino.deposit", sums.deposit)
	addIfAny(addend, "scontrino.deposit_returned", sums.returned)
	addIfAny(addend, "scontrino.cmor", sums.cmor)
	net, vat := services(doc)
	add(addend, "scontrino.taxes", sums.excise.Plus(doc.Tax()).Minus(vat))
	add(subtotal, "scontrino.total", doc.Total.Minus(net).Minus(vat))
	addIfAny(addend, "scontrino.services", net.Plus(vat))

	asked := doc.Total
	if doc.SplitPayment {
		add(addend, "scontrino.split_payment", doc.Tax().Neg())
		asked = asked.Minus(doc.Tax())
	}
	if in := doc.Instalment; in != nil {
		add(addend, "scontrino.buffer."+string(doc.Commodity), in.Buffer)
		asked = asked.Plus(in.Buffer)
		if in.PassedThrough.IsZero() {
			add(subtotal, b.instalmentKey(), asked)
		} else {
			add(subtotal, "scontrino.instalment_and_extras", asked)
			add(ofWhich, "scontrino.of_which_instalment", in.Amount)
			add(ofWhich, "scontrino.of_which_extras", in.PassedThrough)
		}
	}
	addIfAny(addend, "scontrino.tv_licence", doc.TVLicence)
	rows = append(rows, b.accountRows()...)
	add(payable, "to_pay", doc.ToPay)
	if doc.Cancels == "" {
		addIfAny(reminder, "scontrino.credit_left", doc.CreditLeft)
	}
	return rows
}

func (b *bill) instalmentKey() string {
	if b.doc.Instalment.Settles {
		return "scontrino.settlement"
	}
	return "scontrino.instalment"
}

// measure is what a quota's mean price is taken over.
type measure struct {
	text    string
	divisor decimal.Decimal
	unit    string
	places  int32
}

func (b *bill) appendQuota(rows []receiptRow, key string, q quota, m measure) []receiptRow {
	price := func(amount billing.Money) string {
		if m.divisor.IsZero() {
			return ""
		}
		return italian.AtLeast(amount.Decimal().DivRound(m.divisor, m.places), int(m.places)) + " €/" + m.unit
	}
	sum := q.sales.Plus(q.regulated)
	return append(rows,
		receiptRow{addend, b.say(key), m.text, price(sum), sum},
		receiptRow{ofWhich, b.say("scontrino.of_which_sales"), "", price(q.sales), q.sales},
		receiptRow{ofWhich, b.say("scontrino.of_which_regulated"), "", price(q.regulated), q.regulated})
}

// timeBilled counts the months billed for the first time, or their days if one is not whole.
func (b *bill) timeBilled() measure {
	months, days, whole := 0, 0, true
	for i := range b.doc.Inputs.Months {
		if m := &b.doc.Inputs.Months[i]; m.Supplied() && !b.recalculated(m.Month) {
			months, days, whole = months+1, days+int(m.To-m.From)+1, whole && wholeMonth(m)
		}
	}
	count, unit, places := dec.Int(months), "month", int32(2)
	if !whole {
		count, unit, places = dec.Int(days), "day", 4
	}
	if b.doc.Cancels != "" {
		count = count.Neg()
	}
	return measure{b.quantityOf(count, unit), count, b.unitName(unit, true), places}
}

// powerBilled gives the kW of each month, which differ where the measured peak is billed.
func (b *bill) powerBilled() measure {
	var months []civil.Month
	var each []string
	sum := decimal.Zero
	for i := range b.doc.Lines {
		if l := &b.doc.Lines[i]; l.Part == billing.PartPower && !b.inRicalcolo(l) && !slices.Contains(months, l.Month) {
			months, sum = append(months, l.Month), sum.Add(l.Quantity)
			each = append(each, italian.Number(l.Quantity))
		}
	}
	text := strings.Join(each, " + ") + " kW"
	if len(months) > 1 && len(slices.Compact(each)) == 1 {
		text = each[0] + " kW × " + b.quantityOf(dec.Int(len(months)), "month")
	}
	return measure{text, sum, "kW", 2}
}
