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
	postings, lastInstalment := make([]account.Document, len(originals)), -1
	for n, original := range originals {
		if postings[n] = original.Posting(); original.Instalment != nil {
			lastInstalment = n
		}
	}
	var notes []*Document
	ledger := known.Ledger
	for n, standing := range book.Void(postings) {
		in := cancelling(originals[n], &ledger, reason, request.Date, standing)
		in.Closed, in.Reissue.Void = true, true
		if n == lastInstalment {
			// What would be left of the cuscinetto is its opening balance and adjustments, which no document asked for.
			if left := ledger.Position.Plan.Balance.Minus(originals[n].Instalment.Buffer); !left.IsZero() {
				in.Cuscinetto = []CuscinettoMove{{Amount: left.Neg()}}
			}
		}
		note, err := issue(request.Number(n), &in, nil)
		if err != nil {
			return nil, err
		}
		ledger, _ = ledger.After(note)
		notes = append(notes, note)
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
