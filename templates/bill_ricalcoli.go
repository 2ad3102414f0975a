package templates

import (
	"cmp"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/italian"
)

func (b *bill) ricalcoli() {
	if len(b.doc.Recalculated) > 0 {
		b.box("ricalcoli.title", 60, b.ricalcoliTable)
	}
}

func (b *bill) ricalcoliTable() {
	t := b.table(b.words("consumption.period", 0),
		tableColumn{b.say("ricalcoli.billed_quantity", "unit", b.unit), 76, true},
		tableColumn{b.say("ricalcoli.quantity", "unit", b.unit), 76, true},
		b.figures("ricalcoli.billed_amount", 76), b.figures("ricalcoli.amount", 76), b.figures("column.difference", 76))
	var billed, now billing.Money
	for _, r := range b.doc.Recalculated {
		t.row(italian.Month(r.Month), italian.Number(r.BilledQuantity), italian.Number(r.Quantity),
			euros(r.BilledAmount), euros(r.Amount), euros(r.Amount.Minus(r.BilledAmount)))
		billed, now = billed.Plus(r.BilledAmount), now.Plus(r.Amount)
	}
	t.total(b.say("ricalcoli.total"), "", "", euros(billed), euros(now), euros(now.Minus(billed)))
	b.reasonsOfRicalcoli()
	b.paragraph(b.quiet, b.say("ricalcoli.note"))
	if added := now.Minus(billed).Minus(b.sums.ricalcoli); !added.IsZero() {
		b.paragraph(b.quiet, b.say("ricalcoli.services", "amount", euros(added)))
	}
	if len(b.doc.Corrects) > 0 {
		var names []string
		for _, link := range b.doc.Corrects {
			names = append(names, b.say("ricalcoli.document", "number", link.Number, "date", italian.Day(link.Date)))
		}
		b.paragraph(b.quiet, b.say("ricalcoli.corrects", "documents", strings.Join(names, ", ")))
	}
}

// reasonsOfRicalcoli gives each reason once, with its months.
func (b *bill) reasonsOfRicalcoli() {
	var reasons []string
	months := map[string]string{}
	for i := range b.doc.Recalculated {
		r := &b.doc.Recalculated[i]
		reason := b.reasonOf(r)
		if months[reason] == "" {
			reasons = append(reasons, reason)
		}
		months[reason] = joinGiven(", ", months[reason], italian.Month(r.Month))
	}
	for _, reason := range reasons {
		b.paragraph(b.small, b.say("ricalcoli.reason", "months", months[reason], "reason", reason))
	}
}

// reasonOf chooses among the regulation's reasons. A document that did not freeze what its readings replaced names none of those.
func (b *bill) reasonOf(r *billing.Recalculation) string {
	var billed billing.Billed
	if at := slices.IndexFunc(b.doc.Inputs.Months, func(m billing.MonthInputs) bool { return m.Month == r.Month && m.Billed != nil }); at >= 0 {
		billed = *b.doc.Inputs.Months[at].Billed
	}
	operator := b.operatorsReason(r)
	switch wrong := billed.Wrong; {
	case wrong != nil && wrong.Kind == billing.Self:
		return withNature(b.say("ricalcolo.wrong_self_reading", "date", italian.Day(wrong.Date)), operator)
	case wrong != nil:
		return withNature(b.say("ricalcolo.wrong_reading"), operator)
	case billed.Quality == billing.Estimated:
		return withNature(b.say("ricalcolo.estimate"), operator)
	case billed.Quality != "":
		return withNature(b.say("ricalcolo.reconstruction"), operator)
	case r.Cause == billing.ByRebill:
		return b.say("ricalcolo.other", "reason", cmp.Or(operator, b.say("cause.rebill")))
	}
	return withNature(b.say("ricalcolo.other", "reason", b.say("cause."+string(r.Cause))), operator)
}

// operatorsReason leaves out that of a reissue, which is not why the month was recalculated.
func (b *bill) operatorsReason(r *billing.Recalculation) string {
	if b.doc.Inputs.Reissue != nil {
		return r.Reason
	}
	return cmp.Or(r.Reason, b.doc.Inputs.Reason)
}
