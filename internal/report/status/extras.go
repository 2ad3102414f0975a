package status

import (
	"context"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/store"
)

// findLeftOut passes over an extra that was billed while its month was still supplied, and stands.
func (s *Status) findLeftOut(ctx context.Context, db *store.Store) error {
	extras, err := db.ExtrasLeftOut(ctx)
	if err != nil {
		return err
	}
	for i := range extras {
		billed, err := standsBilled(ctx, db, &extras[i])
		if err != nil {
			return err
		} else if !billed {
			s.LeftOut = append(s.LeftOut, extras[i])
		}
	}
	return nil
}

func standsBilled(ctx context.Context, db *store.Store, e *billing.Extra) (bool, error) {
	found, err := db.AccountsWithLedgers(ctx, []string{e.Contract})
	if err != nil {
		return false, err
	}
	entry := found[0].Ledger.Entry(e.From.Month())
	if entry == nil {
		return false, nil
	}
	docs := make([]*billing.Document, len(entry.Documents))
	for i, number := range entry.Documents {
		if docs[i], err = found[0].Issued(number); err != nil {
			return false, err
		}
	}
	return slices.ContainsFunc(billing.StandingLines(docs, entry.Month), func(l billing.BilledLine) bool {
		return l.Part == billing.PartExtra && l.Code == e.ID
	}), nil
}
