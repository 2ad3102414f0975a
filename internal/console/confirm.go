package console

import (
	"context"
	"crypto/sha256"
	"errors"
	"net/http"

	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// change is work that is shown before it is done. While r.DryRun is set it must change nothing, give r.cover all
// that the user is to agree to, and set r.Confirmable if there is anything to do. Its result is shown either way.
type change work

// proposal is the part of a result that makes it a preview.
type proposal struct {
	DryRun      bool
	Confirmable bool

	covered [sha256.Size]byte
}

// cover adds to what must still be the same when the preview is confirmed. The values count as their JSON.
func (p *proposal) cover(values ...any) {
	p.covered = sha256.Sum256(append(p.covered[:], store.DetailOf(values)...))
}

var errStale = errors.New("it would no longer do what was previewed, so nothing was done")

// propose starts a change's preview. The change stays on the server, so a confirmation cannot name anything else.
func (v *visit) propose(t *task, c change) error {
	t.change = c
	return v.start(t, func(ctx context.Context, w *workspace.Workspace, r *result) error {
		r.DryRun = true
		err := c(ctx, w, r)
		if r.Confirmable = r.Confirmable && err == nil; !r.Confirmable {
			t.removeFiles()
		}
		return err
	})
}

// confirm previews the change again and, if that comes to the same, does it, all under one lock.
// A second confirmation only leads to the result of the first.
func (v *visit) confirm() error {
	preview, err := v.ownTask()
	if err != nil {
		return err
	}
	if !preview.Previews() || !preview.Ended() || !preview.result.Confirmable {
		return v.refuse(http.StatusConflict, "There is nothing to confirm.")
	}
	t := &task{Kind: preview.Kind, Contract: preview.Contract, Again: preview.Again, Outbox: preview.Outbox, confirms: preview}
	return v.start(t, func(ctx context.Context, w *workspace.Workspace, r *result) error {
		defer t.removeFiles()
		return w.Alone(ctx, t.Kind, func(w *workspace.Workspace) error {
			now := &result{proposal: proposal{DryRun: true}}
			if err := preview.change(ctx, w, now); err != nil {
				return err
			} else if now.proposal != preview.result.proposal {
				return errStale
			}
			return preview.change(ctx, w, r)
		})
	})
}

// Previews reports whether the task only shows a change.
func (t *task) Previews() bool { return t.change != nil }

// Confirmation returns the task that has confirmed this preview, or nil.
func (t *task) Confirmation() *task { return t.confirmed.Load() }
