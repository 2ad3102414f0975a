package templates

import (
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/templates/internal/canvas"
)

// unpaidListed is how many unpaid invoices the first page names. Its total counts them all.
const unpaidListed = 4

// firstPage holds only what the regulator's format allows there.
func (b *bill) firstPage() {
	b.masthead()
	b.cards(b.documentCard(), b.recipientCard())
	b.skip(24)
	b.highlights()
	b.skip(gutter)
	b.cards(b.supplyCard(), b.offerCard())
	b.skip(gutter)
	if b.doc.Inputs.Arrears != nil && b.doc.Inputs.Reissue == nil {
		b.cards(b.paymentCard(halfWidth), b.arrearsCard())
	} else {
		b.cards(b.paymentCard(fullWidth))
	}
	b.skip(gutter)
	b.cards(b.faultsCard(), b.contactsCard())
}

func (b *bill) masthead() {
	b.Rect(0, 0, canvas.Width, 8, b.brand)
	pen := b.heading
	pen.Size = 18
	if b.logo != nil {
		b.Image(leftEdge, 60-b.logo.Height/2, b.logo)
	} else {
		name := b.doc.Inputs.Supplier.Name
		if pen.Width(name) > halfWidth {
			pen.Size = 12
		}
		c := newCard(leftEdge, halfWidth, nil)
		c.add(0, pen, name)
		b.y = 40
		b.cards(c)
	}
	title, market := b.title(), b.say("market."+string(b.doc.Commodity))
	pen.Size, pen.Colour = 18, b.body.Colour
	b.TextRight(rightEdge, 58, pen.Fit(title, halfWidth), title)
	b.TextRight(rightEdge, 73, b.quiet.Fit(market, halfWidth), market)
	b.y = max(b.y+16, 120)
}

func (b *bill) documentCard() *card {
	c := newCard(leftEdge, halfWidth, nil)
	c.add(0, b.strong, b.documentName())
	if b.doc.Cancels != "" {
		c.add(1, b.body, b.say("front.cancels", "number", b.doc.Cancels))
	}
	if b.doc.Replaces != "" {
		c.add(1, b.body, b.say("front.replaces", "number", b.doc.Replaces))
	}
	if b.doc.Voids {
		c.add(1, b.body, b.say("front.voids"))
	}
	if concernsSupply(b.doc) {
		b.field(c, "front.period", b.period())
	} else {
		b.field(c, "front.subject", b.subject())
	}
	b.field(c, "front.codes", b.say("front.codes_value", "customer", b.doc.Customer.ID, "contract", b.doc.Contract))
	return c
}

func (b *bill) recipientCard() *card {
	to := &b.doc.Customer
	c := newCard(rightHalf+padding, halfWidth-padding, nil)
	c.add(0, b.caption, b.say("front.recipient"))
	pen := b.large
	if pen.Width(to.Name) > 1.8*c.width {
		pen = b.strong
	}
	c.add(1, pen, to.Name)
	c.add(2, b.body, to.Address)
	c.add(0, b.body, townLine(to.Postcode, to.City, to.Province))
	gap := 4.0
	for _, code := range []fact{{"front.tax_code", to.TaxCode}, {"front.vat_number", to.VATNumber}} {
		if code.value != "" {
			c.add(gap, b.quiet, b.say(code.key, "code", code.value))
			gap = 0
		}
	}
	return c
}

// highlights shows the amount, the due date and the consumption at a glance.
func (b *bill) highlights() {
	label, amount := b.say("to_pay"), euros(b.doc.ToPay)
	note := b.say("front.due", "date", italian.LongDay(b.doc.DueDate))
	switch b.doc.ToPay.Sign() {
	case 0:
		if note = b.say("front.nothing_due"); repeatsAmount(b.doc) || b.leavesToPay() {
			note = b.say("front.nothing_more")
		}
	case -1:
		note = b.say("front.refund")
	}
	b.need(highlightHeight)
	b.highlight(leftEdge, b.brand, b.onBrand, label, amount, note)

	label, quantity, note := b.consumptionInBrief()
	b.highlight(rightHalf, b.tint, b.heading.Colour, label, b.roughEnergy(quantity), note)
	b.y += highlightHeight
}

// consumptionInBrief gives what is billed for the first time or, if nothing is, what the ricalcoli change.
func (b *bill) consumptionInBrief() (label string, quantity decimal.Decimal, note string) {
	var quality billing.Quality
	for _, c := range b.used {
		if !b.recalculated(c.Month) && quality != billing.Estimated {
			quality = c.Quality
		}
	}
	label, quantity, note = b.say("front.consumption"), b.billedQuantity(), b.say("front.quality."+string(quality))
	if !concernsSupply(b.doc) {
		return label, quantity, b.say("front.no_consumption")
	}
	if quality == "" {
		for _, r := range b.recalculations {
			quantity = quantity.Add(r.Quantity.Sub(r.BilledQuantity))
		}
		label, note = b.say("front.recalculated"), b.say([]string{"front.less", "front.unchanged", "front.more"}[quantity.Sign()+1])
		if b.doc.Cancels != "" {
			quantity = quantity.Neg()
		}
	}
	if b.doc.Cancels != "" {
		note = b.say("front.cancelled")
	}
	return label, quantity, note
}

const highlightHeight = 108

