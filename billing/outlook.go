package billing

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"
)

// addOutlook adds the consumption that the instalment's reviews look at.
func (d *draft) addOutlook() (err error) {
	outlook := d.outlookAfter(d.months)
	outlook.Manual, d.in.Outlook = d.known.Manual, &outlook
	if d.in.Kind != Periodic {
		return nil
	}
	for more := int(d.job.bills.To - d.job.bills.From); more > 0; more-- {
		outlook.Earlier = append(outlook.Earlier, d.outlookAfter(d.months[:len(d.months)-more]))
	}
	if plan := d.runningPlan(); plan != nil && plan.Priced == "" && d.market.Rules.RevisedReview {
		if outlook.Revision, err = d.revisionFromDocuments(); err != nil {
			return err
		}
	}
	_, err = d.useOffer(d.lastMonth + 1) // whether the plan goes on depends on it
	return err
}

func (d *draft) runningPlan() *Plan {
	if plan := d.ledger.Position.Plan; plan != nil && !plan.Settled {
		return plan
	}
	return nil
}

// outlookAfter returns the outlook of an invoice that ended with the last of the months.
func (d *draft) outlookAfter(months []MonthState) Outlook {
	outlook := Outlook{LastReal: d.meter.LastRealDay()}
	outlook.YearUsed, outlook.YearAnnualised = d.supplyYearThrough(&months[len(months)-1])
	if len(months) >= 12 {
		for _, month := range months[len(months)-12:] {
			outlook.YearlyBasis = outlook.YearlyBasis.Add(month.Total())
		}
		outlook.YearlyBasis = outlook.YearlyBasis.Round(0)
		return outlook
	}
	// A review that was put off is still of the year that has ended.
	reviewed := len(months) - 1
	if plan := d.runningPlan(); plan != nil {
		if at := slices.IndexFunc(months, func(m MonthState) bool { return m.Month == plan.Waiting }); at >= 0 {
			reviewed = at
		}
	}
	used, annualised := d.supplyYearThrough(&months[reviewed])
	outlook.YearlyUsed, outlook.YearlyBasis = &used, annualised
	return outlook
}

// supplyYearThrough returns the consumption of a month's supply year up to that month's end, and the same annualised.
func (d *draft) supplyYearThrough(last *MonthState) (used, annualised decimal.Decimal) {
	used = last.Tiers.SupplyYear.Add(last.Total())
	from := d.contract.calendar(last.Month, &d.market.Rules).yearStart(last.Month)
	if before := d.contract[0].UsedSupplyYear; before != nil && from <= d.contract.FirstDay() {
		used = used.Add(*before)
	} else {
		from = max(from, d.contract.FirstDay())
	}
	return used, d.supply.Annualise(used, from, last.To)
}

// revisionFromDocuments looks back through the contract's documents for the reviews that made the instalment what it is.
func (d *draft) revisionFromDocuments() (*Revision, error) {
	revision := &Revision{}
	for number := d.ledger.Position.Previous; number != ""; {
		doc, err := d.fetch(number)
		if err != nil {
			return nil, err
		}
		rata := cmp.Or(doc.Instalment, &Instalment{})
		if review := cmp.Or(rata.Review, rata.First); review != nil {
			priced := doc.Offer
			if review == rata.Review && review.Quote != nil {
				priced = doc.Inputs.Contract.In(doc.Period + 1).Offer
			}
			revision.Priced = cmp.Or(revision.Priced, priced)
			if review.Reason != ReviewSupero || !doc.Estimated() {
				break
			}
			revision.BasisBefore = &rata.Basis
		}
		number = doc.Inputs.Position.Previous
	}
	return revision, nil
}
