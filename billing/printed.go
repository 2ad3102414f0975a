package billing

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/metering"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// The months of the past that a bill shows.
const (
	historyMonths = 12
	earlierMonths = 6
)

// WrongReading names a reading that a month was billed on, and that has been corrected or withdrawn.
type WrongReading struct {
	Date civil.Day `json:"date"`
	Kind Quality   `json:"kind"`
}

// addWhatIsPrinted freezes what the regulation asks of a bill, and no amount depends on.
func (d *draft) addWhatIsPrinted() error {
	d.addHistory()
	d.in.BonusUntil = bonusUntil(d.in.Months, d.known.Extras)
	if len(d.in.History) == 0 {
		return nil
	}
	d.addDerived()
	if err := d.addWrongReadings(); err != nil {
		return err
	}
	return d.addSpent()
}

func (d *draft) addHistory() {
	months := d.months[max(0, len(d.months)-historyMonths-earlierMonths):]
	past := make([]PastMonth, len(months))
	earlier := max(0, len(past)-historyMonths)
	for i := range months {
		state := &months[i]
		past[i] = PastMonth{Month: state.Month, Quantity: state.Total(), Estimated: state.Quality == Estimated}
		if len(state.Quantities) == 3 {
			past[i].Bands = (*[3]decimal.Decimal)(state.Quantities)
		}
		if i < earlier {
			continue
		}
		if billed := d.ledger.Month(state.Month); billed != nil {
			past[i].Instalment, past[i].Owed = billed.Instalment, billed.Owed
		}
		if past[i].PeakKW = state.PeakKW; state.PeakKW == nil && !d.supply.Gas {
			past[i].PeakKW = d.meter.HighestKW(state.From, state.To)
		}
	}
	if earlier > 0 {
		d.in.EarlierHistory = past[:earlier:earlier]
	}
	if len(past) > 0 {
		d.in.History = past[earlier:]
	}
}

// addDerived adds the registers at those ends of the months that have no reading, and the real part of an estimated month.
func (d *draft) addDerived() {
	billed := make([]metering.Usage, len(d.months))
	for i := range d.months {
		billed[i] = d.months[i].Usage
	}
	var done civil.Day
	for i := range d.in.Months {
		m := &d.in.Months[i]
		if !m.Supplied() || m.Curve != "" {
			continue
		}
		for _, day := range [2]civil.Day{m.From - 1, m.To} {
			if r, ok := d.meter.Derive(day, billed); ok && day > done {
				d.in.Derived, done = append(d.in.Derived, r), day
			}
		}
		if m.Quality != Estimated {
			continue
		}
		if part := d.meter.RealPart(m.From, m.To); part != nil && part.IsPositive() {
			m.RealPart = new(decimal.Min(*part, m.Total()))
		}
	}
}

// EstimatedPart returns how much of the month's consumption is estimated.
func (m *MonthInputs) EstimatedPart() decimal.Decimal {
	switch {
	case m.Quality != Estimated:
		return decimal.Zero
	case m.RealPart != nil:
		return m.Total().Sub(*m.RealPart)
	}
	return m.Total()
}

// addWrongReadings tells a ricalcolo that replaces an estimate from one that corrects a reading.
func (d *draft) addWrongReadings() error {
	for i := range d.in.Months {
		m, stood := &d.in.Months[i], d.ledger.Month(d.in.Months[i].Month)
		if m.Billed == nil || stood == nil || m.From != stood.From || m.To != stood.To || m.Same(&stood.Usage) {
			continue
		}
		last, err := d.fetch(m.Billed.Documents[len(m.Billed.Documents)-1].Number)
		if err != nil {
			return err
		}
		m.Billed.Quality = stood.Quality
		if wrong := d.meter.Contradicted(last.Inputs.Readings, m.From, m.To); wrong != nil {
			if err := d.known.reaches(wrong.Date); err != nil {
				return err
			}
			m.Billed.Wrong = &WrongReading{wrong.Date, wrong.Kind}
		}
	}
	return nil
}

// bonusUntil returns the last day of the bonus that the months carry, with the extras that prolong it; zero if none is known.
func bonusUntil(months []MonthInputs, all []Extra) civil.Day {
	var until civil.Day
	last := func(e *Extra) civil.Day { return cmp.Or(e.To, civil.Never) }
	for i := range months {
		for _, e := range months[i].Extras {
			if e.isDailyBonus() {
				until = max(until, last(&e))
			}
		}
	}
	for until != 0 && until != civil.Never {
		next := slices.IndexFunc(all, func(e Extra) bool { return e.isDailyBonus() && e.From <= until+1 && last(&e) > until })
		if next < 0 {
			return until
		}
		until = last(&all[next])
	}
	return 0
}

func (e *Extra) isDailyBonus() bool { return e.Group == Bonus && e.Daily && !e.Price.IsZero() }

// HeatsWithGas reports whether the supply's profile has a heating season.
func (d *Document) HeatsWithGas() bool {
	shares, _ := d.Terms().shares(d.Inputs.Profiles, &d.Inputs.Rules) // a profile that is not frozen says nothing of heating
	const january, july = 0, 6
	return shares != nil && shares[january].GreaterThan(shares[july].Add(shares[july]))
}

// TimeBarredAsked returns what the customer may refuse of the document: its time-barred lines, with the VAT that is asked on them.
func (d *Document) TimeBarredAsked() Money {
	barred := slices.DeleteFunc(slices.Clone(d.Lines), func(l Line) bool { return !l.TimeBarred })
	return payable(vatOf(barred), d.SplitPayment)
}
