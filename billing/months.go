package billing

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/billing/metering"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// addMonths goes through the contract's months in order, and adds those that the document bills or changes.
func (d *draft) addMonths() error {
	first, last := d.contract.FirstDay().Month(), d.job.bills.To
	if n := len(d.ledger.Months); n > 0 {
		first, last = min(first, d.ledger.Months[0].Month), max(last, d.ledger.Months[n-1].Month)
	}
	if s := d.known.Settled; s != nil {
		first = max(first, s.FirstKept())
	}
	for d.atMonth = first; d.atMonth <= last; d.atMonth++ {
		if err := d.addMonth(d.atMonth); err != nil {
			return err
		}
	}
	d.atMonth = d.lastMonth
	return nil
}

func (d *draft) addMonth(month civil.Month) error {
	billed, supplied := d.ledger.Month(month), d.contract.supplies(month)
	switch {
	case billed != nil && d.known.isSettled(month):
		d.months = append(d.months, billed.MonthState)
	case billed != nil && !d.looksAt(month) && !slices.Contains(d.job.postponed, month):
		return d.passOver(billed)
	case billed != nil && supplied:
		return d.revisit(billed)
	case billed != nil:
		return d.takeBack(billed)
	case d.job.rebill == nil && supplied && month <= d.lastMonth:
		return d.billAfresh(month)
	case d.job.rebill != nil && d.looksAt(month) && d.ledger.hasExtrasApart(month):
		return d.addMonthApart(month)
	}
	return nil
}

// looksAt reports whether the document is asked to look at the month. Only a rebill is limited.
func (d *draft) looksAt(month civil.Month) bool {
	return d.job.rebill == nil || d.job.rebill.chooses(d.contract, month)
}

// asKnownNow returns all that a supplied month rests on, but for its consumption.
func (d *draft) asKnownNow(month civil.Month) MonthInputs {
	m := MonthInputs{MonthState: MonthState{Month: month, Tiers: d.tiers(month)}}
	m.From, m.To = d.contract.days(month)
	m.ReadingsDigest = d.meter.Evidence(m.From, m.To)
	m.Extras, m.ExtrasDigest = extrasOf(d.known.Extras, &m.MonthState)
	return m
}

func (d *draft) billAfresh(month civil.Month) error {
	m := d.asKnownNow(month)
	measure, err := d.measure(&m)
	if err == nil {
		err = d.catchUp(&m)
	}
	if err == nil {
		err = d.checkPlausible(&m)
	}
	if err == nil {
		err = d.admit(&m, measure)
	}
	if err == nil && d.ledger.hasExtrasApart(month) {
		m.Kept, err = d.standing(d.ledger.Entry(month), ByExtras)
	}
	if err != nil {
		return err
	}
	if d.job.bills.From == 0 || month < d.job.bills.From { // the start has moved back
		m.Billed, m.Kept = cmp.Or(m.Kept, &Billed{}), nil
		m.Billed.Cause = ByDates
	}
	d.in.Months = append(d.in.Months, m)
	return nil
}

// takeBack takes back all that stands for a month which is no longer supplied, but its once-only extras.
func (d *draft) takeBack(billed *BilledMonth) (err error) {
	m := MonthInputs{Method: TakenBack}
	m.Month, m.Quality = billed.Month, billed.Quality
	m.Quantities = make([]decimal.Decimal, len(billed.Quantities))
	if m.Billed, err = d.standing(billed, ByDates); err != nil {
		return err
	}
	m.setExtras(d.known.Extras, m.Billed.has)
	d.in.Months = append(d.in.Months, m)
	return nil
}

func (m *MonthInputs) setMeasure(measure metering.Measure) metering.Measure {
	m.Usage, m.Method, m.C = measure.Usage, measure.Method, measure.C
	return measure
}

// measure fills in the month's consumption from the meter.
func (d *draft) measure(m *MonthInputs) (metering.Measure, error) {
	measure, err := d.meter.Measure(m.From, m.To)
	d.warnings = append(d.warnings, d.meter.Disagreements(m.From, m.To)...)
	return m.setMeasure(measure), err
}

