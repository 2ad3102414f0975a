package templates

import (
	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/italian"
)

// instalmentBox compares the rata fissa with the real cost, and announces what the next one will be.
func (b *bill) instalmentBox() {
	in := b.doc.Instalment
	if in == nil {
		return
	}
	b.box("instalment.title", 75, func() {
		b.cuscinetto(in)
		if b.doc.Cancels == "" {
			b.reviews(in)
			b.instalmentChart()
		}
	})
}

func (b *bill) cuscinetto(in *billing.Instalment) {
	t := b.table(b.words("column.item", 0), b.figures("instalment.planned", 88), b.figures("instalment.real", 92), b.figures("column.difference", 84))
	if used := b.billedQuantity(); b.doc.Cancels == "" && (!used.IsZero() || !in.Planned.IsZero()) {
		t.row(b.say("instalment.consumption"), b.roughEnergy(in.Planned), b.roughEnergy(used), b.energy(in.Planned.Round(2).Sub(used.Round(2))))
	}
	t.row(b.say("instalment.cost"), euros(in.Amount), euros(in.Owed), euros(in.Buffer))
	t.row(b.say("instalment.balance_before"), "", "", euros(in.Balance.Minus(in.Buffer).Minus(in.Moved)))
	for _, move := range b.doc.Inputs.Cuscinetto {
		label := joinGiven(": ", b.say("instalment.moved"), move.Reason)
		if move.Opening {
			label = b.say("instalment.moved_opening")
		}
		t.row(label, "", "", euros(move.Amount))
	}
	t.total(b.say("instalment.balance"), "", "", euros(in.Balance))
	b.paragraph(b.small, joinGiven(" ", b.balanceInWords(), b.partMonthInWords(), b.nextInWords()))
	b.paragraph(b.quiet, b.say("instalment.explanation"))
}

func (b *bill) reviews(in *billing.Instalment) {
	if in.First != nil {
		b.review("review.title_first", in.First, "review.now")
	}
	if in.Review != nil {
		b.review("review.title", in.Review, "review.next")
	}
	if in.Forecast != nil {
		b.review("review.title_forecast", in.Forecast, "review.forecast")
	}
	if in.ReviewWaits {
		b.paragraph(b.small, b.say("review.waits"))
	}
}

func (b *bill) balanceInWords() string {
	switch in := b.doc.Instalment; {
	case b.doc.Voids:
		return ""
	case in.Settles && b.doc.Cancels == "":
		return b.say("instalment.settled")
	case in.Balance.Sign() > 0:
		return b.say("instalment.in_credit", "amount", euros(in.Balance))
	case in.Balance.Sign() < 0:
		return b.say("instalment.in_debt", "amount", euros(in.Balance.Neg()))
	}
	return b.say("instalment.even")
}

func (b *bill) partMonthInWords() string {
	if doc := b.doc; doc.Kind == billing.Periodic && !doc.Instalment.Settles && doc.From.OfMonth() > 1 {
		return b.say("instalment.part_month")
	}
	return ""
}

func (b *bill) nextInWords() string {
	in := b.doc.Instalment
	if in.NextAmount == nil || in.Review != nil || b.doc.Cancels != "" {
		return ""
	}
	return b.say("instalment.next", "amount", euros(*in.NextAmount), "basis", b.energy(in.Basis))
}

// review gives an instalment with its reason and its arithmetic.
func (b *bill) review(titleKey string, r *billing.Review, amountKey string) {
	c := newCard(leftEdge+cellInset, fullWidth-2*cellInset, &b.paper)
	c.inset = cellInset
	c.add(0, b.smallBold, b.say(titleKey))
	c.add(1, b.subheading, b.say(amountKey, "amount", euros(r.Amount)))
	reason := "review.reason." + string(r.Reason)
	if r == b.doc.Instalment.Forecast {
		reason = "review.reason.forecast"
	}
	c.add(2, b.small, joinGiven(" ", b.say(reason), r.Note))
	if r.Quote != nil {
		key := "review.sum"
		switch r.Balance.Sign() {
		case 1:
			key = "review.sum_less_credit"
		case -1:
			key = "review.sum_plus_debt"
		}
		sum := b.say(key, "basis", b.energy(r.Basis), "quote", euros(*r.Quote), "balance", euros(unsigned(r.Balance)), "amount", euros(r.Amount))
		if r.Quote.Minus(r.Balance).Sign() < 0 {
			sum = b.say("review.sum_covered", "basis", b.energy(r.Basis), "quote", euros(*r.Quote), "balance", euros(r.Balance))
		}
		c.add(2, b.small, sum)
	}
	b.skip(5)
	b.cards(c)
}

func (b *bill) instalmentChart() {
	chart := monthChart{title: b.say("chart.instalments_title"), months: yearMonths, legend: [2]string{b.say("chart.instalment"), b.say("chart.cost")}, paired: true}
	for _, past := range b.doc.Inputs.History {
		amount, owed := past.Instalment, past.Owed
		if past.Month == b.doc.Period && b.doc.Kind != billing.Correction {
			amount, owed = &b.doc.Instalment.Amount, &b.doc.Instalment.Owed
		}
		if amount != nil && owed != nil {
			chart.bars = append(chart.bars,
				chartBar{month: past.Month, value: amount.Decimal(), label: italian.Fixed(amount.Decimal(), 0)},
				chartBar{month: past.Month, value: owed.Decimal(), label: italian.Fixed(owed.Decimal(), 0), second: true})
		}
	}
	if len(chart.bars) > 2 { // one month is in the table
		b.drawChart(chart)
	}
}
