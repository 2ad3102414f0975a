package billing

import (
	"cmp"
	"slices"

	"github.com/bolletta/bolletta/internal/base/civil"
)

func newMeter(market *Market, account *Account, date civil.Day) (*meter, error) {
	w, err := newWeights(account.Contract, market.Profiles, &market.Rules)
	if err != nil {
		return nil, err
	}
	m := &meter{contract: account.Contract, rules: &market.Rules, weights: w, realDigest: newDigest}
	m.choose(account.Readings, account.NextStart, date)
	m.chooseCurves(account.Curves, date)
	for _, r := range m.marks {
		r.digest = newDigest.word(uint64(r.day)).text(string(r.Kind)).number(r.K).number(r.ReactiveK).number(r.C).number(r.PeakKW)
		for _, dial := range r.dials {
			r.digest = r.digest.number(dial)
		}
		if r.real() || r.pinned {
			m.realDigest = m.realDigest.word(uint64(r.digest))
		}
	}
	return m, nil
}

// evidence is a digest of the readings that the days rest on. For days that are
// estimated it covers every real reading, since any of them reopens an estimate.
// A change of prices or of a contract's row leaves it alone.
func (m *meter) evidence(from, to civil.Day) string {
	d := newDigest
	if curve, quality := m.curve(from, to); quality == Actual {
		d = curveDigest(curve)
	} else if m.quality(to) == Estimated {
		return m.realDigest.String()
	}
	for _, r := range m.marks[m.opening(from):min(m.closing(to)+1, len(m.marks))] {
		d = d.word(uint64(r.digest))
	}
	return d.String()
}

// freeze returns the marks from the index since to the one that closes the days, and the readings set aside among the days.
func (m *meter) freeze(since int, from, to civil.Day) (used []UsedReading, aside []AsideReading) {
	end := min(max(m.closing(to)+1, m.closing(to+1)), len(m.marks))
	for _, r := range m.marks[min(since, end):end] {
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

// lastRealDay returns the last day that a real reading other than the opening one, or a real curve, reaches.
func (m *meter) lastRealDay() civil.Day {
	last := m.lastReal
	for _, day := range m.curves {
		if day.Kind == Actual {
			last = max(last, day.Date)
		}
	}
	return last
}
