package accounts

import (
	"context"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Reissued is what an operator must know after a reissue.
type Reissued struct {
	AsksOtherwise  bool     // the new document asks another sum, and takes the original's place
	EndsPlan       bool     // which ends the original's payment plan
	RefusedBySDI   bool     // the SDI does not have the original, which the credit note cancels
	SplitOtherwise []string // the documents of the same months under another split payment
}

// AfterReissue takes the credit note and the new document.
func AfterReissue(ctx context.Context, w *workspace.Workspace, issued []store.Sealed) (r Reissued, err error) {
	note, again := issued[0].Document, issued[len(issued)-1].Document
	r.AsksOtherwise = !again.Asks().Equal(note.Asks().Neg())
	r.EndsPlan = r.AsksOtherwise && slices.ContainsFunc(note.Inputs.Account.Debts, func(d account.Debt) bool { return len(d.Plan) > 0 })
	refused, err := w.Store.CountParcels(ctx, store.Route{Channel: store.SDI}, store.ParcelFilter{Number: note.Cancels, State: store.Refused})
	if err != nil {
		return r, err
	}
	r.RefusedBySDI = refused > 0
	r.SplitOtherwise, err = splitOtherwise(ctx, w, again)
	return r, err
}

// splitOtherwise returns the documents that stand for the same months as this one, and differ from it in split payment.
func splitOtherwise(ctx context.Context, w *workspace.Workspace, doc *billing.Document) (numbers []string, err error) {
	taxed := map[civil.Month]bool{}
	for i := range doc.Lines {
		if l := &doc.Lines[i]; !l.VAT.IsZero() {
			taxed[l.Month] = true
		}
	}
	err = w.Store.EachDocument(ctx, store.Filter{Contracts: []string{doc.Contract}}, func(_ *store.Record, other *billing.Document) error {
		if other.Cancels != "" {
			numbers = slices.DeleteFunc(numbers, func(number string) bool { return number == other.Cancels })
		} else if other.SplitPayment != doc.SplitPayment && slices.ContainsFunc(other.Lines, func(l billing.Line) bool { return taxed[l.Month] && !l.VAT.IsZero() }) {
			numbers = append(numbers, other.Number)
		}
		return nil
	})
	return numbers, err
}
