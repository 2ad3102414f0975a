package export

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/files/wholefile"
	"github.com/bolletta/bolletta/internal/outbox/sdi"
	"github.com/bolletta/bolletta/internal/workspace"
)

// FatturaPAZip writes the month's FatturaPA files as one zip, or with no month those that wait. It
// takes the lock and is recorded. The caller must show the report's refusals.
func FatturaPAZip(ctx context.Context, w *workspace.Workspace, month civil.Month, out io.Writer) (*Report, error) {
	return einvoicesToZip(ctx, w, month, "", out, func() error { return nil })
}

// FatturaPAToZip is FatturaPAZip into a new private file, which is in place before anything counts as handed over.
// With no e-invoice to write, it leaves no file.
func FatturaPAToZip(ctx context.Context, w *workspace.Workspace, month civil.Month, path string) (*Report, error) {
	if _, err := os.Lstat(path); err == nil {
		return nil, fmt.Errorf("%s is there already, and its e-invoices may not have been sent yet", path)
	}
	partial, err := os.CreateTemp(filepath.Dir(path), ".bolletta-*.part")
	if err != nil {
		return nil, err
	}
	defer os.Remove(partial.Name())
	defer partial.Close()
	return einvoicesToZip(ctx, w, month, " --to "+path, partial, func() error {
		if err := errors.Join(partial.Sync(), partial.Close()); err != nil {
			return err
		}
		return errors.Join(os.Rename(partial.Name(), path), wholefile.SyncName(path))
	})
}

// einvoicesToZip calls keep once the zip is whole, unless it is empty.
func einvoicesToZip(ctx context.Context, w *workspace.Workspace, month civil.Month, arguments string, out io.Writer, keep func() error) (*Report, error) {
	z, empty := zip.NewWriter(out), true
	write := func(name string, date civil.Day, text []byte) error {
		entry, err := z.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: date.Time()})
		if empty = false; err == nil {
			_, err = entry.Write(text)
		}
		return err
	}
	finish := func() error {
		if err := z.Close(); err != nil || empty {
			return err
		}
		return keep()
	}
	return einvoices(ctx, w, civil.Months{From: month, To: month}, arguments, func(e sdi.Export) error { return e.ToStream(ctx, w, write, finish) })
}
