package night

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Prepared is a run that stopped before numbering, and waits for approval.
type Prepared struct {
	Run     int64          `json:"run"`
	Job     biller.Job     `json:"job"`
	Reasons []string       `json:"reasons"`
	Summary biller.Summary `json:"summary"` // its Digest is what Approve takes
	After   int64          `json:"after"`   // how many documents had been issued
}

const preparedState = "prepared run"

// ErrNotWaiting means that no run with the given digest waits for approval.
var ErrNotWaiting = errors.New("no run with that digest is waiting for approval (`bolletta status` shows the one that is, if any)")

// Waiting returns the run that waits for approval, or nil.
func Waiting(ctx context.Context, w *workspace.Workspace) (*Prepared, error) {
	text, err := w.Store.State(ctx, preparedState)
	if err != nil || text == "" {
		return nil, err
	}
	prepared := &Prepared{}
	return prepared, json.Unmarshal([]byte(text), prepared)
}

func forgetPrepared(ctx context.Context, w *workspace.Workspace) error {
	if prepared, err := Waiting(ctx, w); prepared == nil {
		return err
	}
	return w.Store.SetState(ctx, preparedState, "")
}

// stopForApproval computes the night without issuing it, and keeps it for approval if the settings call for that.
func (n *night) stopForApproval(ctx context.Context) (stopped bool, err error) {
	var summary biller.Summary
	job := n.Job
	job.DryRun, job.Preparing = true, true
	if err := biller.Bill(ctx, n.w, 0, job, nil, &summary, nil); err != nil {
		return false, err
	}
	reasons, err := reasonsToStop(ctx, n.w, &summary)
	if err != nil || len(reasons) == 0 {
		return false, err
	}
	// What is issued already needs no approval to get its files.
	if summary.Recovered, err = biller.FinishFiles(ctx, n.w); err != nil {
		return false, err
	}
	head, err := n.w.Store.Head(ctx)
	if err != nil {
		return false, err
	}
	text, err := json.Marshal(Prepared{Run: n.run, Job: n.Job, Reasons: reasons, Summary: summary.Totals(), After: head.Seq})
	if err != nil {
		return false, err
	}
	n.report.Summary, n.report.Stopped = summary, reasons
	return true, n.w.Store.SetState(ctx, preparedState, string(text))
}

// Approve issues exactly the prepared run with that digest, on its date and
// without importing the inbox. It refuses with ErrNotWaiting or biller.ErrChanged.
// If it is interrupted, the same call issues the rest. Engine and each may be nil.
func Approve(ctx context.Context, w *workspace.Workspace, digest string, engine biller.Engine, each biller.Each) (*Report, error) {
	n := &night{Options: Options{Engine: engine, Each: each}, w: w, report: &Report{}}
	digest = strings.ToLower(strings.TrimSpace(digest))
	waiting := func() (*Prepared, error) {
		prepared, err := Waiting(ctx, w)
		if err == nil && (prepared == nil || prepared.Summary.Digest != digest) {
			err = ErrNotWaiting
		}
		return prepared, err
	}
	// A mistyped digest is no failed night: it is neither recorded nor announced.
	prepared, err := waiting()
	if err != nil {
		return n.report, err
	}
	n.Job = prepared.Job
	err = n.recorded(ctx, n.Arguments()+" --approve "+digest, func(ctx context.Context) error {
		prepared, err := waiting() // again, now under the lock
		if err != nil {
			return err
		}
		if err := prepared.confirm(ctx, w); errors.Is(err, biller.ErrChanged) {
			return fmt.Errorf("%w: `bolletta run` prepares them again", err)
		} else if err != nil {
			return err
		}
		if err := biller.Bill(ctx, w, n.run, n.Job, engine, &n.report.Summary, each); err != nil {
			return err
		}
		return forgetPrepared(ctx, w)
	})
	n.announce(ctx, w, n.report, err)
	return n.report, err
}

// confirm checks that what was issued since the run was prepared, and what it would issue now, are together the prepared documents.
func (p *Prepared) confirm(ctx context.Context, w *workspace.Workspace) error {
	var whole biller.Summary
	err := w.Store.Documents(ctx, store.Filter{After: p.After}, func(page []store.Record) error {
		for i := range page {
			if page[i].Date != p.Job.Date {
				return biller.ErrChanged
			}
			whole.Add(&biller.Summary{Hashes: page[i].SHA256})
		}
		return nil
	})
	if err != nil {
		return err
	}
	job := p.Job
	job.DryRun = true
	err = biller.Bill(ctx, w, 0, job, nil, &biller.Summary{}, func(doc *store.Sealed) error {
		whole.Add(&biller.Summary{Hashes: doc.SHA256})
		return nil
	})
	if err == nil && whole.Digest != p.Summary.Digest {
		err = biller.ErrChanged
	}
	return err
}
