package export

import (
	"errors"
	"fmt"
	"io"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// workbook streams rows into an xlsx file, going on in a new worksheet when one is full.
type workbook struct {
	*excelize.File
	out      io.Writer
	name     string
	headings []any

	bold, money, day int // styles
	stream           *excelize.StreamWriter
	sheets           int
	rows, mostRows   int
}

func newWorkbook(name string, headings []any, out io.Writer) (*workbook, error) {
	b := &workbook{File: excelize.NewFile(), out: out, name: name, headings: headings, mostRows: excelize.TotalRows}
	var errs [3]error
	b.bold, errs[0] = b.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	b.money, errs[1] = b.NewStyle(&excelize.Style{CustomNumFmt: new("#,##0.00")})
	b.day, errs[2] = b.NewStyle(&excelize.Style{CustomNumFmt: new("dd/mm/yyyy")})
	return b, errors.Join(errors.Join(errs[:]...), b.SetSheetName("Sheet1", name), b.nextSheet())
}

func (b *workbook) nextSheet() (err error) {
	name := b.name
	if b.sheets++; b.sheets > 1 {
		name = fmt.Sprintf("%s %d", name, b.sheets)
		if err := b.stream.Flush(); err != nil {
			return err
		}
		if _, err := b.NewSheet(name); err != nil {
			return err
		}
	}
	if b.stream, err = b.NewStreamWriter(name); err != nil {
		return err
	}
	b.rows = 1
	return errors.Join(
		b.stream.SetColWidth(1, len(b.headings), 18),
		b.stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
		b.stream.SetRow("A1", b.headings, excelize.RowOpts{StyleID: b.bold}))
}

func (b *workbook) row(cells []any) error {
	if b.rows == b.mostRows {
		if err := b.nextSheet(); err != nil {
			return err
		}
	}
	values := make([]any, len(cells))
	for i, cell := range cells {
		// A spreadsheet's numbers are floats. Up to 15 digits they are written back as the same decimal.
		switch value := cell.(type) {
		case billing.Money:
			values[i] = excelize.Cell{StyleID: b.money, Value: value.Decimal().InexactFloat64()}
		case decimal.Decimal:
			values[i] = value.InexactFloat64()
		case civil.Day:
			values[i] = excelize.Cell{StyleID: b.day, Value: value.Time()}
		case string:
			if value != "" { // a text cell is never a formula, whatever it begins with
				values[i] = value
			}
		default:
			values[i] = cell
		}
	}
	b.rows++
	return b.stream.SetRow(fmt.Sprintf("A%d", b.rows), values)
}

func (b *workbook) finish() error {
	if err := b.stream.Flush(); err != nil {
		return err
	}
	return b.Write(b.out)
}
