package intake

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// prices compares the file's prices with those that held before it, built-in ones too. All are in memory, as a run needs them.
func (r *review) prices(sink *store.Import, file *File) error {
	stored, added := r.im.prices, &sink.Prices
	if len(added.Indices) > 0 {
		table := indices.NewTable(append(indices.Regulated(), stored.Indices...), stored.Days)
		comparePrices(r, table.Values(), added.Indices, func(v indices.Value) string { return fmt.Sprintf("index %s %s %s", v.Index, v.Band, v.Month) })
	}
	comparePrices(r, stored.Days, added.Days, func(d indices.Day) string { return fmt.Sprintf("index %s %s", d.Index, d.Date) })
	comparePrices(r, stored.PCS, added.PCS, func(p billing.PlantPCS) string { return fmt.Sprintf("PCS %s %s", p.Plant, p.Month) })
	comparePrices(r, stored.Profiles, added.Profiles, func(p billing.Profile) string { return "profile " + p.Name })
	if len(added.ECB)+len(added.LegalInterest) > 0 {
		comparePrices(r, append(tariffs.BuiltInECBRates(), stored.ECB...), added.ECB, func(e tariffs.ECBRate) string { return "ECB rate from " + e.From.String() })
		comparePrices(r, append(tariffs.BuiltInLegalInterest(), stored.LegalInterest...), added.LegalInterest, func(e tariffs.ECBRate) string { return "legal rate from " + e.From.String() })
	}
	comparePrices(r, ratesInForce(stored, added.Rates), added.Rates, rateKey)
	changed := r.found.Changed
	comparePrices(r, stored.Offers, added.Offers, func(o *tariffs.Offer) string { return "offer " + o.ID })
	for _, offer := range added.Offers {
		if err := r.offer(sink, file, offer, r.found.Changed > changed); err != nil {
			return err
		}
	}
	return nil
}

// comparePrices counts the added values against the last earlier one with the same key. Another source alone is no change.
func comparePrices[T any](r *review, earlier, added []T, key func(T) string) {
	if len(added) == 0 {
		return
	}
	last := make(map[string]int, len(earlier))
	for i, value := range earlier {
		last[key(value)] = i
	}
	for _, value := range added {
		if at, known := last[key(value)]; !known {
			r.found.New++
		} else if changes := slices.DeleteFunc(r.changes(earlier[at], value), func(c Change) bool { return c.Column == "source" }); len(changes) > 0 {
			r.found.Changed++
			r.note(Difference{Key: key(value), Values: changes})
		}
	}
}

func rateKey(r tariffs.Rate) string {
	return fmt.Sprintf("rate %s %s per %s above %s from %s", r.Component, r.Class, r.Per, r.Floor(), r.From)
}

// ratesInForce returns what each added rate replaces in its first month, as if that had been given for the same months.
func ratesInForce(stored *store.Prices, added []tariffs.Rate) (replaced []tariffs.Rate) {
	if len(added) == 0 {
		return nil
	}
	table := tariffs.NewRates(tariffs.BuiltInRates(), stored.Rates)
	for _, rate := range added {
		for _, old := range table.Tiers(rate.Component, rate.Class, rate.Per, rate.From) {
			if was := *old; was.Floor().Equal(rate.Floor()) {
				if was.From, was.Above = rate.From, rate.Above; rate.To != 0 && was.Covers(rate.To) {
					was.To = rate.To
				}
				replaced = append(replaced, was)
			}
		}
	}
	return replaced
}

// offer doubts an id that another file has too: a copy of an offer whose id was not changed reprices the original's contracts.
func (r *review) offer(sink *store.Import, file *File, offer *tariffs.Offer, changed bool) error {
	const advice = "if they are two offers, undo this import and give this one an id of its own"
	for _, other := range slices.Backward(r.im.report.Files) {
		if other != file && slices.ContainsFunc(other.offers, func(o *tariffs.Offer) bool { return o.ID == offer.ID }) {
			r.found.doubt(0, "", "offer %s is also in %s, and this file replaces it: %s", offer.ID, other.Name, advice)
			return nil
		}
	}
	if !changed {
		return nil
	}
	earlier, err := sink.OfferFile(offer.ID)
	if err == nil && filepath.Base(earlier) != filepath.Base(file.Name) {
		r.found.doubt(0, "", "offer %s came from another file, %s, and this one replaces it for all its contracts: %s", offer.ID, earlier, advice)
	}
	return err
}
