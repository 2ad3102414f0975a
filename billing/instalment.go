package billing

import (
	"errors"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/billing/metering"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// rata works out the instalment of one document.
type rata struct {
	*Instalment
	doc    *Document
	in     *Inputs
	book   *book
	supply *metering.Supply
	months []*MonthInputs // billed for the first time
}

// addInstalment replaces what is asked by the rata fissa, if the contract has one or must still settle one.
func (d *Document) addInstalment(b *book) (err error) {
	in := &d.Inputs
	r := rata{Instalment: &Instalment{}, doc: d, in: in, book: b}
	for i := range in.Months {
		if in.Months[i].Billed == nil && d.Kind != Correction {
			r.months = append(r.months, &in.Months[i])
		}
	}
	before, offered := in.Position.Plan, d.OfferTerms().Instalments
	running := before != nil && !before.Settled
	if !running && len(in.Cuscinetto) == 0 && (!offered || (before == nil && len(r.months) == 0)) {
		return nil
	}
	if r.supply, err = in.Contract.supply(in.Profiles, &in.Rules); err != nil {
		return err
	}
	if before != nil {
		r.Plan = *before
	}
	if in.Outlook != nil && in.Outlook.Revision != nil {
		r.Plan.Revision = *in.Outlook.Revision
	}
	if r.Settles = in.Closed || !offered || r.lastUnderInstalments(); !running && offered && len(r.months) > 0 {
		err = r.start()
	}
	if err != nil {
		return err
	}
	r.Settles = r.Settles || r.Plan.Settled
	r.move(in.Cuscinetto)
	r.applyAgreed()
	r.charge()
	d.Instalment = r.Instalment
	if d.Kind != Periodic || r.Settles {
		return nil
	}
	return r.review()
}

func (r *rata) lastUnderInstalments() bool {
	return r.doc.Kind == Periodic && !r.in.offer(r.in.Contract.In(r.doc.Period+1).Offer).Instalments
}

// start opens a plan. The contract's own instalment and balance serve its first plan only.
func (r *rata) start() error {
	first, row := r.months[0], &r.in.Contract[0]
	annual := r.in.Rules.annual(r.in.Contract.In(first.Month))
	r.Plan = Plan{Basis: annual.Round(0), Annual: annual, Manual: r.Plan.Manual}
	r.setFor(r.in.Contract.In(first.Month).Offer)
	fresh := r.in.Position.Plan == nil
	if fresh && row.OpeningBalance != nil {
		r.Plan.Balance = Euro(*row.OpeningBalance)
	}
	switch manual := r.in.Outlook.Manual; {
	case r.Settles, manual != nil && manual.Ordinal > r.Plan.Manual:
		return nil
	case fresh && row.Instalment != nil:
		r.First = &Review{Reason: ReviewAgreed, Basis: r.Plan.Basis, Amount: Euro(*row.Instalment)}
	default:
		var err error
		if r.First, err = r.quoted(ReviewFirst, r.Plan.Basis, Money{}, first.Month, first); err != nil {
			return err
		}
	}
	r.Plan.Amount = r.First.Amount
	return nil
}

// manual returns the operator's instalment, if no invoice has taken it up yet.
func (r *rata) manual() *Review {
	manual := r.in.Outlook.Manual
	if manual == nil || manual.Ordinal <= r.Plan.Manual {
		return nil
	}
	r.Plan.Manual = manual.Ordinal
	r.setFor(r.doc.Offer)
	return &Review{Reason: ReviewManual, Note: manual.Reason, Basis: r.Plan.Basis, Amount: manual.Amount}
}

// applyAgreed takes up a manual instalment that needs no announcing: the customer has agreed to it, or has paid no other yet.
func (r *rata) applyAgreed() {
	if r.doc.Kind != Periodic || r.Settles || r.in.Outlook.Manual == nil {
		return
	}
	if before := r.in.Position.Plan; r.in.Outlook.Manual.Agreed || before == nil || before.Settled {
		if review := r.manual(); review != nil {
			r.First, r.Plan.Amount = review, review.Amount
		}
	}
}

func (r *rata) charge() {
	r.setOwed(r.doc)
	r.Basis = r.Plan.Basis
	for _, m := range r.months {
		days, whole := dec.Int(m.To-m.From+1), dec.Int(m.Month.Days())
		r.Amount = r.Amount.Plus(Euro(r.Plan.Amount.Decimal().Mul(days).DivRound(whole, 2)))
		r.Planned = r.Planned.Add(r.supply.Share(r.Basis, m.From, m.To))
	}
	if r.in.Collect {
		r.Amount = r.Owed
	}
	r.post()
}

// setOwed splits the document into what the instalment covers and what passes through it.
func (i *Instalment) setOwed(d *Document) {
	var passed []Line
	for _, line := range d.Lines {
		if line.passesThrough() {
			passed = append(passed, line)
		}
	}
	i.PassedThrough = payable(vatOf(passed), d.SplitPayment)
	i.Owed = payable(d.VAT, d.SplitPayment).Minus(i.PassedThrough)
}

// post moves the difference between what is asked and what is owed into the balance.
func (i *Instalment) post() {
	if i.Settles {
		i.Amount, i.Plan.Settled = i.Owed.Minus(i.Plan.Balance), true
	}
	i.Buffer = i.Amount.Minus(i.Owed)
	i.Balance = i.Plan.Balance.Plus(i.Buffer)
	i.Plan.Balance = i.Balance
}

// quoted sets an instalment from a year's quote, at the prices of the given month.
func (r *rata) quoted(reason ReviewReason, basis decimal.Decimal, balance Money, from civil.Month, prices *MonthInputs) (*Review, error) {
	terms := r.in.Contract.In(from)
	offer := r.in.offer(terms.Offer)
	if offer == nil {
		return nil, errLaterOffer
	}
	q := quoter{QuoteOptions: QuoteOptions{Instalment: true}, book: r.book, rules: &r.in.Rules, contract: r.in.Contract, profiles: r.in.Profiles, offer: offer, pricesOf: prices.Month, pcs: prices.PCS}
	quote, err := q.quote(basis, from)
	if held := (*Hold)(nil); errors.As(err, &held) {
		return nil, hold.For(held.Reason, "to set the instalment, %s", held.Message)
	} else if err != nil {
		return nil, err
	}
	year := quote.Total
	if terms.SplitPayment {
		year = year.Minus(quote.VAT)
	}
	amount := decimal.Max(decimal.Zero, year.Minus(balance).Decimal().DivRound(dec.Int(12), 2))
	return &Review{Reason: reason, Basis: basis, Quote: &year, Balance: balance, Amount: Euro(amount)}, nil
}

var errLaterOffer = errors.New("the offer of a later month is not among the inputs")
