package distributed

import (
	"context"
	"encoding/json"

	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/files/docjson"
	"github.com/bolletta/bolletta/store"
)

// eachError is an error of the caller's own function, which trying again cannot mend.
type eachError struct{ error }

func (e eachError) Unwrap() error { return e.error }

// report takes the batches that are newly committed into the summary, in order.
func (c *commander) report(ctx context.Context, committed int) error {
	if c.reported >= committed {
		return nil
	}
	batches, err := c.w.Store.PlannedBatches(ctx, c.plan.Run, c.reported, committed)
	if err != nil {
		return err
	}
	if len(batches) != committed-c.reported {
		return store.ErrLockLost // another run has replaced the plan
	}
	for _, batch := range batches {
		var summary biller.Summary
		if err := json.Unmarshal(batch.Result, &summary); err != nil {
			return err
		}
		if err := c.tell(ctx, batch.Span); err != nil {
			return err
		}
		c.summary.Add(&summary)
		c.advance(len(batch.Contracts))
		c.reported++
	}
	return nil
}

// tell reads a batch's documents back for the caller, if it wants them.
func (c *commander) tell(ctx context.Context, span store.Span) error {
	if c.each == nil || span.Last <= c.told {
		return nil
	}
	return c.w.Store.Documents(ctx, store.Filter{After: max(c.told, span.First-1), Through: span.Last}, func(page []store.Record) error {
		for i := range page {
			doc := store.Sealed{SHA256: page[i].SHA256, Seq: page[i].Seq}
			var err error
			if doc.File, err = page[i].File(); err == nil {
				doc.Document, err = docjson.Decode(doc.File)
			}
			if err == nil {
				err = c.each(&doc)
			}
			if err != nil {
				return eachError{err}
			}
			c.told = doc.Seq
		}
		return nil
	})
}
