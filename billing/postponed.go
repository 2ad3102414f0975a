package billing

import (
	"slices"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// postponed returns the billed months that still carry a once charge which the document bills again, because the
// change of offer has been put off since. They cannot wait for a rebill: until then the sum would stand twice.
func (d *draft) postponed() (months []civil.Month, err error) {
	for i := range d.in.Months {
		month := d.in.Months[i].Month
		offer, began := d.market.Offers[d.contract.In(month).Offer], d.contract.OfferStart(month)
		if offer == nil || began == d.contract[0].Start || !d.in.Months[i].Supplied() {
			continue
		}
		for j := range offer.Charges {
			c := &offer.Charges[j]
			byCalendar := c.FirstMonth == 1 && c.LastMonth == 0 // it does not move with the offer
			if c.Per != tariffs.Once || byCalendar || !d.falls(offer, c, month) {
				continue
			}
			if err := d.known.reaches(d.contract.FirstDay()); err != nil {
				return nil, err
			}
			for k := 0; k < len(d.ledger.Months) && d.ledger.Months[k].Month < month; k++ {
				earlier := &d.ledger.Months[k]
				if left, err := d.leftBehind(offer, c, earlier, began); err != nil {
					return nil, err
				} else if left {
					months = append(months, earlier.Month)
				}
			}
		}
	}
	return months, nil
}

// falls reports whether the contract, as it is known now, has the charge in the month.
func (d *draft) falls(offer *tariffs.Offer, c *tariffs.Charge, month civil.Month) bool {
	return d.contract.In(month).Offer == offer.ID &&
		isDue(c, month, d.contract.MonthOfSupply(month, &d.market.Rules), d.contract.OfferStart(month).Month())
}

// leftBehind reports whether the month has the charge from a day on which the offer was to begin before it did.
func (d *draft) leftBehind(offer *tariffs.Offer, c *tariffs.Charge, billed *BilledMonth, began civil.Day) (bool, error) {
	month := billed.Month
	if !billed.Supplied() || d.falls(offer, c, month) || slices.ContainsFunc(d.in.Months, func(m MonthInputs) bool { return m.Month == month }) {
		return false, nil
	}
	doc, err := d.fetch(billed.Documents[len(billed.Documents)-1])
	if err != nil {
		return false, err
	}
	if then := doc.Inputs.Contract; then.In(month).Offer != offer.ID || then.OfferStart(month) >= began {
		return false, nil
	}
	standing, err := d.standing(billed, ByRebill)
	return err == nil && slices.ContainsFunc(standing.Lines, func(l BilledLine) bool { return l.Code == c.Code }), err
}
