package billing

import (
	"github.com/shopspring/decimal"
)

// addOutlook adds the consumption that the instalment's reviews look at.
func (d *draft) addOutlook() error {
	last := &d.months[len(d.months)-1]
	outlook := &Outlook{YearUsed: last.Tiers.SupplyYear.Add(last.Total()), LastReal: d.meter.LastRealDay(), Manual: d.known.Manual}
	from := d.contract.calendar(last.Month, &d.market.Rules).yearStart(last.Month)
	if used := d.contract[0].UsedSupplyYear; used != nil && from <= d.contract.FirstDay() {
		outlook.YearUsed = outlook.YearUsed.Add(*used)
	} else {
		from = max(from, d.contract.FirstDay())
	}
	outlook.YearAnnualised = d.supply.Annualise(outlook.YearUsed, from, last.To)
	outlook.YearlyBasis = outlook.YearAnnualised
	if len(d.months) >= 12 {
		var year decimal.Decimal
		for _, month := range d.months[len(d.months)-12:] {
			year = year.Add(month.Total())
		}
		outlook.YearlyBasis = year.Round(0)
	}
	d.in.Outlook = outlook
	if d.in.Kind != Periodic {
		return nil
	}
	_, err := d.useOffer(d.lastMonth + 1) // whether the plan goes on depends on it
	return err
}
