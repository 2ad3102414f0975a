package templates

import (
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/tariffs"
)

// receiptRole is how a row of the scontrino counts.
type receiptRole int

const (
	addend   receiptRole = iota
	ofWhich              // a part of the row above
	subtotal             // the sum of all addends above
	payable              // the same, but never below zero
	reminder             // what that leaves over
)

type receiptRow struct {
	role                   receiptRole
	label, quantity, price string
	amount                 billing.Money
}

// quota is one kind of charge, split between the seller and the regulated tariffs.
type quota struct {
	hasSales, hasRegulated bool
	sales, regulated       billing.Money
	kvarh                  decimal.Decimal
}

func (q *quota) add(l *billing.Line) {
	if l.Group == billing.Sales {
		q.hasSales, q.sales = true, q.sales.Plus(l.Amount)
	} else {
		q.hasRegulated, q.regulated = true, q.regulated.Plus(l.Amount)
	}
}

func (q *quota) used() bool { return q.hasSales || q.hasRegulated }

// receiptSums has each of a document's lines in exactly one field. Of the add-on services it has only the names.
type receiptSums struct {
	consumption, fixed, power, injected, drawn quota
	bonus, ricalcoli, excise                   billing.Money
	other                                      []receiptRow // one for each nature
	services                                   []string
}

