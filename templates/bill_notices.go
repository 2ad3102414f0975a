package templates

import (
	"slices"
	"strconv"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/italian"
)

func (b *bill) consumerBoxes() {
	b.box("consumer.title", 50, func() {
		b.paragraph(b.small, b.say("consumer.disputes"))
		b.paragraph(b.small, b.say("legal.consumers"))
	})
	b.box("tools.title", 40, func() {
		detail := b.say("tools.detail")
		if address := b.detailsURL(); address != "" {
			detail = joinGiven(" ", detail, b.say("tools.detail_online", "url", address))
		}
		b.paragraph(b.small, detail)
		b.paragraph(b.small, b.say("tools.glossary", "website", b.doc.Inputs.Supplier.Website))
	})
}

func (b *bill) otherInformation() {
	doc := b.doc
	if doc.Cancels == "" {
		b.fuelMix()
	}
	if doc.Reason != "" && !slices.ContainsFunc(doc.Recalculated, func(r billing.Recalculation) bool { return b.operatorsReason(&r) == doc.Reason }) {
		b.paragraph(b.small, b.say("notices.reason", "reason", doc.Reason))
	}
	if doc.Kind == billing.Closing && doc.Cancels == "" {
		b.paragraph(b.small, b.say("notices.closing"))
	}
	if late := doc.Late; late != nil && late.Credited {
		b.paragraph(b.small, b.say("notices.late", "deadline", italian.Day(late.Deadline), "days", b.quantityOf(dec.Int(late.Days), "day"),
			"amount", euros(unsigned(late.Indemnity))))
	}
	b.extrasNotices()
	for _, text := range slices.Concat(b.messages(true), b.notes) {
		b.paragraph(b.small, text)
	}
	if doc.Cancels == "" {
		b.paragraph(b.small, joinGiven(" ", b.say("other.updates"), b.say("legal.efficiency")))
	}
	b.paragraph(b.quiet, b.say("notices.copy"))
}

func (b *bill) fuelMix() {
	mixes := b.doc.Inputs.Supplier.FuelMix
	if len(mixes) == 0 {
		return
	}
	t := b.table(b.words("mix.title", 0), b.figures("mix.renewables", 52), b.figures("mix.coal", 48), b.figures("mix.lignite", 44),
		b.figures("mix.gas", 56), b.figures("mix.oil", 70), b.figures("mix.nuclear", 48), b.figures("mix.other", 48))
	for i := range mixes {
		cells := append(make([]string, 0, 8), b.say("mix."+string(mixes[i].Of), "year", strconv.Itoa(mixes[i].Year)))
		for _, share := range mixes[i].Shares() {
			cells = append(cells, italian.AtLeast(share, 2))
		}
		t.row(cells...)
	}
	b.paragraph(b.quiet, b.say("mix.impact"))
}

// messages returns the supplier's own, or the regulator's. A note that cancels a document does not repeat that one's.
func (b *bill) messages(own bool) (texts []string) {
	for _, m := range b.doc.Inputs.Supplier.Messages {
		if m.Own == own && b.doc.Cancels == "" {
			texts = append(texts, m.Text)
		}
	}
	return texts
}

func (b *bill) authorityMessages() {
	texts := b.messages(false)
	if len(texts) == 0 {
		return
	}
	b.box("authority.title", 40, func() {
		b.paragraph(b.smallBold, b.say("authority.greeting"))
		for _, text := range texts {
			b.paragraph(b.small, "• "+text)
		}
	})
}
