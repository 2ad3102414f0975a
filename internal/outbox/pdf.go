package outbox

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

// ErrUnfit means that one document cannot go to its customer as it is. The others can.
var ErrUnfit = errors.New("it cannot be sent")

// Printed returns a document with its PDF, provided that this is written and has a hash on record.
func Printed(ctx context.Context, w *workspace.Workspace, number string) (*billing.Document, []byte, error) {
	record, doc, err := w.Store.Document(ctx, number)
	if err != nil && record != nil {
		return nil, nil, fmt.Errorf("%w: the stored document is damaged: run `bolletta verify`", ErrUnfit)
	} else if err != nil {
		return nil, nil, err
	}
	known, err := w.Store.PDFs(ctx, []int64{record.Seq})
	if err != nil {
		return nil, nil, err
	}
	pdf, err := w.Archive.Read(ctx, archive.Name(record.Number, record.Date, ".pdf"))
	sum := sha256.Sum256(pdf)
	switch {
	case len(known) == 0 || errors.Is(err, fs.ErrNotExist):
		return nil, nil, fmt.Errorf("%w: its PDF is not written: `bolletta reprint %s` writes it", ErrUnfit, number)
	case err != nil:
		return nil, nil, err
	case !slices.ContainsFunc(known, func(p store.PDF) bool { return bytes.Equal(p.SHA256, sum[:]) }):
		return nil, nil, fmt.Errorf("%w: its PDF has changed since it was written: `bolletta reprint %s` replaces it", ErrUnfit, number)
	}
	return doc, pdf, nil
}
