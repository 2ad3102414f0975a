package intake

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/intake/input"
)

// Difference is a row that replaces one with other values.
type Difference struct {
	Row    int      `json:"row,omitempty"` // of the file; prices have none
	Key    string   `json:"key"`
	Values []Change `json:"values"`
}

// Change is one value of a row, before and after. Empty is not given.
type Change struct {
	Column string `json:"column"`
	Old    string `json:"old"`
	New    string `json:"new"`
}

// shownValues bounds the values of one row that are printed: a day of a curve has a hundred.
const shownValues = 8

// Describe writes the changes of one row for a person.
func Describe(changes []Change) string {
	var parts []string
	for _, c := range changes[:min(shownValues, len(changes))] {
		parts = append(parts, fmt.Sprintf("%s %s to %s", c.Column, cmp.Or(c.Old, "(empty)"), cmp.Or(c.New, "(empty)")))
	}
	if more := len(changes) - shownValues; more > 0 {
		parts = append(parts, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(parts, "; ")
}

// changesOf compares two rows' cells by column.
func changesOf(was, is []input.Cell) (changes []Change) {
	old := make(map[string]string, len(was))
	for _, c := range was {
		old[c.Column] = c.Text()
	}
	for _, c := range is {
		if text := c.Text(); text != old[c.Column] {
			changes = append(changes, Change{c.Column, old[c.Column], text})
		}
		delete(old, c.Column)
	}
	for _, c := range was {
		if text := old[c.Column]; text != "" {
			changes = append(changes, Change{c.Column, text, ""})
		}
	}
	return changes
}

// rowKey returns what kind of row a stored value is, and its key.
func rowKey(value any) (kind, key string) {
	switch v := value.(type) {
	case billing.Terms:
		if v.ValidFrom != 0 {
			return "contract", v.Contract + " from " + cmp.Or(v.ValidFromDay.String(), v.ValidFrom.String())
		}
		return "contract", v.Contract
	case billing.Reading:
		return "reading", strings.TrimSpace(fmt.Sprintf("%s %s %s %s", v.Point, v.Date, v.Kind, v.Event))
	case billing.CurveDay:
		return "curve", fmt.Sprintf("%s %s %s", v.Point, v.Date, v.Kind)
	case billing.Extra:
		return "extra", v.ID
	case billing.Payment:
		return "payment", v.ID
	}
	return "", ""
}

// speller also gives cells to what no table's row describes.
type speller struct{ input.Speller }

func (s *speller) cells(value any) []input.Cell {
	if day, ok := value.(billing.CurveDay); ok {
		return curveCells(&day)
	}
	if cells := s.Cells(value); cells != nil {
		return cells
	}
	var tree any
	text, _ := json.Marshal(value) // it was stored as JSON
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	_ = decoder.Decode(&tree)
	return flatten(nil, "", tree)
}

func kWh(units int64) decimal.Decimal { return decimal.New(units, -billing.CurvePlaces) }

func curveTotal(day *billing.CurveDay) decimal.Decimal {
	var total int64
	for _, energy := range day.Quarters {
		total += max(0, energy) // a gap is negative
	}
	return kWh(total)
}

func curveCells(day *billing.CurveDay) []input.Cell {
	if day.Cancelled {
		return []input.Cell{{Column: "cancelled", Value: "yes"}}
	}
	cells := []input.Cell{{Column: "kwh", Value: curveTotal(day)}}
	for i, energy := range day.Quarters {
		if energy != billing.CurveGap {
			cells = append(cells, input.Cell{Column: quarterColumn + strconv.Itoa(i+1), Value: kWh(energy)})
		}
	}
	return cells
}

const quarterColumn = "quarter."

// flatten gives each value in a tree of JSON a cell, named by its path. A charge goes by its code, so that a new one moves no other.
func flatten(cells []input.Cell, path string, tree any) []input.Cell {
	switch node := tree.(type) {
	case map[string]any:
		for _, name := range slices.Sorted(maps.Keys(node)) {
			cells = flatten(cells, path+"."+name, node[name])
		}
	case []any:
		taken := map[string]bool{}
		for i, item := range node {
			fields, _ := item.(map[string]any)
			name, _ := fields["code"].(string)
			if name == "" || taken[name] {
				name += strconv.Itoa(i + 1)
			}
			cells, taken[name] = flatten(cells, path+"."+name, item), true
		}
	default:
		cells = append(cells, input.Cell{Column: strings.TrimPrefix(path, "."), Value: node})
	}
	return cells
}

// Spool keeps every difference of an import on disk, where a million take no memory.
type Spool struct {
	file *os.File
	out  *bufio.Writer
	size int64
}

// NewSpool makes one in the folder for temporary files. It leaves nothing there once it is closed, or the program ends.
func NewSpool() (*Spool, error) {
	file, err := os.CreateTemp("", "bolletta-differences-")
	if err != nil {
		return nil, err
	}
	return &Spool{file: file, out: bufio.NewWriter(file)}, os.Remove(file.Name())
}

// Close frees the spool.
func (s *Spool) Close() error { return s.file.Close() }

// add appends a difference, with a comma before it.
func (s *Spool) add(d *Difference) error {
	text, err := oneLine(d)
	s.size += int64(len(text)) + 1
	_, failed := fmt.Fprintf(s.out, ",%s", text)
	return errors.Join(err, failed)
}

func oneLine(value any) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return bytes.TrimSpace(text.Bytes()), err
}

// WriteJSON writes what became of a file that was imported with this spool, on one line and with all its differences.
func (s *Spool) WriteJSON(w io.Writer, f *File) error {
	head := *f
	head.Differences = nil
	text, err := oneLine(&head)
	if err := errors.Join(err, s.out.Flush()); err != nil {
		return err
	}
	parts := []io.Reader{bytes.NewReader(text), strings.NewReader("\n")}
	if size := f.spooled.to - f.spooled.from; size > 0 {
		parts = []io.Reader{bytes.NewReader(text[:len(text)-1]), strings.NewReader(`,"differences":[`),
			io.NewSectionReader(s.file, f.spooled.from+1, size-1), strings.NewReader("]}\n")}
	}
	_, err = io.Copy(w, io.MultiReader(parts...))
	return err
}
