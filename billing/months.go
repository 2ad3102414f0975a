package billing

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// draft goes through a contract's months in order, and decides which a document bills or changes.
type draft struct {
	*planner
	job
	in      *Inputs
	through civil.Month  // the last month that will stand billed
	stands  []MonthState // every month so far, as it will stand
	since   int          // the first mark that the document's months rest on
}

func (d *draft) walk() error {
	first := d.Contract.FirstDay().Month()
	if len(d.Ledger.Months) > 0 {
		first = min(first, d.Ledger.Months[0].Month)
	}
	due := d.failing
	for month := first; month <= max(d.Ledger.Last(), d.bill.To); month++ {
		d.failing = cmp.Or(due, month)
		if err := d.month(month); err != nil {
			return err
		}
	}
	d.failing = cmp.Or(due, d.through)
	return nil
}

func (d *draft) month(month civil.Month) error {
	from, to := d.Contract.days(month)
	old := d.Ledger.Month(month)
	asked := d.rebill == nil || (d.rebill.Months.Contains(month) && (d.rebill.Offer == "" || d.rebill.Offer == d.Contract.In(month).Offer))
	switch {
	case old == nil && (from == 0 || d.rebill != nil):
		return nil
	case !asked:
		state := old.MonthState
		state.Tiers = d.tiers(month)
		d.stands = append(d.stands, state)
		return nil
	case from == 0:
		back := MonthInputs{Method: TakenBack}
		back.Month, back.Quality = month, old.Quality
		back.Quantities = make([]decimal.Decimal, len(old.Quantities))
		return d.recalculate(&back, old, ByDates)
	}

	m := MonthInputs{MonthState: MonthState{Month: month, Usage: Usage{From: from, To: to}}}
	m.Tiers, m.ReadingsDigest = d.tiers(month), d.meter.evidence(from, to)
	m.Extras, m.ExtrasDigest = d.extrasOf(&m.Usage)
	if old != nil {
		return d.revisit(&m, old)
	}
	since, err := d.measure(&m, true)
	if err == nil {
		err = d.accept(&m, nil, since)
	}
	if err != nil {
		return err
	}
	if month < d.bill.From || d.bill.From == 0 {
		m.Billed = &Billed{Cause: ByDates} // the start has moved back
	}
	d.in.Months = append(d.in.Months, m)
	return nil
}

// revisit looks for a reason to recalculate a month that stands billed.
func (d *draft) revisit(m *MonthInputs, old *BilledMonth) (err error) {
	moved := m.From != old.From || m.To != old.To || (d.kind == Closing && m.Month == d.through)
	reread := moved || m.ReadingsDigest != old.ReadingsDigest
	since := d.meter.opening(m.From)
	if reread {
		if since, err = d.measure(m, moved); err != nil {
			return err
		}
	} else {
		m.Usage, m.Method = old.Usage, Standing
	}

	// Under another offer than it was billed on, the month's thresholds are a matter of prices, and wait for a rebill.
	was := old.Tiers
	if was.YearFrom != m.Tiers.YearFrom || was.Confirms != m.Tiers.Confirms {
		was.SupplyYear, was.Unconfirmed = m.Tiers.SupplyYear, m.Tiers.Unconfirmed
	}
	var cause Cause
	switch {
	case moved:
		cause = ByDates
	case reread && !m.same(&old.Usage):
		cause = ByReadings
	case d.rebill != nil:
		cause = ByRebill
	case m.ExtrasDigest != old.ExtrasDigest:
		cause = ByExtras
	case !m.Tiers.same(was):
		if cause, err = d.tiersMatter(m, was); err != nil {
			return err
		}
	case !reread:
		d.stands = append(d.stands, m.MonthState)
		return nil
	}
	if cause == "" {
		d.stands, d.in.Unchanged = append(d.stands, m.MonthState), append(d.in.Unchanged, m.MonthState)
		return nil
	}
	// Whatever the cause, the month takes all that is known now; only an estimate keeps its quantity.
	if !reread && old.Quality != Estimated {
		if since, err = d.measure(m, false); err != nil {
			return err
		}
	}
	if err := d.accept(m, old, since); err != nil {
		return err
	}
	return d.recalculate(m, old, cause)
}

// measure fills in the month's consumption, and returns the first mark that it rests on.
func (d *draft) measure(m *MonthInputs, catchUp bool) (since int, err error) {
	result, err := d.meter.measure(m.From, m.To)
	if err != nil {
		return 0, err
	}
	m.Usage, m.Method, m.C = result.Usage, result.method, result.c
	if !catchUp || m.Quality != Estimated || m.Method == FromCurve {
		return result.since, nil
	}
	var behind quantities
	for i := range d.stands {
		if earlier := &d.stands[i]; earlier.Quality == Estimated {
			now, err := d.meter.measure(earlier.From, earlier.To)
			if err != nil {
				return 0, err
			}
			if !quantities(now.Quantities).equal(earlier.Quantities) {
				behind = behind.plus(now.Quantities).plus(quantities(earlier.Quantities).each(decimal.Decimal.Neg))
			}
		}
	}
	if slices.ContainsFunc(behind, func(q decimal.Decimal) bool { return !q.IsZero() }) {
		m.CatchUp, m.Quantities = behind, quantities(m.Quantities).caughtUp(behind)
	}
	return result.since, nil
}

