package billing

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/billing/metering"
)

// What is read from a meter, and what is measured from it. Package metering describes each.
type (
	// Quality is the kind of a reading, and of the consumption that rests on it.
	Quality = metering.Quality
	// Event marks the two readings of a meter change.
	Event = metering.Event
	// Registers are a meter's cumulative dials.
	Registers = metering.Registers
	// Reading is the registers of a point at the end of a day.
	Reading = metering.Reading
	// UsedReading is a reading that consumption rests on.
	UsedReading = metering.UsedReading
	// AsideReading is a reading that was not used.
	AsideReading = metering.AsideReading
	// CurveDay is one day of a point's load curve.
	CurveDay = metering.CurveDay
	// Method is how a month's consumption was found.
	Method = metering.Method
	// Usage is what a month consumed.
	Usage = metering.Usage
)

// The qualities, events, methods and units of package metering.
const (
	Actual    = metering.Actual
	Self      = metering.Self
	Estimated = metering.Estimated

	Removed   = metering.Removed
	Installed = metering.Installed

	FromReadings = metering.FromReadings
	FromCurve    = metering.FromCurve
	LastYear     = metering.LastYear
	RecentUse    = metering.RecentUse
	Declared     = metering.Declared
	Typical      = metering.Typical
	Standing     = metering.Standing
	TakenBack    = metering.TakenBack
	NotSupplied  = metering.NotSupplied

	CurvePlaces = metering.CurvePlaces
	CurveGap    = metering.CurveGap
)

// supply returns what metering needs to know of the contract.
func (c Contract) supply(profiles []Profile, rules *Rules) (*metering.Supply, error) {
	s := &metering.Supply{
		Gas: c[0].isGas(), First: c.FirstDay(), Last: c.End(), Terms: make([]metering.Terms, len(c)),
		ImplausibleTimes: rules.ImplausibleTimes, ImplausibleMargin: rules.ImplausibleKWh,
	}
	if s.Gas {
		s.ImplausibleMargin = rules.ImplausibleSmc
	}
	for i := range c {
		row := &c[i]
		shares, err := row.shares(profiles, rules)
		if err != nil {
			return nil, err
		}
		priced := c.In(row.ValidFrom) // not the row itself, if its change of power comes after the end
		s.Terms[i] = metering.Terms{
			From: row.ValidFrom, Annual: rules.annual(row), Declared: row.Annual != nil, Shares: shares,
			C: row.C, Peak: rules.billsPeak(priced), Reactive: priced.paysReactive(),
		}
	}
	return s, nil
}

// importedProfile returns the imported profile that the row follows, or nil, and the name of the one it follows.
func (t *Terms) importedProfile(profiles []Profile) (*Profile, string) {
	name := t.Profile
	if name == "" && t.isGas() {
		name = "heating"
	}
	if i := slices.IndexFunc(profiles, func(p Profile) bool { return p.Name == name }); i >= 0 {
		return &profiles[i], name
	}
	return nil, name
}

// shares returns the percent of a year's consumption in each month, or nil if every day weighs the same.
func (t *Terms) shares(profiles []Profile, rules *Rules) ([]decimal.Decimal, error) {
	switch imported, name := t.importedProfile(profiles); {
	case imported != nil:
		return imported.Shares[:], nil
	case name == "heating":
		return rules.HeatingShares, nil
	case name == "" || name == "flat":
		return nil, nil
	default:
		return nil, hold.For(MissingData, "profile %s is not known: import it, or correct the contract's profile", name)
	}
}

// profilesUsed returns those of the imported profiles that the contract's rows follow.
func (c Contract) profilesUsed(profiles []Profile) (used []Profile) {
	for i := range c {
		p, name := c[i].importedProfile(profiles)
		if p != nil && !slices.ContainsFunc(used, func(u Profile) bool { return u.Name == name }) {
			used = append(used, *p)
		}
	}
	return used
}

// meter returns the meter of the frozen readings.
func (in *Inputs) meter() (*metering.Meter, error) {
	supply, err := in.Contract.supply(in.Profiles, &in.Rules)
	if err != nil {
		return nil, err
	}
	for i := range supply.Terms {
		supply.Terms[i].Reactive = false // only energy is measured again, and the reactive dials may not have been looked at
	}
	return metering.Thaw(supply, in.Readings), nil
}

// caughtUp adds to an estimate what earlier ones fell short by, or ran ahead by. No band goes below zero.
func caughtUp(estimate, by quantity.ByBand) quantity.ByBand { return estimate.Plus(by).NotNegative() }

// ExplainConsumption returns the steps from the document's readings to the consumption of one of its months.
func ExplainConsumption(doc *Document, month *MonthInputs) (steps []string, err error) {
	defer guard(&err)
	switch month.Method {
	case TakenBack:
		return []string{"the month is no longer supplied, so all of it is taken back but its once-only extras"}, nil
	case NotSupplied:
		return []string{"the month is outside the supply, and has only extras"}, nil
	case Standing:
		return []string{"the estimate that was billed before keeps its quantity"}, nil
	case FromCurve:
		return []string{"the sum of the load curve's quarter-hours in each band (digest " + month.Curve + ")"}, nil
	}
	meter, err := doc.Inputs.meter()
	if err != nil {
		return nil, err
	}
	steps, err = meter.Explain(month.From, month.To)
	if month.CatchUp != nil {
		steps = append(steps, fmt.Sprintf("plus %s: what earlier estimated months now come to, less what was billed for them (no band goes below 0)", quantity.ByBand(month.CatchUp)))
	}
	return steps, err
}
