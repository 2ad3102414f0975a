// Package recovery brings a restored database up to what lies in the documents' place: the documents that it lacks,
// and the journal of all else. It issues nothing, and changes no document's file.
package recovery

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"

	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

const command = "recover"

// Options are the flags of a recovery.
type Options struct {
	DryRun bool
	// Import goes on to import the missing files of which the workspace has kept a copy.
	Import bool
	// AllImported is the operator's word that the imports of which there is no journal are in again.
	AllImported bool
}

// recovery is one on its way, inside one transaction.
type recovery struct {
	w      *workspace.Workspace
	report *Report
	ahead  []archive.Filed // the documents still to take in
	head   store.Head
	run    int64 // its own, once it is recorded
	// journalled says that the place has the journal, so that documents after its end are those of a run that did not end.
	journalled bool
	advance    func(documents int)
}

// Recover takes in all that the database lacks, or nothing. With nothing to take in, it says what is still missing.
func Recover(ctx context.Context, w *workspace.Workspace, o Options) (*Report, error) {
	report := &Report{DryRun: o.DryRun}
	transaction := w.Store.AllOrNothing
	if o.DryRun {
		transaction = w.Store.Rehearse
	}
	err := w.Locked(ctx, command, func() error {
		// A place that is not ours is refused as it is for any command.
		if _, err := w.CheckPlace(ctx); err != nil && !errors.Is(err, workspace.ErrBehind) {
			return err
		}
		err := transaction(ctx, func(s *store.Store) error {
			inside := *w
			inside.Store = s
			return (&recovery{w: &inside, report: report}).all(ctx, o)
		})
		if err != nil {
			return fmt.Errorf("nothing was recovered: %w", err)
		}
		if o.DryRun {
			return nil
		}
		// This draws a PDF only where there is none, and notes the hash of each.
		if _, err := biller.FinishFiles(ctx, w); err != nil {
			return err
		}
		if err := w.RewriteJournal(ctx); err != nil {
			return err
		}
		return w.WriteJournal(ctx)
	})
	if err != nil || !o.Import || o.DryRun {
		return report, err
	}
	return report, report.importCopies(ctx, w)
}

func (r *recovery) all(ctx context.Context, o Options) (err error) {
	s := r.w.Store
	if r.head, err = s.Head(ctx); err != nil {
		return err
	}
	var from archive.Place
	if r.head.Seq > 0 {
		from = archive.Place{Month: r.head.Date.Month(), Serial: r.head.Serial}
	}
	if r.ahead, err = archive.After(ctx, r.w.Archive, from); err != nil {
		return err
	}
	advance, end := r.w.Progress("documents", len(r.ahead))
	defer end()
	r.advance = advance
	if err := r.replayJournal(ctx); err != nil {
		return err
	}
	if err := r.takeUnjournalled(ctx, s, r.head.Seq+int64(len(r.ahead))); err != nil {
		return err
	}
	r.report.Head = hex.EncodeToString(r.head.Chain)
	changed := r.report.Documents+r.report.Entries > 0
	if !changed && !o.AllImported {
		return r.report.findMissing(ctx, r.w, false)
	}
	if err := r.start(ctx, s, o); err != nil {
		return err
	}
	if changed {
		err = s.Replayed(ctx)
	}
	if err == nil && o.AllImported {
		err = s.SetUnknownImports(ctx, false)
	}
	if err == nil {
		err = r.report.findMissing(ctx, r.w, true)
	}
	if err != nil {
		return err
	}
	outcome := store.Done
	if r.report.NeedsAttention() {
		outcome = store.Attention
	}
	return s.EndRun(ctx, r.run, outcome, r.report.totals(), r.w.Now())
}

// start records the recovery itself, unless that is done.
func (r *recovery) start(ctx context.Context, s *store.Store, o Options) (err error) {
	record := store.Run{Command: command, User: r.w.User}
	if o.AllImported {
		record.Arguments = "--all-imported"
	}
	if r.run == 0 {
		r.run, err = s.StartRun(ctx, record, r.w.Now())
	}
	return err
}

// findMissing lists the missing imports and counts the contracts that need them. It may store their holds.
func (r *Report) findMissing(ctx context.Context, w *workspace.Workspace, hold bool) error {
	imports, err := w.Store.MissingImports(ctx)
	r.Missing, r.UnknownImports, r.Held = []Missing{}, false, 0
	for _, m := range imports {
		if m.ID == store.UnknownImports {
			r.UnknownImports = true
		} else {
			r.Missing = append(r.Missing, Missing{m, w.CopyOf(&store.ImportRecord{ID: m.ID, Name: m.Name, SHA256: m.SHA256})})
		}
	}
	if err != nil || len(imports) == 0 {
		return err
	}
	return w.Store.Batches(ctx, store.Scope{}, biller.BatchSize, func(contracts []string) error {
		needing, err := w.Store.Needing(ctx, contracts)
		if r.Held += len(needing); err != nil || !hold || len(needing) == 0 {
			return err
		}
		accounts, err := w.Store.AccountsToBill(ctx, contracts)
		if err != nil {
			return err
		}
		batch := &store.Batch{}
		for i, contract := range contracts {
			if id, needs := needing[contract]; needs {
				batch.SetHold(contract, biller.MissingHold(&accounts[i], id))
			}
		}
		return w.Store.Commit(ctx, batch)
	})
}

func (r *Report) importCopies(ctx context.Context, w *workspace.Workspace) (err error) {
	var paths []string
	for _, m := range r.Missing {
		if m.Copy != "" {
			paths = append(paths, w.Path(m.Copy))
		}
	}
	if len(paths) == 0 {
		return nil
	}
	if r.Import, err = intake.Command(ctx, w, paths, intake.Options{}); err != nil {
		return err
	}
	before := len(r.Missing)
	err = r.findMissing(ctx, w, false)
	r.Imported = before - len(r.Missing)
	return err
}