// accept checks a month that is to be priced, and lets it stand.
func (d *draft) accept(m *MonthInputs, old *BilledMonth, since int) error {
	terms, total := d.Contract.In(m.Month), m.Total()
	if old == nil || total.GreaterThan(old.Total()) {
		expected := d.meter.weights.share(d.market.Rules.annual(terms), m.From, m.To)
		released := func(r Release) bool { return r.Month == m.Month && !total.GreaterThan(r.Quantity) }
		if d.market.Rules.implausible(terms, total, expected) && !slices.ContainsFunc(d.Releases, released) {
			unit := terms.Commodity().Unit()
			return &Hold{Month: m.Month, Reason: Implausible, Quantity: &total, Message: fmt.Sprintf(
				"%s comes to %s %s, against %s %s expected: import a corrected reading, or release the month if it is right",
				m.Month, total, unit, expected.Round(0), unit)}
		}
	}
	d.stands, d.since = append(d.stands, m.MonthState), min(d.since, since)
	return d.addPrices(m)
}

// addPrices adds what the month's prices depend on, beyond the rates and the monthly indices.
func (d *draft) addPrices(m *MonthInputs) error {
	terms := d.Contract.In(m.Month)
	offer, err := d.useOffer(m.Month)
	if err != nil {
		return err
	}
	if terms.isGas() {
		if m.Method == Standing {
			m.C = d.meter.coefficient(m.To, terms)
		}
		m.PCS, err = d.market.pcsFor(terms, m.Month)
		return err
	}
	curve, _ := d.meter.curve(m.From, m.To)
	if m.Weighted = nil; curve == nil || m.Curve == "" {
		return nil
	}
	var names []string
	for i := range offer.Charges {
		if c := &offer.Charges[i]; c.Hourly && c.AppliesIn(m.Month, d.Contract.MonthOfSupply(m.Month, &d.market.Rules)) {
			names = append(names, c.Indices()...)
		}
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		values, err := d.market.Indices.Weighted(name, m.From, curve)
		if err != nil {
			return held(MissingIndex, "%v, and offer %s prices the load curve by the hour: import them", err, offer.ID)
		}
		m.Weighted = append(m.Weighted, values...)
	}
	return nil
}

func (d *draft) digestOfLines(m *MonthInputs) (uint64, error) {
	lines, err := d.in.rating(m, d.market.book()).rate()
	return linesDigest(lines, m.Month), err
}

// tiersMatter prices the month from its old and its new place in the running
// totals. Both take today's prices, so that a changed price alone reopens nothing.
func (d *draft) tiersMatter(m *MonthInputs, old Tiers) (Cause, error) {
	if err := d.addPrices(m); err != nil {
		return "", err
	}
	before := *m
	before.Tiers = old
	was, err := d.digestOfLines(&before)
	if err != nil {
		return "", err
	}
	is, err := d.digestOfLines(m)
	if err != nil || is == was {
		return "", err
	}
	return ByTiers, nil
}

// recalculate puts a billed month on the document, with the lines that stand, unless it comes to the same lines.
func (d *draft) recalculate(m *MonthInputs, old *BilledMonth, cause Cause) error {
	lines, err := d.digestOfLines(m)
	if err != nil {
		return err
	}
	if lines == old.Lines && cause != ByDates {
		d.in.Unchanged = append(d.in.Unchanged, m.MonthState)
		return nil
	}
	m.Billed = &Billed{Cause: cause, Quantity: old.Total()}
	docs := make([]*Document, len(old.Documents))
	for i, number := range old.Documents {
		if docs[i], err = d.document(number); err != nil {
			return err
		}
		m.Billed.Documents = append(m.Billed.Documents, Link{number, docs[i].Date})
	}
	m.Billed.Lines = StandingLines(docs, m.Month)
	d.in.Months = append(d.in.Months, *m)
	return nil
}

// tiers returns where the month begins in the running totals, after the months before it as they will stand.
func (d *draft) tiers(month civil.Month) (tiers Tiers) {
	cal, terms := d.Contract.calendar(month, &d.market.Rules), d.Contract.In(month)
	tiers.YearFrom = cal.yearStart(month)
	if n := len(d.stands); n > 0 {
		before := &d.stands[n-1]
		total := before.Total()
		if terms.isGas() && month.OfYear() != time.January {
			tiers.CalendarYear = before.Tiers.CalendarYear.Add(total)
		}
		if before.To >= tiers.YearFrom {
			tiers.SupplyYear = before.Tiers.SupplyYear.Add(total)
		}
	}
	if offer := d.market.Offers[terms.Offer]; offer != nil && offer.ConfirmThresholds {
		tiers.Confirms = true
		tiers.Unconfirmed = d.meter.lastRealDay() < cal.yearEnd(month).Last() && d.through < d.Contract.offerEnd(month)
	}
	return tiers
}

func (t Tiers) same(other Tiers) bool {
	return t.CalendarYear.Equal(other.CalendarYear) && t.SupplyYear.Equal(other.SupplyYear) && t.Unconfirmed == other.Unconfirmed
}

func (u *Usage) same(other *Usage) bool {
	return quantities(u.Quantities).equal(other.Quantities) && u.Curve == other.Curve &&
		dec.Same(u.PeakKW, other.PeakKW) && dec.Same(u.Reactive, other.Reactive) && dec.Same(u.Injected, other.Injected)
}

func (d *draft) extrasOf(month *Usage) (extras []Extra, fingerprint string) {
	for i := range d.Extras {
		if d.Extras[i].times(month) > 0 {
			extras = append(extras, d.Extras[i])
		}
	}
	if len(extras) == 0 {
		return nil, ""
	}
	slices.SortFunc(extras, func(a, b Extra) int { return cmp.Compare(a.ID, b.ID) })
	sum := newDigest
	for i := range extras {
		e := &extras[i]
		sum = sum.text(e.ID).word(uint64(e.times(month))).number(&e.Price).text(string(e.Group)).number(e.VAT).text(e.VATNature)
	}
	return extras, sum.String()
}
