package post

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/files/wholefile"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

const (
	// pendingState holds the batch that is being put in place.
	pendingState  = "post pending"
	entriesAtOnce = 4096
)

// Letter is a PDF in a batch, with whom it goes to.
type Letter struct {
	File, Number, Contract string
	Date                   civil.Day
	To                     billing.Customer
}

// Table writes the addresses of a batch as CSV.
type Table func(out io.Writer, letters []Letter) error

// Report is what an export came to.
type Report struct {
	outbox.Sent
	// From and To are the dates of the first and the last letter.
	From civil.Day `json:"from,omitzero"`
	To   civil.Day `json:"to,omitzero"`
	// Finished is the file of an interrupted export, which was found whole and now counts as handed over.
	Finished string `json:"finished,omitempty"`
}

// batch is a zip file, as it is noted before it gets its name.
type batch struct {
	Path    string   `json:"path"`
	SHA256  []byte   `json:"sha256"`
	Seqs    []int64  `json:"seqs"`
	Numbers []string `json:"numbers"`
}

var errEmpty = errors.New("nothing waits")

// Export writes the waiting letters into a new zip file, and records them as handed over once that
// is safely in place. If none waits it writes no file. It takes the lock and is recorded.
func Export(ctx context.Context, w *workspace.Workspace, path string, table Table) (*Report, error) {
	report := &Report{Sent: outbox.Sent{Channel: store.Post}}
	whole, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	return report, w.Recorded(ctx, store.Run{Command: "export", Arguments: "post --new --to " + path}, report, func(run int64) error {
		e := &export{w: w, run: run, report: report, batch: batch{Path: whole}}
		if err := e.finishInterrupted(ctx); err != nil || report.Finished == whole {
			return err
		}
		route, err := open(ctx, w, run)
		if err != nil {
			return err
		}
		if waiting, err := w.Store.CountParcels(ctx, route, store.ParcelFilter{State: store.Waiting}); err != nil || waiting == 0 {
			return err
		}
		if _, err := os.Lstat(whole); err == nil {
			return fmt.Errorf("%s is there already, and its letters may not have been posted yet: give another name", path)
		}
		if err := os.MkdirAll(filepath.Dir(whole), 0o700); err != nil {
			return err
		}
		if err := wholefile.Write(whole, func(file *os.File) error { return e.fill(ctx, route, file, table) }); errors.Is(err, errEmpty) {
			return nil
		} else if err != nil {
			return err
		}
		report.HandedOver = len(e.batch.Seqs)
		return e.handOver(context.WithoutCancel(ctx), &e.batch)
	})
}

// export is one batch on its way.
type export struct {
	w       *workspace.Workspace
	run     int64
	report  *Report
	batch   batch
	letters []Letter
}

func (e *export) fill(ctx context.Context, route store.Route, file io.Writer, table Table) error {
	sum := sha256.New()
	z := zip.NewWriter(io.MultiWriter(file, sum))
	err := e.w.Store.Parcels(ctx, route, store.ParcelFilter{State: store.Waiting}, func(page []store.Parcel) error { return e.add(ctx, z, page) })
	if err != nil {
		return err
	} else if len(e.letters) == 0 {
		return errEmpty
	}
	addresses, err := z.CreateHeader(&zip.FileHeader{Name: "addresses.csv", Method: zip.Deflate, Modified: e.report.To.Time()})
	if err != nil {
		return err
	}
	if err := errors.Join(table(addresses, e.letters), z.Close()); err != nil {
		return err
	}
	e.batch.SHA256 = sum.Sum(nil)
	return e.w.Store.SetState(ctx, pendingState, string(store.DetailOf(e.batch)))
}

func (e *export) add(ctx context.Context, z *zip.Writer, page []store.Parcel) error {
	gone, err := mailed(ctx, e.w.Store, page)
	if err != nil {
		return err
	}
	var leftOut []store.OutboxEntry
	for _, p := range page {
		entry := store.OutboxEntry{Seq: p.Seq, Channel: store.Post, State: store.Waiting, Day: e.w.Today()}
		if gone[p.Seq] {
			entry.State, entry.Note = store.Accepted, "no letter: it went by e-mail"
			leftOut = append(leftOut, entry)
			continue
		}
		doc, pdf, err := outbox.Printed(ctx, e.w, p.Number)
		if errors.Is(err, outbox.ErrUnfit) {
			e.report.Left++
			entry.Note = err.Error()
			leftOut = append(leftOut, entry)
			continue
		} else if err != nil {
			return err
		}
		letter := Letter{p.Number + ".pdf", p.Number, p.Contract, p.Date, doc.Customer}
		file, err := z.CreateHeader(&zip.FileHeader{Name: letter.File, Method: zip.Store, Modified: p.Date.Time()}) // a PDF is compressed already
		if err == nil {
			_, err = file.Write(pdf)
		}
		if err != nil {
			return err
		}
		e.letters, e.batch.Seqs, e.batch.Numbers = append(e.letters, letter), append(e.batch.Seqs, p.Seq), append(e.batch.Numbers, p.Number)
		e.report.From, e.report.To = min(cmp.Or(e.report.From, p.Date), p.Date), max(e.report.To, p.Date)
	}
	if len(leftOut) == 0 {
		return nil
	}
	return e.w.Store.AppendOutbox(ctx, e.run, leftOut...)
}

// handOver records a batch whose file is in place. Doing so twice does no harm.
func (e *export) handOver(ctx context.Context, b *batch) error {
	if err := wholefile.SyncName(b.Path); err != nil {
		return err
	}
	done := 0
	for seqs := range slices.Chunk(b.Seqs, entriesAtOnce) {
		entries := make([]store.OutboxEntry, len(seqs))
		for i, seq := range seqs {
			reference := filepath.Base(b.Path) + "/" + b.Numbers[done+i] + ".pdf"
			entries[i] = store.OutboxEntry{Seq: seq, Channel: store.Post, State: store.HandedOver, Day: e.w.Today(), Reference: reference}
		}
		if err := outbox.Record(ctx, e.w, e.run, entries...); err != nil {
			return err
		}
		done += len(seqs)
	}
	return e.w.Store.SetState(ctx, pendingState, "")
}

// finishInterrupted records the batch of an export that stopped after its file was in place. If that file is not there, the letters still wait.
func (e *export) finishInterrupted(ctx context.Context) error {
	pending, err := e.w.Store.State(ctx, pendingState)
	if err != nil || pending == "" {
		return err
	}
	var b batch
	if err := json.Unmarshal([]byte(pending), &b); err != nil {
		return err
	}
	sum, err := hashOf(b.Path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if !bytes.Equal(sum, b.SHA256) {
		return e.w.Store.SetState(ctx, pendingState, "")
	}
	if err := e.w.CheckRecovered(ctx); err != nil {
		return err
	}
	e.report.Finished = b.Path
	return e.handOver(ctx, &b)
}

func hashOf(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	sum := sha256.New()
	_, err = io.Copy(sum, file)
	return sum.Sum(nil), err
}
