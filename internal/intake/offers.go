package intake

import (
	"fmt"
	"maps"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/files/table"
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

// lookBacks returns the ways in which the market's offers take an index from earlier months.
func lookBacks(market *billing.Market) (all []tariffs.Reference) {
	for _, offer := range market.Offers {
		for i := range offer.Charges {
			for _, r := range offer.Charges[i].References() {
				if r.LooksBack() && !slices.Contains(all, r) {
					all = append(all, r)
				}
			}
		}
	}
	return all
}

// pricedBy returns the months whose price may rest on the value: its own, and later ones that look back to it.
func pricedBy(v indices.Value, lookBacks []tariffs.Reference) []civil.Month {
	months := []civil.Month{v.Month}
	for _, r := range lookBacks {
		for later := v.Month + 1; r.Name == v.Index && later <= v.Month+tariffs.MaxLag; later++ {
			if r.Months(later).Contains(v.Month) {
				months = append(months, later)
			}
		}
	}
	return months
}

// ownCheck compares the own columns of one file's contracts with what the offers name.
type ownCheck struct {
	file    *File
	market  *billing.Market
	byOffer map[string][]string
	warned  map[string]bool
}

func newOwnCheck(f *File, market *billing.Market) *ownCheck {
	c := &ownCheck{file: f, market: market, byOffer: map[string][]string{}, warned: map[string]bool{}}
	for id, offer := range market.Offers {
		c.byOffer[id] = offer.OwnColumns()
	}
	return c
}

func (c *ownCheck) row(row int, t *billing.Terms) {
	offer := c.market.Offers[t.Offer]
	if offer == nil {
		return
	}
	// A misspelt column would leave its contracts with the default, and nothing else would tell.
	for column := range t.Own.All() {
		if key := t.Offer + " " + column; !slices.Contains(c.byOffer[t.Offer], column) && !c.warned[key] {
			warn, advice := c.file.warn, "it is kept, and changes no price"
			if near := table.Nearest(column, c.byOffer[t.Offer]); near != "" && t.Own.Get(near) == "" {
				warn, advice = c.file.doubt, "did you mean "+near+"?"
			}
			warn(row, column, "offer %s does not use %s, which contract %s and perhaps others have: %s", t.Offer, column, t.Contract, advice)
			c.warned[key] = true
		}
	}
	for _, column := range c.byOffer[t.Offer] {
		value, _ := offer.OwnValue(t.Own, column)
		_, isYesNo := value.YesNo()
		switch _, isNumber := offer.OwnNumber(column, value); {
		case value == "":
			c.file.warn(row, column, "contract %s has no %s, and offer %s has no default: it will be held when a charge needs it", t.Contract, column, t.Offer)
		case !isNumber:
			c.file.warn(row, column, "%s is %s, and offer %s needs a number: contract %s will be held when a charge needs it", column, value, t.Offer, t.Contract)
		case offer.Asks(column) && !isYesNo:
			c.file.warn(row, column, "%s is %s, and offer %s needs yes or no: contract %s will be held when a charge needs it", column, value, t.Offer, t.Contract)
		}
	}
}
