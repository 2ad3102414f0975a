package flows

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/files/table"
)

// readerOf returns what reads the table that has this header, or nil.
func readerOf(header []string) func(*reader, *table.Table) error {
	switch {
	case isParameterHeader(header):
		return (*reader).readParameters
	case isCurveHeader(header):
		return (*reader).readLoadCurve
	case isUnaretiHeader(header):
		return (*reader).readUnareti
	case priceColumnsOf(header).complete():
		return (*reader).readPriceTable
	case isResultsHeader(header):
		return (*reader).readResults
	case otherKind(header) != "":
		return func(*reader, *table.Table) error { return errors.New("this is " + otherKind(header)) }
	case curveTableOf(header).recognised():
		return (*reader).readCurveTable
	}
	return nil
}

// scoreHeader is above zero for the header of any table that this package knows.
func scoreHeader(cells []string) int {
	if readerOf(cells) != nil {
		return len(cells)
	}
	return 0
}

func (r *reader) readTable() error {
	t, err := table.Find(r.file.Data, r.file.Size, scoreHeader)
	if err != nil {
		return err
	}
	return readerOf(t.Header.Cells)(r, t)
}

func (r *reader) readWorkbook() error {
	found := false
	t, err := table.Find(r.file.Data, r.file.Size, func(cells []string) int {
		score := scoreHeader(cells)
		found = found || score > 0
		return score
	})
	fault, _ := errors.AsType[*table.FormatError](err)
	switch {
	case err == nil:
		if !r.hasPriceSheet() { // GME's other sheets are known to be of no use
			for _, name := range t.Others {
				r.warn(0, "sheet %q was not read: it is hidden, or holds another kind of table", name)
			}
		}
		return readerOf(t.Header.Cells)(r, t)
	case r.hasPriceSheet():
		return fmt.Errorf("a GME workbook needs one sheet with the columns Data, Ora and PUN: %w", err)
	case found && fault != nil && !fault.NoHeader:
		return err
	}
	return errNotOurs
}

// hasPriceSheet reports whether the workbook has GME's sheet. The reader of tables reports any damage.
func (r *reader) hasPriceSheet() bool {
	archive, err := zip.NewReader(r.file.Data, r.file.Size)
	if err != nil {
		return false
	}
	sheets, err := archive.Open("xl/workbook.xml")
	if err != nil {
		return false
	}
	defer sheets.Close()
	list, _ := io.ReadAll(io.LimitReader(sheets, 1<<20))
	return bytes.Contains(bytes.ToLower(list), []byte("prezzi-prices"))
}

// eachRow visits the table's rows, but not a header repeated by joining files, nor a row of totals.
func (r *reader) eachRow(t *table.Table, visit func(*table.Row) error) error {
	return t.Each(func(row *table.Row) error {
		switch {
		case slices.Equal(row.Cells, t.Header.Cells):
		case row.IsTotals():
			r.warn(row.Number, table.TotalsNote)
		default:
			return visit(row)
		}
		return nil
	})
}

// column returns the first cell that is one of the folded names, or -1. A # marks a column of the user's own.
func column(cells []string, names ...string) int {
	return slices.IndexFunc(cells, func(cell string) bool {
		return !strings.HasPrefix(cell, "#") && slices.Contains(names, table.Fold(cell))
	})
}

func cell(row *table.Row, i int) string {
	if i < 0 || i >= len(row.Cells) {
		return ""
	}
	return row.Cells[i]
}

// cells reads the cells of a table's rows.
type cells struct {
	header *table.Row
	mark   table.Mark
}

// cellsOf settles what a number such as 1,234 means in the columns:
// by the other numbers there, else by --decimal, else as the format usually has it.
func (r *reader) cellsOf(t *table.Table, usual table.Mark, columns ...int) (cells, error) {
	seen := map[table.Mark]bool{}
	err := t.Each(func(row *table.Row) error {
		for _, i := range columns {
			text := cell(row, i)
			if mark := table.MarkOf(text); mark != table.NoMark && !seen[mark] && !row.IsTyped(i) {
				_, err := table.ParseNumber(text, mark)
				seen[mark] = err == nil
			}
		}
		return nil
	})
	c := cells{t.Header, usual}
	switch point, comma := seen[table.Point], seen[table.Comma]; {
	case point && !comma, point == comma && r.opts.Decimal == "point":
		c.mark = table.Point
	case comma && !point, r.opts.Decimal == "comma":
		c.mark = table.Comma
	case point:
		c.mark = table.NoMark
	}
	return c, err
}

// fault places an error at a cell. It returns nil for nil.
func (c cells) fault(row *table.Row, i int, err error) error {
	if err == nil {
		return nil
	}
	return faultAt(row.Number, cell(c.header, i), "%v", err)
}

func (c cells) number(row *table.Row, i int) (decimal.Decimal, error) {
	mark := c.mark
	if row.IsTyped(i) {
		mark = table.Point
	}
	n, err := table.ParseNumber(cell(row, i), mark)
	if errors.Is(err, table.ErrAmbiguous) {
		err = fmt.Errorf("%w: import with --decimal point or --decimal comma, or for the inbox use the setting decimal", err)
	}
	return n, c.fault(row, i, err)
}

// check refuses a row that could not be split, or whose cells may have slipped out of their columns.
func (c cells) check(row *table.Row) error {
	if row.Fault != "" {
		return faultAt(row.Number, "", "%s", row.Fault)
	}
	for i := len(c.header.Cells); i < len(row.Cells); i++ {
		if row.Cells[i] != "" {
			return faultAt(row.Number, "", "the row has more cells than the header: if commas part the cells, a decimal comma must be in quotes")
		}
	}
	return nil
}
