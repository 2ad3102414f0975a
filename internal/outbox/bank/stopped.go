package bank

import (
	"context"

	"github.com/bolletta/bolletta/internal/workspace"
)

// Stopped reports whether the last export recorded a file and never put it in place. The next export does that.
func Stopped(ctx context.Context, w *workspace.Workspace) (stopped bool, err error) {
	files, err := w.Store.DebitFiles(ctx, "")
	for i := 0; i < len(files) && err == nil && !stopped; i++ {
		stopped, err = isHidden(&files[i])
	}
	return stopped, err
}
