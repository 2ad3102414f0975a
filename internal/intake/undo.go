package intake

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// UndoReport is what an undo came to.
type UndoReport struct {
	DryRun bool   `json:"dry_run,omitempty"`
	Import int64  `json:"id"`
	File   string `json:"file,omitempty"`
	Kind   string `json:"kind,omitempty"`
	Rows   int    `json:"rows"`

	Replaced         int  `json:"rows_replaced_since,omitempty"` // by later imports, and so as they were
	RemovedContracts int  `json:"contracts_removed,omitempty"`
	Accounts         int  `json:"accounts_changed,omitempty"` // by its payments
	StopsTracking    bool `json:"stops_tracking,omitempty"`   // no payment is left

	// BilledMonths counts the months, over all contracts, that stand billed and now come out otherwise, or cannot be computed.
	BilledMonths int          `json:"billed_months_changed"`
	BilledRange  civil.Months `json:"billed_range,omitzero"`
	// RebillRange spans those of them that no run corrects by itself.
	RebillRange civil.Months `json:"rebill_range,omitzero"`
	// Contracts has the first of the contracts touched, by id. MoreContracts counts the others.
	Contracts     []Touched `json:"touched,omitempty"`
	MoreContracts int       `json:"more_touched,omitempty"`
}

// Touched is the billed months of one contract that an undo bears on.
type Touched struct {
	Contract string        `json:"contract"`
	Months   []civil.Month `json:"months"`
	// Rebill has those of them that wait for a rebill. The contract's next document corrects the others.
	Rebill []civil.Month `json:"rebill,omitempty"`
	// Lacking says why they cannot be computed again, if they cannot.
	Lacking string `json:"lacking,omitempty"`
}

// NeedsAttention is false: the report has told the person who asked.
func (r *UndoReport) NeedsAttention() bool { return false }

// ForRecord returns the report without what may quote personal data.
func (r *UndoReport) ForRecord() any {
	totals := *r
	totals.File, totals.Contracts, totals.MoreContracts = "", nil, 0
	return totals
}

// Undo withdraws an import as a recorded command of its own. The error may be a *store.UndoRefused.
func Undo(ctx context.Context, w *workspace.Workspace, id int64, reason string, dryRun bool) (*UndoReport, error) {
	report := &UndoReport{DryRun: dryRun, Import: id}
	if strings.TrimSpace(reason) == "" {
		return report, errors.New("a reason is needed: it is recorded for the auditor")
	}
	work := func(w *workspace.Workspace) error {
		return w.Recorded(ctx, store.Run{Command: "undo", Arguments: strconv.FormatInt(id, 10), Reason: reason}, report, func(run int64) error {
			return report.undo(ctx, w, &store.Undo{Import: id, Run: run, Reason: reason})
		})
	}
	if dryRun {
		return report, w.DryRun(ctx, "undo --dry-run", work)
	}
	return report, work(w)
}

func undoAndKeep(ctx context.Context, w *workspace.Workspace, u *store.Undo, dryRun bool) error {
	if u.PaymentsFrom = w.Settings.PaymentsFrom; !dryRun {
		u.Keep = func() error {
			return (&Original{ID: u.ID, File: u.File.Name, SHA256: u.File.SHA256, Undoes: u.Import, Reason: u.Reason}).keep(w, input.File{})
		}
	}
	if err := w.Store.Undo(ctx, u, w.Now()); err != nil {
		return err
	}
	return w.Store.RememberSupplies(ctx)
}

func (r *UndoReport) undo(ctx context.Context, w *workspace.Workspace, u *store.Undo) error {
	was, err := w.Market(ctx)
	if err != nil {
		return err
	}
	if err := undoAndKeep(ctx, w, u, r.DryRun); err != nil {
		return err
	}
	r.File, r.Kind, r.Rows, r.Replaced, r.RemovedContracts, r.Accounts = u.File.Name, u.File.Kind, u.File.Rows, u.Replaced, u.Removed, u.Accounts
	is, err := w.Market(ctx)
	if err != nil {
		return err
	}
	r.StopsTracking = was.Policy().KnowsPayments() && !is.Policy().KnowsPayments()
	err = eachRebilled(ctx, w, was, is, []*store.Set{&u.Billed}, r.add)
	r.trim()
	return err
}

