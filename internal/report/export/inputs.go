package export

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/internal/workspace"
)

// The kinds of imported rows that can be exported. They belong to no month.
const (
	Contracts Kind = "contracts"
	Readings  Kind = "readings"
	Payments  Kind = "payments"
)

// InputKinds lists them.
var InputKinds = []Kind{Contracts, Readings, Payments}

// InputsToPath is Inputs into a private file, in the format of its extension, which is written whole or not at all.
func InputsToPath(ctx context.Context, w *workspace.Workspace, kind Kind, path string) (rows int, err error) {
	format, err := FormatOf(path)
	if err != nil {
		return 0, err
	}
	err = writeWhole(path, func(out io.Writer) (err error) {
		rows, err = Inputs(ctx, w, kind, format, out)
		return err
	})
	return rows, err
}

// Inputs writes the imported rows of a kind that count today, as a table that imports back unchanged.
func Inputs(ctx context.Context, w *workspace.Workspace, kind Kind, format Format, out io.Writer) (rows int, err error) {
	var speller input.Speller
	places := map[string]int{}
	var headings []any
	head := func(value any) error {
		for _, c := range speller.Cells(value) {
			if _, known := places[c.Column]; !known {
				places[c.Column], headings = len(headings), append(headings, c.Column)
			}
		}
		return nil
	}
	_ = head(map[Kind]any{Contracts: billing.Terms{}, Readings: billing.Reading{}, Payments: billing.Payment{}}[kind])
	if kind == Contracts { // a row may have columns that others lack
		if err := w.Store.EachRow(ctx, string(kind), head); err != nil {
			return 0, err
		}
	}
	s, err := newSheet(format, string(kind), headings, out)
	if err != nil {
		return 0, err
	}
	defer s.Close()
	err = w.Store.EachRow(ctx, string(kind), func(value any) error {
		if rows++; format == XLSX && rows >= excelize.TotalRows {
			return fmt.Errorf("there are more %s than one worksheet holds, and a second would not import: export them as .csv", kind)
		}
		cells := slices.Repeat([]any{""}, len(headings))
		for _, c := range speller.Cells(value) {
			at, known := places[c.Column]
			if !known {
				return fmt.Errorf("an import has added the column %s meanwhile: export again", c.Column)
			}
			cells[at] = exact(c, format)
		}
		return s.row(cells)
	})
	if err != nil {
		return 0, err
	}
	return rows, s.finish()
}

// exact returns the cell in a form that loses nothing.
func exact(c input.Cell, format Format) any {
	const floatDigits = 15
	if n, isNumber := c.Value.(decimal.Decimal); c.Value == nil || isNumber && format == XLSX && n.NumDigits() > floatDigits {
		return c.Text()
	}
	return c.Value
}
