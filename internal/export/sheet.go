package export

import (
	"encoding/csv"
	"fmt"
	"io"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/civil"
	"github.com/bolletta/bolletta/internal/italian"
)

// sheet takes a table's rows. A cell is a string, a billing.Money, a decimal.Decimal, an int or a civil.Day.
type sheet interface {
	row(cells []any) error
	// finish completes the file; Close only frees what was held.
	finish() error
	io.Closer
}

func newSheet(format Format, name string, headings []any, out io.Writer) (sheet, error) {
	switch format {
	case XLSX:
		return newWorkbook(name, headings, out)
	case CSV:
		if _, err := io.WriteString(out, "\uFEFF"); err != nil { // without the mark Excel does not read UTF-8
			return nil, err
		}
		s := csvSheet{csv.NewWriter(out)}
		s.Comma, s.UseCRLF = ';', true
		return s, s.row(headings)
	}
	return nil, fmt.Errorf("%q is not a format: expected csv or xlsx", format)
}

// csvSheet writes for an Italian Excel.
type csvSheet struct{ *csv.Writer }

func (s csvSheet) row(cells []any) error {
	fields := make([]string, len(cells))
	for i, cell := range cells {
		switch value := cell.(type) {
		case string:
			fields[i] = csvText(value)
		case billing.Money, decimal.Decimal, int:
			fields[i] = strings.Replace(fmt.Sprint(value), ".", ",", 1)
		case civil.Day:
			fields[i] = italian.Day(value)
		default:
			return fmt.Errorf("a table cannot hold a %T", cell)
		}
	}
	return s.Write(fields)
}

// csvText keeps Excel from running a text as a formula, and from turning a code into a number.
func csvText(text string) string {
	const shortestCode = 11 // a VAT number
	switch start := strings.TrimLeft(text, " \t\r\n"); {
	case start == "":
	case strings.ContainsAny(start[:1], "=+-@"):
		return "'" + text
	case strings.Trim(text, "0123456789") == "" && (text[0] == '0' || len(text) >= shortestCode):
		return `="` + text + `"` // quotes alone keep no zeros; digits cannot break out of these
	}
	return text
}

func (s csvSheet) finish() error {
	s.Flush()
	return s.Error()
}

func (csvSheet) Close() error { return nil }
