package metering

import (
	"cmp"
	"slices"

	"github.com/bolletta/bolletta/billing/internal/hold"
)

// reconcile returns the readings of one meter that agree with each other. Ordinary estimates are judged later.
func (m *Meter) reconcile(readings []*counted) []*counted {
	m.followRegisters(readings)
	kept := m.dropContradictedSelfReadings(readings)
	if len(kept) > 1 {
		fitEstimatedFirst(kept)
		fitEstimatedLast(kept)
	}
	return kept
}

// fitEstimatedFirst has a new meter's estimated first reading give way to a real one that is lower.
func fitEstimatedFirst(readings []*counted) {
	if first, read := readings[0], slices.IndexFunc(readings, (*counted).real); first.role == changesMeter && read > 0 {
		first.lowerTo(readings[read], loweredToLater)
	}
}

// fitEstimatedLast makes a meter's readings agree with an estimate that ends them.
func fitEstimatedLast(readings []*counted) {
	last, earlier := readings[len(readings)-1], readings[:len(readings)-1]
	if last.real() || last.role == ordinary {
		return
	}
	if last.role == closesSupply {
		// Someone else is billed from it on, so this supply pays for nothing past it, whatever was read.
		last.raiseTo(earlier[0], raisedToEarlier)
		for _, r := range earlier[1:] {
			r.lowerTo(last, loweredToClosing)
		}
		return
	}
	// Nobody would be billed for what a removed meter measured past the estimate, so the real readings stand.
	for _, r := range earlier {
		if r.binding() {
			last.raiseTo(r, raisedToEarlier)
		}
	}
}

// followRegisters counts each reading on from the last certain one, and finds the falls that nothing explains.
func (m *Meter) followRegisters(readings []*counted) {
	first := readings[0]
	before := first
	for _, r := range readings[1:] {
		m.countTurns(before, r)
		if first.role == opensSupply && (!first.real() || first.adjusted == raisedToPrevious) && r.binding() {
			r.raiseTo(first, raisedToOpening) // someone else has been billed up to that estimate
		}
		if !r.certain() {
			continue
		}
		if before.real() && r.below(before) {
			r.problem = hold.For(hold.RegisterBackwards, "the register falls from %s on %s to %s on %s: correct or cancel one of the readings, "+
				"or import the meter change (event removed and installed), or give digits if it rolled over (a fall to 0 never counts as that)",
				before.show(), before.Date, r.show(), r.Date)
		}
		before = r
	}
}

func (m *Meter) dropContradictedSelfReadings(readings []*counted) []*counted {
	kept, floor := []*counted{readings[0]}, readings[0]
	for i := 1; i < len(readings); i++ {
		r := readings[i]
		if r.certain() {
			floor = r
		}
		if !r.doubtable() {
			kept = append(kept, r)
			continue
		}
		if why := m.contradiction(r, floor, readings[i:]); why != "" {
			m.setAside(&r.Reading, why)
			continue
		}
		// Of two self-readings that disagree the later is believed, but not against several.
		isAbove := func(earlier *counted) bool {
			return earlier.doubtable() && earlier.closes > floor.closes && r.below(earlier)
		}
		switch above := slices.IndexFunc(kept, isAbove); {
		case above < 0:
			kept = append(kept, r)
		case slices.ContainsFunc(kept[above+1:], isAbove):
			m.setAside(&r.Reading, asideBelowSelves)
		default:
			m.setAside(&kept[above].Reading, asideAboveSelf)
			kept = append(slices.Delete(kept, above, above+1), r)
		}
	}
	return kept
}

// contradiction says why a self-reading cannot stand between the certain readings on either side of it, if it cannot.
func (m *Meter) contradiction(self, floor *counted, later []*counted) (why string) {
	ceiling := slices.IndexFunc(later, (*counted).certain)
	switch {
	case floor.Converter != nil && self.Converter == nil && cmp.Or(self.C, m.supply.in(self.closes.Month()).C) == nil:
		return asideNoConverter
	case floor.real() && self.below(floor):
		return asideBelowActual
	case ceiling >= 0 && later[ceiling].below(self):
		return asideAboveActual
	}
	return ""
}
