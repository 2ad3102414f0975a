package accounts

import (
	"context"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// SplitOtherwise returns the documents that stand for the same months as this one, and differ from it in split payment.
func SplitOtherwise(ctx context.Context, w *workspace.Workspace, doc *billing.Document) (numbers []string, err error) {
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
