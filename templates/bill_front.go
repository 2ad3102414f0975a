package templates

import (
	"cmp"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/templates/internal/canvas"
)

// supplierBoxHeight keeps the supplier's box within 15% of the page's area.
const supplierBoxHeight = 0.15 * canvas.Width * canvas.Height / fullWidth

// firstPage holds only what the regulation allows there.
func (b *bill) firstPage() {
	b.masthead()
	b.cards(b.documentCard(), b.periodCard(), b.recipientCard())
	b.skip(20)
	b.cards(b.amountCard(), b.consumptionCard())
	b.pair(b.supplyCard, b.offerCard)
	b.pair(b.arrearsCard, b.debitCard)
	b.pair(b.faultsCard, b.contactsCard)
	b.supplierBox()
}

// pair draws two cards side by side. If one is nil, the other takes the whole width.
func (b *bill) pair(left, right func(x, width float64) *card) {
	first, second := left(leftEdge, halfWidth), right(rightHalf, halfWidth)
	if first == nil && second == nil {
		return
	}
	switch b.skip(gutter); {
	case first == nil:
		b.cards(right(leftEdge, fullWidth))
	case second == nil:
		b.cards(left(leftEdge, fullWidth))
	default:
		b.cards(first, second)
	}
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
	b.y = max(b.y+16, 108)
}

const numberWidth = 148.0

func (b *bill) documentCard() *card {
	c := newCard(leftEdge, numberWidth, nil)
	c.add(0, b.caption, b.say("front.number"))
	c.add(0, b.strong, b.doc.Number)
	b.field(c, "front.date", italian.Day(b.doc.Date))
	if b.doc.Cancels != "" {
		c.add(5, b.small, b.say("front.cancels", "number", b.doc.Cancels))
	}
	if b.doc.Replaces != "" {
		c.add(5, b.small, b.say("front.replaces", "number", b.doc.Replaces))
	}
	if b.doc.Voids {
		c.add(1, b.small, b.say("front.voids"))
	}
	return c
}

func (b *bill) periodCard() *card {
	c := newCard(leftEdge+numberWidth+gutter/2, halfWidth-numberWidth+gutter, nil)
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
	c.add(0, b.body, townOf(to))
	gap := 4.0
	for _, code := range []fact{{"front.tax_code", to.TaxCode}, {"front.vat_number", to.VATNumber}} {
		if code.value != "" {
			c.add(gap, b.quiet, b.say(code.key, "code", code.value))
			gap = 0
		}
	}
	return c
}

// highlight begins a card with a large figure, and returns the pens for what follows it.
func highlight(x float64, fill *canvas.Colour, ink canvas.Colour, label, figure string) (c *card, note, fine canvas.Pen) {
	c = newCard(x, halfWidth, fill)
	c.add(0, canvas.Pen{Size: 11, Colour: ink}, label)
	c.add(0, canvas.Pen{Size: 30, Bold: true, Colour: ink}.Fit(figure, halfWidth-2*padding-1), figure)
	return c, canvas.Pen{Size: 11, Bold: true, Colour: ink}, canvas.Pen{Size: 8, Colour: ink}
}

func (b *bill) amountCard() *card {
	toPay, credit := b.toPay()
	c, note, fine := highlight(leftEdge, &b.brand, b.onBrand, b.say("to_pay"), euros(toPay))
	c.add(-3, fine, b.say("front.see_scontrino"))
	switch {
	case toPay.Sign() > 0:
		c.add(5, note, b.say("front.due", "date", italian.LongDay(b.doc.DueDate)))
	case repeatsAmount(b.doc) || b.leavesToPay():
		c.add(5, note, b.say("front.nothing_more"))
	case credit.Sign() > 0 && b.doc.Cancels == "" || b.doc.ToPay.Sign() < 0:
		c.add(5, note, b.say("front.credit_left", "amount", euros(credit)))
	default:
		c.add(5, note, b.say("front.nothing_due"))
	}
	if licence, _ := b.licence(); licence.amount.Sign() > 0 {
		c.add(4, fine, b.say("front.tv_licence", "amount", euros(licence.amount)))
	}
	return c
}

