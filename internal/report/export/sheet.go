package export

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/italian"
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
		s := csvSheet{bufio.NewWriter(out)}
		return s, s.row(headings)
	}
	return nil, fmt.Errorf("%q is not a format: expected csv or xlsx", format)
}

// csvSheet writes for an Italian Excel. It does its own quoting, since encoding/csv leaves a trailing tab bare.
type csvSheet struct{ *bufio.Writer }

func (s csvSheet) row(cells []any) error {
	fields := make([]string, len(cells))
	for i, cell := range cells {
		switch value := cell.(type) {
		case string:
			fields[i] = csvQuoted(csvText(value))
		case billing.Money, decimal.Decimal, int:
			fields[i] = strings.Replace(fmt.Sprint(value), ".", ",", 1)
		case civil.Day:
			fields[i] = italian.Day(value)
		default:
			return fmt.Errorf("a table cannot hold a %T", cell)
		}
	}
	_, err := s.WriteString(strings.Join(fields, ";") + "\r\n")
	return err
}

// csvText keeps Excel from running a text as a formula, and from turning a code into a number.
func csvText(text string) string {
	const shortestCode = 11 // a VAT number
	switch {
	case startsWithAny(text, "=+-@"):
		return "'" + text
	case text != "" && strings.Trim(text, "0123456789") == "" && (text[0] == '0' || len(text) >= shortestCode):
		return text + "\t" // quotes alone keep no zeros
	}
	return text
}

// startsWithAny looks past leading white space, as a program that trims its cells would.
func startsWithAny(text, signs string) bool {
	return strings.IndexAny(strings.TrimSpace(text), signs) == 0
}

func csvQuoted(field string) string {
	if !strings.ContainsAny(field, ";\"\t\r\n") {
		return field
	}
	return `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
}

func (s csvSheet) finish() error { return s.Flush() }

func (csvSheet) Close() error { return nil }
