package accounts

import (
	"context"
	"slices"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Planned returns the posting that has a document's payment plan, or an empty one. After a reissue, that may be the original's.
func (b *Balance) Planned(number string) *Posting {
	if at := slices.IndexFunc(b.Postings, func(p Posting) bool { return p.Plan != nil && p.GoesBy(number) }); at >= 0 {
		return &b.Postings[at]
	}
	return &Posting{}
}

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
	r.SplitOtherwise, err = SplitOtherwise(ctx, w, again)
	return r, err
}
