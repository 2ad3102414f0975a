package templates

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/tariffs"
	"github.com/bolletta/bolletta/templates/internal/canvas"
)

// bill is one document being printed, from the top of each page down.
type bill struct {
	*canvas.Canvas
	*theme
	wording
	logo  *canvas.Image
	codes *canvas.QRCodes

	doc   *billing.Document
	terms *billing.Terms
	offer *tariffs.Offer
	unit  string // kWh or Smc

	// A cancelling credit note mirrors its original, so these two are then the original's.
	used           []billing.Consumption
	recalculations []billing.Recalculation

	sums receiptSums

	y      float64  // where the next thing goes
	width  float64  // of tables and paragraphs
	boxTop float64  // of the box that is being filled, on this page; zero outside one
	notes  []string // the supplier's, that the first page has had no room for
}

func (p *Printer) newBill(doc *billing.Document) (*bill, error) {
	if len(doc.Inputs.Contract) == 0 || doc.OfferTerms() == nil {
		return nil, fmt.Errorf("document %s cannot be printed: its inputs lack the contract or the offer %q", doc.Number, doc.Offer)
	}
	b := &bill{
		Canvas: canvas.New(), theme: &p.theme, wording: p.wording, logo: p.logo, codes: &p.codes, width: fullWidth,
		doc: doc, terms: doc.Terms(), offer: doc.OfferTerms(), unit: string(doc.Commodity.Unit()),
		used: doc.Consumption, recalculations: doc.Recalculated,
	}
	if original := doc.Inputs.Reissue; original != nil && original.Cancel {
		b.used, b.recalculations = original.Consumption, original.Recalculated
	}
	b.sums = b.receiptSums()
	return b, nil
}

func (b *bill) newPage() {
	boxed := b.boxTop != 0
	if boxed {
		b.closeBox()
	}
	b.AddPage()
	supplier, name := b.doc.Inputs.Supplier.Name, b.documentName()
	pen := b.quiet.Fit(name, halfWidth)
	b.Text(leftEdge, 36, b.subheading.Fit(supplier, fullWidth-gutter-pen.Width(name)), supplier)
	b.TextRight(rightEdge, 36, pen, name)
	b.Rect(leftEdge, 43, fullWidth, 1, b.brand)
	if b.y = topEdge; boxed {
		b.boxTop = topEdge - 4
	}
}

// need turns the page unless that much room is left, and reports whether it did.
func (b *bill) need(height float64) bool {
	if b.y+height <= bottomEdge || b.y == topEdge {
		return false
	}
	b.newPage()
	return true
}

// skip leaves a gap, except at the top of a page.
func (b *bill) skip(height float64) {
	if b.y != topEdge {
		b.y += height
	}
}

// section begins a part of the bill, on a page with room for that much of it.
func (b *bill) section(title string, room float64) { b.headline(b.heading, title, 14, room) }

// subsection heads a table or a chart within a box.
func (b *bill) subsection(title string, room float64) { b.headline(b.smallBold, title, 6, room) }

func (b *bill) headline(pen canvas.Pen, title string, gap, room float64) {
	height := pen.Size * 1.4
	b.need(gap + height + room)
	b.skip(gap)
	b.Text(leftEdge+b.inset(), b.y+pen.Size*0.8, pen.Fit(title, fullWidth-2*b.inset()), title)
	b.y += height
}

// paragraph writes text across the page.
func (b *bill) paragraph(pen canvas.Pen, text string) {
	if text != "" {
		b.skip(3)
	}
	for text != "" {
		var line string
		line, text = pen.Cut(text, b.width-2*b.inset())
		b.need(pen.Size * leading)
		b.Text(leftEdge+b.inset(), b.y+pen.Size, pen, line)
		b.y += pen.Size * leading
	}
}

// box frames what content draws, under a title, beginning on a page with room for that much of it.
func (b *bill) box(key string, room float64, content func()) {
	const gap, band = 7, 15
	b.need(gap + band + room)
	b.skip(gap)
	title, pen := b.say(key), b.subheading
	pen.Size = 9
	b.Rect(leftEdge, b.y, fullWidth, band, b.tint)
	b.Text(leftEdge+cellInset, b.y+10.6, pen.Fit(title, fullWidth-2*cellInset), title)
	b.boxTop, b.y = b.y, b.y+band+1
	content()
	b.closeBox()
}

func (b *bill) closeBox() {
	b.y += 3
	b.Frame(leftEdge, b.boxTop, fullWidth, b.y-b.boxTop, hairline, b.rule)
	b.boxTop = 0
}

// inset keeps text off a box's frame.
func (b *bill) inset() float64 {
	if b.boxTop != 0 {
		return cellInset
	}
	return 0
}

// ofService returns the text that the key has for the document's commodity.
func (b *bill) ofService(key string) string { return b.say(key + string(b.doc.Commodity)) }

