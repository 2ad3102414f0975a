package templates

import (
	"slices"
	"strconv"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/italian"
)

// accountRows are what earlier documents add to this one, or take from it.
func (b *bill) accountRows() (rows []receiptRow) {
	add := func(amount billing.Money, nature string) {
		heading := "scontrino.shortfall"
		if amount.Sign() < 0 {
			heading = "scontrino.credit_returned"
		}
		if !amount.IsZero() {
			rows = append(rows, receiptRow{role: addend, label: withNature(b.say(heading), nature), amount: amount})
		}
	}
	doc := b.doc
	// The documents of a reissue or a void pass an amount of either sign from one to the next.
	if doc.Replaces != "" || doc.Voids {
		add(doc.CreditUsed.Neg(), b.say("scontrino.passed_in"))
	} else {
		add(doc.CreditUsed.Neg(), "")
	}
	add(doc.WriteOffUndone, b.say("scontrino.write_off_undone"))
	var setOff receipt
	for _, s := range doc.SetOff {
		setOff.add(ofWhich, b.say("scontrino.set_off", "number", s.Number), s.Amount)
	}
	add(sumOfRows(setOff, ofWhich), "")
	rows = append(rows, setOff...)
	if doc.Voids {
		add(doc.Shortfall, b.say("scontrino.never_paid"))
	} else {
		add(doc.Shortfall, "")
	}
	return rows
}

// toPay returns what the bill calls the total to pay, which is never below zero, and the credit that is then left.
func (b *bill) toPay() (total, credit billing.Money) {
	if b.doc.ToPay.Sign() < 0 {
		return billing.Money{}, b.doc.CreditLeft.Minus(b.doc.ToPay)
	}
	return b.doc.ToPay, b.doc.CreditLeft
}

// nothingToPay says why a document asks for nothing.
func (b *bill) nothingToPay() string {
	switch doc := b.doc; {
	case doc.ToPay.Sign() < 0:
		return b.say("pay.refund", "amount", euros(doc.ToPay.Neg()))
	case doc.Cancels != "" && !doc.CreditLeft.IsZero():
		return b.say("pay.passed_on")
	case repeatsAmount(doc):
		return b.say("pay.as_before", "number", doc.Replaces)
	case doc.CreditLeft.Sign() > 0:
		return b.say("pay.credit", "amount", euros(doc.CreditLeft))
	}
	return b.say("pay.nothing")
}

// repeatsAmount reports whether the document replaces one that asked the same, and so leaves that to be paid or refunded.
func repeatsAmount(doc *billing.Document) bool {
	standing := doc.Inputs.Account
	return doc.Replaces != "" && doc.ToPay.IsZero() && (standing == nil || standing.Carries)
}

// leavesToPay reports whether the credit goes to a document and does not settle it.
func (b *bill) leavesToPay() bool {
	return slices.ContainsFunc(b.doc.SetOff, func(s account.SetOff) bool { return s.Left.Sign() > 0 })
}

func (b *bill) setOffInWords() (texts []string) {
	for _, s := range b.doc.SetOff {
		key := "pay.set_off"
		if s.Left.IsZero() {
			key = "pay.set_off_whole"
		}
		texts = append(texts, b.say(key, "amount", euros(s.Amount), "number", s.Number, "left", euros(s.Left)))
	}
	return texts
}

// accountNotes explains the scontrino's rows that come from the account.
func (b *bill) accountNotes() {
	doc := b.doc
	if doc.ToPay.Sign() < 0 {
		b.paragraph(b.small, b.say("pay.refund", "amount", euros(doc.ToPay.Neg())))
	}
	for _, text := range b.setOffInWords() {
		b.paragraph(b.small, text)
	}
	if !doc.WriteOffUndone.IsZero() {
		b.paragraph(b.small, b.say("account.write_off_undone", "amount", euros(doc.WriteOffUndone)))
	}
	if doc.Shortfall.Sign() > 0 && !doc.Voids {
		b.paragraph(b.small, b.say("account.shortfall", "amount", euros(doc.Shortfall)))
	}
}