func (b *bill) highlight(x float64, fill, ink canvas.Colour, label, figure, note string) {
	const width = halfWidth - 2*padding
	b.Panel(x, b.y, halfWidth, highlightHeight, fill)
	x += padding
	b.Text(x, b.y+25, canvas.Pen{Size: 11, Colour: ink}.Fit(label, width), label)
	b.Text(x, b.y+63, canvas.Pen{Size: 32, Bold: true, Colour: ink}.Fit(figure, width), figure)
	b.Text(x, b.y+90, canvas.Pen{Size: 11, Bold: true, Colour: ink}.Fit(note, width), note)
}

func (b *bill) supplyCard() *card {
	t := b.terms
	c := b.titledCard(leftEdge, halfWidth, "front.supply")
	b.field(c, "front.address", t.Address+", "+townLine(t.Postcode, t.City, t.Province))
	b.field(c, "point."+string(b.doc.Commodity), b.doc.Point)

	past, sum := b.doc.Inputs.History, decimal.Zero
	for _, month := range past {
		sum = sum.Add(month.Quantity)
	}
	switch {
	case len(past) >= chartMonths:
		b.field(c, "front.annual", b.energy(sum.Round(0)))
	case b.terms.Annual != nil:
		b.field(c, "front.annual_declared", b.energy(*b.terms.Annual))
	case len(past) > 0:
		b.field(c, "front.annual_partial", b.say("front.annual_since", "quantity", b.energy(sum.Round(0)), "month", italian.Month(past[0].Month)))
	}
	return c
}

func (b *bill) offerCard() *card {
	c := b.titledCard(rightHalf, halfWidth, "front.offer")
	b.field(c, "offer.name", b.offer.Name)
	b.field(c, "offer.expiry", b.expiry())
	return c
}

func (b *bill) expiry() string {
	if b.doc.TermsExpire == 0 {
		return b.say("offer.no_expiry")
	}
	return italian.Day(b.doc.TermsExpire)
}

func (b *bill) paymentCard(width float64) *card {
	doc, supplier := b.doc, &b.doc.Inputs.Supplier
	c := b.titledCard(leftEdge, width, "pay.title")
	switch due := italian.Day(doc.DueDate); {
	case doc.ToPay.Sign() < 0:
		c.add(5, b.body, b.say("pay.refund", "amount", euros(doc.ToPay.Neg())))
	case doc.ToPay.IsZero():
		c.add(5, b.body, b.nothingToPay())
	case b.terms.DirectDebit:
		c.add(5, b.body, b.say("pay.direct_debit", "date", due))
		if iban := b.terms.IBAN; len(iban) > 4 {
			c.add(2, b.quiet, b.say("pay.account", "digits", iban[len(iban)-4:]))
		}
	default:
		if supplier.IBAN != "" {
			c.add(5, b.body, b.say("pay.transfer", "date", due, "supplier", supplier.Name, "number", doc.Number))
			c.add(3, b.strong, b.say("pay.iban", "iban", inFours(supplier.IBAN)))
		} else if supplier.HowToPay == "" {
			c.add(5, b.body, b.say("pay.by_contract", "date", due, "number", doc.Number))
		}
		c.add(5, b.body, supplier.HowToPay)
	}
	b.addSetOff(c)
	return c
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

func (b *bill) arrearsCard() *card {
	unpaid := b.doc.StillUnpaid()
	if len(unpaid) == 0 {
		c := b.titledCard(rightHalf, halfWidth, "arrears.title")
		c.add(5, b.body, b.say("arrears.none"))
		b.addPlanNote(c)
		return c
	}
	var total billing.Money
	for _, u := range unpaid {
		total = total.Plus(u.Amount)
	}
	c := b.warningCard(rightHalf, halfWidth, "arrears.title")
	c.add(5, b.strong, b.say("arrears.total", "amount", euros(total)))
	for i, u := range unpaid {
		if i == unpaidListed-1 && len(unpaid) > unpaidListed {
			c.add(1, b.small, b.say("arrears.more", "count", strconv.Itoa(len(unpaid)-i), "amount", euros(total)))
			break
		}
		c.add(1, b.small, b.say("arrears.invoice", "number", u.Number, "date", italian.Day(u.DueDate), "amount", euros(u.Amount)))
		total = total.Minus(u.Amount)
	}
	c.add(3, b.quiet, b.say("arrears.note"))
	b.addPlanNote(c)
	return c
}

func (b *bill) faultsCard() *card {
	c := b.titledCard(leftEdge, halfWidth, "faults."+string(b.doc.Commodity))
	if number := b.terms.FaultNumber; number != "" {
		c.add(5, b.large, number)
		c.add(2, b.quiet, b.say("faults.note"))
	} else {
		c.add(5, b.body, b.say("faults.unknown"))
	}
	return c
}

func (b *bill) contactsCard() *card {
	s := &b.doc.Inputs.Supplier
	c := b.titledCard(rightHalf, halfWidth, "contacts.title")
	c.add(5, b.large, s.Phone)
	c.add(2, b.body, joinGiven(" · ", s.Email, s.Website))
	if s.Complaints != "" {
		b.field(c, "contacts.complaints", s.Complaints)
	} else {
		b.field(c, "contacts.complaints", s.Name+", "+s.Address+", "+townLine(s.Postcode, s.City, s.Province))
	}
	return c
}
