package billing

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/billing/metering"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// changes is what differs between a month as it stands billed and as it is known now.
type changes struct {
	days     bool // the supply begins or ends elsewhere in it, or it has become the closing month
	readings bool // which need not change its consumption
	extras   bool
	tiers    bool // its place in the running totals, which need not change a price
}

func (d *draft) changesOf(m *MonthInputs, billed *BilledMonth, was place) changes {
	return changes{
		days:     m.From != billed.From || m.To != billed.To || (d.in.Kind == Closing && m.Month == d.lastMonth),
		readings: m.ReadingsDigest != billed.ReadingsDigest,
		extras:   m.ExtrasDigest != billed.ExtrasDigest,
		tiers:    !m.Tiers.same(was.tiers) || was.start != d.contract[0].Start,
	}
}

// revisit recalculates a month that stands billed, if what it rests on has changed in a way that matters.
func (d *draft) revisit(billed *BilledMonth) error {
	m := d.asKnownNow(billed.Month)
	was, err := d.placeBilled(billed, m.Tiers)
	if err != nil {
		return err
	}
	changed := d.changesOf(&m, billed, was)
	measure, err := d.consumptionNow(&m, billed, changed)
	if err != nil {
		return err
	}
	cause, err := d.causeOf(&m, billed, was, changed)
	if err != nil {
		return err
	}
	if cause == noCause {
		if d.months = append(d.months, m.MonthState); changed != (changes{}) {
			d.in.Unchanged = append(d.in.Unchanged, m.MonthState) // so that the next run need not look again
		}
		return nil
	}
	// Whatever the cause, the month takes all that is known now; only an estimate that awaits its reading keeps its quantity.
	if m.Method == Standing && !d.awaitsReading(&billed.Usage) {
		if measure, err = d.measure(&m); err != nil {
			return err
		}
	}
	if m.Total().GreaterThan(billed.Total()) || dec.Or(m.PeakKW, decimal.Zero).GreaterThan(dec.Or(billed.PeakKW, decimal.Zero)) {
		if err := d.checkPlausible(&m); err != nil {
			return err
		}
	}
	if err := d.admit(&m, measure); err != nil {
		return err
	}
	return d.recalculate(&m, billed, cause)
}

// passOver leaves a month outside a rebill as it stands, unless the quantities that the rebill changes move it into other tiers.
func (d *draft) passOver(billed *BilledMonth) error {
	m := MonthInputs{MonthState: billed.MonthState}
	m.Tiers = d.tiers(m.Month)
	moves := func(earlier MonthInputs) bool {
		return earlier.Billed != nil && !earlier.Total().Equal(earlier.Billed.Quantity)
	}
	if d.contract.supplies(m.Month) && slices.ContainsFunc(d.in.Months, moves) {
		was, err := d.placeBilled(billed, m.Tiers)
		if err != nil {
			return err
		}
		m.setMeasure(d.meter.Keep(billed.Usage))
		if matter, err := d.tiersMatter(&m, was); err != nil {
			return err
		} else if matter {
			return d.revisit(billed)
		}
	}
	d.months = append(d.months, m.MonthState)
	return nil
}

// consumptionNow measures the month again only if its days or its readings have changed.
func (d *draft) consumptionNow(m *MonthInputs, billed *BilledMonth, changed changes) (metering.Measure, error) {
	if !changed.days && !changed.readings {
		return m.setMeasure(d.meter.Keep(billed.Usage)), nil
	}
	measure, err := d.measure(m)
	if err == nil && changed.days {
		err = d.catchUp(m)
	}
	return measure, err
}

const noCause Cause = ""

func (d *draft) causeOf(m *MonthInputs, billed *BilledMonth, was place, changed changes) (Cause, error) {
	if changed.days {
		return ByDates, nil
	}
	if changed.readings {
		if same, err := d.measuresAsBilled(m, billed); !same || err != nil {
			return ByReadings, err
		}
	}
	switch {
	case d.rebills(m.Month), slices.Contains(d.job.postponed, m.Month):
		return ByRebill, nil
	case changed.extras:
		return ByExtras, nil
	case changed.tiers:
		if matter, err := d.tiersMatter(m, was); matter || err != nil {
			return ByTiers, err
		}
	}
	return noCause, nil
}

// measuresAsBilled reports whether the month has the consumption that was billed. The peak and reactive energy count
// only if they were charged then and are now: otherwise a rule or a row has changed, and that waits for a rebill.
func (d *draft) measuresAsBilled(m *MonthInputs, billed *BilledMonth) (bool, error) {
	now, was := m.Usage, billed.Usage
	if same := now.Same(&was); same || !quantity.ByBand(now.Quantities).Equal(was.Quantities) {
		return same, nil
	}
	doc, err := d.fetch(billed.Documents[len(billed.Documents)-1])
	if err != nil {
		return false, err
	}
	in, terms := &doc.Inputs, d.contract.In(m.Month)
	then := in.Contract.In(m.Month)
	if !in.Rules.billsPeak(then) || !d.market.Rules.billsPeak(terms) {
		now.PeakKW = was.PeakKW
	}
	paid := func(old MonthInputs) bool { return old.Month == m.Month && old.paysReactive(then) }
	if !slices.ContainsFunc(in.Months, paid) || !terms.paysReactive() {
		now.Reactive, now.ReactiveF1, now.Injected = was.Reactive, was.ReactiveF1, was.Injected
	}
	return now.Same(&was), nil
}

func (d *draft) digestOfLines(m *MonthInputs) (uint64, error) { return d.in.digestOfLines(m, d.market) }

func (in *Inputs) digestOfLines(m *MonthInputs, market *Market) (uint64, error) {
	lines, err := in.rating(m, market.book()).rate()
	return linesDigest(lines, m.Month), err
}

// recalculate puts a billed month on the document, with the lines that stand, unless it comes to the same lines.
func (d *draft) recalculate(m *MonthInputs, billed *BilledMonth, cause Cause) error {
	lines, err := d.digestOfLines(m)
	if err != nil {
		return err
	}
	if lines == billed.Lines && cause != ByDates {
		d.in.Unchanged = append(d.in.Unchanged, m.MonthState)
		return nil
	}
	if m.Billed, err = d.standing(billed, cause); err != nil {
		return err
	}
	d.in.Months = append(d.in.Months, *m)
	return nil
}

// standing opens the documents of a month, and returns what stands billed for it.
func (d *draft) standing(month *BilledMonth, cause Cause) (*Billed, error) {
	billed := &Billed{Cause: cause, Quantity: month.Total()}
	docs := make([]*Document, len(month.Documents))
	for i, number := range month.Documents {
		doc, err := d.fetch(number)
		if err != nil {
			return nil, err
		}
		docs[i], billed.Documents = doc, append(billed.Documents, Link{number, doc.Date})
		d.underSplitPayment[number] = doc.SplitPayment
	}
	billed.Lines = StandingLines(docs, month.Month)
	return billed, nil
}