// add notes what a rebill of one contract would come to.
func (r *UndoReport) add(known *billing.Account, within civil.Months, result *billing.Result) {
	t := Touched{Contract: known.Contract[0].Contract}
	for _, doc := range result.Documents {
		t.Rebill = append(t.Rebill, awaitingRebill(doc)...)
		for i := range doc.Inputs.Months {
			if m := &doc.Inputs.Months[i]; m.Billed != nil || m.Kept != nil {
				t.Months = append(t.Months, m.Month)
			}
		}
	}
	if hold := result.Hold; hold != nil {
		t.Lacking = hold.Message
		for i := range known.Ledger.Months {
			if month := known.Ledger.Months[i].Month; month >= hold.Month && within.Contains(month) {
				t.Months = append(t.Months, month)
			}
		}
	}
	if t.Months = slices.Compact(slices.Sorted(slices.Values(append(t.Months, t.Rebill...)))); len(t.Months) == 0 {
		return
	}
	r.BilledMonths += len(t.Months)
	r.BilledRange = r.BilledRange.With(t.Months[0]).With(t.Months[len(t.Months)-1])
	for _, month := range t.Rebill {
		r.RebillRange = r.RebillRange.With(month)
	}
	if r.Contracts = append(r.Contracts, t); len(r.Contracts) > 2*input.MaxProblems {
		r.trim()
	}
}

func (r *UndoReport) trim() {
	slices.SortFunc(r.Contracts, func(a, b Touched) int { return cmp.Compare(a.Contract, b.Contract) })
	kept := min(len(r.Contracts), input.MaxProblems)
	r.Contracts, r.MoreContracts = r.Contracts[:kept], r.MoreContracts+len(r.Contracts)-kept
}

// Print writes the report for a person.
func (r *UndoReport) Print(w io.Writer) {
	did := "Undid"
	if r.DryRun {
		did = "Dry run: nothing was changed. This would undo"
	}
	fmt.Fprintf(w, "%s import %d, %s: %s, %s.\n", did, r.Import, text.Safe(r.File), r.Kind, text.Count(r.Rows, "row"))
	for _, line := range []struct {
		count        int
		noun, format string
	}{
		{r.Replaced, "row", "Later imports have replaced %s of it, and their values still count.\n"},
		{r.RemovedContracts, "contract", "That removes %s, never billed.\n"},
		{r.Accounts, "contract", "That changes what was paid on %s, whose next bill corrects any interest.\n"},
	} {
		if line.count > 0 {
			fmt.Fprintf(w, line.format, text.Count(line.count, line.noun))
		}
	}
	if r.StopsTracking {
		fmt.Fprintln(w, "No payment is left, so every document counts as paid again.")
	}
	if r.BilledMonths == 0 {
		fmt.Fprintln(w, "It touches no billed month.")
		return
	}
	fmt.Fprintf(w, "\nIt touches %s. What is issued stays as it is.\n", text.Count(r.BilledMonths, "billed month"))
	table := text.NewTable(w, "CONTRACT", "MONTHS", "WHAT FOLLOWS")
	shown := r.Contracts[:min(shownDifferences, len(r.Contracts))]
	for i := range shown {
		table.Row(shown[i].Contract, strings.Trim(fmt.Sprint(shown[i].Months), "[]"), shown[i].follows())
	}
	table.End()
	if more := len(r.Contracts) - len(shown) + r.MoreContracts; more > 0 {
		fmt.Fprintf(w, "and %s: --json lists up to %d\n", text.Count(more, "more contract"), input.MaxProblems)
	}
	if r.RebillRange.From != 0 {
		fmt.Fprintf(w, "\nTo see the differences:\n  bolletta rebill --period %s --reason \"...\" --dry-run\n", r.RebillRange)
	}
}

func (t *Touched) follows() string {
	switch {
	case t.Lacking != "":
		return "warning: cannot be computed again, since " + t.Lacking
	case len(t.Rebill) > 0:
		return "needs a rebill"
	}
	return "the next document corrects it by itself: import the right rows first, if there are any"
}
