package export

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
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
		s := csvSheet{bufio.NewWriterSize(out, 1<<16)}
		return s, s.row(headings)
	}
	return nil, fmt.Errorf("%q is not a format: expected csv or xlsx", format)
}

// csvSheet writes for an Italian Excel. It does its own quoting, since encoding/csv leaves a trailing tab bare.
type csvSheet struct{ *bufio.Writer }

func (s csvSheet) row(cells []any) error {
	line := s.AvailableBuffer()
	for i, cell := range cells {
		if i > 0 {
			line = append(line, ';')
		}
		switch value := cell.(type) {
		case string:
			line = append(line, csvQuoted(csvText(value))...)
		case billing.Money:
			line = italian.AppendPlain(line, value.Decimal().Round(2), 2)
		case decimal.Decimal:
			line = italian.AppendPlain(line, value, 0)
		case int:
			line = strconv.AppendInt(line, int64(value), 10)
		case civil.Day:
			line = append(line, italian.Day(value)...)
		default:
			return fmt.Errorf("a table cannot hold a %T", cell)
		}
	}
	_, err := s.Write(append(line, "\r\n"...))
	return err
}

// csvText keeps Excel from running a text as a formula, and from turning a code into a number.
func csvText(text string) string {
	const shortestCode = 11 // a VAT number
	switch {
	case startsWithAny(text, "=+-@"):
		return "'" + text
	case text != "" && (text[0] == '0' || len(text) >= shortestCode) && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' }):
		return text + "\t" // quotes alone keep no zeros
	}
	return text
}

// startsWithAny looks past leading white space, as a program that trims its cells would.
func startsWithAny(text, signs string) bool {
	text = strings.TrimSpace(text)
	return text != "" && strings.IndexByte(signs, text[0]) >= 0
}

func csvQuoted(field string) string {
	if !strings.ContainsAny(field, ";\"\t\r\n") {
		return field
	}
	return `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
}

func (s csvSheet) finish() error { return s.Flush() }

func (csvSheet) Close() error { return nil }