func (b *bill) consumptionCard() *card {
	label, quantity, note := b.consumptionInBrief()
	c, bold, _ := highlight(rightHalf, &b.tint, b.heading.Colour, label, b.roughEnergy(quantity))
	estimated := decimal.Zero
	for i := range b.doc.Inputs.Months {
		if m := &b.doc.Inputs.Months[i]; m.Billed == nil && b.doc.Cancels == "" {
			estimated = estimated.Add(m.EstimatedPart())
		}
	}
	if estimated.IsZero() {
		c.add(0, bold, note)
		return c
	}
	if estimated.LessThan(quantity) {
		note = b.say("front.partly_estimated")
	}
	c.add(0, bold, note)
	c.add(2, b.body, b.say("front.estimated", "quantity", b.roughEnergy(estimated)))
	return c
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

func (b *bill) supplyCard(x, width float64) *card {
	year, span := b.yearlyConsumption()
	if year.value == "" && b.doc.Inputs.BonusUntil == 0 {
		return nil
	}
	c := b.titledCard(x, width, "front.supply")
	b.field(c, year.key, joinGiven(" ", year.value, span))
	b.field(c, "front.bonus_expiry", italian.Day(b.doc.Inputs.BonusUntil))
	return c
}

func (b *bill) offerCard(x, width float64) *card {
	c := b.titledCard(x, width, "front.offer")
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

func (b *bill) arrearsCard(x, width float64) *card {
	if b.doc.Inputs.Arrears == nil {
		return nil
	}
	unpaid := b.doc.StillUnpaid()
	if len(unpaid) == 0 {
		c := b.titledCard(x, width, "arrears.title")
		c.add(5, b.body, b.say("arrears.none"))
		return c
	}
	c := b.warningCard(x, width, "arrears.title")
	c.add(5, b.strong, b.say("arrears.total", "amount", euros(sumUnpaid(unpaid))))
	c.add(2, b.quiet, b.say("arrears.note")+" "+b.say("arrears.see"))
	return c
}

func (b *bill) debitCard(x, width float64) *card {
	if !b.terms.DirectDebit || b.doc.Cancels != "" {
		return nil
	}
	c := b.titledCard(x, width, "pay.debit_title")
	switch day := italian.Day(b.doc.DueDate.BankDay()); {
	case b.doc.Inputs.DebitSuspended:
		c.add(5, b.strong, b.say("pay.debit_suspended"))
	case b.doc.ToPay.Sign() <= 0:
		c.add(5, b.body, b.say("pay.no_debit"))
	case b.hasTimeBarred():
		c.add(5, b.body, b.say("pay.debit_less_barred", "date", day))
	default:
		c.add(5, b.body, b.say("pay.direct_debit", "date", day))
	}
	if iban := b.terms.IBAN; len(iban) > 4 {
		c.add(2, b.quiet, b.say("pay.account", "digits", iban[len(iban)-4:]))
	}
	return c
}

func (b *bill) faultsCard(x, width float64) *card {
	c := b.titledCard(x, width, "faults."+string(b.doc.Commodity))
	if number := b.terms.FaultNumber; number != "" {
		pen := b.large
		pen.Size = 18
		c.add(3, pen, number)
		c.add(0, b.quiet, b.say("faults.note"))
	} else {
		c.add(5, b.body, b.say("faults.unknown"))
	}
	return c
}

func (b *bill) contactsCard(x, width float64) *card {
	s := &b.doc.Inputs.Supplier
	c := b.titledCard(x, width, "contacts.title")
	c.add(3, b.large, s.Phone)
	c.add(1, b.body, joinGiven(" · ", s.Email, s.Website))
	c.add(5, b.caption, b.say("contacts.complaints"))
	c.add(0, b.small, b.complaintsAddress())
	c.add(0, b.small, s.Complaints)
	return c
}

func (b *bill) complaintsAddress() string {
	s := &b.doc.Inputs.Supplier
	return s.Name + ", " + cmp.Or(s.ComplaintsAddress, s.Address+", "+townLine(s.Postcode, s.City, s.Province))
}

// supplierBox takes what fits at the foot of the page. All else that it would say is also further on in the bill.
func (b *bill) supplierBox() {
	room := min(supplierBoxHeight, bottomEdge-b.y-gutter)
	c := newCard(leftEdge, fullWidth, nil)
	c.inset = padding
	c.add(0, b.subheading, b.say("front.supplier_box", "supplier", b.doc.Inputs.Supplier.Name))
	heading := len(c.lines)
	fits := func(pen canvas.Pen, text string) bool {
		before := len(c.lines)
		if c.add(3, pen, text); c.height() > room {
			c.lines = c.lines[:before]
		}
		return len(c.lines) > before
	}
	b.whatToDo(func(pen canvas.Pen, text string) { fits(pen, text) })
	for b.notes = b.doc.Inputs.Supplier.Notes; len(b.notes) > 0 && fits(b.small, b.notes[0]); {
		b.notes = b.notes[1:]
	}
	if height := c.height(); len(c.lines) > heading {
		b.y = bottomEdge - height - 1
		b.Frame(leftEdge, b.y, fullWidth, height, 2*hairline, b.soft)
		b.cards(c)
	}
}
