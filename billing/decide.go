package billing

import (
	"fmt"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// mostPlanParts is ten years of monthly parts. More is a mistyped amount.
const mostPlanParts = 120

// Decide checks an operator's decision against the contract's account, and returns it complete: with its place among
// the postings and, for a plan of so many parts, with the amount and the days on which they fall due.
func Decide(market *Market, known Account, d account.Decision, parts int) (account.Decision, error) {
	id, earlier := known.Contract[0].Contract, known.decisions()
	d.Ordinal, d.After = len(earlier)+1, known.Ledger.Position.Previous
	switch {
	case len(earlier) > 0 && d.Date < earlier[len(earlier)-1].Date:
		return d, fmt.Errorf("%s is before %s, the date of the last decision on contract %s: they are dated in order", d.Date, earlier[len(earlier)-1].Date, id)
	case known.IsVoid() && d.Kind != account.Adjustment:
		return d, fmt.Errorf("contract %s is void", id)
	case d.Kind == account.Plan:
		return plan(market, &known, d, parts)
	case d.Kind != account.Void && d.Amount.IsZero():
		return d, fmt.Errorf("an adjustment of %s changes nothing: give an amount, negative in the customer's favour", d.Amount)
	case d.Kind == account.Cuscinetto && known.Ledger.Position.Plan == nil:
		return d, fmt.Errorf("contract %s has no cuscinetto yet: correct its opening_balance, or adjust what it owes", id)
	case d.Kind == account.Cuscinetto && d.Invoice != "":
		return d, fmt.Errorf("the cuscinetto belongs to no one document: leave out %s, or adjust what is owed on it", d.Invoice)
	}
	return d, nil
}

func plan(market *Market, known *Account, d account.Decision, parts int) (account.Decision, error) {
	if parts < 1 || parts > mostPlanParts {
		return d, fmt.Errorf("a plan has from 1 to %d instalments, not %d", mostPlanParts, parts)
	}
	whole := *known
	whole.Postings = nil // a checkpoint forgets the documents that are paid, and their other numbers
	book, err := market.Reckon(&whole, d.Date)
	if err != nil {
		return d, err
	}
	for _, item := range book.Named(d.Invoice) {
		d.Amount = d.Amount.Plus(item.Open())
	}
	if d.Amount.Decimal().Shift(2).LessThan(dec.Int(parts)) {
		if d.Amount.IsZero() && !market.Policy().KnowsPayments() {
			return d, fmt.Errorf("nothing is open on %s: every document counts as paid until payments are imported, or payments_from is set", d.Invoice)
		}
		return d, fmt.Errorf("%s EUR is open on %s, which cannot be split into %d", d.Amount, d.Invoice, parts)
	}
	// The contract's due dates go on from that of its last invoice, or of its last document if it has had none.
	last := known.Ledger.Position.Previous
	if month := known.Ledger.Month(known.Ledger.Last()); month != nil {
		last = month.Documents[0]
	}
	doc, err := known.Issued(last)
	for err == nil && doc.Replaces != "" { // a reissue does not move them
		doc, err = known.Issued(doc.Replaces)
	}
	if err != nil {
		return d, err
	}
	every := market.billEvery(known.Contract.In(d.Date.Month()))
	for months := 0; len(d.Due) < parts; months += every {
		if due := doc.DueDate.AddMonths(months); due > d.Date {
			d.Due = append(d.Due, due)
		}
	}
	return d, nil
}
