package intake

import (
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/files/table"
)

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
