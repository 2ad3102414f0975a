package status

import (
	"cmp"
	"context"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// Kind is what runs out.
type Kind string

// The kinds.
const (
	Rates          Kind = "rates"        // named by their components
	RegulatedIndex Kind = "index"        // known in advance, like a rate
	MarketIndex    Kind = "market_index" // known only when its month is over
	ECBRate        Kind = "ecb_rate"     // runs on, so it is listed only once it is stale
)

// Expiry is rates or indices that are known through the same month.
type Expiry struct {
	Kind    Kind        `json:"kind"`
	Names   []string    `json:"names"`
	Through civil.Month `json:"through,omitzero"` // zero if there is no value at all
	// Warning is set from ExpiryWarning days before they run out; for a market index, once a month that is over lacks it.
	Warning bool `json:"warning"`
}

// horizon is how many months either way are searched. What lasts longer does not run out.
const horizon = 60

// outlook gathers expiries as seen from one day.
type outlook struct {
	date   civil.Day
	billed civil.Month // the last month that is over
	found  []Expiry
}

func expiries(ctx context.Context, w *workspace.Workspace, date civil.Day) ([]Expiry, error) {
	o := &outlook{date: date, billed: date.Month() - 1}
	prices, err := w.Store.Prices(ctx)
	if err != nil {
		return nil, err
	}
	supplies, err := w.Store.Supplies(ctx)
	if err != nil {
		return nil, err
	}
	inUse, err := w.Store.OffersInUse(ctx, o.billed.First())
	if err != nil {
		return nil, err
	}
	supplies = slices.DeleteFunc(supplies, func(s store.Supply) bool { return !slices.Contains(inUse, s.Offer) })
	market := workspace.MarketOf(w.Settings.Supplier, w.Settings.Rules, prices)
	o.rates(market, supplies)
	o.indices(market, supplies)
	if len(supplies) > 0 {
		o.ecbRate(market)
	}
	for _, e := range o.found {
		slices.Sort(e.Names)
	}
	slices.SortFunc(o.found, func(a, b Expiry) int { return cmp.Or(cmp.Compare(a.Through, b.Through), cmp.Compare(a.Kind, b.Kind)) })
	return o.found, nil
}

// add notes where the months that are known end: at the first gap from the month being billed on.
func (o *outlook) add(kind Kind, name string, known func(civil.Month) bool) {
	through := o.billed
	for ; !known(through); through-- {
		if through < o.billed-horizon {
			through = 0
			break
		}
	}
	for ; through >= o.billed && known(through+1); through++ {
		if through > o.billed+horizon {
			return
		}
	}
	at := slices.IndexFunc(o.found, func(e Expiry) bool { return e.Kind == kind && e.Through == through })
	if at < 0 {
		warning := through < o.billed || (kind != MarketIndex && through.Last() <= o.date+ExpiryWarning)
		at, o.found = len(o.found), append(o.found, Expiry{Kind: kind, Through: through, Warning: warning})
	}
	if e := &o.found[at]; !slices.Contains(e.Names, name) {
		e.Names = append(e.Names, name)
	}
}

func (o *outlook) rates(market *billing.Market, supplies []store.Supply) {
	needed := map[tariffs.Series]bool{}
	for i := range supplies {
		for _, series := range market.RatesNeeded(termsOf(&supplies[i]), o.billed) {
			needed[series] = true
		}
	}
	for s := range needed {
		o.add(Rates, s.Component, func(m civil.Month) bool { return len(market.Rates.Tiers(s.Component, s.Class, s.Per, m)) > 0 })
	}
}

// ecbTrusted is for how many months the ECB rate is taken to stand after it was last known: a quarter's routine, and one to spare.
const ecbTrusted = 4

// ecbRate notes a rate that late interest still uses, and that nobody has confirmed for long.
func (o *outlook) ecbRate(market *billing.Market) {
	charged := market.Rules.LateInterest && (market.Payments || market.Rules.PaymentsFrom != 0)
	known := max(tariffs.ECBKnownOn, market.ECB[len(market.ECB)-1].From).Month()
	if charged && o.date.Month() > known+ecbTrusted {
		o.found = append(o.found, Expiry{Kind: ECBRate, Names: []string{"ECB"}, Through: known, Warning: true})
	}
}

// termsOf returns a row that needs the same rates as every contract of the kind.
func termsOf(s *store.Supply) *billing.Terms {
	t := &billing.Terms{
		Point: "IT", Use: s.Use, PowerKW: new(dec.Int(1)), Tariff: s.Tariff, Voltage: s.Voltage, TVLicence: s.TVLicence,
		Province: s.Province, Excise: s.Excise, MeterClass: s.MeterClass, ClimateZone: s.ClimateZone, Mezzogiorno: &s.Mezzogiorno,
	}
	if s.Tariff == "" {
		t.Point = "00" // a PDR
	}
	return t
}

func (o *outlook) indices(market *billing.Market, supplies []store.Supply) {
	needed := map[tariffs.Reference]bool{}
	last := (o.date + ExpiryWarning).Month()
	for _, supply := range supplies {
		offer := market.Offers[supply.Offer]
		for i := 0; offer != nil && i < len(offer.Charges); i++ {
			c := &offer.Charges[i]
			if c.From > last || (c.Until != 0 && c.Until < o.billed) || c.FirstMonth > int(last-supply.Since.Month())+1 {
				continue
			}
			for _, name := range c.References() {
				if !tariffs.IsOwn(name.Name) {
					needed[name] = true
				}
			}
		}
	}
	known := map[string][]civil.Month{}
	for _, v := range market.Indices.Values() {
		known[v.Index] = append(known[v.Index], v.Month)
	}
	for name := range needed {
		kind := MarketIndex
		if indices.IsRegulated(name.Name) {
			kind = RegulatedIndex
		}
		o.add(kind, name.String(), func(priced civil.Month) bool {
			months := name.Months(priced)
			for slices.Contains(known[name.Name], months.From) && months.From <= months.To {
				months.From++
			}
			return months.From > months.To
		})
	}
}
