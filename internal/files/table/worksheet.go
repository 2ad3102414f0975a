package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// eachRow streams one sheet.
func (w *workbook) eachRow(name string, visit func(*Row) error) error {
	part, err := w.open(name, maxSheetSize)
	if err != nil {
		return w.damaged(err)
	}
	defer part.Close()
	x := newXMLStream(part)
	var row Row
	var buffer []byte
	length := 0
	for x.next() {
		switch {
		case x.opens("row"):
			stated, _ := strconv.Atoi(x.attribute("r"))
			row, length = Row{Number: max(stated, row.Number+1), Cells: row.Cells[:0], Typed: row.Typed[:0]}, 0
		case x.opens("c"):
			column, kind := max(columnOf(x.attribute("r")), len(row.Cells)), x.attribute("t")
			style, _ := strconv.Atoi(x.attribute("s"))
			buffer = x.appendText(buffer[:0], "c")
			if x.sawFormula && len(buffer) == 0 && kind != "str" {
				row.Fault = "a formula has no stored result: open the workbook in a spreadsheet and save it again"
			}
			text, typed, err := w.cellText(string(buffer), kind, style)
			if err != nil {
				return w.damaged(err)
			}
			if length += len(text); length > MaxRowLength || text != "" && column >= MaxColumns {
				return refuse(row.Number, "the row has more than %d cells or %d KiB", MaxColumns, MaxRowLength>>10)
			}
			if column < MaxColumns {
				row.put(column, text, typed)
			}
		case x.closes("row") && !row.empty():
			if err := visit(&row); err != nil {
				return err
			}
		}
	}
	return w.damaged(x.err)
}

func (r *Row) put(column int, text string, typed bool) {
	for len(r.Cells) < column {
		r.Cells, r.Typed = append(r.Cells, ""), append(r.Typed, false)
	}
	r.Cells, r.Typed = append(r.Cells, text), append(r.Typed, typed)
}

// columnOf returns the column of a reference such as AB12, from 0, or -1.
func columnOf(reference string) int {
	n := 0
	for i := 0; i < min(len(reference), 4) && reference[i] >= 'A' && reference[i] <= 'Z'; i++ {
		n = n*26 + int(reference[i]-'A') + 1
	}
	return n - 1
}

// escapedSpace is how a workbook writes a tab or a line break within a text.
var escapedSpace = regexp.MustCompile(`_x000[9ADad]_`)

func (w *workbook) cellText(raw, kind string, style int) (text string, typed bool, err error) {
	switch {
	case raw == "":
	case kind == "b":
		return strconv.FormatBool(raw == "1"), false, nil
	case kind == "s":
		i, err := strconv.Atoi(strings.TrimSpace(raw))
		shared, ok := w.sharedString(i)
		if err != nil || !ok {
			return "", false, errors.New("a cell refers to a text that is not there")
		}
		raw = shared
	case kind == "" || kind == "n":
		format := asNumber
		if style >= 0 && style < len(w.formats) {
			format = w.formats[style]
		}
		text, err := w.numberText(strings.TrimSpace(raw), format)
		return text, true, err
	}
	if strings.Contains(raw, "_x000") {
		raw = escapedSpace.ReplaceAllString(raw, " ")
	}
	return Clean(raw), false, nil
}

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
	if format == asDate && f >= firstSerial && f < float64(civil.Never-serialZero+1) {
		return (serialZero + civil.Day(f)).String(), nil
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
