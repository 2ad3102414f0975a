package billing

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

// Quote is the cost of a year. Each figure is rounded by itself, so Total may differ from their sum by a cent.
type Quote struct {
	BeforeTaxes Money `json:"before_taxes"`
	Excise      Money `json:"excise"` // the regional surcharge included
	VAT         Money `json:"vat"`
	Total       Money `json:"total"`
}

// QuoteYear prices the twelve months from the given one under the contract's
// row for that month, holding constant the rates, indices and PCS of pricesOf.
func QuoteYear(market *Market, contract Contract, annual decimal.Decimal, from, pricesOf civil.Month) (Quote, error) {
	return QuoteOptions{}.QuoteYear(market, contract, annual, from, pricesOf)
}

// QuoteOptions change what a quote assumes.
type QuoteOptions struct {
	Bands      *[3]decimal.Decimal // the percent of power used in F1, F2 and F3, if not the usual
	Instalment bool                // only what an instalment covers is counted
}

// QuoteYear is the function of that name, with the options.
func (o QuoteOptions) QuoteYear(market *Market, contract Contract, annual decimal.Decimal, from, pricesOf civil.Month) (Quote, error) {
	terms := contract.In(from)
	offer, err := market.offerFor(terms)
	if err != nil {
		return Quote{}, err
	}
	q := quoter{QuoteOptions: o, book: market.book(), rules: &market.Rules, contract: contract, profiles: market.Profiles, offer: offer, pricesOf: pricesOf}
	if terms.isGas() {
		if plant, ok := market.PCS[terms.Plant][pricesOf]; ok {
			q.pcs = &plant
		}
		q.pcs, q.gasAtOnce = cmp.Or(q.pcs, terms.PCS, &standardPCS), true
	}
	return q.quote(annual, from)
}

type quoter struct {
	QuoteOptions
	book     *book
	rules    *Rules
	contract Contract
	profiles []Profile
	offer    *tariffs.Offer
	pricesOf civil.Month
	pcs      *decimal.Decimal
	// gasAtOnce prices the regulated charges of gas on the whole year, which comes to the same far sooner.
	// A document cannot, since it keeps the rates in the order in which its months first met them.
	gasAtOnce bool
}

func (q quoter) quote(annual decimal.Decimal, from civil.Month) (Quote, error) {
	terms, cal := q.contract.In(from), q.contract.calendar(from, q.rules)
	shares, err := terms.shares(q.profiles, q.rules)
	if err != nil {
		return Quote{}, err
	}
	bands, offer := quantity.UsualShares, *q.offer
	if q.Bands != nil {
		bands = quantity.ByBand(q.Bands[:]).Each(func(percent decimal.Decimal) decimal.Decimal { return percent.Shift(-2) })
	}
	if q.Instalment {
		offer.Charges = slices.DeleteFunc(slices.Clone(offer.Charges), func(c tariffs.Charge) bool { return c.PassesThrough() })
	}
	var year, cost quoted
	var used decimal.Decimal
	var before *rating
	lines, held := make([]Line, 0, 24), heldPrices{}
	for month := from; month < from+12; month++ {
		total := dec.Div(annual, dec.Int(12))
		if shares != nil {
			total = annual.Mul(shares[month.OfYear()-1]).Shift(-2)
		}
		in := MonthInputs{PCS: q.pcs}
		in.Month, in.From, in.To, in.Quantities = month, month.First(), month.Last(), quantity.ByBand{total}
		if !terms.isGas() {
			in.Quantities = bands.Each(total.Mul)
		}
		r := &rating{
			book: q.book, rules: q.rules, terms: terms, offer: &offer, in: &in, exact: true, held: held,
			pricesOf: q.pricesOf, ofSupply: cal.ofSupply(month), offerBegan: cal.start.Month(), calendarYear: used, supplyYear: used,
		}
		// Twelfths that were rounded up must not cross a threshold that the year only reaches.
		if used = used.Add(total); month == from+11 && used.GreaterThan(annual) {
			r.supplyYear = annual.Sub(total)
			r.calendarYear = r.supplyYear
		}
		if before == nil || !r.repeats(before) {
			r.lines = lines[:0] // only their cost is kept, so each month can use the same room
			if r.offerCharges(); !q.gasAtOnce {
				r.regulatedCharges()
			}
			if r.err != nil {
				return Quote{}, r.err
			}
			lines, cost = r.lines, costOf(r.lines)
		}
		year, before = year.plus(cost), r
	}
	if q.gasAtOnce {
		if cost, err = before.regulatedYear(decimal.Min(used, annual)); err != nil {
			return Quote{}, err
		}
		year = year.plus(cost)
	}
	// The first rounding drops what the divisions left over, which could tip an exact half cent.
	cents := func(d decimal.Decimal) Money { return Euro(d.Round(14)) }
	return Quote{cents(year.charges), cents(year.excise), cents(year.vat), cents(year.charges.Add(year.excise).Add(year.vat))}, nil
}

// quoted is a cost that is not rounded yet.
type quoted struct{ charges, excise, vat decimal.Decimal }

func (q quoted) plus(more quoted) quoted {
	return quoted{q.charges.Add(more.charges), q.excise.Add(more.excise), q.vat.Add(more.vat)}
}

// regulatedYear turns a month's rating into that of a year's gas, and returns its regulated charges and taxes.
func (r *rating) regulatedYear(used decimal.Decimal) (quoted, error) {
	r.in.Quantities, r.calendarYear, r.lines = quantity.ByBand{used}, decimal.Zero, r.lines[:0]
	r.regulatedCharges()
	for i := range r.lines {
		if line := &r.lines[i]; line.Part == PartFixed {
			line.Quantity = dec.Int(12)
		}
	}
	return costOf(r.lines), r.err
}

func costOf(lines []Line) (cost quoted) {
	var taxable decimal.Decimal // of the lines in a row that have one VAT rate
	for i := range lines {
		line := &lines[i]
		amount := line.Quantity.Mul(line.UnitPrice)
		if taxable = taxable.Add(amount); line.Group == Excise {
			cost.excise = cost.excise.Add(amount)
		}
		if i+1 == len(lines) || !lines[i+1].VAT.Equal(line.VAT) {
			cost.charges, cost.vat, taxable = cost.charges.Add(taxable), cost.vat.Add(taxable.Mul(line.VAT)), decimal.Zero
		}
	}
	return quoted{cost.charges.Sub(cost.excise), cost.excise, cost.vat.Shift(-2)}
}

// repeats reports whether a month of a quote costs the same as the one before, as most months of power do.
func (r *rating) repeats(before *rating) bool {
	if r.terms.isGas() || !r.used().Equal(before.used()) {
		return false
	}
	if r.rules.ExciseExemption == ExemptByDays && r.in.Month.Days() != before.in.Month.Days() {
		return false
	}
	for i := range r.offer.Charges {
		c := &r.offer.Charges[i]
		from, to := r.threshold(c)
		fromBefore, toBefore := before.threshold(c)
		if r.isDue(c) != before.isDue(c) || !from.Equal(fromBefore) || !to.Equal(toBefore) {
			return false
		}
	}
	return true
}
