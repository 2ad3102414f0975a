package billing

import (
	"slices"
	"time"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

var tvLicenceRate = tariffs.Series{Component: "tv_licence", Class: "home", Per: tariffs.PerMonth}

// addTVLicence gives back the instalments that turn out not to have been due, and adds those that have fallen due.
func (d *draft) addTVLicence() error {
	for _, charged := range d.ledger.TVLicence {
		if !charged.Amount.IsZero() && d.givesBackTVLicence(charged.Month) {
			d.in.TVLicence = append(d.in.TVLicence, TVInstalment{charged.Month, charged.Amount.Neg()})
		}
	}
	last := d.in.Date.Month()
	if d.market.Rules.TVLicenceBy == TVByPeriod {
		last = min(last, d.lastMonth)
	}
	for month := d.contract.FirstDay().Month(); month <= last; month++ {
		charged := func(tv TVInstalment) bool { return tv.Month == month }
		if !d.owesTVLicence(month) || slices.ContainsFunc(d.ledger.TVLicence, charged) || !d.chargesTVLicence(month) {
			continue
		}
		rows := d.market.Rates.Tiers(tvLicenceRate.Component, tvLicenceRate.Class, tvLicenceRate.Per, month)
		if len(rows) == 0 {
			return hold.For(MissingRate, "rate tv_licence for class home, per month, has no value for %s: import it in a rates table", month)
		}
		d.in.TVLicence = append(d.in.TVLicence, TVInstalment{month, Euro(rows[0].Value)})
	}
	return nil
}

// givesBackTVLicence reports whether the document refunds an instalment. It has gone to the State,
// so a changed row is not enough: it takes a moved date of the supply, or a rebill.
func (d *draft) givesBackTVLicence(month civil.Month) bool {
	if !d.suppliedOnFirstOf(month) {
		return true
	}
	// An instalment later than the last month billed came on that month's invoice, and is rebilled with it too.
	rebilled := d.job.rebill != nil && (d.looksAt(month) || d.looksAt(min(month, d.lastMonth)))
	deferred := slices.ContainsFunc(d.in.Deferred, func(r DeferredRebill) bool { return slices.Contains(r.TVLicence, month) })
	return (rebilled || deferred) && !d.owesTVLicence(month)
}

// chargesTVLicence reports whether the document carries an instalment that is due. An invoice
// carries all; a correction only those of the months that it bills again, or whose days it moves.
func (d *draft) chargesTVLicence(month civil.Month) bool {
	switch {
	case d.in.Kind != Correction:
		return true
	case d.job.rebill != nil:
		return d.looksAt(month) && d.ledger.Month(month) != nil
	}
	return slices.ContainsFunc(d.in.Months, func(m MonthInputs) bool {
		return m.Month == month && (m.Billed == nil || m.Billed.Cause == ByDates)
	})
}

// owesTVLicence reports whether an instalment falls due here on the first of the month.
func (d *draft) owesTVLicence(month civil.Month) bool {
	terms := d.contract.In(month)
	return terms.TVLicence && !terms.isGas() && month.OfYear() <= time.October && d.suppliedOnFirstOf(month)
}

// suppliedOnFirstOf leaves out the first day of a contract taken over, if its instalment was the other system's to bill.
// That follows the setting at the first invoice, so that a later change of it neither charges nor refunds that instalment.
func (d *draft) suppliedOnFirstOf(month civil.Month) bool {
	c, day, byPeriod := d.contract, month.First(), d.ledger.BeganByPeriod
	if d.ledger.Last() == 0 {
		byPeriod = d.market.Rules.TVLicenceBy == TVByPeriod
	}
	return day <= c.End() && (day > c.FirstDay() || (day == c.FirstDay() && (day == c[0].Start || byPeriod)))
}