func (b *bill) footers() {
	s, pages := &b.doc.Inputs.Supplier, b.Pages()
	issuer := b.say("footer.supplier", "name", s.Name, "address", s.Address+", "+townLine(s.Postcode, s.City, s.Province),
		"vat_number", s.VATNumber)
	pen := b.caption.Fit(issuer, fullWidth-70)
	for page := 1; page <= pages; page++ {
		b.TurnTo(page)
		b.Rect(leftEdge, bottomEdge+10, fullWidth, hairline, b.rule)
		b.Text(leftEdge, bottomEdge+22, pen, issuer)
		number := b.say("footer.page", "page", strconv.Itoa(page), "pages", strconv.Itoa(pages))
		b.TextRight(rightEdge, bottomEdge+22, b.caption.Fit(number, 64), number)
	}
}

func (b *bill) title() string {
	service := b.say("service." + string(b.doc.Commodity))
	if b.doc.Type == billing.CreditNote {
		return b.say("title.credit_note", "service", service)
	}
	if !concernsSupply(b.doc) && (len(b.doc.Corrects) == 0 || b.doc.Replaces != "") {
		return b.say("title.other")
	}
	return b.say("title."+string(b.doc.Kind), "service", service)
}

func (b *bill) documentName() string {
	return b.say("document."+string(b.doc.Type), "number", b.doc.Number, "date", italian.Day(b.doc.Date))
}

func (b *bill) period() string { return b.days(b.doc.From, b.doc.To, b.doc.Period) }

// days names a span, or the month if none of its days was supplied.
func (b *bill) days(from, to civil.Day, month civil.Month) string {
	if from == 0 || to == 0 {
		return italian.Month(month)
	}
	return b.say("period", "from", italian.Day(from), "to", italian.Day(to))
}

// recalculated reports whether the month is a ricalcolo.
func (b *bill) recalculated(month civil.Month) bool {
	return slices.ContainsFunc(b.recalculations, func(r billing.Recalculation) bool { return r.Month == month })
}

// inRicalcolo reports whether the line is part of a ricalcolo. Interest, indemnities and a deposit's return belong to no month's cost.
func (b *bill) inRicalcolo(l *billing.Line) bool {
	return l.Part != billing.PartInterest && l.Part != billing.PartIndemnity && l.Part != billing.PartDeposit && b.recalculated(l.Month)
}

// billedQuantity returns the consumption of the months that are billed for the first time.
func (b *bill) billedQuantity() decimal.Decimal {
	sum := decimal.Zero
	for _, c := range b.used {
		if !b.recalculated(c.Month) {
			sum = sum.Add(c.Quantity)
		}
	}
	if b.doc.Cancels != "" {
		return sum.Neg()
	}
	return sum
}

func (b *bill) energy(quantity decimal.Decimal) string {
	return italian.Number(quantity) + " " + b.unit
}

// roughEnergy is for summaries, where 31,714772 Smc would only be in the way.
func (b *bill) roughEnergy(quantity decimal.Decimal) string { return b.energy(quantity.Round(2)) }

// partMonth stands for the unit "month" where a monthly price has been cut to the days supplied.
const partMonth = "part_month"

func (b *bill) unitOf(l *billing.Line) string {
	for i := range b.doc.Inputs.Months {
		m := &b.doc.Inputs.Months[i]
		if l.Unit == "month" && l.Part == billing.PartFixed && l.Group != billing.Excise && m.Month == l.Month && m.Supplied() && !wholeMonth(m) && !b.chargedWhole(l) {
			return partMonth
		}
	}
	return l.Unit
}

// chargedWhole reports whether the line is of a monthly charge that a part month pays in full.
func (b *bill) chargedWhole(l *billing.Line) bool {
	return slices.ContainsFunc(b.offerIn(l.Month).Charges, func(c tariffs.Charge) bool { return c.Whole && c.Code == l.Code })
}

func wholeMonth(m *billing.MonthInputs) bool { return int(m.To-m.From)+1 == m.Month.Days() }

// unitName returns a line's unit in Italian, for a quantity of one or for any other.
func (b *bill) unitName(unit string, one bool) string {
	switch unit {
	case "month", partMonth, "day", "year", "each", "kW-year":
		if one {
			return b.say("unit." + unit)
		}
		return b.say("units." + unit)
	case string(tariffs.PerKvarh):
		return "kVARh"
	}
	return unit
}

func (b *bill) quantityOf(quantity decimal.Decimal, unit string) string {
	number := italian.Number(quantity)
	return number + " " + b.unitName(unit, number == "1" || number == "-1")
}

func (b *bill) priceOf(price decimal.Decimal, unit string) string {
	return italian.AtLeast(price, 2) + " €/" + b.unitName(unit, true)
}

func euros(m billing.Money) string { return italian.Fixed(m.Decimal(), 2) + " €" }

func unsigned(m billing.Money) billing.Money {
	if m.Sign() < 0 {
		return m.Neg()
	}
	return m
}

func townLine(postcode, city, province string) string {
	return postcode + " " + city + " (" + province + ")"
}

// joinGiven joins the texts that are not empty.
func joinGiven(separator string, texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(s string) bool { return s == "" }), separator)
}
