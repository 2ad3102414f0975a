package billing

import (
	"cmp"
	"slices"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Why a reading was not used. Those that begin with asideSuspect are worth a warning.
const (
	asideSuspect      = "suspect: "
	asideBelowActual  = asideSuspect + "below the last actual reading"
	asideAboveActual  = asideSuspect + "above the next actual reading"
	asideAboveSelf    = asideSuspect + "above a later self-reading"
	asideBelowSelves  = asideSuspect + "below several earlier self-readings"
	asideNoConverter  = asideSuspect + "without the converter's register, on a contract with no C"
	asideUnvalidated  = "not validated"
	asideCancelled    = "cancelled"
	asideOutranked    = "a better reading has the same date"
	asideMeterChanged = "the meter change of that day takes its place"
	asideBeforeReal   = "an estimate before a real reading"
	asideBelowUsed    = "an estimate below the reading before it"
)

// choose decides which of the point's readings the contract uses, as seen on the date.
func (m *meter) choose(readings []Reading, nextStart, date civil.Day) {
	days := m.bestOfEachDay(readings, date)
	firstDay := m.contract.FirstDay()
	for _, d := range days {
		if d.real() && d.Date >= firstDay {
			m.lastReal = d.Date
		}
	}
	opening := openingOf(days, firstDay)
	if opening < 0 {
		return
	}
	marks := days[opening:]
	marks[0].day, marks[0].pinned = firstDay-1, true
	if closing := openingOf(marks, nextStart); closing >= 0 {
		handover := *marks[closing]
		handover.day = nextStart - 1
		// After a gap between the contracts, an estimate binds only the one that opens on it.
		handover.pinned = handover.pinned || handover.real() || handover.day == m.contract.End()
		marks[max(closing-1, 0)].day = min(marks[max(closing-1, 0)].day, handover.day) // a meter removed on the new holder's first day
		marks = append(marks[:max(closing, 1):max(closing, 1)], &handover)
	}
	carryConstants(marks)

	lastReal := marks[0].day
	for len(marks) > 0 {
		n := 1
		for n < len(marks) && marks[n].Event != Installed && marks[n-1].Event != Removed {
			n++
		}
		m.marks, marks = append(m.marks, m.chooseReal(marks[:n])...), marks[n:]
	}
	for _, used := range m.marks {
		if used.real() {
			lastReal = used.day
		}
	}
	m.chooseEstimates(lastReal)
	m.lastReal = 0
	if lastReal >= firstDay {
		m.lastReal = lastReal
	}
	m.checkMeters()
	m.fillDials()
}

// bestOfEachDay returns the readings in order: one for each day, or the two of a meter change.
func (m *meter) bestOfEachDay(readings []Reading, date civil.Day) []*mark {
	place := func(e Event) int { return slices.Index([]Event{Removed, Installed, ""}, e) }
	var all []*mark
	for i := range readings {
		switch r := &readings[i]; {
		case r.Date > date || r.Date < m.contract.FirstDay()-1:
		case r.Cancelled:
			m.setAside(r, asideCancelled)
		case r.Kind == Self && r.Unvalidated:
			m.setAside(r, asideUnvalidated)
		default:
			all = append(all, newMark(r))
		}
	}
	slices.SortFunc(all, func(a, b *mark) int {
		if a.Date != b.Date {
			return cmp.Compare(a.Date, b.Date)
		}
		return cmp.Or(cmp.Compare(place(a.Event), place(b.Event)), cmp.Compare(b.Kind.rank(), a.Kind.rank()))
	})
	best := all[:0]
	for _, r := range all {
		switch n := len(best); {
		case n == 0 || best[n-1].Date != r.Date || (r.Event != "" && r.Event != best[n-1].Event):
			best = append(best, r)
		case r.Event == best[n-1].Event:
			m.setAside(&r.Reading, asideOutranked)
		default:
			m.setAside(&r.Reading, asideMeterChanged)
		}
	}
	return best
}

func (m *meter) setAside(r *Reading, why string) { m.aside = append(m.aside, AsideReading{*r, why}) }

// openingOf finds the reading that a contract opens with: dated the day before its first, or else that day.
func openingOf(marks []*mark, firstDay civil.Day) int {
	return slices.IndexFunc(marks, func(r *mark) bool {
		return (r.Date == firstDay-1 || r.Date == firstDay) && r.Event != Removed
	})
}

// carryConstants lets a reading that does not repeat its meter's constants, as a self-reading seldom does, keep them.
func carryConstants(marks []*mark) {
	for i := 1; i < len(marks); i++ {
		before, r := marks[i-1], marks[i]
		r.C = cmp.Or(r.C, before.C)
		if r.Event != Installed {
			if r.K == nil {
				r.K, r.ReactiveK = before.K, cmp.Or(r.ReactiveK, before.ReactiveK)
			}
			r.Digits, r.Meter = cmp.Or(r.Digits, before.Digits), cmp.Or(r.Meter, before.Meter)
		}
	}
}

// chooseReal sets aside the self-readings of one meter that its other readings
// contradict. Estimates stay in the list, for chooseEstimates to judge.
func (m *meter) chooseReal(marks []*mark) []*mark {
	first, last := marks[0], marks[len(marks)-1]
	bounds := func(r *mark) bool { return r.Kind == Actual || (r.pinned && r.real()) }
	before := first
	for _, r := range marks[1:] {
		m.follow(before, r)
		if !first.real() && (r.real() || r.pinned) {
			r.dials.clamp(&first.dials, -1)
		}
		if bounds(r) {
			if r.dials.below(&before.dials) {
				r.broken = held(RegisterBackwards, "the register falls from %s on %s to %s on %s: correct or cancel one of the readings, "+
					"or import the meter change (event removed and installed), or give digits if it rolled over",
					before.show(), before.Date, r.show(), r.Date)
			}
			before = r
		}
	}

	kept, floor := []*mark{first}, first
	for i := 1; i < len(marks); i++ {
		r := marks[i]
		if bounds(r) {
			floor = r
		}
		if r.Kind != Self || r.pinned {
			kept = append(kept, r)
			continue
		}
		next := slices.IndexFunc(marks[i:], bounds)
		displaces := func(k *mark) bool { return k.Kind == Self && !k.pinned && k.day > floor.day && r.dials.below(&k.dials) }
		displaced := slices.IndexFunc(kept, displaces)
		switch {
		case floor.Converter != nil && r.Converter == nil && cmp.Or(r.C, m.contract.In(r.day.Month()).C) == nil:
			m.setAside(&r.Reading, asideNoConverter)
		case r.dials.below(&floor.dials):
			m.setAside(&r.Reading, asideBelowActual)
		case next >= 0 && marks[i+next].dials.below(&r.dials):
			m.setAside(&r.Reading, asideAboveActual)
		case displaced < 0:
			kept = append(kept, r)
		case slices.ContainsFunc(kept[displaced+1:], displaces):
			m.setAside(&r.Reading, asideBelowSelves)
		default:
			m.setAside(&kept[displaced].Reading, asideAboveSelf)
			kept = append(slices.Delete(kept, displaced, displaced+1), r)
		}
	}
	// The next holder pays from an estimated handover on, so this one pays for nothing past it.
	if last != first && last.pinned && !last.real() {
		last.dials.clamp(&first.dials, -1)
		for _, r := range kept[1:] {
			r.dials.clamp(&last.dials, 1)
		}
	}
	return kept
}

func (m *meter) chooseEstimates(lastReal civil.Day) {
	kept := m.marks[:1]
	for _, r := range m.marks[1:] {
		switch {
		case r.real() || r.pinned:
			kept = append(kept, r)
		case r.day < lastReal:
			m.setAside(&r.Reading, asideBeforeReal)
		case kept[len(kept)-1].Event != Removed && r.dials.below(&kept[len(kept)-1].dials):
			m.setAside(&r.Reading, asideBelowUsed)
		default:
			kept = append(kept, r)
		}
	}
	m.marks = kept
}
