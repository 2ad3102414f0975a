package recovery

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit"
	"github.com/bolletta/bolletta/internal/base/panics"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/files/docjson"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

// takeUnjournalled takes in documents that no entry tells of, until the database has so many. They are those
// of a run that was killed, or else from a time with no journal, of whose imports nothing is known either.
func (r *recovery) takeUnjournalled(ctx context.Context, s *store.Store, until int64) error {
	if until <= r.head.Seq {
		return nil
	}
	last, err := s.Runs(ctx, store.RunFilter{NoFiles: true, Limit: 1})
	if err != nil {
		return err
	}
	written, err := s.LastJournalFile(ctx)
	if err != nil {
		return err
	}
	var issue store.Issue
	killed := len(last) > 0 && last[0].Outcome == "" && r.journalled
	if killed {
		issue.Run = last[0].ID
	} else if err = r.start(ctx, s, Options{}); err != nil {
		return err
	}
	if !killed || written.Last == 0 {
		if err := s.SetUnknownImports(ctx, true); err != nil {
			return err
		}
	}
	issue.Run = cmp.Or(issue.Run, r.run)
	return r.take(ctx, s, until, issue)
}

// styleOfToday returns the style in which a reprint will draw documents whose own is not known.
func (r *recovery) styleOfToday(ctx context.Context, s *store.Store) (int64, error) {
	style, err := r.w.Style()
	if err != nil {
		return 0, err
	}
	body, err := json.Marshal(style)
	if err != nil {
		return 0, err
	}
	return s.SaveStyle(ctx, body)
}

// take checks and commits the next documents, until the database has so many.
func (r *recovery) take(ctx context.Context, s *store.Store, until int64, issue store.Issue) error {
	_, err := s.Style(ctx, issue.Style)
	if errors.Is(err, store.ErrNotFound) {
		issue.Style, err = r.styleOfToday(ctx, s)
	}
	if err != nil {
		return err
	}
	for r.head.Seq < until {
		if len(r.ahead) == 0 {
			return fmt.Errorf("%d documents were issued, and the files end with the first %d: bring back the others from a copy of the documents", until, r.head.Seq)
		}
		filed := r.ahead[:min(biller.BatchSize, len(r.ahead), int(until-r.head.Seq))]
		docs := make([]*billing.Document, len(filed))
		var group errgroup.Group
		group.SetLimit(4 * runtime.GOMAXPROCS(0)) // reads from a bucket mostly wait
		for i := range filed {
			group.Go(func() (err error) {
				defer panics.Rescue(&err)
				if docs[i], err = r.read(ctx, filed[i]); err != nil {
					err = fmt.Errorf("%s: %w\nBring back the file that was issued from a copy of the documents; if none was issued, move it away", r.w.Archive.Locate(filed[i].Name(".json")), err)
				}
				return err
			})
		}
		err := group.Wait()
		for len(docs) > 0 && err == nil {
			n := oneCommit(docs)
			err = r.commit(ctx, s, docs[:n], issue)
			docs, r.ahead = docs[n:], r.ahead[n:]
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// read returns a document whose file is, byte for byte, what its own inputs give.
func (r *recovery) read(ctx context.Context, filed archive.Filed) (*billing.Document, error) {
	file, err := r.w.Archive.Read(ctx, filed.Name(".json"))
	if err != nil {
		return nil, err
	}
	doc, err := audit.Decode(file)
	if err != nil {
		return nil, err
	}
	if doc.Number != filed.Number || doc.Date.Month() != filed.Month {
		return nil, fmt.Errorf("it holds %s of %s", doc.Number, doc.Date)
	}
	again, err := billing.Recompute(doc)
	if err != nil {
		return nil, fmt.Errorf("it cannot be computed again: %w", err)
	}
	if text, err := docjson.Encode(again); err != nil || !bytes.Equal(text, file) {
		if changes := audit.ChangedFields(file, audit.AsJSON(again)); len(changes) > 0 {
			return nil, fmt.Errorf("it does not follow from its inputs: %s", audit.Mismatch(changes))
		}
		return nil, errors.New("it has been laid out or encoded anew, which would change the chain")
	}
	return again, billing.CheckRegisters(again)
}

// oneCommit returns how many of the documents can go together: those of one day, with each contract's side by side.
func oneCommit(docs []*billing.Document) int {
	for n := 1; n < len(docs); n++ {
		own := func(d *billing.Document) bool { return d.Contract == docs[n].Contract }
		if docs[n].Date != docs[0].Date || (!own(docs[n-1]) && slices.ContainsFunc(docs[:n], own)) {
			return n
		}
	}
	return len(docs)
}

// commit takes in the first of the documents ahead, as a run would have issued them.
func (r *recovery) commit(ctx context.Context, s *store.Store, docs []*billing.Document, issue store.Issue) error {
	first := r.w.Settings.Numbering.First
	if issue.Chain != "" {
		first = r.ahead[0].Serial // the chain vouches for it, and the setting may have changed
	}
	batch := &store.Batch{Run: issue.Run, Style: issue.Style, FirstSerial: r.head.NextSerial(docs[0].Date, first)}
	contracts := make([]string, len(docs))
	for i, doc := range docs {
		if contracts[i] = doc.Contract; r.ahead[i].Serial != batch.FirstSerial+i {
			return fmt.Errorf("%s is there, and %s should come next: bring back the files between from a copy of the documents, or see docs/reference/recovery.md#a-gap",
				doc.Number, r.w.Settings.Numbering.Number(doc.Date.Year(), batch.FirstSerial+i))
		}
	}
	ledgers, err := s.Ledgers(ctx, contracts)
	if err != nil {
		return err
	}
	for from, to := 0, 0; from < len(docs); from = to {
		before := ledgers[contracts[from]]
		for ledger := before; to < len(docs) && contracts[to] == contracts[from]; to++ {
			if changes := audit.ChangedValues(&docs[to].Inputs.Position, &ledger.Position); len(changes) > 0 {
				return fmt.Errorf("%s does not begin where the last document of contract %s ended: %s", docs[to].Number, contracts[to], audit.Mismatch(changes))
			}
			ledger, _ = ledger.After(docs[to])
		}
		if err := batch.Add(before, docs[from:to]); err != nil {
			return err
		}
	}
	if err := s.Commit(ctx, batch); err != nil {
		return err
	}
	r.report.Documents, r.report.First, r.report.Last = r.report.Documents+len(docs), cmp.Or(r.report.First, docs[0].Number), docs[len(docs)-1].Number
	r.advance(len(docs))
	r.head, err = s.Head(ctx)
	return err
}
