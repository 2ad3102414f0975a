package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/cores"
	"github.com/bolletta/bolletta/internal/files/docjson"
)

// Record is an issued document as it is stored.
type Record struct {
	Seq        int64        `db:"seq"` // its place among all documents, from 1
	Number     string       `db:"number"`
	Serial     int          `db:"serial"`
	Contract   string       `db:"contract"`
	Ordinal    int          `db:"ordinal"` // its place among the contract's, from 1
	Date       civil.Day    `db:"day"`
	DueDate    civil.Day    `db:"due"`
	Period     civil.Month  `db:"period"`
	Kind       billing.Kind `db:"kind"`
	TotalCents int64        `db:"total"`
	ToPayCents int64        `db:"to_pay"`
	Run        int64        `db:"run"`
	Style      int64        `db:"style"`
	Known      int64        `db:"known"`  // the last import that it could see
	SHA256     []byte       `db:"sha256"` // of its JSON file
	Chain      []byte       `db:"chain"`
	Body       []byte       `db:"body"` // read it through File or Document
}

const recordColumns = "seq, number, serial, contract, ordinal, day, due, period, kind, total, to_pay, run, style, known, sha256, chain, body"

// File returns the document's JSON file.
func (r *Record) File() ([]byte, error) {
	file, err := expand(r.Body)
	if err != nil {
		return nil, fmt.Errorf("the stored document %s is damaged: %w", r.Number, err)
	}
	return file, nil
}

// ErrDamaged is wrapped by the error for a stored document that cannot be read.
var ErrDamaged = errors.New("is damaged")

// Document decodes the stored document.
func (r *Record) Document() (*billing.Document, error) { return r.decode(docjson.DecodeOwn) }

// Figures is Document for a caller that reads nothing of the Inputs, and is quicker.
func (r *Record) Figures() (*billing.Document, error) { return r.decode(docjson.DecodeFigures) }

func (r *Record) decode(decode func([]byte) (*billing.Document, error)) (doc *billing.Document, err error) {
	file, err := expand(r.Body)
	if err == nil {
		doc, err = decode(file)
	}
	if err != nil {
		return nil, fmt.Errorf("the stored document %s %w: %w", r.Number, ErrDamaged, err)
	}
	return doc, nil
}

// Document returns the document with that number.
func (s *Store) Document(ctx context.Context, number string) (*Record, *billing.Document, error) {
	record, err := one[Record](ctx, s, "SELECT "+recordColumns+" FROM documents WHERE number = ?", number)
	if errors.Is(err, ErrNotFound) {
		return nil, nil, fmt.Errorf("document %s: %w (`bolletta invoices` lists them)", number, err)
	} else if err != nil {
		return nil, nil, err
	}
	doc, err := record.Document()
	return &record, doc, err
}

// Filter chooses documents. Its zero value chooses all.
type Filter struct {
	Contracts []string
	Period    civil.Month
	IssuedIn  civil.Month
	// IssuedThrough, if set, makes IssuedIn the first month of a range.
	IssuedThrough civil.Month
	// After and Through bound Seq. Through is open if zero.
	After, Through int64
}

func (f Filter) conditions() (where conditions) {
	where.addIf(len(f.Contracts) > 0, "contract IN (?)", f.Contracts)
	where.addIf(f.Period != 0, "period = ?", f.Period)
	// Dates are in order, so a month of issue is a range of the primary key.
	where.addIf(f.IssuedIn != 0, `seq >= (SELECT seq FROM documents WHERE day >= ? ORDER BY day, seq LIMIT 1)
		AND seq <= (SELECT seq FROM documents WHERE day <= ? ORDER BY day DESC, seq DESC LIMIT 1)`, f.IssuedIn.First(), max(f.IssuedIn, f.IssuedThrough).Last())
	where.addIf(f.After != 0, "seq > ?", f.After)
	where.addIf(f.Through != 0, "seq <= ?", f.Through)
	return where
}

