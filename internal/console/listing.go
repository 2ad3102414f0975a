package console

import (
	"context"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
)

// listing is the documents that a change would issue or hand over. It keeps the first of them, and counts all.
type listing struct {
	Count int
	Rows  []listed

	LeftCount int
	Left      []leftOut
}

// listed is a row of a listing. Its columns are those that are set.
type listed struct {
	Number, Contract string
	Period           civil.Month
	Day              civil.Day
	Amount           *billing.Money
	To               string // a name or an address
}

// leftOut is a contract or a document that a change passes over.
type leftOut struct{ What, Why string }

// list adds a row to a preview. Whatever else is given must also stay as it is until the confirmation.
func (r *result) list(row listed, unseen ...any) {
	if !r.DryRun {
		return
	}
	r.cover(row, unseen)
	if r.Listed.Count++; r.Listed.Count <= previewRows {
		r.Listed.Rows = append(r.Listed.Rows, row)
	}
	r.Confirmable = true
}

func (r *result) leaveOut(what, why string) {
	r.cover(what, why)
	if r.Listed.LeftCount++; r.Listed.LeftCount <= pageSize {
		r.Listed.Left = append(r.Listed.Left, leftOut{what, why})
	}
}

// rehearsed calls f, in a preview on a workspace that forgets its changes. F must then write no file.
func (p *proposal) rehearsed(ctx context.Context, w *workspace.Workspace, f func(*workspace.Workspace) error) error {
	if !p.DryRun {
		return f(w)
	}
	return w.DryRun(ctx, "preview", f)
}
