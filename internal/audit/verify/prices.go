package verify

import (
	"context"
	"reflect"
	"slices"
	"sync"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// priceClaims gathers the distinct prices that documents froze, by the last import that they could see.
// Each is then checked once, and only one day's prices need be put together at a time.
type priceClaims struct {
	sync.Mutex
	byKnown map[int64]*claimed
}

type claimed struct {
	offers   claims[*tariffs.Offer]
	profiles claims[billing.Profile]
	rates    claims[tariffs.Rate]
	indices  claims[indices.Value]
	pcs      claims[plantPCS]
}

// plantPCS is a PCS that a document took from its plant, or else from its contract's own.
type plantPCS struct {
	value decimal.Decimal
	own   bool
}

type claimKey struct {
	name, class string
	month       civil.Month
}

// claim is a frozen value, with the first document that has it.
type claim[T any] struct {
	value T
	at    Fault
}

type claims[T any] map[claimKey][]claim[T]

func (c claims[T]) add(key claimKey, value *T, at Fault, same func(a, b *T) bool) {
	known := c[key]
	for i := range known {
		if same(&known[i].value, value) {
			if at.seq < known[i].at.seq {
				known[i].at = at
			}
			return
		}
	}
	c[key] = append(known, claim[T]{*value, at})
}

func (c claims[T]) check(v *verifier, what string, problem func(claimKey, *T) string) {
	for key, all := range c {
		for i := range all {
			name := key.name
			if key.month != 0 {
				name += " of " + key.month.String()
			}
			if found := problem(key, &all[i].value); found != "" {
				v.add(all[i].at, CheckInputs, "its %s %s, which later documents may share, %s", what, name, found)
			}
		}
	}
}

func deepEqual[T any](a, b *T) bool { return reflect.DeepEqual(a, b) }

func sameTier(a, b *tariffs.Rate) bool {
	return a.Per == b.Per && dec.Same(a.Above, b.Above) && dec.Same(a.UpTo, b.UpTo)
}

func sameRate(a, b *tariffs.Rate) bool { return sameTier(a, b) && a.Value.Equal(b.Value) }

func sameIndex(a, b *indices.Value) bool { return a.Unit == b.Unit && a.Value.Equal(b.Value) }

func (p *priceClaims) add(at Fault, known int64, in *billing.Inputs) {
	p.Lock()
	defer p.Unlock()
	if p.byKnown == nil {
		p.byKnown = map[int64]*claimed{}
	}
	c := p.byKnown[known]
	if c == nil {
		c = &claimed{claims[*tariffs.Offer]{}, claims[billing.Profile]{}, claims[tariffs.Rate]{}, claims[indices.Value]{}, claims[plantPCS]{}}
		p.byKnown[known] = c
	}
	for i, offer := range in.Offers {
		if offer != nil {
			c.offers.add(claimKey{name: offer.ID}, &in.Offers[i], at, deepEqual)
		}
	}
	for i := range in.Profiles {
		c.profiles.add(claimKey{name: in.Profiles[i].Name}, &in.Profiles[i], at, deepEqual)
	}
	for i := range in.Rates {
		r := &in.Rates[i]
		c.rates.add(claimKey{r.Component, r.Class, r.From}, r, at, sameRate)
	}
	for i := range in.Indices {
		v := &in.Indices[i]
		c.indices.add(claimKey{v.Index, string(v.Band), v.Month}, v, at, sameIndex)
	}
	for i := range in.Months {
		month := &in.Months[i]
		if terms := in.Contract.In(month.Month); month.PCS != nil && terms.Plant != "" {
			c.pcs.add(claimKey{name: terms.Plant, month: month.Month}, &plantPCS{*month.PCS, dec.Same(month.PCS, terms.PCS)}, at,
				func(a, b *plantPCS) bool { return a.own == b.own && a.value.Equal(b.value) })
		}
	}
}

// checkPrices comes once every document has been read.
func (v *verifier) checkPrices(ctx context.Context) error {
	if len(v.prices.byKnown) == 0 {
		return nil
	}
	imports, err := v.w.Store.PricesByImport(ctx)
	if err != nil {
		return err
	}
	for known, c := range v.prices.byKnown {
		var prices store.Prices
		for i := range imports {
			if v.sight.Counts(imports[i].Import, known) {
				prices.Add(&imports[i].Prices)
			}
		}
		if c.check(v, &prices); ctx.Err() != nil {
			break
		}
	}
	return ctx.Err()
}

// check leaves out what is built in, which another version of the program may have otherwise.
func (c *claimed) check(v *verifier, prices *store.Prices) {
	used := map[claimKey]bool{}
	for key := range c.indices {
		used[claimKey{name: key.name, month: key.month}] = true
	}
	days := slices.DeleteFunc(prices.Days, func(d indices.Day) bool { return !used[claimKey{name: d.Index, month: d.Date.Month()}] })
	rates, table := tariffs.NewRates(nil, prices.Rates), indices.NewTable(prices.Indices, days)
	market := workspace.MarketOf(billing.Supplier{}, billing.Rules{}, &store.Prices{Offers: prices.Offers, Profiles: prices.Profiles, PCS: prices.PCS})
	c.offers.check(v, "offer", func(key claimKey, kept **tariffs.Offer) string { return differs(*kept, market.Offers[key.name]) })
	c.profiles.check(v, "profile", func(key claimKey, kept *billing.Profile) string {
		if i := slices.IndexFunc(market.Profiles, func(p billing.Profile) bool { return p.Name == key.name }); i >= 0 {
			return differs(kept, &market.Profiles[i])
		}
		return differs(kept, nil)
	})
	c.rates.check(v, "rate", func(key claimKey, kept *tariffs.Rate) string {
		rows := rates.Tiers(key.name, key.class, kept.Per, key.month)
		if len(rows) == 0 {
			return ""
		}
		if i := slices.IndexFunc(rows, func(r *tariffs.Rate) bool { return sameTier(r, kept) }); i >= 0 {
			return otherValue(kept.Value, rows[i].Value)
		}
		return "has a tier that was never imported"
	})
	c.indices.check(v, "index", func(key claimKey, kept *indices.Value) string {
		row, err := table.Lookup(key.name, key.month, kept.Band, kept.Unit)
		switch {
		case err == nil:
			return otherValue(kept.Value, row.Value)
		case indices.IsRegulated(key.name):
			return ""
		}
		return differs(kept, nil)
	})
	c.pcs.check(v, "PCS at plant", func(key claimKey, kept *plantPCS) string {
		if row, found := market.PCS[key.name][key.month]; found {
			return otherValue(kept.value, row)
		} else if kept.own {
			return ""
		}
		return differs(kept, nil)
	})
}

func otherValue(kept, imported decimal.Decimal) string {
	if kept.Equal(imported) {
		return ""
	}
	return "is " + kept.String() + ", and was imported as " + imported.String()
}
