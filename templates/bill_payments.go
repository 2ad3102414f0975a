package templates

import (
	"slices"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/templates/internal/canvas"
)

// setOffListed is how many documents the first page names that a credit went to.
const setOffListed = 2

// whatToDo says, for the first page, how to pay or why there is no need.
func (b *bill) whatToDo(say func(canvas.Pen, string)) {
	doc, supplier := b.doc, &b.doc.Inputs.Supplier
	switch due := italian.Day(doc.DueDate); {
	case doc.ToPay.Sign() <= 0:
		say(b.body, b.nothingToPay())
	case b.doc.PaidByDebit():
	case supplier.IBAN != "":
		say(b.body, b.say("pay.transfer", "date", due, "supplier", supplier.Name, "number", doc.Number))
		say(b.strong, b.say("pay.iban", "iban", inFours(supplier.IBAN)))
		say(b.body, supplier.HowToPay)
	case supplier.HowToPay != "":
		say(b.body, supplier.HowToPay)
	default:
		say(b.body, b.say("pay.by_contract", "date", due, "number", doc.Number))
	}
	if len(doc.SetOff) > setOffListed {
		say(b.small, b.say("pay.set_off_many", "count", strconv.Itoa(len(doc.SetOff))))
	} else {
		for _, text := range b.setOffInWords() {
			say(b.smallBold, text)
		}
	}
	if len(doc.PaymentPlans()) > 0 {
		say(b.small, b.say("plan.front"))
	}
}

// inFours spaces an IBAN as it is printed.
func inFours(iban string) string {
	var spaced strings.Builder
	for i, r := range strings.ReplaceAll(iban, " ", "") {
		if i > 0 && i%4 == 0 {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
	}
	return spaced.String()
}

func (b *bill) payments() {
	if b.doc.ToPay.Sign() <= 0 {
		b.paragraph(b.small, b.nothingToPay())
	}
	b.paragraph(b.small, b.say("pay.title")+": "+b.waysToPay())
	interest := b.say("payments.no_interest")
	if b.doc.Inputs.Rules.LateInterest {
		interest = b.say("payments.interest", "points", italian.Number(b.offer.LatePoints))
	}
	b.paragraph(b.small, joinGiven(" ", interest, b.say("payments.by_parts")))
	b.unpaid()
	b.plans()
	b.interest()
	b.deposit()
}

func (b *bill) waysToPay() string {
	supplier := &b.doc.Inputs.Supplier
	var debit, transfer string
	if b.doc.PaidByDebit() {
		debit = b.say("payments.debit")
	}
	if supplier.IBAN != "" {
		transfer = b.say("payments.transfer", "iban", inFours(supplier.IBAN))
	}
	if ways := joinGiven(" ", debit, transfer, supplier.HowToPay); ways != "" {
		return ways
	}
	return b.say("payments.by_contract")
}

func sumUnpaid(unpaid []billing.Unpaid) (total billing.Money) {
	for _, u := range unpaid {
		total = total.Plus(u.Amount)
	}
	return total
}

func (b *bill) unpaid() {
	unpaid := b.doc.StillUnpaid()
	if len(unpaid) == 0 {
		return
	}
	b.subsection(b.say("arrears.total", "amount", euros(sumUnpaid(unpaid))), 24)
	b.y -= 4
	for _, u := range unpaid {
		b.paragraph(b.small, b.say("arrears.invoice", "number", u.Number, "date", italian.Day(u.DueDate), "amount", euros(u.Amount)))
		b.y -= 3
	}
	b.y += 3
	costs := b.say("arrears.costs_by_contract")
	if given := b.doc.Inputs.Supplier.SuspensionCosts; given != "" {
		costs = b.say("arrears.costs", "costs", given)
	}
	b.paragraph(b.small, joinGiven(" ", b.say("arrears.procedure"), costs))
}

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
