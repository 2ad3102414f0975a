package billing

import (
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// review holds at most one review after a periodic invoice, and announces it there.
func (r *rata) review() (err error) {
	for _, m := range r.months {
		if r.Plan.Waiting == 0 && r.calendar(m.Month).ofYear(m.Month) == 12 {
			r.Plan.Waiting = m.Month
		}
	}
	// An operator's figure goes first, and a yearly review then waits its turn.
	if r.Review = r.manual(); r.Review == nil {
		if r.Review, err = r.firstThatApplies(); err != nil {
			return err
		}
	}
	if r.Review != nil {
		r.Plan.Amount, r.Plan.Basis = r.Review.Amount, r.Review.Basis
	}
	r.NextAmount, r.ReviewWaits = new(r.Plan.Amount), r.Plan.Waiting != 0
	r.forecast()
	return nil
}

func (r *rata) calendar(month civil.Month) calendar {
	return r.in.Contract.calendar(month, &r.in.Rules)
}

func (r *rata) firstThatApplies() (*Review, error) {
	outlook, rules, plan, last := r.in.Outlook, &r.in.Rules, &r.Plan, r.months[len(r.months)-1]
	ofYear := r.calendar(last.Month).ofYear(last.Month)
	on := func(reason ReviewReason, basis decimal.Decimal) (*Review, error) {
		return r.quoted(reason, basis, r.Balance, last.Month+1, last)
	}
	if plan.Waiting != 0 && outlook.LastReal >= r.calendar(plan.Waiting).yearStart(plan.Waiting) {
		plan.Waiting = 0
		return on(ReviewYearly, outlook.YearlyBasis)
	}
	if rules.SuperoReview && ofYear != 12 && outlook.YearUsed.IsPositive() && !outlook.YearUsed.LessThan(plan.Basis) {
		return on(ReviewSupero, decimal.Max(outlook.YearAnnualised, plan.Basis))
	}

	declared, seen := rules.annual(r.doc.Terms()), plan.Annual
	plan.Annual = declared
	var basis decimal.Decimal
	switch {
	case !rules.ExtraordinaryReview:
		return nil, nil
	case ofYear >= 3 && last.Quality != Estimated && outlook.YearAnnualised.GreaterThan(plan.Basis.Mul(rules.ExtraordinaryTimes)):
		basis = outlook.YearAnnualised
	case declared.GreaterThan(seen) && declared.GreaterThan(plan.Basis):
		basis = declared.Round(0)
	default:
		return nil, nil
	}
	review, err := on(ReviewExtraordinary, basis)
	if err != nil || review.Amount.Minus(plan.Amount).Sign() <= 0 {
		return nil, err
	}
	return review, nil
}

// forecast shows, in months 10 and 11, how the yearly review looks so far.
func (r *rata) forecast() {
	last := r.months[len(r.months)-1]
	cal := r.calendar(last.Month)
	if ofYear := cal.ofYear(last.Month); (ofYear != 10 && ofYear != 11) || r.in.Contract.offerEnd(last.Month) <= cal.yearEnd(last.Month) {
		return
	}
	// A price that next year needs and that is not out yet is no reason to hold
	// this invoice. It goes without the forecast, and the run says so.
	rates, indices := len(r.book.ratesUsed), len(r.book.indicesUsed)
	var err error
	if r.Forecast, err = r.quoted(ReviewYearly, r.in.Outlook.YearlyBasis, r.Balance, cal.yearEnd(last.Month)+1, last); err != nil {
		r.book.ratesUsed, r.book.indicesUsed = r.book.ratesUsed[:rates], r.book.indicesUsed[:indices]
		r.ForecastLacking = true
	}
}
