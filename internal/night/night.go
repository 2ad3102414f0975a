// Package night is the nightly job: import the inbox, then bill all that is due.
package night

import (
	"context"
	"io"

	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/importer"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Options say how to run a night.
type Options struct {
	biller.Job
	Engine biller.Engine // nil is this machine
	Each   biller.Each
}

// Report is what a night came to. It is the stored summary of a run.
type Report struct {
	Inbox importer.Report `json:"inbox,omitzero"`
	biller.Summary
}

// NeedsAttention reports whether a person should look.
func (r *Report) NeedsAttention() bool { return r.Inbox.NeedsAttention() || r.Summary.NeedsAttention() }

// Print writes the report for a person.
func (r *Report) Print(w io.Writer) {
	r.Inbox.Print(w, w)
	r.Summary.Print(w)
}

// Run runs one night.
func Run(ctx context.Context, w *workspace.Workspace, o Options) (*Report, error) {
	report := &Report{Inbox: importer.Report{DryRun: o.DryRun}}
	if err := biller.CheckDate(ctx, w, o.Date, o.DryRun); err != nil {
		return report, err
	}
	paths, err := inboxFiles(w)
	if err != nil {
		return report, err
	}
	work := func(w *workspace.Workspace) error {
		return w.Recorded(ctx, store.Run{Command: "run", Arguments: o.Arguments()}, report, func(run int64) error {
			if err := importer.Import(ctx, w, run, paths, importer.Options{}, &report.Inbox); err != nil {
				return err
			}
			if !o.DryRun {
				if err := clearInbox(w, paths); err != nil {
					return err
				}
			}
			return biller.Bill(ctx, w, run, o.Job, o.Engine, &report.Summary, o.Each)
		})
	}
	switch {
	case !o.DryRun:
		return report, work(w)
	case len(paths) == 0:
		return report, biller.Bill(ctx, w, 0, o.Job, nil, &report.Summary, o.Each)
	}
	// The real run would import the inbox first, so the dry one does too, and forgets it.
	return report, w.Locked(ctx, "run --dry-run", func() error { return w.Rehearse(ctx, work) })
}
