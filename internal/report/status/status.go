// Package status says how a workspace stands on a day. It counts in the database and rates no contract.
package status

import (
	"context"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/outbox/channels"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// How many days ahead a status warns.
const (
	DeadlineWarning = 10
	ExpiryWarning   = 30
)

// Status is how a workspace stands.
type Status struct {
	Date      civil.Day `json:"date"`
	Contracts int       `json:"contracts"`
	Documents int64     `json:"documents"`

	LastRun *LastRun        `json:"last_run,omitempty"`
	Waiting *night.Prepared `json:"waiting_for_approval,omitempty"`
	// Unrecovered says why the database is not whole, or why that cannot be told.
	Unrecovered string `json:"unrecovered,omitempty"`
	// Unwritten counts issued documents whose files may be missing.
	Unwritten int `json:"unwritten"`

	// Due counts the contracts that a run on the day would look at: due, held, or with new data.
	Due   int               `json:"due"`
	Held  int               `json:"held"`
	Holds []store.HoldCount `json:"holds,omitempty"`
	// Late contracts lack an invoice whose deadline has passed. Nearing ones have at most DeadlineWarning days left.
	Late    int `json:"late"`
	Nearing int `json:"nearing_deadline"`

	// Outbox has the channels that are in use.
	Outbox []outbox.Backlog `json:"outbox,omitempty"`

	// LeftOut are the extras that an earlier release imported, dated outside the supply, and that nothing has billed.
	LeftOut []billing.Extra `json:"extras_left_out,omitempty"`

	// Lacks is what the regulation asks of the next bills, and the workspace does not have.
	Lacks biller.Lacks `json:"bills_lack,omitempty"`
	// Unprinted are the settings and keys of the wording that no bill shows.
	Unprinted []string `json:"unprinted,omitempty"`

	// Expiries are the rates and indices that the contracts can need, those that run out first at the front.
	Expiries []Expiry `json:"expiries,omitempty"`
}

// LastRun is the newest run, with its totals.
type LastRun struct {
	store.Run
	Report *night.Report `json:"-"` // Summary, decoded
	Error  string        `json:"error,omitempty"`
}

// Of returns the workspace's status on the day.
func Of(ctx context.Context, w *workspace.Workspace, date civil.Day) (*Status, error) {
	s := &Status{Date: date}
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return s.countOverdue(ctx, w) })
	group.Go(func() (err error) {
		s.Expiries, err = expiries(ctx, w, date)
		return err
	})
	group.Go(func() (err error) {
		s.Outbox, err = outbox.Backlogs(ctx, w.Store, date, channels.Of(w.Settings))
		return err
	})
	group.Go(func() error { return s.countContracts(ctx, w.Store) })
	group.Go(func() error { return s.findLeftOut(ctx, w.Store) })
	group.Go(func() error { return s.findLacks(ctx, w) })
	group.Go(func() error { return s.readRuns(ctx, w) })
	group.Go(func() error {
		if err := w.CheckRecovered(ctx); err != nil {
			s.Unrecovered = strings.ReplaceAll(err.Error(), "\n", " ")
		}
		return nil
	})
	return s, group.Wait()
}

func (s *Status) countContracts(ctx context.Context, db *store.Store) (err error) {
	if s.Contracts, err = db.CountContracts(ctx, store.Scope{NotVoid: true}); err != nil {
		return err
	}
	if s.Due, err = db.CountContracts(ctx, store.Scope{Awake: s.Date, NotVoid: true}); err != nil {
		return err
	}
	s.Holds, err = db.HoldCounts(ctx)
	for _, h := range s.Holds {
		s.Held += h.Contracts
	}
	return err
}

func (s *Status) readRuns(ctx context.Context, w *workspace.Workspace) error {
	head, err := w.Store.Head(ctx)
	if err != nil {
		return err
	}
	s.Documents = head.Seq
	spans, err := w.Store.Unwritten(ctx)
	if err != nil {
		return err
	}
	for _, span := range spans {
		s.Unwritten += int(span.Last-span.First) + 1
	}
	if s.Waiting, err = night.Waiting(ctx, w); err != nil {
		return err
	}
	runs, err := w.Store.Runs(ctx, store.RunFilter{Command: night.Command, NoFiles: true, Limit: 1})
	if err != nil || len(runs) == 0 {
		return err
	}
	s.LastRun = &LastRun{Run: runs[0]}
	s.LastRun.Report, s.LastRun.Error, err = night.ReportOf(&runs[0])
	return err
}

// countOverdue errs on the early side: it takes every closing invoice to go by post, and
// a held contract to be billed monthly, since knowing better means reading each contract.
func (s *Status) countOverdue(ctx context.Context, w *workspace.Workspace) error {
	periodic := billing.Contract{{}}.Deadline(s.Date) - s.Date
	closing := billing.Contract{{End: s.Date}}.Deadline(s.Date) - s.Date
	estimate := civil.Day(w.Settings.EstimateAfterDays) // an invoice is due at most this long after its last day
	deadlineBy := func(day civil.Day) store.Cutoff {
		monthEnd := (day - periodic + 1).Month().First() - 1
		return store.Cutoff{MonthEnd: monthEnd, Wake: monthEnd + estimate, LastDay: day - closing}
	}
	late, soon := deadlineBy(s.Date-1), deadlineBy(s.Date+DeadlineWarning)
	passed, within, err := w.Store.Overdue(ctx, late, soon, max(soon.Wake, soon.LastDay+estimate))
	s.Late, s.Nearing = passed, within-passed
	return err
}
