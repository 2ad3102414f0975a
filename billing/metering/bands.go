package metering

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/quantity"
)

func (d *dials) bands() quantity.ByBand { return quantity.ByBand{*d[dialF1], *d[dialF2], *d[dialF3]} }

// fillBands gives bands to the self-readings of a banded meter that have only a total, so that their months
// are not billed as single-rate. The point's readings before and after the supply may show the bands, and both holders must go by them.
func (m *Meter) fillBands(earlier, later []*counted) {
	lacksBands := func(r *counted) bool { return r.Kind == Self && !r.dials.banded() && r.dials[dialTotal] != nil }
	if m.supply.Gas || !slices.ContainsFunc(m.readings, lacksBands) {
		return
	}
	hasBands := func(r *counted) bool { return r.binding() && r.dials.banded() }
	unchecked := func(r *counted) bool { return r.Kind != Actual && r.Event == "" }
	lastShares := quantity.UsualShares
	for _, readings := range byMeter(slices.Concat(slices.DeleteFunc(slices.Clone(earlier), unchecked), m.readings, slices.DeleteFunc(slices.Clone(later), unchecked))) {
		var before *counted // the meter's last reading with bands of its own
		for i, r := range readings {
			if hasBands(r) {
				if before != nil && before.real() && r.real() && !r.below(before) && before.below(r) {
					lastShares = r.dials.bands().Minus(before.dials.bands())
				}
				before = r
			}
			if !lacksBands(r) {
				continue
			}
			from, shares := make(quantity.ByBand, 3), quantity.ByBand(nil) // with nothing before it, the meter is counted from new
			if before != nil && !r.below(before) {
				from, shares = before.dials.bands(), lastShares
			}
			if next := slices.IndexFunc(readings[i:], hasBands); next >= 0 && !readings[i+next].below(r) {
				shares = readings[i+next].dials.bands().Minus(from)
			}
			if shares != nil && !slices.ContainsFunc(shares, decimal.Decimal.IsNegative) {
				bands := from.Plus(shareOut(r.dials[dialTotal].Sub(from.Total()), shares))
				r.dials[dialF1], r.dials[dialF2], r.dials[dialF3] = &bands[0], &bands[1], &bands[2]
				r.adjusted = cmp.Or(r.adjusted, sharedOverBands)
			}
		}
	}
}

// shareOut splits a total in proportion, to 3 decimals. The last band takes the remainder.
func shareOut(total decimal.Decimal, shares quantity.ByBand) quantity.ByBand {
	if !shares.Total().IsPositive() {
		shares = quantity.UsualShares
	}
	parts := shares.Scaled(total, shares.Total())
	parts[2] = total.Sub(parts[:2].Total())
	return parts
}
