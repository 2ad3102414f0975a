package templates

import (
	"net/url"
	"strings"

	"github.com/bolletta/bolletta/internal/base/italian"
)

// The QR code beside the scontrino, and the blank margin that a reader needs around it.
const (
	codeSize   = 84.0
	codeMargin = 14.0
)

// scontrino fills the top of the page after the first: the point, the rows, the legend, and beside them the way to the detail.
func (b *bill) scontrino() error {
	b.section(b.say("scontrino.title"), 0)
	b.point()
	b.y += 6
	page := b.Pages()
	below, err := b.wayToDetail()
	b.receiptTable()
	b.accountNotes()
	b.paragraph(b.caption, b.say("legal.legend", "energy", b.ofService("energy."), "of_energy", b.ofService("of_energy.")))
	if b.width = fullWidth; b.Pages() == page {
		b.y = max(b.y, below)
	}
	return err
}

func (b *bill) point() {
	t, top, page := b.terms, b.y, b.Pages()
	const codeWidth, powerWidth = 100, 80
	address := newCard(leftEdge+padding, fullWidth-2*padding-codeWidth-powerWidth-2*gutter, nil)
	code := newCard(address.x+address.width+gutter, codeWidth, nil)
	power := newCard(code.x+code.width+gutter, powerWidth, nil)
	b.field(address, "front.address", t.Address+", "+townLine(t.Postcode, t.City, t.Province))
	b.field(code, "point."+string(b.doc.Commodity), b.doc.Point)
	if t.PowerKW != nil {
		b.field(power, "technical.power", italian.Number(*t.PowerKW)+" kW")
	}
	b.y += 6
	b.cards(address, code, power)
	if b.y += 6; page == b.Pages() {
		b.Panel(leftEdge, top, fullWidth, b.y-top, b.paper)
	}
}

func (b *bill) detailsURL() string {
	return strings.ReplaceAll(b.doc.Inputs.Supplier.DetailsURL, "{number}", url.PathEscape(b.doc.Number))
}

// wayToDetail takes a column on the right for the QR code and its address, if there is one, and returns where that ends.
func (b *bill) wayToDetail() (below float64, err error) {
	address := b.detailsURL()
	if address == "" {
		return 0, nil
	}
	code, err := b.codes.Of(address)
	if err != nil {
		return 0, err
	}
	c := newCard(rightEdge-codeSize, codeSize, nil)
	c.add(0, b.smallBold, b.say("detail.title"))
	c.add(1, b.caption, b.say("scontrino.qr"))
	pen := b.caption
	pen.Colour = b.heading.Colour
	// An address reads better broken after its slashes than anywhere.
	for line := ""; address != ""; address = address[len(line):] {
		if line, _ = pen.Cut(address, c.width); line != address && strings.Contains(line[1:], "/") {
			line = line[:strings.LastIndex(line, "/")+1]
		}
		c.add(0, pen, line)
	}
	b.need(codeSize + 2*codeMargin + c.height())
	top, page := b.y, b.Pages()
	b.QRCode(c.x, top+codeMargin-2, codeSize, code)
	b.y += codeSize + 2*codeMargin - 4
	if b.cards(c); page == b.Pages() {
		below, b.y, b.width = b.y, top, fullWidth-codeSize-codeMargin
	}
	return below, nil
}

func (b *bill) receiptTable() {
	price, amount := b.figures("column.mean_price", 96), b.figures("column.amount", 70)
	quotas := b.table(b.words("column.item", 0), b.figures("column.quantity", 84), price, amount)
	parts := billTable{b, []tableColumn{{width: b.width - cellInset - price.width - amount.width}, price, amount}}
	onBrand := b.large
	onBrand.Colour = b.onBrand
	looks := [...]rowLook{
		addend:   {pen: b.strong, space: 2, ruled: true},
		ofWhich:  {pen: b.quiet, space: 0.3, indent: 10},
		subtotal: {pen: b.subheading, space: 3.5, fill: &b.tint},
		payable:  {pen: onBrand, space: 5, fill: &b.brand},
		reminder: {pen: b.strong, space: 3},
	}
	plain, last := b.amountList(), addend
	for _, row := range b.receipt() {
		if (last == ofWhich && row.role != ofWhich) || (last == subtotal && row.role == ofWhich) {
			b.y += 2
		}
		switch look := looks[row.role]; {
		case row.quantity != "":
			quotas.add(look, row.label, row.quantity, row.price, euros(row.amount))
		case row.price != "":
			parts.add(look, row.label, row.price, euros(row.amount))
		default:
			plain.add(look, row.label, euros(row.amount))
		}
		last = row.role
	}
}
