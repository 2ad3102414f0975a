package billing

import (
	"time"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// tiers returns where the month begins in the running totals, after the months before it as they will stand.
func (d *draft) tiers(month civil.Month) (tiers Tiers) {
	cal, terms := d.contract.calendar(month, &d.market.Rules), d.contract.In(month)
	tiers.YearFrom = cal.yearStart(month)
	if n := len(d.months); n > 0 {
		before := &d.months[n-1]
		total := before.Total()
		if terms.isGas() && month.OfYear() != time.January {
			tiers.CalendarYear = before.Tiers.CalendarYear.Add(total)
		}
		if before.To >= tiers.YearFrom {
			tiers.SupplyYear = before.Tiers.SupplyYear.Add(total)
		}
	}
	if offer := d.market.Offers[terms.Offer]; offer != nil && offer.ConfirmThresholds {
		tiers.Confirms = true
		tiers.Unconfirmed = d.meter.LastRealDay() < cal.yearEnd(month).Last() && d.lastMonth < d.contract.offerEnd(month)
	}
	return tiers
}

func (t Tiers) same(other Tiers) bool {
	return t.CalendarYear.Equal(other.CalendarYear) && t.SupplyYear.Equal(other.SupplyYear) && t.Unconfirmed == other.Unconfirmed
}

// underOfferOf returns the tiers that a month was billed on, to be compared with today's. Under
// another offer than it was billed on, its thresholds are a matter of prices, and wait for a rebill.
func (t Tiers) underOfferOf(now Tiers) Tiers {
	if t.YearFrom != now.YearFrom || t.Confirms != now.Confirms {
		t.SupplyYear, t.Unconfirmed = now.SupplyYear, now.Unconfirmed
	}
	return t
}

// tiersMatter prices the month from its old and its new place in the running
// totals. Both take today's prices, so that a changed price alone reopens nothing.
func (d *draft) tiersMatter(m *MonthInputs, old Tiers) (bool, error) {
	if err := d.addPrices(m); err != nil {
		return false, err
	}
	before := *m
	before.Tiers = old
	was, err := d.digestOfLines(&before)
	if err != nil {
		return false, err
	}
	is, err := d.digestOfLines(m)
	return is != was, err
}
