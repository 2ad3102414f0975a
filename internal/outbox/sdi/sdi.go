// Package sdi hands FatturaPA files to the intermediary, each name once and for the same bytes ever after.
// It neither signs nor transmits. The receipts come in through intake.
package sdi

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/cores"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

// lateAfter leaves four of the 12 days that an invoice has to reach the SDI.
const lateAfter = 8

// Channel returns the SDI's channel as the settings have it.
func Channel(s *settings.Settings) outbox.Channel {
	c := outbox.Channel{
		Route: store.Route{Channel: store.SDI, Since: s.EInvoice.Since}, Noun: "e-invoice", LateAfter: lateAfter,
		IfLate:    "the SDI must have each within 12 days of its date, and `bolletta export fatturapa --new --to DIR` writes them",
		IfRefused: "correct the contract and `bolletta resend NUMBER`, within 5 days of the notice",
	}
	if c.Since == 0 {
		c.Since, c.OnceUsed = civil.Date(1900, 1, 1), true
	}
	if s.EInvoice.Folder != "" {
		c.Step = step
	}
	return c
}

func step(ctx context.Context, w *workspace.Workspace, run int64, day civil.Day, sent *outbox.Sent) error {
	export := Export{Run: run, Day: day, Each: func(o *Outcome) {
		switch {
		case o.Fault == nil:
			sent.HandedOver++
		case errors.Is(o.Fault, errTaken):
			sent.Left++
		default:
			sent.Refused++
		}
	}}
	return export.ToFolder(ctx, w, w.Path(w.Settings.EInvoice.Folder))
}

// Export is one handing over, within a run that holds the lock.
type Export struct {
	Run int64
	Day civil.Day
	// Again, if set, chooses documents to write even if they were handed over. Otherwise those that wait are written.
	Again *store.Filter
	// Each is told what became of each document.
	Each func(*Outcome)
}

// Outcome is a document whose file was written, or why it was not.
type Outcome struct {
	Number                string
	Total, VAT, TVLicence billing.Money
	Fault                 error
}

// ToFolder writes the files into a folder. It never replaces a different file.
func (e Export) ToFolder(ctx context.Context, w *workspace.Workspace, path string) error {
	root, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(root, 0o700); err != nil {
		return err
	}
	folder, err := archive.Open(ctx, w.Dir, root)
	if err != nil {
		return err
	}
	err = e.batches(ctx, w, func(files []file) error {
		for i := range files {
			if f := &files[i]; f.Fault != nil {
				continue
			} else if err := folder.Create(ctx, f.name, f.text); errors.Is(err, archive.ErrDiffers) {
				f.Fault = fmt.Errorf("%s: %w", f.name, errTaken)
			} else if err != nil {
				return err
			}
		}
		if err := folder.Sync(ctx); err != nil {
			return err
		}
		return outbox.Record(context.WithoutCancel(ctx), w, e.Run, e.settle(files)...)
	})
	return errors.Join(err, folder.Close())
}

var errTaken = errors.New("a different file of that name is in the folder, and was left as it is")

// ToStream gives write each file. None counts as handed over unless finish, which comes last, succeeds.
func (e Export) ToStream(ctx context.Context, w *workspace.Workspace, write func(name string, date civil.Day, text []byte) error, finish func() error) error {
	var entries []store.OutboxEntry
	err := e.batches(ctx, w, func(files []file) error {
		for i := range files {
			if f := &files[i]; f.Fault != nil {
				continue
			} else if err := write(f.name, f.record.Date, f.text); err != nil {
				return err
			}
		}
		entries = append(entries, e.settle(files)...)
		return nil
	})
	if err == nil {
		err = finish()
	}
	if err != nil {
		return err
	}
	return outbox.Record(ctx, w, e.Run, entries...)
}

// batchSize bounds the files in memory, and those that a crash has written again. Each batch waits for the disk.
const batchSize = 1024

// batches gives write the files, once their names are safely theirs.
func (e Export) batches(ctx context.Context, w *workspace.Workspace, write func([]file) error) error {
	route := Channel(w.Settings).Route
	err := outbox.Open(ctx, w, route)
	var total int
	if err == nil && e.Again != nil {
		total, err = w.Store.CountDocuments(ctx, *e.Again)
	} else if err == nil {
		total, err = w.Store.CountParcels(ctx, route, store.ParcelFilter{State: store.Waiting})
	}
	if err != nil || total == 0 {
		return err
	}
	advance, end := w.Progress("exporting", total)
	defer end()
	var batch []file
	flush := func() error {
		if err := e.name(ctx, w, batch); err != nil {
			return err
		}
		files := batch
		defer advance(len(files))
		batch = nil
		return write(files)
	}
	list := func(page func([]file) error) error {
		return e.records(ctx, w, route, func(records []store.Record) error {
			files, err := withCounters(ctx, w, route.Since, records)
			if err != nil {
				return err
			}
			return page(files)
		})
	}
	err = cores.InOrder(list, func(f *file) (fault, err error) { return f.render(), nil }, func(f *file, fault error) error {
		f.Fault = fault
		if batch = append(batch, *f); len(batch) < batchSize {
			return nil
		}
		return flush()
	})
	if err != nil || len(batch) == 0 {
		return err
	}
	return flush()
}

// records gives the documents to write, a page at a time.
func (e Export) records(ctx context.Context, w *workspace.Workspace, route store.Route, f func([]store.Record) error) error {
	if e.Again != nil {
		return w.Store.Documents(ctx, *e.Again, f)
	}
	return w.Store.Parcels(ctx, route, store.ParcelFilter{State: store.Waiting}, func(page []store.Parcel) error {
		seqs := make([]int64, len(page))
		for i := range page {
			seqs[i] = page[i].Seq
		}
		records, err := w.Store.Records(ctx, seqs...)
		if err != nil {
			return err
		}
		return f(records)
	})
}
