package intake

import (
	"fmt"
	"maps"
	"slices"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// latestUnits returns the unit of each index in the last month that has a value. Later prices replace earlier ones.
func latestUnits(all ...*store.Prices) map[string]indices.Unit {
	units, months := map[string]indices.Unit{}, map[string]civil.Month{}
	note := func(index string, month civil.Month, unit indices.Unit) {
		if month >= months[index] {
			units[index], months[index] = unit, month
		}
	}
	for _, p := range all {
		for _, d := range p.Days {
			note(d.Index, d.Date.Month(), d.Unit)
		}
		for _, v := range p.Indices {
			note(v.Index, v.Month, v.Unit)
		}
	}
	return units
}

// wrongUnits finds the charges that would use an index in a unit that they cannot have.
// It blames the file that brings the two together: the offer, or the index in a new unit.
func (im *importer) wrongUnits(added *store.Prices) (problems []input.Problem) {
	if len(added.Offers)+len(added.Indices)+len(added.Days) == 0 {
		return nil
	}
	known := latestUnits(&store.Prices{Indices: indices.Regulated()}, im.prices)
	for _, offer := range added.Offers {
		for _, err := range unitErrors(offer, known) {
			problems = append(problems, input.Problem{Message: err.Error()})
		}
	}
	news := latestUnits(added)
	if maps.DeleteFunc(news, func(index string, unit indices.Unit) bool { return known[index] == unit }); im.options.Force {
		return problems
	}
	offers := map[string]*tariffs.Offer{}
	for _, offer := range im.prices.Offers {
		offers[offer.ID] = offer
	}
	for _, id := range slices.Sorted(maps.Keys(offers)) {
		for _, err := range unitErrors(offers[id], news) {
			problems = append(problems, input.Problem{Message: fmt.Sprintf("in offer %s, %v. With --force the file is imported, and the offer's contracts are held", id, err)})
		}
	}
	return problems[:min(len(problems), input.MaxProblems)]
}

func unitErrors(offer *tariffs.Offer, units map[string]indices.Unit) (errs []error) {
	for i := range offer.Charges {
		c := &offer.Charges[i]
		for _, index := range c.Indices() {
			unit, known := units[index]
			if !known {
				continue
			}
			if _, err := (indices.Value{Unit: unit}).In(offer.Commodity.IndexUnit()); err != nil {
				errs = append(errs, fmt.Errorf("charge %s prices %s, and index %s is in %s: name another, or give it in %s or %s",
					c.Code, offer.Commodity, index, unit, offer.Commodity.IndexUnit(), indices.PerMWh))
			} else if err := c.CheckUnit(index, unit); err != nil {
				errs = append(errs, err)
			}
		}
	}
	return errs
}
