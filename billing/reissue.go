package billing

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// IssueAgain returns a credit note that negates a document's stored amounts, and
// the same lines again, made out to the customer as the contract now has them.
// Of the request it takes Date and Number.
func IssueAgain(market *Market, known Account, original *Document, reason string, request Request) ([]*Document, error) {
	now := known.Contract.In(request.Date.Month())
	switch {
	case known.IsVoid():
		return nil, fmt.Errorf("contract %s is void, and all its documents are cancelled", original.Contract)
	case original.Cancels != "":
		return nil, fmt.Errorf("%s is the credit note that cancelled %s: reissue the document that followed it", original.Number, original.Cancels)
	case slices.Contains(known.Ledger.Cancelled, original.Number):
		return nil, fmt.Errorf("%s has been cancelled and issued again already: reissue the document that replaced it", original.Number)
	case now.Commodity() != original.Commodity:
		return nil, fmt.Errorf("%s bills %s, and the contract's point is now for %s: its lines cannot be issued again for that point", original.Number, original.Commodity, now.Commodity())
	}
	book, err := market.Reckon(&known, request.Date)
	if err != nil {
		return nil, err
	}
	split, err := known.splitPaymentAgain(original, now)
	if err != nil {
		return nil, err
	}
	pair := func(forNote, forReplacement account.Standing) ([]*Document, error) {
		in := cancelling(original, &known.Ledger, reason, request.Date, forNote)
		note, err := issue(request.Number(0), &in, nil)
		if err != nil {
			return nil, err
		}
		ledger, _ := known.Ledger.After(note)
		stored := *in.Reissue
		stored.Cancel, stored.Terms = false, original.Terms().madeOutAs(now)
		in.Kind, in.Position, in.Reissue, in.Supplier = original.Kind, ledger.Position, &stored, market.Supplier.on(request.Date, stored.Terms)
		in.Account, in.SplitPayment = &forReplacement, split
		in.DebitSuspended = known.DebitSuspended(request.Date)
		again, err := issue(request.Number(1), &in, nil)
		return []*Document{note, again}, err
	}

	// A first try shows what the replacement asks.
	docs, err := pair(account.Standing{}, account.Standing{})
	if err != nil {
		return nil, err
	}
	return pair(book.Reissue(market.Policy(), original.Number, original.Asks(), docs[1].Asks()))
}

// cancelling returns the inputs of the credit note that negates a document.
func cancelling(original *Document, ledger *Ledger, reason string, date civil.Day, standing account.Standing) Inputs {
	in := original.Inputs
	in.Kind, in.Date, in.Reason, in.Closed, in.Position = Correction, date, reason, ledger.Closed, ledger.Position
	in.Account, in.Unchanged, in.Arrears, in.Cuscinetto = &standing, nil, nil, nil
	in.Reissue = &Reissue{
		Cancel: true, Terms: original.Terms(),
		Original: Link{original.Number, original.Date}, Period: original.Period, From: original.From, To: original.To,
		Corrects: original.Corrects, Consumption: original.Consumption, Recalculated: original.Recalculated,
		Lines: original.Lines, VAT: original.VAT, TVLicence: original.TVLicence, Instalment: original.Instalment,
	}
	return in
}

// madeOutAs returns the row with the other's customer and point. What prices depend on stays, as the lines do.
func (t *Terms) madeOutAs(now *Terms) *Terms {
	row := *t
	row.Customer, row.Name, row.TaxCode, row.VATNumber = now.Customer, now.Name, now.TaxCode, now.VATNumber
	row.Address, row.Postcode, row.City, row.Province = now.Address, now.Postcode, now.City, now.Province
	row.BillingAddress, row.BillingPostcode = now.BillingAddress, now.BillingPostcode
	row.BillingCity, row.BillingProvince = now.BillingCity, now.BillingProvince
	row.Email, row.SDICode, row.PEC, row.IBAN, row.FaultNumber = now.Email, now.SDICode, now.PEC, now.IBAN, now.FaultNumber
	row.Country, row.BillingCountry, row.CIG, row.CUP = now.Country, now.BillingCountry, now.CIG, now.CUP
	row.Point, row.SplitPayment = now.Point, now.SplitPayment
	return &row
}

// reissue fills the document from the stored figures. Nothing is recomputed, so a credit note cannot differ from its invoice by a cent.
func (d *Document) reissue() {
	stored := d.Inputs.Reissue
	d.Period, d.From, d.To, d.TVLicence = stored.Period, stored.From, stored.To, stored.TVLicence
	d.Consumption, d.Lines, d.VAT = slices.Clone(stored.Consumption), slices.Clone(stored.Lines), slices.Clone(stored.VAT)
	if stored.Cancel {
		d.Cancels, d.Corrects, d.TVLicence = stored.Original.Number, []Link{stored.Original}, d.TVLicence.Neg()
		d.Voids = stored.Void
		for i := range d.Consumption {
			d.Consumption[i].Quantity = decimal.Zero
		}
		for i := range d.Lines {
			line := d.Lines[i].negated()
			line.Reverses, line.ReversesLine, line.TimeBarred = d.Cancels, line.Line, false
			d.Lines[i] = line
		}
		for i := range d.VAT {
			d.VAT[i].Taxable, d.VAT[i].Tax = d.VAT[i].Taxable.Neg(), d.VAT[i].Tax.Neg()
		}
	} else {
		d.Replaces, d.Recalculated = stored.Original.Number, stored.Recalculated
		d.Corrects = append(slices.Clip(stored.Corrects), stored.Original)
	}
	d.addUp()
	if old := stored.Instalment; old != nil {
		rata := &Instalment{Amount: old.Amount, Basis: old.Basis, Planned: old.Planned, Plan: *d.Inputs.Position.Plan}
		if stored.Cancel {
			rata.Amount, rata.Planned = old.Amount.Neg(), decimal.Zero
		}
		// If the plan has ended, the pair must leave its balance at zero.
		rata.Settles = !stored.Cancel && rata.Plan.Settled
		rata.Plan.Settled = rata.Plan.Settled || stored.Void
		rata.move(d.Inputs.Cuscinetto)
		rata.setOwed(d)
		rata.post()
		d.Instalment = rata
	}
	d.setToPay()
}
