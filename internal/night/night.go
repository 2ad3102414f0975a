// Package night is the nightly job: import the inbox, bill all that is due, then send what waits.
package night

import (
	"context"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/panics"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/outbox/channels"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Command is the name under which nights and approvals are recorded.
const Command = "run"

// Options say how to run a night.
type Options struct {
	biller.Job
	Engine biller.Engine // nil is this machine
	Each   biller.Each
	// ByClock says that nobody gave the date, so that a wrong clock would date the documents.
	ByClock bool
	// CheckInbox, if set, is shown what the inbox came to, and may stop the run before it bills.
	CheckInbox func(*intake.Report) error
	// Warnings, if set, returns those of the workspace's status. The notify command is told of the new ones.
	Warnings func(context.Context, *workspace.Workspace, civil.Day) ([]string, error)
}

// night is one run on its way.
type night struct {
	Options
	w      *workspace.Workspace
	run    int64
	report *Report
}

// Run runs one night. The report is never nil: after an error it has what was done so far.
// Unless it is a dry run, it ends by logging, writing the metrics and notifying, as the settings ask.
func Run(ctx context.Context, w *workspace.Workspace, o Options) (*Report, error) {
	report := &Report{Inbox: intake.Report{DryRun: o.DryRun}}
	work := func(w *workspace.Workspace) error {
		n := &night{Options: o, w: w, report: report}
		return n.recorded(ctx, o.Arguments(), n.importAndBill)
	}
	err := biller.CheckDate(ctx, w, o.Date, o.DryRun)
	switch {
	case !o.DryRun:
		if err == nil {
			err = work(w)
		}
		o.announce(ctx, w, report, err)
	case err != nil:
	case InboxEmpty(w.Dir):
		err = biller.Bill(ctx, w, 0, o.Job, nil, &report.Summary, o.Each)
	default:
		// The real run would import the inbox first, so the dry one does too, and forgets it.
		err = w.DryRun(ctx, "run --dry-run", work)
	}
	if err == nil && o.DryRun {
		report.WouldStop, err = reasonsToStop(ctx, w, &report.Summary)
	}
	return report, err
}

func (n *night) recorded(ctx context.Context, arguments string, work func(context.Context) error) error {
	return n.w.Recorded(ctx, store.Run{Command: Command, Arguments: arguments}, n.report, func(run int64) (err error) {
		defer panics.Rescue(&err)
		n.run = run
		if err := work(ctx); err != nil || n.DryRun {
			return err
		}
		n.report.Sent = outbox.Send(ctx, n.w, run, n.Date, channels.Of(n.w.Settings))
		return ctx.Err()
	})
}

func (n *night) importAndBill(ctx context.Context) error {
	if err := n.checkClock(ctx); err != nil {
		return err
	}
	if err := n.importInbox(ctx); err != nil {
		return err
	}
	if n.CheckInbox != nil {
		if err := n.CheckInbox(&n.report.Inbox); err != nil {
			return err
		}
	}
	missing, err := n.w.Store.MissingImports(ctx)
	if n.report.Missing = len(missing); err != nil {
		return err
	}
	if s := n.w.Settings; !n.DryRun && (s.Approval || s.Brake.PricePercent != nil || s.Brake.HeldPercent != nil) {
		if stopped, err := n.stopForApproval(ctx); stopped || err != nil {
			return err
		}
	}
	return n.bill(ctx)
}

func (n *night) bill(ctx context.Context) error {
	err := biller.Bill(ctx, n.w, n.run, n.Job, n.Engine, &n.report.Summary, n.Each)
	if err != nil || n.DryRun {
		return err
	}
	// A narrower run that issued nothing leaves what was prepared as good as it was.
	if n.report.Documents == 0 && (n.Contract != "" || n.Through != 0) {
		return nil
	}
	return forgetPrepared(ctx, n.w)
}