func (b *bill) receiptSums() (s receiptSums) {
	for i := range b.doc.Lines {
		switch l := &b.doc.Lines[i]; {
		case l.Group == billing.Service:
			if !slices.Contains(s.services, l.Label) {
				s.services = append(s.services, l.Label)
			}
		case b.inRicalcolo(l):
			s.ricalcoli = s.ricalcoli.Plus(l.Amount)
		case l.Group == billing.Excise:
			s.excise = s.excise.Plus(l.Amount)
		case l.Group == billing.Bonus:
			s.bonus = s.bonus.Plus(l.Amount)
		case l.Group == billing.Other, l.Group == billing.Deposit, l.Group == billing.CMOR, l.Part == billing.PartDeposit:
			s.addOther(withNature(b.say("scontrino.other"), b.natureOf(l)), l.Amount)
		case l.Unit == string(tariffs.PerKvarh):
			q := &s.drawn
			if l.Code == reactiveInjected {
				q = &s.injected
			}
			q.add(l)
			q.kvarh = q.kvarh.Add(l.Quantity)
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

const reactiveInjected = "reactive_injected"

func (s *receiptSums) addOther(label string, amount billing.Money) {
	at := slices.IndexFunc(s.other, func(r receiptRow) bool { return r.label == label })
	if at < 0 {
		at, s.other = len(s.other), append(s.other, receiptRow{role: addend, label: label})
	}
	s.other[at].amount = s.other[at].amount.Plus(amount)
}

func (b *bill) natureOf(l *billing.Line) string {
	switch {
	case l.Part == billing.PartDeposit:
		return b.say("scontrino.deposit_returned")
	case l.Part == billing.PartInterest:
		return b.say("interest.title")
	case l.Group == billing.Deposit:
		return b.say("scontrino.deposit")
	case l.Group == billing.CMOR:
		return b.say("scontrino.cmor")
	}
	return l.Label
}

// withNature says after a prescribed label what the row is for.
func withNature(label, nature string) string { return joinGiven(" – ", label, nature) }

// receipt is the scontrino's rows, in the order that the regulation gives them.
type receipt []receiptRow

func (r *receipt) add(role receiptRole, label string, amount billing.Money) {
	*r = append(*r, receiptRow{role: role, label: label, amount: amount})
}

func (r *receipt) addIfAny(role receiptRole, label string, amount billing.Money) {
	if !amount.IsZero() {
		r.add(role, label, amount)
	}
}

func sumOfRows(rows []receiptRow, role receiptRole) (sum billing.Money) {
	for _, row := range rows {
		if row.role == role {
			sum = sum.Plus(row.amount)
		}
	}
	return sum
}

func (b *bill) receipt() receipt {
	doc, sums := b.doc, &b.sums
	rows := b.quotas()
	rows.addIfAny(addend, b.say("scontrino.bonus"), sums.bonus)
	rows = append(rows, sums.other...)
	if len(b.recalculations) > 0 {
		rows.add(addend, b.say("scontrino.ricalcoli"), sums.ricalcoli)
	}
	earlier := b.accountRows()
	rows = append(rows, earlier...)
	if in := doc.Instalment; in != nil {
		rows.add(addend, withNature(b.say("scontrino.offer_amounts"), b.ofService("scontrino.buffer.")), in.Buffer)
	}
	added, addedVAT := services(doc)
	vat := doc.Tax().Minus(addedVAT)
	rows.add(addend, b.say("scontrino.taxes"), sums.excise.Plus(vat))
	if doc.SplitPayment {
		rows.add(addend, b.say("scontrino.split_payment"), vat.Neg())
	} else {
		added = added.Plus(addedVAT)
	}

	own := doc.Asks().Minus(doc.TVLicence).Minus(added)
	rows.add(subtotal, b.say("scontrino.total"), own.Plus(sumOfRows(earlier, addend)))
	if in := doc.Instalment; in != nil {
		key := "scontrino.of_which_instalment"
		if in.Settles {
			key = "scontrino.of_which_settlement"
		}
		rows.add(ofWhich, b.say(key), in.Amount)
		rows.addIfAny(ofWhich, b.say("scontrino.of_which_extras"), own.Minus(in.Amount))
		rows.addIfAny(ofWhich, b.say("scontrino.of_which_earlier"), sumOfRows(earlier, addend))
	}
	rows.addIfAny(addend, withNature(b.say("scontrino.services"), strings.Join(sums.services, "; ")), added)
	charged, refunded := b.licence()
	rows.addIfAny(addend, charged.label, charged.amount)
	rows.addIfAny(addend, refunded.label, refunded.amount)

	toPay, credit := b.toPay()
	rows.add(payable, b.say("to_pay"), toPay)
	label := b.say("scontrino.credit_left")
	if credit.Sign() < 0 {
		label = b.say("scontrino.charged_later")
	}
	if doc.Cancels != "" && !doc.CreditLeft.IsZero() {
		label = withNature(label, b.say("scontrino.passed_on"))
	}
	rows.addIfAny(reminder, label, unsigned(credit))
	return rows
}

// licence returns the rows of the TV licence: what is charged, with its months, and what is given back, with its years.
func (b *bill) licence() (charged, refunded receiptRow) {
	var months, years []string
	for _, due := range b.doc.Inputs.TVLicence {
		row := &charged
		if due.Amount.Sign() < 0 {
			row, years = &refunded, append(years, strconv.Itoa(due.Month.Year()))
		} else {
			months = append(months, italian.Month(due.Month))
		}
		if b.doc.Cancels != "" {
			due.Amount = due.Amount.Neg()
		}
		row.amount = row.amount.Plus(due.Amount)
	}
	charged.label = withNature(b.say("scontrino.tv_licence"), strings.Join(months, ", "))
	refunded.label = withNature(b.say("scontrino.tv_refund"), strings.Join(slices.Compact(years), ", "))
	return charged, refunded
}

func (b *bill) quotas() receipt {
	rows, sums := make(receipt, 0, 20), &b.sums
	if quantity := b.billedQuantity(); sums.consumption.used() || sums.fixed.used() {
		b.addQuota(&rows, "scontrino.consumption", &sums.consumption, measure{b.energy(quantity), quantity, b.unit})
	}
	reactive := func(key string, q *quota) {
		if unit := string(tariffs.PerKvarh); q.used() {
			m, amount := measure{b.quantityOf(q.kvarh, unit), q.kvarh, b.unitName(unit, true)}, q.sales.Plus(q.regulated)
			rows = append(rows, receiptRow{addend, b.say(key), m.text, m.price(amount), amount})
		}
	}
	reactive("scontrino.reactive_injected", &sums.injected)
	reactive("scontrino.reactive_drawn", &sums.drawn)
	if sums.fixed.used() {
		b.addQuota(&rows, "scontrino.fixed", &sums.fixed, b.timeBilled())
	}
	if sums.power.used() {
		b.addQuota(&rows, "scontrino.power", &sums.power, b.powerBilled())
	}
	return rows
}

// measure is what a quota's mean price is taken over.
type measure struct {
	text    string
	divisor decimal.Decimal
	unit    string
}

func (m measure) price(amount billing.Money) string {
	const places = 6
	if m.divisor.IsZero() {
		return ""
	}
	return italian.AtLeast(amount.Decimal().DivRound(m.divisor, places), places) + " €/" + m.unit
}

func (b *bill) addQuota(rows *receipt, key string, q *quota, m measure) {
	sum := q.sales.Plus(q.regulated)
	*rows = append(*rows, receiptRow{addend, b.say(key), m.text, m.price(sum), sum})
	if q.hasSales {
		*rows = append(*rows, receiptRow{ofWhich, b.ofService("scontrino.sales."), "", m.price(q.sales), q.sales})
	}
	if q.hasRegulated {
		*rows = append(*rows, receiptRow{ofWhich, b.say("scontrino.of_which_regulated"), "", m.price(q.regulated), q.regulated})
	}
}

// timeBilled counts the months billed for the first time, or their days if one is not whole.
func (b *bill) timeBilled() measure {
	months, days, whole := 0, 0, true
	for i := range b.doc.Inputs.Months {
		if m := &b.doc.Inputs.Months[i]; m.Supplied() && !b.recalculated(m.Month) {
			months, days, whole = months+1, days+int(m.To-m.From)+1, whole && wholeMonth(m)
		}
	}
	count, unit := dec.Int(months), "month"
	if !whole {
		count, unit = dec.Int(days), "day"
	}
	if b.doc.Cancels != "" {
		count = count.Neg()
	}
	return measure{b.quantityOf(count, unit), count, b.unitName(unit, true)}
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
	if len(months) > 1 {
		return measure{text, sum, "kW/" + b.unitName("month", true)}
	}
	return measure{text, sum, "kW"}
}
