package biller

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/bolletta/bolletta/internal/files/docjson"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/templates"
)

// flushEvery is how many documents are written between two waits for the disk.
const flushEvery = 8192

// Files writes the files of issued documents. A commit lists its documents as
// unwritten, and only a flush takes them off that list: whatever a crash leaves,
// FinishFiles writes it again. It is safe for concurrent use.
type Files struct {
	w *workspace.Workspace

	mu       sync.Mutex
	printers map[int64]*templates.Printer
	spans    []store.Span
	pdfs     []store.PDF
}

// NewFiles returns a writer to the workspace's archive.
func NewFiles(w *workspace.Workspace) *Files {
	return &Files{w: w, printers: map[int64]*templates.Printer{}}
}

// Printer returns the printer of a stored style.
func (f *Files) Printer(ctx context.Context, id int64) (*templates.Printer, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if printer := f.printers[id]; printer != nil {
		return printer, nil
	}
	var style templates.Style
	body, err := f.w.Store.Style(ctx, id)
	if err == nil {
		err = json.Unmarshal(body, &style)
	}
	if err == nil {
		f.printers[id], err = templates.NewPrinter(style)
	}
	return f.printers[id], err
}

// Write writes the files of the documents of one commit.
func (f *Files) Write(ctx context.Context, docs []store.Sealed, style int64) (err error) {
	if len(docs) == 0 {
		return nil
	}
	pdfs := make([]store.PDF, len(docs))
	for i := range docs {
		if pdfs[i], err = f.writeOne(ctx, &docs[i], style); err != nil {
			return err
		}
	}
	return f.done(ctx, pdfs, store.Span{First: docs[0].Seq, Last: docs[len(docs)-1].Seq})
}

func (f *Files) writeOne(ctx context.Context, doc *store.Sealed, style int64) (store.PDF, error) {
	printer, err := f.Printer(ctx, style)
	if err != nil {
		return store.PDF{}, err
	}
	pdf, err := printer.PDF(doc.Document)
	if err == nil {
		err = f.w.Archive.Write(ctx, archive.Name(doc.Number, doc.Date, ".json"), doc.File)
	}
	if err == nil {
		err = f.w.Archive.Write(ctx, archive.Name(doc.Number, doc.Date, ".pdf"), pdf)
	}
	if err != nil {
		return store.PDF{}, fmt.Errorf("%s is issued, and the next run will write its files: %w", doc.Number, err)
	}
	sum := sha256.Sum256(pdf)
	return store.PDF{Seq: doc.Seq, SHA256: sum[:]}, nil
}

func (f *Files) writeStored(ctx context.Context, record *store.Record) (store.PDF, error) {
	file, err := record.File()
	if err != nil {
		return store.PDF{}, err
	}
	doc, err := docjson.Decode(file)
	if err != nil {
		return store.PDF{}, err
	}
	return f.writeOne(ctx, &store.Sealed{Document: doc, File: file, Seq: record.Seq}, record.Style)
}

// Rewrite writes a stored document's files again, in the style that it was issued in. Flush must follow.
func (f *Files) Rewrite(ctx context.Context, record *store.Record) error {
	pdf, err := f.writeStored(ctx, record)
	if err != nil {
		return err
	}
	return f.done(ctx, []store.PDF{pdf})
}

// WriteSpan writes the files of one commit from the store.
func (f *Files) WriteSpan(ctx context.Context, span store.Span) error {
	var pdfs []store.PDF
	err := f.w.Store.Documents(ctx, store.Filter{After: span.First - 1, Through: span.Last}, func(page []store.Record) error {
		for i := range page {
			pdf, err := f.writeStored(ctx, &page[i])
			if err != nil {
				return err
			}
			pdfs = append(pdfs, pdf)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return f.done(ctx, pdfs, span)
}

// done queues a span together with its hashes, so that no flush can record the one without the others.
func (f *Files) done(ctx context.Context, pdfs []store.PDF, spans ...store.Span) error {
	f.mu.Lock()
	f.spans, f.pdfs = append(f.spans, spans...), append(f.pdfs, pdfs...)
	full := len(f.pdfs) >= flushEvery
	f.mu.Unlock()
	if full {
		return f.Flush(ctx)
	}
	return nil
}

// Flush waits until what was written is safely stored, and then records that.
func (f *Files) Flush(ctx context.Context) error {
	f.mu.Lock()
	spans, pdfs := f.spans, f.pdfs
	f.spans, f.pdfs = nil, nil
	f.mu.Unlock()
	if len(spans) == 0 && len(pdfs) == 0 {
		return nil
	}
	if err := f.w.Archive.Sync(ctx); err != nil {
		return err
	}
	return f.w.Store.Written(ctx, spans, pdfs)
}

// FinishFiles writes the files that an interrupted command left unwritten, and returns how many documents those were.
func FinishFiles(ctx context.Context, w *workspace.Workspace) (count int, err error) {
	spans, err := w.Store.Unwritten(ctx)
	if err != nil {
		return 0, err
	}
	files := NewFiles(w)
	group, working := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, span := range spans {
		count += int(span.Last-span.First) + 1
		group.Go(func() (err error) {
			defer Rescue(&err)
			return files.WriteSpan(working, span)
		})
	}
	if err := group.Wait(); err != nil {
		return 0, err
	}
	return count, files.Flush(ctx)
}
