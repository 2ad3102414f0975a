package billing

import (
	"cmp"
	"slices"

	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// issue computes a document from its inputs, and freezes in them the prices that it took from the book.
func issue(number string, inputs *Inputs, b *book) (*Document, error) {
	doc := &Document{Format: Format, Number: number, Inputs: *inputs, Consumption: []Consumption{}, Lines: []Line{}}
	in := &doc.Inputs
	doc.head()
	if in.Reissue != nil {
		doc.reissue()
		return doc, nil
	}
	doc.setPeriod()
	for i := range in.Months {
		if err := doc.addMonth(&in.Months[i], b); err != nil {
			return nil, err
		}
	}
	doc.addDeposit()
	doc.addInterest()
	doc.addLateness()
	for _, tv := range in.TVLicence {
		doc.TVLicence = doc.TVLicence.Plus(tv.Amount)
	}
	doc.VAT = vatOf(doc.Lines)
	doc.addUp()
	if err := doc.addInstalment(b); err != nil {
		return nil, err
	}
	doc.setToPay()
	b.freeze(in)
	return doc, nil
}

func (d *Document) head() {
	t := d.Terms()
	d.Kind, d.Date, d.Reason = d.Inputs.Kind, d.Inputs.Date, cmp.Or(d.Inputs.Reason, d.Inputs.deferredReasons(d.Inputs.carries))
	d.Contract, d.Point, d.Commodity, d.Offer, d.SplitPayment = t.Contract, t.Point, t.Commodity(), t.Offer, t.SplitPayment
	if split := d.Inputs.SplitPayment; split != nil {
		d.SplitPayment = *split
	}
	d.DueDate = d.Date + civil.Day(d.OfferTerms().PaymentDays)
	d.Customer = t.Addressee()
	_, lastDay := d.Inputs.Contract.days(d.Inputs.TermsOf)
	d.TermsExpire = d.Inputs.Contract.TermsExpire(d.OfferTerms(), lastDay, &d.Inputs.Rules)
}

// setPeriod takes an invoice's period from the months that it bills for the first time, and a correction's from all that it changes.
func (d *Document) setPeriod() {
	in := &d.Inputs
	d.Period = in.TermsOf
	d.From, d.To = in.Contract.days(in.TermsOf)
	first := true
	for i := range in.Months {
		if m := &in.Months[i]; m.Billed == nil || d.Kind == Correction {
			if first {
				d.From, first = cmp.Or(m.From, m.Month.First()), false
			}
			d.Period, d.To = m.Month, cmp.Or(m.To, m.Month.Last())
		}
	}
}

func (in *Inputs) rating(month *MonthInputs, b *book) *rating {
	return newRating(b, &in.Rules, in.Contract, in.offer(in.Contract.In(month.Month).Offer), month)
}

func (d *Document) addMonth(month *MonthInputs, b *book) error {
	lines, err := d.Inputs.rating(month, b).rate()
	if err != nil {
		return err
	}
	for i, used := range month.Quantities {
		d.Consumption = append(d.Consumption, Consumption{month.Month, quantity.ByBand(month.Quantities).Bands()[i], used, month.Quality})
	}
	if billed := month.Billed; billed != nil {
		r := Recalculation{Month: month.Month, Cause: billed.Cause, BilledQuantity: billed.Quantity, Quantity: month.Total(), Amount: sumOf(lines)}
		r.Reason = d.Inputs.deferredReasons(func(deferred *DeferredRebill) bool { return deferred.covers(month.Month) })
		lines = difference(billed.Lines, lines)
		r.BilledAmount = r.Amount.Minus(sumOf(lines))
		d.Recalculated = append(d.Recalculated, r)
		d.correct(billed.Documents)
	} else if kept := month.Kept; kept != nil {
		if lines = difference(kept.Lines, lines); len(lines) > 0 && lines[0].Reverses != "" {
			d.correct(kept.Documents)
		}
	}
	d.markTimeBarred(month, lines)
	if len(d.Lines) == 0 && lines != nil {
		d.Lines = lines
	} else {
		d.Lines = append(d.Lines, lines...)
	}
	return nil
}

func (d *Document) correct(earlier []Link) {
	for _, link := range earlier {
		if !slices.Contains(d.Corrects, link) {
			d.Corrects = append(d.Corrects, link)
		}
	}
}

// addUp numbers the lines and sets what follows from them and the VAT.
func (d *Document) addUp() {
	for i := range d.Lines {
		line := &d.Lines[i]
		if line.Line = i + 1; line.TimeBarred {
			d.TimeBarred = new(cmp.Or(d.TimeBarred, &Money{}).Plus(line.Amount))
		}
	}
	d.Type, d.Total = Invoice, payable(d.VAT, false)
	if d.Total.Sign() < 0 {
		d.Type = CreditNote
	}
}
