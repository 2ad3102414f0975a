package billing

import (
	"slices"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// book gives out rates and indices, and remembers which, so that a document can keep them.
type book struct {
	rates   *tariffs.Rates
	indices *indices.Table
	frozen  bool // they are an issued document's, which stands even if an index had the wrong unit

	ratesUsed   []rateUse
	indicesUsed []indices.Value
}

type rateUse struct {
	row   *tariffs.Rate
	month civil.Month
}

func (m *Market) book() *book {
	return &book{rates: m.Rates, indices: m.Indices, ratesUsed: make([]rateUse, 0, 24)}
}

// book opens the prices that a document froze.
func (in *Inputs) book() *book {
	return &book{rates: tariffs.NewRates(in.Rates, nil), indices: indices.NewTable(in.Indices, nil), frozen: true}
}

func (b *book) useRate(row *tariffs.Rate, month civil.Month) {
	if use := (rateUse{row, month}); !slices.Contains(b.ratesUsed, use) {
		b.ratesUsed = append(b.ratesUsed, use)
	}
}

func (b *book) useIndex(v indices.Value) {
	if !slices.ContainsFunc(b.indicesUsed, func(u indices.Value) bool { return u.Month == v.Month && u.Band == v.Band && u.Index == v.Index }) {
		b.indicesUsed = append(b.indicesUsed, v)
	}
}

// freeze stores what was used. Each row is cut to the month it was used in,
// because rows from different imports may overlap in the others.
func (b *book) freeze(in *Inputs) {
	in.Rates, in.Indices = make([]tariffs.Rate, len(b.ratesUsed)), b.indicesUsed
	for i, use := range b.ratesUsed {
		in.Rates[i] = *use.row
		in.Rates[i].From, in.Rates[i].To = use.month, use.month
	}
}
