package console

import (
	"context"
	"crypto/rand"
	"errors"
	"net/http"
	"time"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/base/panics"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/internal/report/export"
	"github.com/bolletta/bolletta/internal/report/status"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// result is what a task came to, also if it failed part of the way.
type result struct {
	proposal
	Outcome  *outcome // of a form
	Import   *intake.Report
	Undone   *intake.UndoReport
	Released *billing.Release
	Summary  *biller.Summary
	Stopped  []string // why a run waits for approval
	Preview  *preview
	Verified *verify.Report
	Missing  *status.Missing
	Listed   listing

	WouldStop []string        // why a run, once confirmed, would wait for approval
	Sends     []store.Channel // those on which it would then hand over what waits

	Exported     *export.Report
	ExportedDay  *export.DayReport
	ExportedRows *int
	Download     string // what the file in the task's folder is called

	Sent        []outbox.Sent
	Resent      *resent
	Debits      *bank.Report
	Interrupted bool // an export of debits was, and its file waits to be put in place
	Requested   *bank.Outcome
	Files       []keptFile
	Elsewhere   []string // the files of an interrupted command, which were finished where it had put them
}

// work is the body of a task. Its workspace is its own, and records its user.
type work func(ctx context.Context, w *workspace.Workspace, r *result) error

// quickWork is how long a request waits for its task, so that quick ones show no progress page.
const quickWork = 700 * time.Millisecond

// start starts a task, and sends the browser to its page.
func (v *visit) start(t *task, f work) error {
	t.ID, t.User, t.Started = rand.Text(), v.session.User, v.w.Now().Format(time.RFC3339)
	c, readOnly := v.Console, !v.mayChange()
	err := v.tasks.start(t, func(ctx context.Context) error {
		err := c.do(ctx, t, readOnly, f)
		if err != nil {
			c.w.Log.Warn("work failed", "user", t.User, "work", t.Kind, "error", workspace.Impersonal(err))
		}
		return err
	})
	if errors.Is(err, errConfirmed) {
		return v.redirect(link("/task", "id", t.confirms.confirmed.Load().ID))
	} else if err != nil {
		t.removeFiles()
		return v.refuse(http.StatusServiceUnavailable, "Other work is still in progress. Try again when it has ended.")
	}
	v.note("work started", "work", t.Kind)
	select {
	case <-t.ended:
	case <-time.After(quickWork):
	}
	return v.redirect(link("/task", "id", t.ID))
}

// do opens the workspace afresh, so that the work has the settings as they are now, and an auditor's cannot write.
func (c *Console) do(ctx context.Context, t *task, readOnly bool, f work) (err error) {
	defer panics.Rescue(&err)
	w, err := workspace.Open(ctx, c.w.Dir, store.Options{ReadOnly: readOnly})
	if err != nil {
		return err
	}
	defer w.Close()
	if w.Settings.Database != c.w.Settings.Database || w.Settings.Documents != c.w.Settings.Documents {
		return errors.New("the settings now name another database or archive: start `bolletta serve` again")
	}
	w.User, w.Now, w.Log, w.Progress = t.User+" (console)", c.w.Now, c.w.Log, t.progress
	return f(ctx, w, &t.result)
}

func (v *visit) ownTask() (*task, error) {
	for _, t := range v.tasks.of(v.session.User) {
		if t.ID == v.value("id") {
			return t, nil
		}
	}
	return nil, v.refuse(http.StatusNotFound, "This result is no longer kept. What it changed is under Activity.")
}

func (v *visit) task() error {
	t, err := v.ownTask()
	if err != nil {
		return err
	}
	if !t.Ended() {
		v.out.Header().Set("Refresh", "2")
		return v.render("progress", struct {
			Task        *task
			Done, Total int
		}{t, int(t.done.Load()), int(t.total.Load())})
	}
	if t.result.Outcome != nil {
		return v.outcomePage(t)
	}
	data := struct {
		result
		Task    *task
		Error   error
		Changed bool
		Stale   bool
		Rows    paged[rebillRow]
		Listing paged[listed]
	}{result: t.result, Task: t, Error: t.err, Changed: errors.Is(t.err, biller.ErrChanged), Stale: errors.Is(t.err, errStale)}
	if data.Listing = pageFrom(t.result.Listed.Rows, v.value("after")); t.result.Preview != nil {
		data.Rows = pageFrom(t.result.Preview.rows, v.value("after"))
	}
	return v.render("result", data)
}
