package night

import (
	"context"
	"errors"
	"io/fs"
	"runtime"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

// Reprinted is what a reprint came to, in documents.
type Reprinted struct {
	Checked int `json:"checked"`
	Written int `json:"written"`
}

// NeedsAttention is false: a reprint either works or fails.
func (*Reprinted) NeedsAttention() bool { return false }

// Reprint writes the PDF and JSON files of the named documents again from the
// database. With none named, it does so for every document that lacks a file.
func Reprint(ctx context.Context, w *workspace.Workspace, numbers []string) (*Reprinted, error) {
	named := make([]store.Record, len(numbers))
	for i, number := range numbers {
		record, _, err := w.Store.Document(ctx, number)
		if err != nil {
			return nil, err
		}
		named[i] = *record
	}
	result, files := &Reprinted{}, biller.NewFiles(w)
	return result, w.Recorded(ctx, store.Run{Command: "reprint", Arguments: strings.Join(numbers, " ")}, result, func(int64) (err error) {
		if len(named) == 0 {
			err = result.writeMissing(ctx, w, files)
		}
		for i := 0; i < len(named) && err == nil; i++ {
			if err = files.Rewrite(ctx, &named[i]); err == nil {
				result.Checked, result.Written = i+1, i+1
			}
		}
		return errors.Join(err, files.Flush(ctx))
	})
}

func (r *Reprinted) writeMissing(ctx context.Context, w *workspace.Workspace, files *biller.Files) (err error) {
	if r.Written, err = biller.FinishFiles(ctx, w); err != nil {
		return err
	}
	if err := w.RewriteJournal(ctx); err != nil {
		return err
	}
	head, err := w.Store.Head(ctx)
	if err != nil {
		return err
	}
	advance, end := w.Progress("documents", int(head.Seq))
	defer end()
	return w.Store.Documents(ctx, store.Filter{}, func(page []store.Record) error {
		var written atomic.Int64
		group, working := errgroup.WithContext(ctx)
		group.SetLimit(runtime.GOMAXPROCS(0))
		for i := range page {
			group.Go(func() error {
				lacks, err := lacksFile(working, w, &page[i])
				if lacks {
					written.Add(1)
					err = files.WriteMissing(working, &page[i])
				}
				return err
			})
		}
		if err := group.Wait(); err != nil {
			return err
		}
		r.Checked, r.Written = r.Checked+len(page), r.Written+int(written.Load())
		advance(len(page))
		return nil
	})
}

func lacksFile(ctx context.Context, w *workspace.Workspace, record *store.Record) (bool, error) {
	for _, extension := range []string{".json", ".pdf"} {
		data, err := w.Archive.Read(ctx, archive.Name(record.Number, record.Date, extension))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return false, err
		}
		if len(data) == 0 {
			return true, nil
		}
	}
	return false, nil
}