// awaitsReading reports whether a month's consumption is an estimate that a later reading will correct.
func (d *draft) awaitsReading(u *Usage) bool { return u.Quality == Estimated && !d.meter.IsBound(u.To) }

// catchUp has an estimated month take what the earlier estimated ones now come to, less what stands billed for them.
func (d *draft) catchUp(m *MonthInputs) error {
	if !d.awaitsReading(&m.Usage) || m.Method == FromCurve {
		return nil
	}
	var behind quantity.ByBand
	for i := range d.months {
		earlier := &d.months[i]
		if !d.awaitsReading(&earlier.Usage) {
			continue
		}
		now, err := d.meter.Measure(earlier.From, earlier.To)
		if err != nil {
			return err
		}
		if !quantity.ByBand(now.Quantities).Equal(earlier.Quantities) {
			behind = behind.Plus(now.Quantities).Minus(earlier.Quantities)
		}
	}
	if slices.ContainsFunc(behind, func(q decimal.Decimal) bool { return !q.IsZero() }) {
		m.CatchUp, m.Quantities = behind, caughtUp(m.Quantities, behind)
	}
	return nil
}

func (d *draft) checkPlausible(m *MonthInputs) error {
	total, terms := m.Total(), d.contract.In(m.Month)
	unit := terms.Commodity().Unit()
	var doubt string
	if expected, tooMuch := d.supply.Implausible(total, m.From, m.To); tooMuch {
		doubt = fmt.Sprintf("comes to %s %s, against %s %s expected", total, unit, expected.Round(0), unit)
	} else if m.PeakKW != nil && terms.PowerKW != nil && m.PeakKW.GreaterThan(terms.PowerKW.Mul(d.market.Rules.ImplausibleTimes)) {
		doubt = fmt.Sprintf("has a peak of %s kW, against %s kW committed", m.PeakKW, terms.PowerKW)
	}
	released := func(r Release) bool { return r.Month == m.Month && !total.GreaterThan(r.Quantity) }
	if doubt == "" || slices.ContainsFunc(d.known.Releases, released) {
		return nil
	}
	return &Hold{Month: m.Month, Reason: Implausible, Quantity: &total,
		Message: fmt.Sprintf("%s %s: import a corrected reading, or release the month if it is right", m.Month, doubt)}
}

// admit lets a month stand as it is now, and makes it ready to be priced.
func (d *draft) admit(m *MonthInputs, measure metering.Measure) error {
	if err := d.known.reaches(m.From); err != nil {
		return err
	}
	d.months, d.measures = append(d.months, m.MonthState), append(d.measures, measure)
	return d.addPrices(m)
}

// addPrices adds what the month's prices depend on, beyond the rates and the monthly indices.
func (d *draft) addPrices(m *MonthInputs) error {
	terms := d.contract.In(m.Month)
	offer, err := d.useOffer(m.Month)
	if err != nil {
		return err
	}
	if terms.isGas() {
		m.PCS, err = d.market.pcsFor(terms, m.Month)
		return err
	}
	m.ReactiveByBand = terms.paysReactive() || terms.paidReactiveByKW() // elsewhere the two rules agree
	curve, _ := d.meter.Curve(m.From, m.To)
	if m.Weighted = nil; curve == nil || m.Curve == "" {
		return nil
	}
	var names []string
	for i := range offer.Charges {
		if c := &offer.Charges[i]; c.Hourly && c.AppliesIn(m.Month, d.contract.MonthOfSupply(m.Month, &d.market.Rules)) {
			for _, name := range c.References() {
				if !name.LooksBack() {
					names = append(names, name.Name)
				}
			}
		}
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		values, err := d.market.Indices.Weighted(name, m.From, curve)
		if err != nil {
			return hold.For(MissingIndex, "%v, and offer %s prices the load curve by the hour: import them", err, offer.ID)
		}
		m.Weighted = append(m.Weighted, values...)
	}
	return nil
}
