package biller

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"path"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/bolletta/bolletta/internal/base/panics"
	"github.com/bolletta/bolletta/internal/files/docjson"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

// flushEvery is how many documents are written between two waits for the disk.
const flushEvery = 8192

// Files writes the files of issued documents. A commit lists its documents as
// unwritten, and only a flush takes them off that list: whatever a crash leaves,
// FinishFiles writes it again. It is safe for concurrent use.
type Files struct {
	*workspace.Printers
	w *workspace.Workspace

	mu    sync.Mutex
	spans []store.Span
	pdfs  []store.PDF
}

// NewFiles returns a writer to the workspace's archive.
func NewFiles(w *workspace.Workspace) *Files {
	return &Files{w: w, Printers: w.Printers()}
}

// Write writes the files of the documents of one commit.
func (f *Files) Write(ctx context.Context, docs []store.Sealed, style int64) (err error) {
	if len(docs) == 0 {
		return nil
	}
	pdfs := make([]store.PDF, 0, len(docs))
	for i := range docs {
		if pdfs, err = f.writeOne(ctx, pdfs, &docs[i], style, asNew); err != nil {
			return err
		}
	}
	return f.done(ctx, pdfs, store.Span{First: docs[0].Seq, Last: docs[len(docs)-1].Seq})
}

// keep stores a file, and returns the bytes that then stand for it, or nil if it vouches for none.
type keep func(ctx context.Context, a archive.Archive, name string, data []byte) ([]byte, error)

// asNew is for a document that has just been numbered.
func asNew(ctx context.Context, a archive.Archive, name string, data []byte) ([]byte, error) {
	return data, a.Create(ctx, name, data)
}

// finishing is for a document whose files may have been written, and sent. Another version of the program may have drawn its PDF.
func finishing(ctx context.Context, a archive.Archive, name string, data []byte) ([]byte, error) {
	err := a.Create(ctx, name, data)
	if !errors.Is(err, archive.ErrDiffers) || path.Ext(name) != ".pdf" {
		return data, err
	}
	found, err := a.Read(ctx, name)
	if err != nil || bytes.Contains(found[max(0, len(found)-1024):], []byte("%%EOF")) {
		return found, err
	}
	return replacing(ctx, a, name, data)
}

// ifMissing leaves a changed file for verify to name.
func ifMissing(ctx context.Context, a archive.Archive, name string, data []byte) ([]byte, error) {
	err := a.Create(ctx, name, data)
	if errors.Is(err, archive.ErrDiffers) {
		return nil, nil
	}
	return data, err
}

func replacing(ctx context.Context, a archive.Archive, name string, data []byte) ([]byte, error) {
	return data, a.Write(ctx, name, data)
}

// writeOne appends the hash of the document's PDF to those given.
func (f *Files) writeOne(ctx context.Context, pdfs []store.PDF, doc *store.Sealed, style int64, keep keep) ([]store.PDF, error) {
	printer, err := f.Printer(ctx, style)
	if err != nil {
		return nil, err
	}
	pdf, err := printer.PDF(doc.Document)
	if err == nil {
		_, err = keep(ctx, f.w.Archive, archive.Name(doc.Number, doc.Date, ".json"), doc.File)
	}
	if err == nil {
		pdf, err = keep(ctx, f.w.Archive, archive.Name(doc.Number, doc.Date, ".pdf"), pdf)
	}
	switch {
	case errors.Is(err, archive.ErrDiffers):
		return nil, fmt.Errorf("%s is issued, and another file has its name: %w\nKeep a copy, and find out whether it was sent. `bolletta reprint %[1]s` replaces it", doc.Number, err)
	case err != nil:
		return nil, fmt.Errorf("%s is issued, and the next run will write its files: %w", doc.Number, err)
	case pdf == nil:
		return pdfs, nil
	}
	sum := sha256.Sum256(pdf)
	return append(pdfs, store.PDF{Seq: doc.Seq, SHA256: sum[:]}), nil
}

func (f *Files) writeStored(ctx context.Context, pdfs []store.PDF, record *store.Record, keep keep) ([]store.PDF, error) {
	file, err := record.File()
	if err != nil {
		return nil, err
	}
	doc, err := docjson.Decode(file)
	if err != nil {
		return nil, err
	}
	return f.writeOne(ctx, pdfs, &store.Sealed{Document: doc, File: file, Seq: record.Seq}, record.Style, keep)
}

// Rewrite replaces a stored document's files, in the style that it was issued in. Flush must follow.
func (f *Files) Rewrite(ctx context.Context, record *store.Record) error {
	return f.again(ctx, record, replacing)
}

// WriteMissing is Rewrite for those of the files that are missing or cut short.
func (f *Files) WriteMissing(ctx context.Context, record *store.Record) error {
	return f.again(ctx, record, ifMissing)
}

func (f *Files) again(ctx context.Context, record *store.Record, keep keep) error {
	pdfs, err := f.writeStored(ctx, nil, record, keep)
	if err != nil {
		return err
	}
	return f.done(ctx, pdfs)
}

// WriteSpan writes the files of one commit from the store.
func (f *Files) WriteSpan(ctx context.Context, span store.Span) error {
	var pdfs []store.PDF
	err := f.w.Store.Documents(ctx, store.Filter{After: span.First - 1, Through: span.Last}, func(page []store.Record) (err error) {
		for i := 0; i < len(page) && err == nil; i++ {
			pdfs, err = f.writeStored(ctx, pdfs, &page[i], finishing)
		}
		return err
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
			defer panics.Rescue(&err)
			return files.WriteSpan(working, span)
		})
	}
	if err := group.Wait(); err != nil {
		return 0, err
	}
	return count, files.Flush(ctx)
}

// catchUp comes before numbering, so that the imports behind a document are in the journal before its files are there.
func catchUp(ctx context.Context, w *workspace.Workspace) (finished int, err error) {
	if finished, err = FinishFiles(ctx, w); err != nil {
		return 0, err
	}
	return finished, w.WriteJournal(ctx)
}
