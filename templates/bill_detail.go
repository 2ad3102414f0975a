package templates

import (
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/tariffs"
)

var detailGroups = []billing.Group{
	billing.Sales, billing.Network, billing.System, billing.Excise, billing.Bonus, billing.Other, billing.Deposit, billing.CMOR, billing.Service,
}

// detail lists every line under its group, and the time-barred ones apart.
func (b *bill) detail() {
	doc := b.doc
	if len(doc.Lines) == 0 {
		return
	}
	// A list that fits on one page is kept whole, so that its totals are never left alone on the last.
	room := 120 + 11.6*float64(len(doc.Lines))
	if room > bottomEdge-topEdge {
		room = 130
	}
	b.section(b.say("detail.title"), room)
	t := b.table(b.words("column.item", 0), b.words("column.quota", 42), b.words("column.month", 44), b.figures("column.quantity", 66),
		b.figures("column.price", 84), b.figures("column.vat", 26), b.figures("column.amount", 56))
	var net billing.Money
	for _, group := range detailGroups {
		key := "group." + string(group)
		if group == billing.Sales || group == billing.Network {
			key += "_" + string(doc.Commodity)
		}
		net = net.Plus(b.detailGroup(t, key, func(l *billing.Line) bool {
			return !l.TimeBarred && (l.Group == group || group == billing.Other && !slices.Contains(detailGroups, l.Group))
		}))
	}
	net = net.Plus(b.detailGroup(t, "barred.title", func(l *billing.Line) bool { return l.TimeBarred }))

	sums := b.amountList()
	sums.add(rowLook{pen: b.smallBold, space: 2, ruled: true, keep: 36}, b.say("detail.net"), euros(net))
	sums.row(b.say("taxes.vat"), euros(doc.Tax()))
	sums.add(rowLook{pen: b.subheading, space: 3, fill: &b.tint}, b.say("detail.total"), euros(doc.Total))
}

// detailGroup prints the lines that belong under a heading, and returns their sum.
func (b *bill) detailGroup(t billTable, key string, belongs func(*billing.Line) bool) (sum billing.Money) {
	found := false
	for i := range b.doc.Lines {
		if l := &b.doc.Lines[i]; belongs(l) {
			sum, found = sum.Plus(l.Amount), true
		}
	}
	if !found {
		return sum
	}
	t.columns[0].title = b.say("column.item")
	if b.need(44) {
		t.header()
	}
	b.amountList().total(b.say(key), euros(sum))
	t.columns[0].title = b.say("detail.continued", "heading", b.say(key))
	look := rowLook{pen: b.small, space: 0.5}
	for i := range b.doc.Lines {
		l := &b.doc.Lines[i]
		if !belongs(l) {
			continue
		}
		label, vat := lineLabel(l), l.VATNature
		look.pen = b.small
		if l.Reverses != "" && b.doc.Cancels == "" {
			label, look.pen = b.say("detail.reversal", "label", label, "number", l.Reverses), b.caption
		}
		if vat == "" {
			vat = percentage(l.VAT)
		}
		t.add(look, label, b.quotaOf(l), shortMonth(l.Month), b.quantityOf(l.Quantity, b.unitOf(l)),
			b.priceOf(l.UnitPrice, b.unitOf(l)), vat, euros(l.Amount))
		look.ruled = true
	}
	return sum
}

func (b *bill) quotaOf(l *billing.Line) string {
	switch {
	case l.Unit == string(tariffs.PerKvarh):
		return b.say("quota.reactive")
	case l.Part == billing.PartConsumption, l.Part == billing.PartFixed, l.Part == billing.PartPower:
		return b.say("quota." + string(l.Part))
	}
	return ""
}