// CountDocuments returns how many documents the filter chooses.
func (s *Store) CountDocuments(ctx context.Context, filter Filter) (int, error) {
	where := filter.conditions()
	return one[int](ctx, s, "SELECT COUNT(*) FROM documents"+where.sql(), where.args...)
}

// Documents calls f with the documents that the filter chooses, in the order
// issued and a page at a time. No transaction is open meanwhile, so f may use the store.
func (s *Store) Documents(ctx context.Context, filter Filter, f func(page []Record) error) error {
	for {
		where := filter.conditions()
		page, err := list[Record](ctx, s, "SELECT "+recordColumns+" FROM documents"+where.sql()+" ORDER BY seq LIMIT ?", append(where.args, rowsAtOnce)...)
		if err != nil || len(page) == 0 {
			return err
		}
		filter.After = page[len(page)-1].Seq
		if err := f(page); err != nil || len(page) < rowsAtOnce {
			return err
		}
	}
}

// EachDocument is Documents for a caller that wants them decoded, one by one.
func (s *Store) EachDocument(ctx context.Context, filter Filter, f func(*Record, *billing.Document) error) error {
	return cores.InOrder(func(page func([]Record) error) error { return s.Documents(ctx, filter, page) }, (*Record).Document, f)
}

// Span is the documents of one commit, by Seq and with both ends included.
type Span struct {
	First int64 `db:"first_seq"`
	Last  int64 `db:"last_seq"`
}

// Unwritten returns the documents whose files may not be on disk.
func (s *Store) Unwritten(ctx context.Context) ([]Span, error) {
	return list[Span](ctx, s, "SELECT first_seq, last_seq FROM unwritten ORDER BY first_seq")
}

// PDF is the hash of a PDF that was written for a document.
type PDF struct {
	Seq    int64  `db:"seq"`
	SHA256 []byte `db:"sha256"`
}

// Written records that the PDFs, and all files of the spans, are safely on disk.
func (s *Store) Written(ctx context.Context, spans []Span, pdfs []PDF) error {
	return s.update(ctx, func(t *tx) error {
		if err := t.limitIdling(); err != nil {
			return err
		}
		for _, span := range spans {
			if err := t.exec("DELETE FROM unwritten WHERE first_seq = ?", span.First); err != nil {
				return err
			}
		}
		for some := range slices.Chunk(pdfs, rowsAtOnce) {
			if err := t.addPDFs(some, spans); err != nil {
				return err
			}
		}
		return nil
	})
}

// addPDFs stores the hashes that are new. Finishing a span takes a PDF as it finds it, so that may
// not give a document a second hash: listing it as unwritten again would pass off any file as its own.
func (t *tx) addPDFs(pdfs []PDF, finished []Span) error {
	seqs := make([]int64, len(pdfs))
	for i := range pdfs {
		seqs[i] = pdfs[i].Seq
	}
	var known []PDF
	if err := t.all(&known, selectPDFs, seqs); err != nil {
		return err
	}
	var values []any
	for _, pdf := range pdfs {
		if !slices.ContainsFunc(known, func(k PDF) bool {
			return k.Seq == pdf.Seq && (bytes.Equal(k.SHA256, pdf.SHA256) || slices.ContainsFunc(finished, func(s Span) bool { return s.First <= k.Seq && k.Seq <= s.Last }))
		}) {
			known, values = append(known, pdf), append(values, pdf.Seq, pdf.SHA256)
		}
	}
	return t.add("INSERT INTO pdfs (seq, sha256) VALUES (?)", values...)
}

const selectPDFs = "SELECT seq, sha256 FROM pdfs WHERE seq IN (?) ORDER BY seq"

// PDFs returns the hashes of the PDFs written for the documents.
func (s *Store) PDFs(ctx context.Context, seqs []int64) ([]PDF, error) {
	return list[PDF](ctx, s, selectPDFs, seqs)
}
