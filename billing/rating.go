package billing

import (
	"cmp"
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

// rating prices one month of one contract. The first missing value is kept in
// err, and the lines are then worthless: nothing may read them without it.
type rating struct {
	book  *book
	rules *Rules
	terms *Terms
	offer *tariffs.Offer
	in    *MonthInputs

	pricesOf     civil.Month // a quote holds one month's prices constant
	ofSupply     int
	offerBegan   civil.Month
	calendarYear decimal.Decimal // the running totals at the start of the month
	supplyYear   decimal.Decimal
	meanKW       *decimal.Decimal  // if the committed power changes within the month
	exact        bool              // a quote rounds nothing
	held         heldPrices        // set in a quote
	trace        *trace            // set to explain each line
	needs        *[]tariffs.Series // set to list the rates that are asked for, in place of pricing

	charge *tariffs.Charge // the offer's, while its lines are added
	lines  []Line
	err    error
}

func newRating(b *book, rules *Rules, contract Contract, offer *tariffs.Offer, in *MonthInputs) *rating {
	r := &rating{
		book: b, rules: rules, terms: contract.In(in.Month), offer: offer, in: in, pricesOf: in.Month,
		ofSupply: contract.MonthOfSupply(in.Month, rules), offerBegan: contract.OfferStart(in.Month).Month(),
		calendarYear: in.Tiers.CalendarYear, supplyYear: in.Tiers.SupplyYear,
	}
	if in.Supplied() {
		r.meanKW = contract.meanKW(in.From, in.To)
	}
	if used := contract[0].UsedCalendarYear; used != nil && in.Month.Year() == contract.FirstDay().Year() {
		r.calendarYear = r.calendarYear.Add(*used)
	}
	if used := contract[0].UsedSupplyYear; used != nil && contract.inFirstSupplyYear(in.Month, rules) {
		r.supplyYear = r.supplyYear.Add(*used)
	}
	return r
}

// rate returns the month's lines, in the order of the bill.
func (r *rating) rate() ([]Line, error) {
	if !r.in.Supplied() {
		r.extras()
		return r.lines, r.err
	}
	r.lines = make([]Line, 0, 24)
	r.offerCharges()
	r.regulatedCharges()
	r.extras()
	return r.lines, r.err
}

func (r *rating) regulatedCharges() {
	if r.terms.isGas() {
		r.gasCharges()
		r.gasTaxes()
	} else {
		r.powerCharges()
		r.powerExcise()
	}
}

func (r *rating) fail(err error) {
	if r.err == nil && r.needs == nil {
		r.err = err
	}
}

func (r *rating) used() quantity.ByBand { return r.in.Quantities }

func (r *rating) places(n int32) int32 {
	if r.exact {
		return dec.Places
	}
	return n
}

// round leaves alone a number that is short enough, as padding it would only slow what follows.
func (r *rating) round(d decimal.Decimal, places int32) decimal.Decimal {
	if places = r.places(places); d.Exponent() >= -places {
		return d
	}
	return d.Round(places)
}

const pricePlaces = 8

// add appends a line whose quantity is not zero.
func (r *rating) add(line Line, quantity, price, vat decimal.Decimal) {
	line.Month, line.Quantity, line.UnitPrice, line.VAT = r.in.Month, quantity, r.round(price, pricePlaces), vat
	if !r.exact {
		line.Amount = Euro(quantity.Mul(line.UnitPrice))
	}
	r.lines = append(r.lines, line)
	r.trace.endLine()
}

// addYearly appends the month's part of a yearly price, for the point or for each kW.
func (r *rating) addYearly(line Line, per tariffs.Per, yearly func() decimal.Decimal) {
	quantity := dec.Int(1)
	line.Part, line.Unit = PartFixed, "month"
	if per == tariffs.PerKWYear {
		if line.Part, line.Unit, quantity = PartPower, "kW", r.billedKW(); quantity.IsZero() {
			return
		}
	}
	price := yearly()
	if per == tariffs.PerMonth {
		price = price.Mul(dec.Int(12))
		r.trace.step(" × 12")
	}
	r.add(line, quantity, r.partOfYear(price), r.fixedVAT())
}

// partOfYear returns what the days supplied take of a yearly price.
func (r *rating) partOfYear(price decimal.Decimal) decimal.Decimal {
	days, ofMonth, places := int(r.in.To-r.in.From)+1, r.in.Month.Days(), r.places(pricePlaces)
	if days == ofMonth {
		r.trace.step(" / 12")
		return price.DivRound(dec.Int(12), places)
	}
	r.trace.fact("days supplied", r.in.Month, days, "")
	r.trace.fact("setting part_month", 0, cmp.Or(r.rules.PartMonth, PartOfYear), "")
	if r.rules.PartMonth == PartOfMonth {
		r.trace.step(" / 12 × %d / %d", days, ofMonth)
		return price.Mul(dec.Int(days)).DivRound(dec.Int(12*ofMonth), places)
	}
	r.trace.step(" × %d / 365", days)
	return price.Mul(dec.Int(days)).DivRound(dec.Int(365), places)
}

// addWhole appends a monthly charge that a part month pays in full.
func (r *rating) addWhole(line Line, price decimal.Decimal) {
	line.Part, line.Unit = PartFixed, "month"
	r.trace.fact("whole of "+line.Code, 0, true, "offer "+r.offer.ID)
	r.add(line, dec.Int(1), price, r.fixedVAT())
}

// tier returns the row in force for the part of a running total that begins at the given point.
func (r *rating) tier(component, class string, per tariffs.Per, at decimal.Decimal) *tariffs.Rate {
	if r.needs != nil {
		*r.needs = append(*r.needs, tariffs.Series{Component: component, Class: class, Per: per})
		return &tariffs.Rate{}
	}
	rows := r.book.rates.Tiers(component, class, per, r.pricesOf)
	for _, row := range rows {
		if (row.Above == nil || !at.LessThan(*row.Above)) && (row.UpTo == nil || at.LessThan(*row.UpTo)) {
			r.book.useRate(row, r.pricesOf)
			r.trace.rate(row, r.pricesOf)
			return row
		}
	}
	what := fmt.Sprintf("rate %s for class %s, per %s, has no value for %s", component, class, per, r.pricesOf)
	if len(rows) > 0 {
		what += fmt.Sprintf(" above %s %s", at, per)
	}
	r.fail(hold.For(MissingRate, "%s: import it in a rates table", what))
	return &tariffs.Rate{}
}

func (r *rating) value(component, class string, per tariffs.Per) decimal.Decimal {
	return r.tier(component, class, per, decimal.Zero).Value
}

// fixedVAT is the rate on all that is not gas by the Smc.
func (r *rating) fixedVAT() decimal.Decimal {
	return r.vat(!r.terms.isGas() && r.terms.Use != Business)
}

func (r *rating) vat(reduced bool) decimal.Decimal {
	if c := r.charge; c != nil && c.VAT != nil {
		r.trace.fact("VAT of "+c.Code, 0, c.VAT, "offer "+r.offer.ID)
		return *c.VAT
	} else if c != nil && c.Service && r.terms.isGas() {
		reduced = false // it is not gas, even if priced by the Smc
	}
	if reduced || r.terms.ReducedVAT {
		return r.value("vat", "reduced", tariffs.Percent)
	}
	return r.value("vat", "standard", tariffs.Percent)
}
