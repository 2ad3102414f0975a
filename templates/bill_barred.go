package templates

import (
	"cmp"
	"strings"

	"github.com/bolletta/bolletta/internal/base/italian"
)

func (b *bill) hasTimeBarred() bool { return b.doc.TimeBarred != nil && b.doc.TimeBarred.Sign() > 0 }

// timeBarredPage goes before the first page. It tells of the charges that the customer may refuse, with a form for doing so.
func (b *bill) timeBarredPage() {
	if !b.hasTimeBarred() {
		return
	}
	var months []string
	for i := range b.doc.Lines {
		if l := &b.doc.Lines[i]; l.TimeBarred {
			months = appendNew(months, italian.Month(l.Month))
		}
	}
	amount := euros(b.doc.TimeBarredAsked())
	b.masthead()
	b.cards(b.documentCard(), b.periodCard(), b.recipientCard())
	c := b.warningCard(leftEdge, fullWidth, "barred.title")
	c.add(5, b.large, b.say("barred.amount", "amount", amount))
	c.add(5, b.body, b.say("barred.months", "months", strings.Join(months, ", "), "net", euros(*b.doc.TimeBarred)))
	c.add(5, b.body, b.say("barred.right"))
	if b.doc.PaidByDebit() {
		c.add(5, b.body, b.say("barred.no_debit"))
	}
	supplier := &b.doc.Inputs.Supplier
	c.add(7, b.caption, b.say("barred.send"))
	c.add(0, b.strong, b.complaintsAddress())
	c.add(0, b.strong, cmp.Or(supplier.Complaints, supplier.Email))
	b.skip(20)
	b.cards(c)
	b.skip(16)
	b.box("barred.form", 250, func() { b.barredForm(amount) })
	b.AddPage()
	b.y = 0
}

func (b *bill) barredForm(amount string) {
	who := &b.doc.Customer
	b.y += 4
	b.facts(2, fact{"barred.holder", who.Name}, fact{"barred.code", cmp.Or(who.TaxCode, who.VATNumber)},
		fact{"point." + string(b.doc.Commodity), b.doc.Point}, fact{"barred.invoice", b.documentName()})
	b.y += 8
	b.paragraph(b.body, b.say("barred.declaration", "amount", amount))
	const left, width = leftEdge + cellInset, fullWidth - 2*cellInset
	for _, kind := range []string{"home", "professional", "micro"} {
		b.need(18)
		b.y += 18
		text := b.say("barred.kind." + kind)
		b.Frame(left, b.y-8, 9, 9, 2*hairline, b.quiet.Colour)
		b.Text(left+16, b.y, b.body.Fit(text, width-16), text)
	}
	b.need(70)
	b.y += 50
	for i, key := range []string{"barred.signer", "barred.date", "barred.signature"} {
		x, text := left+float64(i)*(width+gutter)/3, b.say(key)
		b.Rect(x, b.y, (width-2*gutter)/3, 2*hairline, b.quiet.Colour)
		b.Text(x, b.y+10, b.caption.Fit(text, (width-2*gutter)/3), text)
	}
	b.y += 20
}
