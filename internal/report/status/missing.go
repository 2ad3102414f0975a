package status

import (
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// Missing is what the contracts supplied in a month will lack, to be billed for it.
type Missing struct {
	Month   civil.Month
	Rates   []MissingRate
	Indices []MissingIndex
}

// MissingRate is a row of a rates table, but for its value.
type MissingRate struct {
	Component string           `json:"component"`
	Class     string           `json:"class"`
	From      civil.Month      `json:"from"`
	To        civil.Month      `json:"to"`
	Above     *decimal.Decimal `json:"above,omitempty"`
	UpTo      *decimal.Decimal `json:"up_to,omitempty"`
	Per       tariffs.Per      `json:"per"`
	LastValue *decimal.Decimal `json:"last_value,omitempty"`
	LastMonth civil.Month      `json:"last_month,omitzero"`
}

// MissingIndex is a value of an index that an offer needs. With a lag, it is of an earlier month than the one billed.
type MissingIndex struct {
	Name  string
	Month civil.Month
	Last  *indices.Value // before that month, if there is any
}

// MissingIn goes through the contracts that are supplied in the month.
func MissingIn(ctx context.Context, w *workspace.Workspace, month civil.Month) (*Missing, error) {
	market, err := w.Market(ctx)
	if err != nil {
		return nil, err
	}
	rates, named := map[tariffs.Series]bool{}, map[tariffs.Reference]bool{}
	err = w.Store.Batches(ctx, store.Scope{Supplied: month}, biller.BatchSize, func(contracts []string) error {
		accounts, err := w.Store.AccountsWithTerms(ctx, contracts)
		for i := 0; i < len(accounts) && err == nil; i++ {
			contract := accounts[i].Contract
			for _, series := range market.RatesNeeded(contract.In(month), month) {
				rates[series] = true
			}
			offer := market.Offers[contract.In(month).Offer]
			for c := 0; offer != nil && c < len(offer.Charges); c++ {
				if charge := &offer.Charges[c]; charge.AppliesIn(month, contract.MonthOfSupply(month, &market.Rules)) {
					for _, reference := range charge.References() {
						named[reference] = true
					}
				}
			}
		}
		return err
	})
	m := &Missing{Month: month}
	for _, series := range slices.SortedFunc(maps.Keys(rates), tariffs.Series.Compare) {
		m.addRates(market.Rates, series)
	}
	m.addIndices(market.Indices.Values(), named)
	return m, err
}

// addRates has each row run to the end of the quarter, since rates are set by the quarter, but never over a value that is known.
func (m *Missing) addRates(rates *tariffs.Rates, s tariffs.Series) {
	for _, last := range rates.Lacking(s, m.Month) {
		row := MissingRate{Component: s.Component, Class: s.Class, From: m.Month, To: m.Month, Above: last.Above, UpTo: last.UpTo, Per: s.Per, LastMonth: last.To}
		if last.To != 0 {
			row.LastValue = &last.Value
		}
		for row.To.OfYear()%3 != 0 && !slices.ContainsFunc(rates.Tiers(s.Component, s.Class, s.Per, row.To+1), last.SharesTier) {
			row.To++
		}
		m.Rates = append(m.Rates, row)
	}
}

// addIndices takes the values in the order of their months. Any one band counts as a value.
func (m *Missing) addIndices(values []indices.Value, named map[tariffs.Reference]bool) {
	for reference := range named {
		months := reference.Months(m.Month)
		for month := months.From; month <= months.To && !tariffs.IsOwn(reference.Name); month++ {
			index := MissingIndex{Name: reference.Name, Month: month}
			for i := range values {
				if v := &values[i]; v.Index == index.Name && v.Month <= month {
					index.Last = v
				}
			}
			if (index.Last == nil || index.Last.Month != month) && !slices.Contains(m.Indices, index) {
				m.Indices = append(m.Indices, index)
			}
		}
	}
	slices.SortFunc(m.Indices, func(a, b MissingIndex) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Month, b.Month)) })
}

// WriteRates writes a table of rates whose values are left to fill in.
func (m *Missing) WriteRates(w io.Writer) error {
	rows := [][]string{{"component", "class", "from", "to", "above", "up_to", "per", "value", "last_value", "last_month", "source"}}
	for _, r := range m.Rates {
		rows = append(rows, []string{
			r.Component, r.Class, r.From.String(), r.To.String(), given(r.Above), given(r.UpTo), string(r.Per), "", given(r.LastValue), r.LastMonth.String(), "",
		})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func given(d *decimal.Decimal) string {
	if d == nil {
		return ""
	}
	return d.String()
}

// PrintIndices says which indices are lacking too, and what to do about them.
func (m *Missing) PrintIndices(w io.Writer) {
	if len(m.Indices) > 0 {
		fmt.Fprintf(w, "\nTo bill %s, the offers also need these indices. They go in a table of their own, with the columns index,month,value,unit:\n", m.Month)
	}
	for _, index := range m.Indices {
		last, source := "no value so far", "import it once it is published"
		if v := index.Last; v != nil {
			last = fmt.Sprintf("last %s %s in %s", v.Value, v.Unit, v.Month)
		}
		if indices.IsRegulated(index.Name) {
			source = "regulated: take it from Terna or ARERA, or import the Portale Offerte's parameter file if that has it"
		}
		fmt.Fprintf(w, "  %s %s (%s); %s\n", index.Name, index.Month, last, source)
	}
}
