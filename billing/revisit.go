package billing

import "github.com/bolletta/bolletta/billing/metering"

// changes is what differs between a month as it stands billed and as it is known now.
type changes struct {
	days     bool // the supply begins or ends elsewhere in it, or it has become the closing month
	readings bool // which need not change its consumption
	extras   bool
	tiers    bool // its place in the running totals, which need not change a price
}

func (d *draft) changesOf(m *MonthInputs, billed *BilledMonth) changes {
	return changes{
		days:     m.From != billed.From || m.To != billed.To || (d.in.Kind == Closing && m.Month == d.lastMonth),
		readings: m.ReadingsDigest != billed.ReadingsDigest,
		extras:   m.ExtrasDigest != billed.ExtrasDigest,
		tiers:    !m.Tiers.same(billed.Tiers.underOfferOf(m.Tiers)),
	}
}

// revisit recalculates a month that stands billed, if what it rests on has changed in a way that matters.
func (d *draft) revisit(billed *BilledMonth) error {
	m := d.asKnownNow(billed.Month)
	changed := d.changesOf(&m, billed)
	measure, err := d.consumptionNow(&m, billed, changed)
	if err != nil {
		return err
	}
	cause, err := d.causeOf(&m, billed, changed)
	if err != nil {
		return err
	}
	if cause == noCause {
		if d.months = append(d.months, m.MonthState); changed != (changes{}) {
			d.in.Unchanged = append(d.in.Unchanged, m.MonthState) // so that the next run need not look again
		}
		return nil
	}
	// Whatever the cause, the month takes all that is known now; only an estimate keeps its quantity.
	if m.Method == Standing && billed.Quality != Estimated {
		if measure, err = d.measure(&m); err != nil {
			return err
		}
	}
	if m.Total().GreaterThan(billed.Total()) {
		if err := d.checkPlausible(&m); err != nil {
			return err
		}
	}
	if err := d.admit(&m, measure); err != nil {
		return err
	}
	return d.recalculate(&m, billed, cause)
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

func (d *draft) causeOf(m *MonthInputs, billed *BilledMonth, changed changes) (Cause, error) {
	switch {
	case changed.days:
		return ByDates, nil
	case changed.readings && !m.Same(&billed.Usage):
		return ByReadings, nil
	case d.job.rebill != nil:
		return ByRebill, nil
	case changed.extras:
		return ByExtras, nil
	case changed.tiers:
		if matter, err := d.tiersMatter(m, billed.Tiers.underOfferOf(m.Tiers)); matter || err != nil {
			return ByTiers, err
		}
	}
	return noCause, nil
}

func (d *draft) digestOfLines(m *MonthInputs) (uint64, error) {
	lines, err := d.in.rating(m, d.market.book()).rate()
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
	m.Billed = &Billed{Cause: cause, Quantity: billed.Total()}
	docs := make([]*Document, len(billed.Documents))
	for i, number := range billed.Documents {
		if docs[i], err = d.fetch(number); err != nil {
			return err
		}
		m.Billed.Documents = append(m.Billed.Documents, Link{number, docs[i].Date})
	}
	m.Billed.Lines = StandingLines(docs, m.Month)
	d.in.Months = append(d.in.Months, *m)
	return nil
}
