package export

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/cores"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// layout makes one kind of table from the documents.
type layout interface {
	headings() string // separated by spaces
	add(t *table, doc *billing.Document)
	// end writes the totals. It returns the sum of the rows, and what the documents say that it must be.
	end(t *table) (control, want billing.Money)
}

// table is a table being written. It keeps the first error, and the sum of each column of money.
type table struct {
	sheet    sheet
	headings []string
	sums     map[string]billing.Money
	rows     int
	report   *Report // of a table of documents
	err      error
}

func newTable(kind Kind, headings string, format Format, out io.Writer) (t *table, err error) {
	t = &table{headings: strings.Fields(headings), sums: map[string]billing.Money{}}
	var cells []any
	for _, heading := range t.headings {
		cells = append(cells, heading)
	}
	t.sheet, err = newSheet(format, string(kind), cells, out)
	return t, err
}

func (t *table) write(cells []any) {
	if t.err == nil {
		t.err = t.sheet.row(cells)
	}
}

func (t *table) row(cells ...any) {
	t.rows++
	for i, cell := range cells {
		if amount, ok := cell.(billing.Money); ok {
			t.sums[t.headings[i]] = t.sums[t.headings[i]].Plus(amount)
		}
	}
	t.write(cells)
}

// summary writes a row that has a label and the given cells, by heading.
func (t *table) summary(label string, byHeading map[string]any) {
	cells := slices.Repeat([]any{""}, len(t.headings))
	cells[0] = label
	for heading, cell := range byHeading {
		cells[slices.Index(t.headings, heading)] = cell
	}
	t.write(cells)
}

// total writes the sums of those columns.
func (t *table) total(headings ...string) {
	cells := map[string]any{}
	for _, heading := range headings {
		cells[heading] = t.sums[heading]
	}
	t.summary("TOTAL", cells)
}

// Table writes a table of the documents issued in the months. It only reads the
// workspace. It fails, leaving the output incomplete, if its total is not the documents'.
func Table(ctx context.Context, w *workspace.Workspace, kind Kind, months civil.Months, format Format, out io.Writer) (*Report, error) {
	fetch := func(number string) (*billing.Document, error) {
		_, doc, err := w.Store.Document(ctx, number)
		return doc, err
	}
	l := map[Kind]layout{
		Lines: linesLayout{}, VAT: &vatLayout{}, Excise: &exciseLayout{fetch: fetch}, Cuscinetto: cuscinettoLayout{}, Documents: documentsLayout{},
	}[kind]
	if l == nil {
		return nil, fmt.Errorf("%q is not a table: expected lines, vat, excise, cuscinetto or documents", kind)
	}
	filter := issuedIn(months)
	count, err := w.Store.CountDocuments(ctx, filter)
	if err != nil {
		return nil, err
	}
	t, err := newTable(kind, l.headings(), format, out)
	if err != nil {
		return nil, err
	}
	defer t.sheet.Close()
	t.report = reportOn(kind, months)
	advance, end := w.Progress("exporting", count)
	defer end()
	decode := (*store.Record).Document
	if kind == Lines {
		decode = (*store.Record).Figures
	}
	list := func(page func([]store.Record) error) error { return w.Store.Documents(ctx, filter, page) }
	err = cores.InOrder(list, decode, func(record *store.Record, doc *billing.Document) error {
		if !doc.Total.Decimal().Equal(decimal.New(record.TotalCents, -2)) {
			return fmt.Errorf("document %s does not have the total on record: run `bolletta verify`", record.Number)
		}
		t.report.count(doc.Total, doc.Tax(), doc.TVLicence)
		l.add(t, doc)
		advance(1)
		return t.err
	})
	if err != nil {
		return nil, err
	}
	control, want := l.end(t)
	if t.err != nil {
		return nil, t.err
	}
	if !control.Equal(want) {
		return nil, fmt.Errorf("the rows come to %s EUR and the documents to %s: run `bolletta verify`", control, want)
	}
	t.report.Rows, t.report.Control = t.rows, &control
	return t.report, t.sheet.finish()
}
