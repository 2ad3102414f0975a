package post

import (
	"context"

	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// EachWaiting calls f with the letters that an export would now try to take. It takes the lock, and changes nothing.
func EachWaiting(ctx context.Context, w *workspace.Workspace, f func(*store.Parcel)) error {
	return w.DryRun(ctx, "export post", func(w *workspace.Workspace) error {
		return w.Recorded(ctx, store.Run{Command: "export"}, nil, func(run int64) error { return eachWaiting(ctx, w, run, f) })
	})
}

func eachWaiting(ctx context.Context, w *workspace.Workspace, run int64, f func(*store.Parcel)) error {
	route, err := open(ctx, w, run)
	if err != nil {
		return err
	}
	return w.Store.Parcels(ctx, route, store.ParcelFilter{State: store.Waiting}, func(page []store.Parcel) error {
		gone, err := mailed(ctx, w.Store, page)
		for i := 0; i < len(page) && err == nil; i++ {
			if !gone[page[i].Seq] {
				f(&page[i])
			}
		}
		return err
	})
}
