package metering

import (
	"cmp"
	"slices"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Why a reading was not used. Those that begin with asideSuspect are worth a warning.
const (
	asideSuspect       = "suspect: "
	asideBelowActual   = asideSuspect + "below the last actual reading"
	asideAboveActual   = asideSuspect + "above the next actual reading"
	asideAboveSelf     = asideSuspect + "above a later self-reading"
	asideBelowSelves   = asideSuspect + "below several earlier self-readings"
	asideNoConverter   = asideSuspect + "without the converter's register, on a contract with no C"
	asideUnvalidated   = "not validated"
	asideCancelled     = "cancelled"
	asideOutranked     = "a better reading has the same date"
	asideMeterChanged  = "the meter change of that day takes its place"
	asideBeforeReal    = "an estimate before a real reading"
	asideBeforeClosing = "an estimate before the one that closes the supply"
	asideBeforeChange  = "an estimate before a change of meter"
	asideBelowUsed     = "an estimate below the reading before it"
)

func (m *Meter) setAside(r *Reading, why string) {
	if r.Date >= m.supply.First-1 {
		m.aside = append(m.aside, AsideReading{*r, why})
	}
}

// chooseReadings decides which of the point's readings the supply uses, as seen on the date.
func (m *Meter) chooseReadings(point Point, date civil.Day) {
	all := m.dropFillers(m.bestOfEachDay(point.Readings, date))
	opening := openingOf(all, m.supply.First)
	if opening < 0 {
		// Nothing can be used, but a month that has been read is due, so that its hold is seen at once.
		m.lastReal = m.lastRealOf(all)
		m.readTo = m.lastReal
		return
	}
	m.shareConstants(all)
	all[opening].closes, all[opening].role = m.supply.First-1, opensSupply
	earlier, _ := sameMeter(all, all[opening])
	m.badOpening = doubtOpening(all[opening], earlier)
	m.fitOpening(all[opening], earlier, point.Previous)
	candidates := m.upToClosing(all[opening:], point.NextStart)
	m.use(candidates, all[:opening], all[min(opening+len(candidates), len(all)):])
}

// use takes those of the supply's readings that agree, and completes them. Earlier and later are the point's others.
func (m *Meter) use(candidates, earlier, later []*counted) {
	carrySerials(candidates)
	for _, readings := range byMeter(candidates) {
		m.readings = append(m.readings, m.reconcile(readings)...)
	}
	m.lastReal = m.lastRealOf(m.readings)
	if m.readTo = m.lastReal; m.lastReading().role == closesSupply {
		m.readTo = m.lastReading().closes
	}
	m.fillBands(earlier, later)
	m.dropNeedlessEstimates()
	markRollovers(m.readings)
	m.checkMeterChanges()
	m.checkConverters()
	m.fillDials()
}

// bestOfEachDay returns the readings in order: one for each day, or the two of a meter change.
func (m *Meter) bestOfEachDay(readings []Reading, date civil.Day) []*counted {
	var all []*counted
	for i := range readings {
		switch r := &readings[i]; {
		case r.Date > date:
		case r.Cancelled:
			m.setAside(r, asideCancelled)
		case r.Kind == Self && r.Unvalidated:
			m.setAside(r, asideUnvalidated)
		default:
			all = append(all, count(r))
		}
	}
	slices.SortFunc(all, func(a, b *counted) int { return inOrder(&a.Reading, &b.Reading) })
	best := all[:0]
	for _, r := range all {
		switch n := len(best); {
		case n == 0 || best[n-1].Date != r.Date || (r.Event != "" && r.Event != best[n-1].Event):
			best = append(best, r)
		case r.Event == best[n-1].Event:
			m.setAside(&r.Reading, asideOutranked)
			best[n-1].takeConstants(r)
			best[n-1].C = cmp.Or(best[n-1].C, r.C)
		default:
			m.setAside(&r.Reading, asideMeterChanged)
		}
	}
	return best
}

// inOrder sorts readings by date. Within a day the old meter comes before the new, and the better kind first.
func inOrder(a, b *Reading) int {
	if a.Date != b.Date {
		return cmp.Compare(a.Date, b.Date)
	}
	place := func(e Event) int { return slices.Index([]Event{Removed, Installed, ""}, e) }
	return cmp.Or(cmp.Compare(place(a.Event), place(b.Event)), cmp.Compare(b.Kind.rank(), a.Kind.rank()))
}

// openingOf finds the reading that a supply opens with: dated the day before its first, or else that day.
func openingOf(readings []*counted, firstDay civil.Day) int {
	return slices.IndexFunc(readings, func(r *counted) bool {
		return (r.Date == firstDay-1 || r.Date == firstDay) && r.Event != Removed
	})
}

// upToClosing ends the readings with the one from which someone else is billed, if there is one:
// an estimate of the last day, on which the next supplier opens, or else the next holder's opening.
func (m *Meter) upToClosing(readings []*counted, nextStart civil.Day) []*counted {
	day := m.supply.Last
	at := slices.IndexFunc(readings, func(r *counted) bool { return r.Date == day && r.Event != Removed })
	if at <= 0 || readings[at].real() {
		day, at = nextStart-1, openingOf(readings, nextStart)
	}
	if at < 0 {
		return readings
	}
	closing := *readings[at] // a copy, since a supply of one day may open on it too
	closing.closes = day
	// After a gap between the supplies, an estimate binds only the one that opens on it.
	if closing.binding() || day == m.supply.Last {
		closing.role = closesSupply
		_, later := sameMeter(readings, readings[at])
		fitClosing(&closing, later)
	}
	before := slices.Clip(readings[:max(at, 1)])
	last := before[len(before)-1]
	last.closes = min(last.closes, day) // a meter removed on the next holder's first day
	return append(before, &closing)
}

// lastRealOf returns the last day that a real reading closes, from the supply's first on, or zero.
func (m *Meter) lastRealOf(readings []*counted) civil.Day {
	for _, r := range slices.Backward(readings) {
		if r.real() && r.closes >= m.supply.First {
			return r.closes
		}
	}
	return 0
}

// dropNeedlessEstimates keeps only the ordinary estimates after the last binding reading. An earlier
// one would never be replaced, so what a load curve showed to be wrong with it would be wrong for good.
func (m *Meter) dropNeedlessEstimates() {
	var lastChange civil.Day
	for _, r := range m.readings {
		if r.Event != "" {
			lastChange = r.closes
		}
	}
	kept := m.readings[:1]
	for _, r := range m.readings[1:] {
		switch before := kept[len(kept)-1]; {
		case r.binding():
			kept = append(kept, r)
		case r.closes < m.lastReal:
			m.setAside(&r.Reading, asideBeforeReal)
		case r.closes < m.readTo:
			m.setAside(&r.Reading, asideBeforeClosing)
		case r.closes < lastChange:
			m.setAside(&r.Reading, asideBeforeChange)
		case before.Event != Removed && r.below(before):
			m.setAside(&r.Reading, asideBelowUsed)
		default:
			kept = append(kept, r)
		}
	}
	m.readings = kept
}
