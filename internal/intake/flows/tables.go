package flows

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/files/table"
)

// scoreHeader is above zero for the header of any table that this package reads.
func scoreHeader(cells []string) int {
	if isParameterHeader(cells) || isCurveHeader(cells) || priceColumnsOf(cells).complete() {
		return len(cells)
	}
	return 0
}

func (r *reader) readTable() error {
	t, err := table.Find(r.file.Data, r.file.Size, scoreHeader)
	if err != nil {
		return err
	}
	return r.readRows(t)
}

func (r *reader) readRows(t *table.Table) error {
	switch {
	case isParameterHeader(t.Header.Cells):
		return r.readParameters(t)
	case isCurveHeader(t.Header.Cells):
		return r.readLoadCurve(t)
	}
	return r.readPriceTable(t)
}

// maxResaved bounds a workbook that may be a curve or parameter file saved again
// by a spreadsheet. Larger ones are not opened twice on that chance.
const maxResaved = 1 << 20

func (r *reader) readWorkbook() error {
	gme := r.hasPriceSheet()
	if !gme && r.file.Size > maxResaved {
		return errNotOurs
	}
	t, err := table.Find(r.file.Data, r.file.Size, scoreHeader)
	switch {
	case err == nil:
		return r.readRows(t)
	case gme:
		return fmt.Errorf("a GME workbook needs one sheet with the columns Data, Ora and PUN: %w", err)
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

// column returns the first cell that is one of the folded names, or -1.
func column(cells []string, names ...string) int {
	return slices.IndexFunc(cells, func(cell string) bool { return slices.Contains(names, table.Fold(cell)) })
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
		err = fmt.Errorf("%w: import with --decimal point or --decimal comma", err)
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
