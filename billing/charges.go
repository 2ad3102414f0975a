package billing

import (
	"errors"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

// offerCharges adds the lines of the offer.
func (r *rating) offerCharges() {
	for i := range r.offer.Charges {
		c := &r.offer.Charges[i]
		if r.isDue(c) && r.meetsConditions(c) {
			r.charge = c
			r.addCharge(c)
		}
	}
	r.charge = nil
}

func (r *rating) addCharge(c *tariffs.Charge) {
	line := Line{Group: Sales, Part: PartConsumption, Code: c.Code, Label: c.Label, Unit: string(c.Per), VATNature: c.VATNature, PassedThrough: c.PassesThrough()}
	if c.Service {
		line.Group = Service
	}
	if c.Whole {
		r.addWhole(line, r.price(c, indices.F0))
		return
	}
	switch c.Per {
	case tariffs.PerKWh:
		r.energyCharge(c, line)
	case tariffs.PerSmc:
		from, to := r.threshold(c)
		r.addStretches(line, from, to, nil, func(decimal.Decimal) decimal.Decimal {
			r.traceThreshold(c)
			return r.price(c, indices.F0)
		})
	case tariffs.Once:
		line.Part, line.Unit = PartFixed, "each"
		r.trace.fact("month of supply", r.in.Month, r.ofSupply, "")
		r.add(line, dec.Int(1), r.price(c, indices.F0), r.fixedVAT())
	default:
		r.addYearly(line, c.Per, func() decimal.Decimal { return r.price(c, indices.F0) })
	}
}

// heldPrices are a quote's, which are the same in all its months.
type heldPrices map[chargeInBand]decimal.Decimal

type chargeInBand struct {
	charge *tariffs.Charge
	band   indices.Band
}

func (r *rating) price(c *tariffs.Charge, band indices.Band) decimal.Decimal {
	price, known := r.held[chargeInBand{c, band}]
	if !known {
		if price = r.evaluate(c, band); r.held != nil {
			r.held[chargeInBand{c, band}] = price
		}
	}
	return price
}

// evaluate works out the charge's formula in a band.
func (r *rating) evaluate(c *tariffs.Charge, band indices.Band) decimal.Decimal {
	formula := c.Formula(band)
	if formula == nil {
		r.fail(hold.For(MissingData, "charge %s of offer %s has no price for a single-rate meter: add F0 to its prices, or import readings by band", c.Code, r.offer.ID))
		return decimal.Zero
	}
	value := func(name string) (decimal.Decimal, error) { return r.named(c, formula.Reference(name), band) }
	price, err := formula.Eval(value)
	if err != nil {
		if held := (*Hold)(nil); !errors.As(err, &held) {
			err = hold.For(MissingData, "charge %s of offer %s for %s: %v in %s: correct the formula or its indices", c.Code, r.offer.ID, r.in.Month, err, formula)
		}
		r.fail(err)
	}
	r.trace.formula(r.offer, c, formula, value)
	r.traceConditions(c)
	if c.PCS && r.terms.isGas() {
		return r.byPCS(price)
	}
	return price
}

// threshold returns the part of the month's consumption that the charge prices, counted from the month's start.
func (r *rating) threshold(c *tariffs.Charge) (from, to decimal.Decimal) {
	total := r.used().Total()
	reach := func(limit decimal.Decimal) decimal.Decimal {
		if c.MonthlyThresholds {
			return decimal.Min(total, limit)
		}
		if r.in.Tiers.Unconfirmed && limit.IsPositive() {
			return total
		}
		return decimal.Min(total, decimal.Max(decimal.Zero, limit.Sub(r.supplyYear)))
	}
	from, to = decimal.Zero, total
	if c.Above != nil {
		from = reach(*c.Above)
	}
	if c.UpTo != nil {
		to = reach(*c.UpTo)
	}
	return from, to
}

func (r *rating) traceThreshold(c *tariffs.Charge) {
	if r.trace == nil || (c.Above == nil && c.UpTo == nil) {
		return
	}
	tier := (&tariffs.Rate{Above: c.Above, UpTo: c.UpTo}).Tier()
	if c.MonthlyThresholds {
		r.trace.fact("threshold of "+c.Code, 0, tier+" in each month", "offer "+r.offer.ID)
		return
	}
	r.trace.fact("supply year's total before", r.in.Month, r.supplyYear, "")
	r.trace.fact("threshold of "+c.Code, 0, tier, "offer "+r.offer.ID)
	if r.offer.ConfirmThresholds {
		r.trace.fact("threshold confirmed", r.in.Month, !r.in.Tiers.Unconfirmed, "")
	}
}

var wholeMonth = []indices.Band{indices.F0}

// energyCharge adds a line for each band of a charge per kWh.
func (r *rating) energyCharge(c *tariffs.Charge, line Line) {
	bands := c.Bands
	if len(bands) == 0 || len(r.used()) == 1 {
		bands = wholeMonth
	}
	from, to := r.threshold(c)
	part, total := to.Sub(from), r.used().Total()
	if !part.IsPositive() {
		return
	}
	left := part
	for i, band := range bands {
		quantity := r.used().In(band)
		if !part.Equal(total) {
			if quantity = quantity.Mul(part).DivRound(total, r.places(3)); i == len(bands)-1 {
				quantity = left
			}
			left = left.Sub(quantity)
		}
		if quantity = r.withLosses(c.Quantity, quantity); quantity.IsZero() {
			r.trace.dropLine()
			continue
		}
		line.Band = band
		r.trace.consumption(r.in, band)
		r.traceThreshold(c)
		r.add(line, quantity, r.price(c, band), r.fixedVAT())
	}
}

func (r *rating) withLosses(kind tariffs.Quantity, metered decimal.Decimal) decimal.Decimal {
	if kind == tariffs.Metered || metered.IsZero() {
		return metered
	}
	losses := r.round(metered.Mul(r.losses()), 0)
	r.trace.fact("quantity", 0, kind, "offer "+r.offer.ID)
	if kind == tariffs.Gross {
		return metered.Add(losses)
	}
	return losses
}
