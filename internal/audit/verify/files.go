package verify

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/panics"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

// files checks a document's JSON and PDF against their hashes. Issued is the JSON, if the database has it intact.
func (v *verifier) files(ctx context.Context, r *store.RawRecord, date civil.Day, issued []byte, doc *billing.Document) {
	// A PDF's hash is stored only once both files are safe, so it outweighs the list of the unwritten.
	unwritten := len(r.PDFs) == 0 && slices.ContainsFunc(v.extent.Unwritten, func(s store.Span) bool { return s.First <= r.Seq && r.Seq <= s.Last })
	if unwritten {
		v.unwritten.Add(1)
	}
	check := func(extension string, sound func(file []byte) bool) {
		at, name := placeOf(r), archive.Name(r.Number, date, extension)
		file, err := v.w.Archive.Read(ctx, name)
		if (err == nil && sound(file)) || (unwritten && errors.Is(err, fs.ErrNotExist)) {
			return
		}
		switch at.File = v.w.Archive.Locate(name); {
		case errors.Is(err, fs.ErrNotExist):
			v.add(at, CheckFiles, "the file is missing: `bolletta reprint` writes it again")
		case err != nil:
			v.add(at, CheckFiles, "the file cannot be read: %v", err)
		case unwritten && extension == ".pdf":
			v.add(at, CheckFiles, "the file has no hash yet, and is not what this version draws: unless an earlier one wrote it, `bolletta reprint %s` before the next run", r.Number)
		default:
			v.add(at, CheckFiles, "the file is not as it was issued")
		}
	}
	if unwritten {
		check(".json", func(file []byte) bool { return archive.Begins(file, issued) })
		check(".pdf", func(file []byte) bool { return archive.Begins(file, v.draw(ctx, r, doc)) })
		return
	}
	check(".json", func(file []byte) bool { return (issued != nil && bytes.Equal(file, issued)) || hashIn(file, r.SHA256) })
	check(".pdf", func(file []byte) bool { return hashIn(file, r.PDFs...) })
}

// draw returns a document's PDF, or nil if it or its style is damaged.
func (v *verifier) draw(ctx context.Context, r *store.RawRecord, doc *billing.Document) (pdf []byte) {
	style, _ := strconv.ParseInt(r.Style, 10, 64)
	printer, err := v.printers.Printer(ctx, style)
	defer panics.Rescue(&err)
	if err == nil && doc != nil {
		pdf, _ = printer.PDF(doc)
	}
	return pdf
}

func hashIn(file []byte, hashes ...[]byte) bool {
	sum := sha256.Sum256(file)
	return slices.ContainsFunc(hashes, func(hash []byte) bool { return bytes.Equal(hash, sum[:]) })
}

// strayFiles names the files that are no document's. A run commits a document
// before it writes its files, so what it writes meanwhile is accounted for too.
func (v *verifier) strayFiles(ctx context.Context) error {
	const atOnce = 512
	var names, numbers []string
	look := func() error {
		dates, err := v.w.Store.IssueDates(ctx, numbers)
		if err != nil {
			return err
		}
		for i, name := range names {
			final := finalName(name)
			date, known := dates[numbers[i]]
			if extension := path.Ext(final); !known || (extension != ".json" && extension != ".pdf") || final != archive.Name(numbers[i], date, extension) {
				at := afterDocuments
				at.File = v.w.Archive.Locate(name)
				v.add(at, CheckFiles, "no document accounts for this file")
			}
		}
		names, numbers = names[:0], numbers[:0]
		return nil
	}
	err := v.w.Archive.List(ctx, func(name string) error {
		base := strings.ToValidUTF8(path.Base(finalName(name)), "?") // PostgreSQL refuses other text
		if names, numbers = append(names, name), append(numbers, strings.TrimSuffix(base, path.Ext(base))); len(names) < atOnce {
			return nil
		}
		return look()
	})
	if err != nil || len(names) == 0 {
		return err
	}
	return look()
}

// finalName returns the name that a file will have once it is written in full.
func finalName(name string) string {
	if folder, base := path.Split(name); strings.HasPrefix(base, ".") && strings.HasSuffix(base[1:], ".part") {
		return folder + strings.TrimSuffix(base[1:], ".part")
	}
	return name
}
