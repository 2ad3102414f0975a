package billing

import (
	"slices"
	"time"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// addTVLicence adds the instalments that have fallen due, and gives back those that turn out not to have.
// A correction does so only when it moves the supply's dates.
func (d *draft) addTVLicence() error {
	movesDates := func(m MonthInputs) bool { return m.Billed == nil || m.Billed.Cause == ByDates }
	if d.in.Kind == Correction && (d.job.rebill != nil || !slices.ContainsFunc(d.in.Months, movesDates)) {
		return nil
	}
	for _, charged := range d.ledger.TVLicence {
		if !d.contract.owesTVLicence(charged.Month) && !charged.Amount.IsZero() {
			d.in.TVLicence = append(d.in.TVLicence, TVInstalment{charged.Month, charged.Amount.Neg()})
		}
	}
	for month := d.contract.FirstDay().Month(); month <= d.in.Date.Month(); month++ {
		if !d.contract.owesTVLicence(month) || slices.ContainsFunc(d.ledger.TVLicence, func(tv TVInstalment) bool { return tv.Month == month }) {
			continue
		}
		rows := d.market.Rates.Tiers("tv_licence", "home", tariffs.PerMonth, month)
		if len(rows) == 0 {
			return hold.For(MissingRate, "rate tv_licence for class home, per month, has no value for %s: import it in a rates table", month)
		}
		d.in.TVLicence = append(d.in.TVLicence, TVInstalment{month, Euro(rows[0].Value)})
	}
	return nil
}

// owesTVLicence reports whether an instalment falls due here on the first of the month.
// On the first day of a contract taken over, it was the other system's to bill.
func (c Contract) owesTVLicence(month civil.Month) bool {
	if terms := c.In(month); !terms.TVLicence || terms.isGas() || month.OfYear() > time.October {
		return false
	}
	day := month.First()
	return day <= c.End() && (day > c.FirstDay() || (day == c.FirstDay() && day == c[0].Start))
}
