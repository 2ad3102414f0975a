package metering

import (
	"cmp"
	"slices"

	"github.com/bolletta/bolletta/billing/internal/digest"
	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/internal/base/civil"
)

func (m *Meter) digestReadings() {
	for _, r := range m.readings {
		if r.digest, r.digestBefore = r.digested(), m.bindingDigest; r.binding() {
			m.bindingDigest = m.bindingDigest.Word(uint64(r.digest))
		}
	}
}

func (c *counted) digested() digest.Sum {
	d := digest.Empty.Word(uint64(c.closes)).Text(string(c.Kind)).Number(c.K).Number(c.ReactiveK).Number(c.C).Number(c.PeakKW)
	for _, dial := range c.dials {
		d = d.Number(dial)
	}
	return d
}

// Evidence is a digest of the readings and curves that the days rest on. For days that are
// estimated it covers every binding reading, since any of them reopens an estimate.
// A change of the supply's terms leaves it alone.
func (m *Meter) Evidence(from, to civil.Day) string {
	around := m.readings[m.opening(from):min(m.closing(to)+1, len(m.readings))]
	withReadings := func(d digest.Sum) digest.Sum {
		for _, r := range around {
			d = d.Word(uint64(r.digest))
		}
		return d
	}
	switch curve, quality := m.curveUsed(from, to); {
	case curve != nil && quality == Actual:
		return withReadings(curveDigest(curve)).String()
	case curve != nil:
		return withReadings(curveDigest(curve).Text(string(quality))).String()
	}
	d := m.bindingDigest
	if m.quality(to) != Estimated {
		d = withReadings(digest.Empty)
	}
	for _, r := range around[min(1, len(around)):] {
		for _, part := range r.curves {
			d = d.Word(uint64(part.From)).Text(quantity.ByBand(part.Quantities).String())
		}
	}
	return d.String()
}

// Freeze returns what a document keeps: the readings from the first that any of the measures
// rests on to the one that closes the days, and the readings set aside among the days.
func (m *Meter) Freeze(measures []Measure, from, to civil.Day) (used []UsedReading, aside []AsideReading) {
	end := min(max(m.closing(to)+1, m.closing(to+1)), len(m.readings))
	first := end
	for i := range measures {
		first = min(first, measures[i].firstReading)
	}
	for _, r := range m.readings[first:end] {
		used = append(used, r.freeze())
		to = max(to, r.Date)
	}
	for _, r := range m.aside {
		if r.Date >= from-1 && r.Date <= to {
			aside = append(aside, r)
		}
	}
	slices.SortFunc(aside, func(a, b AsideReading) int {
		return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Event, b.Event))
	})
	return used, aside
}

// Thaw returns the meter of the readings that Freeze gave. It chooses nothing again, so it measures as the frozen one did.
func Thaw(supply *Supply, used []UsedReading) *Meter {
	m := &Meter{supply: supply}
	for i := range used {
		m.readings = append(m.readings, used[i].thaw())
	}
	return m
}
