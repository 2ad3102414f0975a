package indices

import (
	"cmp"
	_ "embed"
	"encoding/csv"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

//go:embed data/regulated.csv
var regulatedCSV string

// Regulated returns the built-in indices: dispatching, capacity and DispBT.
func Regulated() []Value {
	rows, err := csv.NewReader(strings.NewReader(regulatedCSV)).ReadAll()
	if err != nil {
		panic(err) // the table is part of the source, and a test reads it
	}
	values := make([]Value, 0, len(rows))
	for _, r := range rows[1:] {
		values = append(values, Value{r[0], civil.MustMonth(r[1]), cmp.Or(Band(r[2]), F0), dec.Must(r[3]), Unit(r[4]), r[5]})
	}
	return values
}

// regulatedNames are those of the built-in indices, and of those that only the Portale Offerte's parameter files give.
var regulatedNames = strings.Fields(`TIDE CAPACITY CDISPD CAPACITY_TUTELA DISPBT
	PCV PCV_BUSINESS RST RSTG QVD QVD_BUSINESS QVD_VAR QVD_VAR_BUSINESS CPR GRAD`)

// IsRegulated reports whether the regulator sets the index in advance, rather than a market.
func IsRegulated(index string) bool { return slices.Contains(regulatedNames, index) }

type key struct {
	index string
	month civil.Month
	band  Band
}

type dayKey struct {
	index string
	date  civil.Day
}

// Table answers what an index is worth. It is safe for concurrent use.
type Table struct {
	values map[key]Value
	banded map[string]bool
	days   map[dayKey]Day
	gaps   []Gap
}

// NewTable builds a table. Later entries replace earlier ones, and a monthly
// value wins over the mean of the days.
func NewTable(values []Value, days []Day) *Table {
	t := &Table{values: make(map[key]Value, len(values)), banded: map[string]bool{}}
	t.addMeans(days)
	for _, v := range values {
		t.add(v)
	}
	return t
}

func (t *Table) add(v Value) {
	t.values[key{v.Index, v.Month, v.Band}] = v
	if v.Band != F0 {
		t.banded[v.Index] = true
	}
}

var f2Share, f3Share = dec.Must("0.46"), dec.Must("0.54")

// Lookup returns the index for that month and band, converted to the unit.
func (t *Table) Lookup(index string, month civil.Month, band Band, unit Unit) (Value, error) {
	if !t.banded[index] {
		band = F0
	}
	if v, ok := t.values[key{index, month, band}]; ok {
		return v.In(unit)
	}
	if band != F23 {
		return Value{}, t.missing(index, month, band)
	}
	f2, err := t.Lookup(index, month, F2, unit)
	if err != nil {
		return Value{}, err
	}
	f3, err := t.Lookup(index, month, F3, unit)
	if err != nil {
		return Value{}, err
	}
	blend := f2.Value.Mul(f2Share).Add(f3.Value.Mul(f3Share)).Round(6)
	return Value{index, month, F23, blend, f2.Unit, "0.46 × F2 + 0.54 × F3"}, nil
}

func (t *Table) missing(index string, month civil.Month, band Band) error {
	name := index
	if t.banded[index] {
		name += " " + string(band)
	}
	for _, gap := range t.gaps {
		if gap.Index == index && gap.Month == month {
			return fmt.Errorf("index %s has no value for %s, because it lacks the prices of %s", name, month, gap.Days())
		}
	}
	return fmt.Errorf("index %s has no value for %s", name, month)
}

// Values returns every monthly value in its own unit, by index, month and band.
func (t *Table) Values() []Value {
	return slices.SortedFunc(maps.Values(t.values), func(a, b Value) int {
		return cmp.Or(cmp.Compare(a.Index, b.Index), cmp.Compare(a.Month, b.Month), cmp.Compare(a.Band, b.Band))
	})
}
