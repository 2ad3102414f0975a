package billing

import (
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing/account"
)

// Void returns a credit note for each document that stands on a contract which was never supplied, the newest first.
// Each negates its document to the cent, and the last refunds what was paid. Of the request it takes Date and Number.
func Void(market *Market, known Account, reason string, request Request) ([]*Document, error) {
	if known.IsVoid() {
		return nil, fmt.Errorf("contract %s is void already", known.Contract[0].Contract)
	}
	originals, err := known.standingDocuments()
	if err != nil {
		return nil, err
	}
	book, err := market.Reckon(&known, request.Date)
	if err != nil {
		return nil, err
	}
	var notes []*Document
	ledger, carried, debts := known.Ledger, book.Credit(), book.Standing(market.Policy()).Debts
	for n, original := range originals {
		standing := account.Standing{Credit: carried, Carries: true}
		standing.Debts, debts = ownDebts(debts, original.Number)
		in := cancelling(original, &ledger, reason, request.Date, standing)
		in.Closed, in.Reissue.Void = true, true
		note, err := issue(request.Number(n), &in, nil)
		if err != nil {
			return nil, err
		}
		// A first try shows what would be left: the opening balance and adjustments, which no document asked for.
		later := originals[n+1:]
		if rata := note.Instalment; rata != nil && !rata.Balance.IsZero() && !slices.ContainsFunc(later, func(d *Document) bool { return d.Instalment != nil }) {
			in.Cuscinetto = []CuscinettoMove{{Amount: rata.Balance.Neg()}}
		}
		if len(later) == 0 {
			in.Account.Carries, in.Account.Shortfall = false, note.CreditLeft.Minus(book.Paid).Minus(book.Assumed)
		}
		if note, err = issue(request.Number(n), &in, nil); err != nil {
			return nil, err
		}
		ledger, _ = ledger.After(note)
		notes, carried = append(notes, note), note.CreditLeft
	}
	return notes, nil
}

// standingDocuments returns the contract's documents that charge or credit anything and are not cancelled, the newest first.
func (a *Account) standingDocuments() (docs []*Document, err error) {
	for number := a.Ledger.Position.Previous; number != ""; {
		doc, err := a.Issued(number)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(a.Ledger.Cancelled, number) && (len(doc.Lines) > 0 || !doc.Asks().IsZero()) {
			docs = append(docs, doc)
		}
		number = doc.Inputs.Position.Previous
	}
	return docs, nil
}
