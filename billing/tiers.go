package billing

import (
	"slices"
	"time"

	"github.com/shopspring/decimal"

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

// place is where a month lies in the running totals, and the start of supply from which its months and years are counted.
type place struct {
	tiers Tiers
	start civil.Day
}

// placeBilled returns the place that a month was billed from, to be compared with today's. What a change
// of offer does to it is a matter of prices and waits for a rebill, so that part is taken as it is today.
func (d *draft) placeBilled(billed *BilledMonth, now Tiers) (place, error) {
	was := place{billed.Tiers, d.contract[0].Start}
	if was.tiers.Confirms != now.Confirms {
		was.tiers.Unconfirmed = now.Unconfirmed
	}
	// A start that moves by whole years keeps each supply year's first day, and yet renumbers the months.
	first, sameYear := d.contract.FirstDay().Month(), was.tiers.YearFrom == now.YearFrom
	if sameYear && (d.known.isSettled(first) || (d.ledger.Month(first) != nil && d.ledger.Month(first-1) == nil)) {
		return was, nil
	}
	doc, err := d.fetch(billed.Documents[len(billed.Documents)-1])
	if err != nil {
		return was, err
	}
	if was.start = doc.Inputs.Contract[0].Start; was.start == d.contract[0].Start && !sameYear {
		// The supply year has moved with the offer. Only what the earlier months have changed by counts.
		if err := d.known.reaches(was.tiers.YearFrom); err != nil {
			return was, err
		}
		grown := d.usedSince(was.tiers.YearFrom).Sub(was.tiers.SupplyYear)
		was.tiers.SupplyYear = now.SupplyYear.Sub(grown)
		was.tiers.Unconfirmed = was.tiers.Unconfirmed || now.Unconfirmed
	}
	return was, nil
}

// usedSince adds up the months so far that end on or after the day.
func (d *draft) usedSince(day civil.Day) (used decimal.Decimal) {
	for i := len(d.months) - 1; i >= 0 && d.months[i].To >= day; i-- {
		used = used.Add(d.months[i].Total())
	}
	return used
}

// tiersMatter prices the month from its old and its new place in the running
// totals. Both take today's prices, so that a changed price alone reopens nothing.
func (d *draft) tiersMatter(m *MonthInputs, old place) (bool, error) {
	if err := d.addPrices(m); err != nil {
		return false, err
	}
	then, month := *d.in, *m
	then.Contract = slices.Clone(d.contract)
	then.Contract[0].Start, month.Tiers = old.start, old.tiers
	was, err := then.digestOfLines(&month, d.market)
	if err != nil {
		return false, err
	}
	is, err := d.digestOfLines(m)
	return is != was, err
}
