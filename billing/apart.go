package billing

import (
	"cmp"
	"slices"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// A once-only extra does not depend on the supply. It stays when its month is taken
// back, and one dated in a month that is never supplied gets a document of its own.

func (c Contract) billsApart(e *Extra) bool {
	return !e.Daily && !e.OnlyWithSupply && !e.Price.IsZero() && !c.supplies(e.From.Month()) && !c.TakesOver(e)
}

// monthsApart returns the months that do not stand billed with a supply, and that have or had extras.
func (p *planner) monthsApart() (months []civil.Month) {
	for i := range p.known.Extras {
		if e := &p.known.Extras[i]; p.contract.billsApart(e) && !p.beyondRequest(e.From.Month()) {
			months = append(months, e.From.Month())
		}
	}
	for i := range p.ledger.Months {
		if month := p.ledger.Months[i].Month; p.ledger.hasExtrasApart(month) {
			months = append(months, month)
		}
	}
	slices.Sort(months)
	return slices.DeleteFunc(slices.Compact(months), func(month civil.Month) bool { return p.ledger.Month(month) != nil })
}

func (d *draft) addExtrasApart() error {
	for _, d.atMonth = range d.job.apart {
		if err := d.addMonthApart(d.atMonth); err != nil {
			return err
		}
	}
	return nil
}

// addMonthApart adds a month that does not stand billed with a supply, if its extras differ from those that stand.
func (d *draft) addMonthApart(month civil.Month) error {
	m := MonthInputs{MonthState: MonthState{Month: month}, Method: NotSupplied}
	entry := cmp.Or(d.ledger.Entry(month), &BilledMonth{})
	kept, err := d.standing(entry, ByExtras)
	if err != nil {
		return err
	}
	// A rebill charges nothing for the first time, and neither does this for a month whose own invoice is still to come.
	m.setExtras(d.known.Extras, func(e *Extra) bool {
		return kept.has(e) || (d.job.rebill == nil && d.contract.billsApart(e) && e.From <= d.in.Date)
	})
	if m.ExtrasDigest == entry.ExtrasDigest && !d.rebills(month) {
		return nil
	}
	lines, err := d.digestOfLines(&m)
	if err != nil || lines == entry.Lines {
		return err
	}
	if len(kept.Lines) > 0 {
		m.Kept = kept
	}
	d.in.Months = append(d.in.Months, m)
	return nil
}

// setExtras gives a month without a supply the chosen ones of its once-only extras.
func (m *MonthInputs) setExtras(all []Extra, chosen func(*Extra) bool) {
	others := func(e Extra) bool { return e.Daily || !chosen(&e) }
	m.Extras, m.ExtrasDigest = extrasOf(slices.DeleteFunc(slices.Clone(all), others), &m.MonthState)
}

// has reports whether a line of the extra stands.
func (b *Billed) has(e *Extra) bool {
	return slices.ContainsFunc(b.Lines, func(l BilledLine) bool { return l.Part == PartExtra && l.Code == e.ID })
}
