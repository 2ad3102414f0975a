package export

import (
	"archive/zip"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/templates"
)

// FatturaPAZip writes the month's FatturaPA files as one zip, for a download. It
// takes the lock and is recorded. The caller must show the report's refusals.
func FatturaPAZip(ctx context.Context, w *workspace.Workspace, month civil.Month, out io.Writer) (*Report, error) {
	z := zip.NewWriter(out)
	return einvoices(ctx, w, civil.Months{From: month, To: month}, "", z.Close, func(e *einvoice) error {
		entry, err := z.CreateHeader(&zip.FileHeader{Name: e.name, Method: zip.Deflate, Modified: e.doc.Date.Time()})
		if err == nil {
			_, err = entry.Write(e.file)
		}
		return err
	})
}

func einvoicesToFolder(ctx context.Context, w *workspace.Workspace, month civil.Months, path string) (*Report, error) {
	root, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(root, 0o700); err != nil {
		return nil, err
	}
	folder, err := archive.Open(ctx, w.Dir, root)
	if err != nil {
		return nil, err
	}
	report, err := einvoices(ctx, w, month, " --to "+path, func() error { return folder.Sync(ctx) },
		func(e *einvoice) error { return folder.Write(ctx, e.name, e.file) })
	return report, errors.Join(err, folder.Close())
}

// einvoice is a document with its file, or with why it has none.
type einvoice struct {
	doc   *billing.Document
	name  string
	file  []byte
	fault error
}

func einvoices(ctx context.Context, w *workspace.Workspace, month civil.Months, arguments string, finish func() error, write func(*einvoice) error) (*Report, error) {
	report, filter := reportOn(FatturaPA, month), issuedIn(month)
	run := store.Run{Command: "export", Arguments: "fatturapa --month " + month.String() + arguments}
	return report, w.Recorded(ctx, run, report, func(int64) error {
		total, err := w.Store.CountDocuments(ctx, filter)
		if err != nil {
			return err
		}
		advance, end := w.Progress("exporting", total)
		defer end()
		err = w.Store.Documents(ctx, filter, func(page []store.Record) error {
			defer advance(len(page))
			made, err := makeEInvoices(ctx, w.Store, page)
			for i := 0; i < len(made) && err == nil; i++ {
				if e := &made[i]; e.fault != nil {
					report.Refused = append(report.Refused, Refusal{page[i].Number, e.fault.Error()})
				} else if err = write(e); err == nil {
					report.count(e.doc)
				}
			}
			return err
		})
		if err != nil {
			return err
		}
		return finish()
	})
}

// makeEInvoices stores a page's counters before any file bears one, and makes the files side by side.
func makeEInvoices(ctx context.Context, s *store.Store, page []store.Record) ([]einvoice, error) {
	span := store.Span{First: page[0].Seq, Last: page[len(page)-1].Seq}
	if err := s.CountEInvoices(ctx, span.Last); err != nil {
		return nil, err
	}
	counters, err := s.EInvoiceCounters(ctx, span)
	if err != nil {
		return nil, err
	}
	made := make([]einvoice, len(page))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range page {
		group.Go(func() error {
			e := &made[i]
			if e.doc, e.fault = page[i].Document(); e.fault == nil {
				e.name, e.file, e.fault = templates.FatturaPA(e.doc, counters[page[i].Seq])
			}
			return nil
		})
	}
	return made, group.Wait()
}
