package billing

import (
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// calendar counts months of supply from the day an offer began on a contract.
type calendar struct {
	start civil.Day
	one   civil.Month // month 1; a part month before it is joined to it
}

func newCalendar(start civil.Day, rules *Rules) calendar {
	c := calendar{start, start.Month()}
	if rules.JoinPartMonth && start.OfMonth() > 1 {
		c.one++
	}
	return c
}

func (c Contract) calendar(month civil.Month, rules *Rules) calendar {
	return newCalendar(c.OfferStart(month), rules)
}

// ofSupply returns the month's number, from 1.
func (c calendar) ofSupply(month civil.Month) int { return max(1, int(month-c.one)+1) }

// ofYear returns the month's place in its supply year, from 1 to 12.
func (c calendar) ofYear(month civil.Month) int { return (c.ofSupply(month)-1)%12 + 1 }

// yearEnd returns the last month of the month's supply year.
func (c calendar) yearEnd(month civil.Month) civil.Month {
	return c.one + civil.Month((c.ofSupply(month)-1)/12*12+11)
}

// yearStart returns the first day of the month's supply year.
func (c calendar) yearStart(month civil.Month) civil.Day {
	if c.ofSupply(month) <= 12 {
		return c.start
	}
	return (c.yearEnd(month) - 11).First()
}

// MonthOfSupply returns the month's number, from 1, counted from the start of its offer.
func (c Contract) MonthOfSupply(month civil.Month, rules *Rules) int {
	return c.calendar(month, rules).ofSupply(month)
}

// SupplyYearEnd returns the last month of the supply year that holds the month.
func (c Contract) SupplyYearEnd(month civil.Month, rules *Rules) civil.Month {
	return c.calendar(month, rules).yearEnd(month)
}

// inFirstSupplyYear reports whether the month's supply year is the one in which billing here began.
func (c Contract) inFirstSupplyYear(month civil.Month, rules *Rules) bool {
	return c.calendar(month, rules).yearStart(month) <= c.FirstDay()
}

// TermsExpire returns when the offer's economic terms in force on the day
// expire, counting tacit renewals. It is zero if the offer has no term.
func (c Contract) TermsExpire(offer *tariffs.Offer, day civil.Day, rules *Rules) civil.Day {
	first := offer.TermDay
	if offer.TermMonths > 0 {
		first = (c.calendar(day.Month(), rules).one + civil.Month(offer.TermMonths) - 1).Last()
	}
	expiry := first
	for months := 0; first != 0 && expiry < day; {
		months += max(1, offer.Renews)
		expiry = (first + 1).AddMonths(months) - 1
	}
	return expiry
}