func (b *bill) plans() {
	plans := b.doc.PaymentPlans()
	if len(plans) == 0 {
		return
	}
	b.subsection(b.say("plan.title"), 50)
	t := b.table(b.words("plan.invoice", 0), b.figures("plan.part", 88), b.figures("plan.due", 92), b.figures("plan.open", 84))
	for _, debt := range plans {
		for _, part := range debt.Plan {
			t.row(debt.Number, b.say("plan.nth", "n", strconv.Itoa(part.N), "of", strconv.Itoa(part.Of)), italian.Day(part.Due), euros(part.Open))
		}
	}
	b.paragraph(b.quiet, b.say("plan.note"))
}

// concernsSupply is false for a document that neither bills nor takes back any day of supply.
func concernsSupply(doc *billing.Document) bool {
	return doc.Kind != billing.Correction || slices.ContainsFunc(doc.Inputs.Months, func(m billing.MonthInputs) bool { return hasConsumption(&m) })
}

// hasConsumption is false for a month that is there only for its extras.
func hasConsumption(m *billing.MonthInputs) bool { return m.Supplied() || m.Billed != nil }

// subject says what a document is for, if that is not the supply.
func (b *bill) subject() string {
	const most = 3
	var labels []string
	for i := range b.doc.Lines {
		if label := b.doc.Lines[i].Label; !slices.Contains(labels, label) {
			labels = append(labels, label)
		}
	}
	add := func(set bool, key string) {
		if set {
			labels = append(labels, b.say(key))
		}
	}
	add(!b.doc.TVLicence.IsZero(), "scontrino.tv_licence")
	add(!b.doc.Shortfall.IsZero() && !b.doc.Voids, "scontrino.shortfall")
	add(len(b.doc.Inputs.Cuscinetto) > 0, "instalment.moved")
	if len(labels) > most {
		labels = append(labels[:most], "…")
	}
	return joinGiven("; ", labels...)
}

// deposit shows the days and rates behind the interest on a deposit that is returned.
func (b *bill) deposit() {
	returned := b.doc.Inputs.Deposit
	if returned == nil || b.doc.Cancels != "" || len(returned.Spans) == 0 {
		return
	}
	b.subsection(b.say("deposit.title"), 50)
	t := b.table(b.words("interest.period", 0), b.figures("interest.days", 40), b.figures("deposit.amount", 84), b.figures("deposit.rate", 100))
	for _, span := range returned.Spans {
		t.row(b.days(span.From, span.To, 0), strconv.Itoa(int(span.To-span.From)+1), euros(span.Amount), percentage(span.Percent))
	}
	if before := returned.Before; !before.IsZero() {
		b.paragraph(b.quiet, b.say("deposit.before", "deposit", euros(before.Deposit), "interest", euros(before.Interest)))
	}
}

// extrasNotices says what a deposit and a CMOR are, on the document that charges them.
func (b *bill) extrasNotices() {
	for _, notice := range []struct {
		group billing.Group
		key   string
	}{{billing.Deposit, "notices.deposit"}, {billing.CMOR, "notices.cmor"}} {
		var charged billing.Money
		for i := range b.doc.Lines {
			if l := &b.doc.Lines[i]; l.Group == notice.group && l.Part == billing.PartExtra {
				charged = charged.Plus(l.Amount)
			}
		}
		if charged.Sign() > 0 {
			b.paragraph(b.small, b.say(notice.key, "amount", euros(charged)))
		}
	}
}

// services returns what the add-on services come to before VAT, and the VAT on that alone.
func services(doc *billing.Document) (net, vat billing.Money) {
	for _, entry := range doc.VAT {
		var taxable billing.Money
		for i := range doc.Lines {
			if l := &doc.Lines[i]; l.Group == billing.Service && l.VAT.Equal(entry.Rate) && l.VATNature == entry.Nature {
				taxable = taxable.Plus(l.Amount)
			}
		}
		net, vat = net.Plus(taxable), vat.Plus(billing.Euro(taxable.Decimal().Mul(entry.Rate).Shift(-2)))
	}
	return net, vat
}
