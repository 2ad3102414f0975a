package diff

import (
	"context"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/store"
)

// RebillAmounts are months as they stood and as they are computed now, before VAT.
type RebillAmounts struct {
	Billed     billing.Money `json:"billed"`
	Recomputed billing.Money `json:"recomputed"`
	Difference billing.Money `json:"difference"`
	Total      billing.Money `json:"total"` // the difference with its VAT
}

func (a *RebillAmounts) add(b RebillAmounts) {
	*a = RebillAmounts{a.Billed.Plus(b.Billed), a.Recomputed.Plus(b.Recomputed), a.Difference.Plus(b.Difference), a.Total.Plus(b.Total)}
}

// RebillRow is what a rebill changes on one contract.
type RebillRow struct {
	Contract string       `json:"contract"`
	Number   string       `json:"number"`
	Months   civil.Months `json:"months"`
	RebillAmounts
	Causes Causes `json:"causes"`
}

// Rebill adds up the corrections of a rebill or of its dry run. It keeps no rows, and its zero value is ready.
type Rebill struct {
	Contracts int
	RebillAmounts
	Causes Totals
}

// Add takes in a correction, and returns its row. The store has the documents that it corrects.
func (r *Rebill) Add(ctx context.Context, s *store.Store, doc *billing.Document) RebillRow {
	row := RebillRow{Contract: doc.Contract, Number: doc.Number, RebillAmounts: RebillAmounts{Total: doc.Total}}
	for _, month := range doc.Recalculated {
		row.Months = row.Months.With(month.Month)
		row.add(RebillAmounts{Billed: month.BilledAmount, Recomputed: month.Amount, Difference: month.Amount.Minus(month.BilledAmount)})
	}
	for _, tv := range doc.Inputs.TVLicence {
		row.Months = row.Months.With(tv.Month)
	}
	if len(doc.Inputs.TVLicence) > 0 {
		row.Causes = Causes{{Input: "TV licence " + doc.TVLicence.String()}}
	}
	diffs, err := Correction(doc, FetchFrom(ctx, s))
	if err != nil {
		// The correction may be issued already: a cause that cannot be named is no reason to stop the others.
		diffs, _ = Correction(doc, nil)
	}
	for i := range diffs {
		row.Causes = row.Causes.with(diffs[i].Causes...)
		r.Causes.Add(&diffs[i])
	}
	r.Contracts++
	r.add(row.RebillAmounts)
	return row
}

// FetchFrom returns a Fetch on the store.
func FetchFrom(ctx context.Context, s *store.Store) Fetch {
	return func(number string) (*billing.Document, error) {
		_, doc, err := s.Document(ctx, number)
		return doc, err
	}
}
