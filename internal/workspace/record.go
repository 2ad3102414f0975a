package workspace

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/store"
)

// Locked calls f while no other command may change the workspace.
func (w *Workspace) Locked(ctx context.Context, command string, f func() error) error {
	if w.alone {
		return f()
	}
	host, _ := os.Hostname() // it only informs whoever has to wait
	holder := fmt.Sprintf("`%s` of %s (pid %d on %s, since %s)", command, w.User, os.Getpid(), host, w.Now().In(civil.Rome).Format(time.DateTime))
	unlock, err := w.Store.Lock(ctx, holder, w.Settings.LockWait, func(heldBy string) {
		w.Log.Info("waiting for the lock", "held_by", heldBy, "at_most", w.Settings.LockWait)
	})
	if err != nil {
		return err
	}
	defer unlock() //nolint:errcheck // the process's end frees it anyway
	if w.Store.OnNetwork() {
		w.Log.Warn("the SQLite database lies on a network file system, where its locks can fail and corrupt it: put it on a local disk, or move to PostgreSQL")
	}
	return f()
}

// Alone gives f a workspace whose commands share one lock, so that nothing comes between a rehearsal and the real thing.
func (w *Workspace) Alone(ctx context.Context, command string, f func(*Workspace) error) error {
	return w.Locked(ctx, command, func() error {
		holder := *w
		holder.alone = true
		return f(&holder)
	})
}

// Report is what a recorded command came to. It is stored as JSON.
type Report interface {
	// NeedsAttention reports whether a person should look.
	NeedsAttention() bool
}

// Recorded takes the lock and calls f, recording who ran the command, when, and
// how it ended. F fills in the report, which may be nil, and gets the run's id.
// It refuses a database that is behind its documents, and ends by writing the journal.
func (w *Workspace) Recorded(ctx context.Context, run store.Run, report Report, f func(run int64) error) error {
	return w.Locked(ctx, run.Command, func() error {
		if err := w.enterPlace(ctx); err != nil {
			return err
		}
		run.User = w.User
		id, err := w.Store.StartRun(ctx, run, w.Now())
		if err != nil {
			return err
		}
		err = f(id)
		outcome, summary := store.Done, forRecord(report)
		if err != nil {
			outcome, summary = store.Failed, Failure{Impersonal(err), summary}
		} else if report != nil && report.NeedsAttention() {
			outcome = store.Attention
		}
		ending := context.WithoutCancel(ctx)
		return errors.Join(err, w.Store.EndRun(ending, id, outcome, summary, w.Now()), w.endJournal(ending))
	})
}

// Failure is the stored summary of a run that failed.
type Failure struct {
	Error string `json:"error"`
	SoFar any    `json:"so_far,omitempty"`
}
