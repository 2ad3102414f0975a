package workspace

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// Market returns the settings, the built-in tables and the imported prices, as the calculation takes them.
func (w *Workspace) Market(ctx context.Context) (*billing.Market, error) {
	prices, err := w.Store.Prices(ctx)
	if err != nil {
		return nil, err
	}
	return MarketOf(w.Settings.Supplier, w.Settings.Rules, prices), nil
}

// builtInRates is parsed once, and only read: one command may make several markets.
var builtInRates = sync.OnceValue(tariffs.BuiltInRates)

// MarketOf lays the imported prices over the built-in ones.
func MarketOf(supplier billing.Supplier, rules billing.Rules, prices *store.Prices) *billing.Market {
	m := &billing.Market{
		Supplier: supplier, Rules: rules, Payments: prices.Payments,
		Offers:  map[string]*tariffs.Offer{},
		Rates:   tariffs.NewRates(builtInRates(), prices.Rates),
		Indices: indices.NewTable(append(indices.Regulated(), prices.Indices...), prices.Days),
		PCS:     map[string]map[civil.Month]decimal.Decimal{},
	}
	for _, offer := range prices.Offers {
		m.Offers[offer.ID] = offer
	}
	for _, p := range prices.PCS {
		if m.PCS[p.Plant] == nil {
			m.PCS[p.Plant] = map[civil.Month]decimal.Decimal{}
		}
		m.PCS[p.Plant][p.Month] = p.PCS
	}
	m.Profiles = newestOfEach(prices.Profiles, func(p billing.Profile) string { return p.Name })
	from := func(r tariffs.ECBRate) civil.Day { return r.From }
	m.ECB = newestOfEach(append(tariffs.BuiltInECBRates(), prices.ECB...), from)
	m.LegalInterest = newestOfEach(append(tariffs.BuiltInLegalInterest(), prices.LegalInterest...), from)
	return m
}

// newestOfEach keeps the last value of each key, in the order of the keys.
func newestOfEach[T any, K cmp.Ordered](values []T, key func(T) K) []T {
	values = slices.Clone(values)
	slices.Reverse(values)
	slices.SortStableFunc(values, func(a, b T) int { return cmp.Compare(key(a), key(b)) })
	return slices.CompactFunc(values, func(a, b T) bool { return key(a) == key(b) })
}
