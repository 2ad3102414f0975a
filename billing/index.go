package billing

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

// named returns what a name in the charge's formula is worth in a band.
func (r *rating) named(c *tariffs.Charge, name tariffs.Reference, band indices.Band) (decimal.Decimal, error) {
	switch {
	case name.Name == tariffs.Lambda:
		return r.losses(), nil
	case tariffs.IsOwn(name.Name):
		return r.ownNumber(c, name.Name, func() (decimal.Decimal, error) { return r.index(c, name, band) })
	}
	return r.index(c, name, band)
}

// index returns an index as the charge sees it in a band. The load curve weights only that of its own month.
func (r *rating) index(c *tariffs.Charge, name tariffs.Reference, band indices.Band) (decimal.Decimal, error) {
	weighted := slices.IndexFunc(r.in.Weighted, func(v indices.Value) bool { return v.Index == name.Name && v.Band == band })
	if c.Hourly && weighted >= 0 && !name.LooksBack() {
		r.trace.index(r.in.Weighted[weighted])
		return r.in.Weighted[weighted].Value, nil
	}
	mean, err := name.Mean(r.pricesOf, func(month civil.Month) (indices.Value, error) {
		v, err := r.book.indices.Lookup(name.Name, month, band, r.offer.Commodity.IndexUnit())
		switch {
		case err != nil && name.LooksBack():
			return v, hold.For(MissingIndex, "%v, and %s needs it for %s: import it", err, name, r.pricesOf)
		case err != nil:
			return v, hold.For(MissingIndex, "%v: import it", err)
		}
		if err := c.CheckUnit(v.Index, v.Unit); err != nil && !r.book.frozen {
			return v, hold.For(MissingData, "in offer %s, %v", r.offer.ID, err)
		}
		r.book.useIndex(v)
		r.trace.index(v)
		return v, nil
	})
	if name.LooksBack() && r.trace != nil {
		r.trace.fact(name.String(), r.pricesOf, dec.AtLeast(mean, 6), "")
	}
	return mean, err
}
