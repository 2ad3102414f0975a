package templates

import (
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/internal/base/text"
)

// Mail returns the subject, on one line, and the plain text of the e-mail that carries the document. A trial says so in its subject.
func (p *Printer) Mail(doc *billing.Document, trial bool) (subject, body string) {
	b := &bill{wording: p.wording, doc: doc}
	payment := b.say("mail.to_pay", "amount", euros(doc.ToPay), "date", italian.Day(doc.DueDate))
	if doc.ToPay.Sign() < 0 {
		payment = b.say("pay.refund", "amount", euros(doc.ToPay.Neg()))
	} else if doc.ToPay.IsZero() {
		payment = b.nothingToPay()
	}
	words := []string{
		"supplier", doc.Inputs.Supplier.Name, "document", b.documentName(), "name", text.Safe(doc.Customer.Name),
		"point", doc.Point, "period", b.period(), "payment", payment,
	}
	if subject = b.say("mail.subject", words...); trial {
		subject = b.say("mail.trial", "subject", subject)
	}
	return strings.TrimSpace(text.Safe(subject)), b.say("mail.body", words...)
}
