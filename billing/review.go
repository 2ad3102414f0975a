package billing

import (
	"cmp"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// review announces at most one review on a periodic invoice. Its months are looked
// at in turn, so that the basis does not depend on how many are billed together.
func (r *rata) review() error {
	manual := r.manual()
	r.adopt(manual)
	for i, m := range r.months {
		if r.Plan.Waiting == 0 && r.calendar(m.Month).ofYear(m.Month) == 12 {
			r.Plan.Waiting = m.Month
		}
		// An operator's figure goes first, and a yearly review then waits its turn.
		if outlook := r.outlookAfter(i); manual == nil && outlook != nil {
			review, err := r.firstThatApplies(m, outlook)
			if err != nil {
				return err
			}
			r.adopt(review)
		}
	}
	r.NextAmount, r.ReviewWaits = new(r.Plan.Amount), r.Plan.Waiting != 0
	r.forecast()
	return nil
}

// outlookAfter returns the outlook after the invoice's nth month, or nil if the inputs have none for it.
func (r *rata) outlookAfter(n int) *Outlook {
	switch outlook := r.in.Outlook; {
	case n == len(r.months)-1:
		return outlook
	case n < len(outlook.Earlier):
		return &outlook.Earlier[n]
	}
	return nil
}

func (r *rata) adopt(review *Review) {
	if review == nil {
		return
	}
	r.Review, r.Plan.Amount, r.Plan.Basis = review, review.Amount, review.Basis
	if review.Quote != nil {
		r.setFor(r.in.Contract.In(r.doc.Period + 1).Offer)
	}
}

// setFor notes the offer that the instalment is now right for.
func (r *rata) setFor(offer string) {
	if r.in.Rules.RevisedReview {
		r.Plan.Priced = offer
	}
}

func (r *rata) calendar(month civil.Month) calendar {
	return r.in.Contract.calendar(month, &r.in.Rules)
}

func (r *rata) firstThatApplies(m *MonthInputs, outlook *Outlook) (*Review, error) {
	rules, plan := &r.in.Rules, &r.Plan
	switch {
	case plan.Waiting != 0 && outlook.LastReal >= r.calendar(plan.Waiting).yearStart(plan.Waiting):
		plan.Waiting, plan.BasisBefore = 0, nil
		return r.reviewAfter(m, ReviewYearly, outlook.YearlyBasis)

	case rules.RevisedReview && plan.BasisBefore != nil && m.Quality != Estimated:
		basis := decimal.Max(*plan.BasisBefore, outlook.YearAnnualised)
		plan.BasisBefore = nil
		return r.reviewAfter(m, ReviewRevised, basis)

	case rules.RevisedReview && r.Review == nil && plan.Priced != r.doc.Offer:
		return r.reviewAfter(m, ReviewRevised, plan.Basis)

	case rules.SuperoReview && r.calendar(m.Month).ofYear(m.Month) != 12 && outlook.YearUsed.IsPositive() && !outlook.YearUsed.LessThan(plan.Basis):
		if rules.RevisedReview && m.Quality == Estimated && outlook.YearAnnualised.GreaterThan(plan.Basis) {
			plan.BasisBefore = cmp.Or(plan.BasisBefore, new(plan.Basis))
		}
		return r.reviewAfter(m, ReviewSupero, decimal.Max(outlook.YearAnnualised, plan.Basis))
	}
	return r.extraordinary(m, outlook)
}

func (r *rata) extraordinary(m *MonthInputs, outlook *Outlook) (*Review, error) {
	rules, plan := &r.in.Rules, &r.Plan
	declared, seen := rules.annual(r.in.Contract.In(m.Month)), plan.Annual
	plan.Annual = declared
	var basis decimal.Decimal
	switch {
	case !rules.ExtraordinaryReview:
		return nil, nil
	case r.calendar(m.Month).ofYear(m.Month) >= 3 && m.Quality != Estimated && outlook.YearAnnualised.GreaterThan(plan.Basis.Mul(rules.ExtraordinaryTimes)):
		basis = outlook.YearAnnualised
	case declared.GreaterThan(seen) && declared.GreaterThan(plan.Basis):
		basis = declared.Round(0)
	default:
		return nil, nil
	}
	review, err := r.reviewAfter(m, ReviewExtraordinary, basis)
	if err != nil || review.Amount.Minus(plan.Amount).Sign() <= 0 {
		return nil, err
	}
	plan.BasisBefore = nil // the basis no longer rests on an estimate
	return review, nil
}

// reviewAfter prices a basis that was found after one of the invoice's months. It holds from the next invoice, whichever that month is.
func (r *rata) reviewAfter(m *MonthInputs, reason ReviewReason, basis decimal.Decimal) (*Review, error) {
	last := r.months[len(r.months)-1]
	review, err := r.quoted(reason, basis, r.Balance, last.Month+1, last)
	if err == nil && m != last {
		review.After = m.Month
	}
	return review, err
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
