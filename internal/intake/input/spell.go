package input

import (
	"fmt"
	"reflect"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Cell is what a column says of a value. Its Value is nil if it is empty, or a string, an int, a decimal.Decimal or a civil.Day.
type Cell struct {
	Column string
	Value  any
}

// Text writes the value as a file would.
func (c Cell) Text() string {
	if c.Value == nil {
		return ""
	}
	return fmt.Sprint(c.Value)
}

// Speller turns values back into the cells that they are read from. It is not for concurrent use.
type Speller struct{ layouts []*layout }

// Cells returns every column of a contract's row, a reading, an extra or a payment, in the table's order. Other values have none.
func (s *Speller) Cells(value any) []Cell {
	if s.layouts == nil {
		s.layouts = []*layout{contractsLayout(), readingsLayout(), extrasLayout(), paymentsLayout()}
	}
	for _, l := range s.layouts {
		if !l.load(value) {
			continue
		}
		cells := make([]Cell, len(l.columns))
		for i := range l.columns {
			if c := &l.columns[i]; c.show != nil {
				cells[i] = Cell{c.name, c.show()}
			} else {
				cells[i] = Cell{c.name, spell(reflect.ValueOf(c.to).Elem(), false)}
			}
		}
		if l.own != nil {
			cells = append(cells, ownCells(*l.own)...)
		}
		return cells
	}
	return nil
}

func loadInto[V any](to *V) func(any) bool {
	return func(value any) (ok bool) {
		*to, ok = value.(V)
		return ok
	}
}

// spell returns a cell's value. A zero is an empty cell, unless a pointer says that it was given.
func spell(v reflect.Value, given bool) any {
	if v.Kind() == reflect.Pointer && !v.IsNil() {
		return spell(v.Elem(), true)
	}
	if v.IsZero() && !given && v.Type() != reflect.TypeFor[decimal.Decimal]() {
		return nil
	}
	switch value := v.Interface().(type) {
	case decimal.Decimal, civil.Day, int:
		return value
	case bool:
		if value {
			return "yes"
		}
		return "no"
	default:
		return fmt.Sprint(value)
	}
}

// Spelling is what the cells of a table of contracts say that their values do not show. It takes a bit for each row.
type Spelling struct {
	no      map[string]*rowSet
	lastDay rowSet
	undated rowSet
}

// SaysNo reports whether the row has "no" in that column, rather than nothing.
func (s *Spelling) SaysNo(row int, column string) bool {
	return s.no[column] != nil && s.no[column].has(row)
}

// FromLastDay reports whether the row's valid_from is the last day of its month.
func (s *Spelling) FromLastDay(row int) bool { return s.lastDay.has(row) }

// Undated reports whether the row changes some columns without a valid_from, and so those of the contract's latest row.
func (s *Spelling) Undated(row int) bool { return s.undated.has(row) }

func (r *tableReader) noteSpelling(from validity) {
	s := &r.result.Spelling
	if from.lastDay {
		s.lastDay.add(r.row.Number)
	} else if from.month == 0 && r.result.Amends {
		s.undated.add(r.row.Number)
	}
	for i, c := range r.columns {
		if c == nil || i >= len(r.row.Cells) || r.row.Cells[i] == "" {
			continue
		}
		if yes, ok := c.to.(*bool); ok && !*yes {
			if s.no == nil {
				s.no = map[string]*rowSet{}
			}
			if s.no[c.name] == nil {
				s.no[c.name] = &rowSet{}
			}
			s.no[c.name].add(r.row.Number)
		}
	}
}

type rowSet []byte

func (s *rowSet) add(row int) {
	for len(*s) <= row/8 {
		*s = append(*s, 0)
	}
	(*s)[row/8] |= 1 << (row % 8)
}

func (s *rowSet) has(row int) bool { return row/8 < len(*s) && (*s)[row/8]&(1<<(row%8)) != 0 }
