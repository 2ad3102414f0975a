package table

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// worksheet is one sheet of a workbook.
type worksheet struct {
	*workbook
	part       string
	hasResults func() bool
}

// area is a rectangle of cells, both ends included.
type area struct{ firstColumn, lastColumn, lastRow int }

// eachRow streams the sheet.
func (s *worksheet) eachRow(visit func(*Row) error) error {
	part, err := s.open(s.part, maxSheetSize)
	if err != nil {
		return s.damaged(err)
	}
	defer part.Close()
	x := newXMLStream(part)
	var row Row
	var c rawCell
	var unfilled area // by an array formula, whose other cells have none of their own
	length, column := 0, 0
	for x.next() {
		switch {
		case x.opens("row"):
			stated, _ := strconv.Atoi(x.attribute("r"))
			row, length, column = Row{Number: max(stated, row.Number+1), Cells: row.Cells[:0], Typed: row.Typed[:0]}, 0, -1
		case x.opens("c"):
			c.read(x)
			if column++; columnOf(c.reference) >= 0 {
				column = columnOf(c.reference)
			}
			text, typed, err := s.cellText(&c)
			if err != nil {
				return s.damaged(cmp.Or(x.err, err))
			}
			if c.hasFormula && !s.calculated(&c) || row.Number <= unfilled.lastRow && column >= unfilled.firstColumn && column <= unfilled.lastColumn {
				text, typed, row.Fault, row.Uncalculated = noResult, false, UncalculatedFault, append(row.Uncalculated, column)
				if _, last, ok := strings.Cut(c.spill, ":"); ok {
					unfilled = area{column, columnOf(last), rowOf(last)}
				}
			}
			if length += len(text); length > MaxRowLength || text != "" && column >= MaxColumns {
				return refuse(row.Number, "the row has more than %d cells or %d KiB", MaxColumns, MaxRowLength>>10)
			}
			if column < MaxColumns && !row.put(column, text, typed) {
				return s.damaged(fmt.Errorf("it has two cells %s", c.reference))
			}
		case x.closes("row") && !row.empty():
			if err := visit(&row); err != nil {
				return err
			}
		}
	}
	// Only the end of a part shows that none of it is damaged.
	return s.damaged(cmp.Or(x.err, s.strings.readTo(math.MaxInt)))
}

// put reports false if the column has another value already.
func (r *Row) put(column int, text string, typed bool) bool {
	for len(r.Cells) <= column {
		r.Cells, r.Typed = append(r.Cells, ""), append(r.Typed, false)
	}
	if r.Cells[column] == "" {
		r.Cells[column], r.Typed[column] = text, typed
	}
	return text == "" || r.Cells[column] == text
}

// columnOf returns the column of a reference such as AB12, from 0, or -1.
func columnOf(reference string) int {
	reference = strings.ToUpper(strings.TrimPrefix(reference, "$"))
	n := 0
	for i := 0; i < min(len(reference), 4) && reference[i] >= 'A' && reference[i] <= 'Z'; i++ {
		n = n*26 + int(reference[i]-'A') + 1
	}
	return n - 1
}

func rowOf(reference string) int {
	n, _ := strconv.Atoi(strings.TrimLeftFunc(reference, func(r rune) bool { return r < '0' || r > '9' }))
	return n
}

// escapes are how a workbook writes a character that XML cannot hold, though any may be written so.
var escapes = regexp.MustCompile(`(_x[[:xdigit:]]{4}_)+`)

func unescape(run string) string {
	var units []uint16
	for ; run != ""; run = run[len("_x0000_"):] {
		unit, _ := strconv.ParseUint(run[2:6], 16, 16)
		units = append(units, uint16(unit))
	}
	return string(utf16.Decode(units))
}

// midnight is a day as a cell of type d has it. Whatever zone follows, a spreadsheet shows that day.
var midnight = regexp.MustCompile(`^(\d{4}-?\d\d-?\d\d)(T00[0:.]*)?(Z|[+-]\d\d:?\d\d)?$`)

func (w *workbook) cellText(c *rawCell) (text string, typed bool, err error) {
	text = string(bytes.TrimSpace(c.value))
	switch {
	case text == "":
	case c.kind == "b":
		yes, err := strconv.ParseBool(text)
		return strconv.FormatBool(yes), false, err
	case c.kind == "d" && !IsDigits(text):
		// A time other than midnight is kept, for a curve.
		text = midnight.ReplaceAllString(text, "$1")
	case c.kind == "s":
		i, notNumber := strconv.Atoi(text)
		if text, err = w.strings.get(i); err != nil || notNumber != nil {
			return "", false, cmp.Or(err, notNumber)
		}
	case c.kind == "" || c.kind == "n":
		format := asNumber
		if c.style >= 0 && c.style < len(w.formats) {
			format = w.formats[c.style]
		}
		text, err = w.numberText(text, format)
		return text, true, err
	}
	if strings.Contains(text, "_x") {
		text = escapes.ReplaceAllStringFunc(text, unescape)
	}
	return Clean(text), false, nil
}

// halfSecond, in days, lifts a midnight that binary fractions have left in the day before.
const halfSecond = 0.5 / (24 * 60 * 60)

// numberText writes a number as its user typed it: a spreadsheet keeps 15
// digits, and what lies beyond them is the noise of its binary fractions.
func (w *workbook) numberText(raw string, format cellFormat) (string, error) {
	if format == asNumber && IsDigits(raw) {
		return raw, nil
	}
	f, err := strconv.ParseFloat(raw, 64)
	if err != nil || math.IsNaN(f) || math.IsInf(f, 0) {
		return "", fmt.Errorf("a numeric cell holds %.20q", raw)
	}
	if w.from1904 && format == asDate {
		f += 1462
	}
	if format == asDate && f >= firstSerial && f+halfSecond < float64(civil.Never-serialZero+1) {
		return (serialZero + civil.Day(f+halfSecond)).String(), nil
	}
	short := strconv.FormatFloat(f, 'e', 14, 64)
	n, err := decimal.NewFromString(short)
	if n.Exponent() > dec.MaxDigits || n.Exponent() < -2*dec.MaxDigits {
		return short, err // refused if it is read as a number
	}
	if format == asPercent {
		return n.Shift(2).String() + "%", err
	}
	return n.String(), err
}
