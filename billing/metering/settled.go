package metering

import (
	"slices"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// A later reading can change what earlier ones mean: it can give them a constant or a band, or show a zero to be a filler.
// So the past is left unread only while the meter goes on plainly, and anything else is worked out from all the readings.
// A rule that looks across readings must either hold with a Settled, or have followsPlainly refuse what it looks at.

// Settled stands for all of a point's readings up to an actual one.
type Settled struct {
	Reading Reading `json:"reading"` // with the constants and the serial that came down to it
	Turns   [8]int  `json:"turns,omitzero"`
	Before  uint64  `json:"before"` // the digest of the binding readings before it
	Next    uint64  `json:"next"`   // and of the reading used after it, on which its month rests too
	// Through is the end of that reading's month. A reading or a curve up to then that comes or goes makes the Settled void.
	Through civil.Day `json:"through"`
}

// Month returns the last month that rests only on what is settled. The readings after Reading, and the curves from this month on, must still be given.
func (s *Settled) Month() civil.Month { return s.Reading.Date.Month() }

// lookBack is how far before the last real reading an estimate may take its model: a year, and the month around.
const lookBack = longestHistory + 35

// Resume is Read for a point that has Settled. It reports whether the months after the settled ones measure as from all the readings.
func Resume(supply *Supply, point Point, date civil.Day) (*Meter, bool) {
	m, s := Read(supply, point, date), point.Settled
	if len(m.readings) < 2 || supply.Last != civil.Never || point.NextStart != 0 {
		return m, false
	}
	first, next := m.readings[0], m.readings[1]
	// Until two readings with bands of their own have shown how the bands share, those before them decide.
	showsBands := !first.dials.banded() || (next.F1 != nil && first.below(next))
	// A constant that has come back from a later reading would reach the earlier ones too.
	unchanged := first.Digits == s.Reading.Digits && first.digest == s.counted().digested() && uint64(next.digest) == s.Next
	return m, showsBands && unchanged && next.closes+lookBack <= m.lastReal
}

func (s *Settled) counted() *counted {
	c := count(&s.Reading)
	c.setTurns(s.Turns)
	return c
}

// chooseAfter is chooseReadings from a Settled on. It chooses none unless all the later ones follow plainly.
func (m *Meter) chooseAfter(point Point, date civil.Day) {
	s := point.Settled
	first, later := count(&s.Reading), m.bestOfEachDay(point.Readings, date)
	if slices.ContainsFunc(later, func(r *counted) bool { return !r.followsPlainly(first) }) {
		return
	}
	all := slices.Insert(later, 0, s.counted())
	m.shareConstants(all)
	m.use(all, nil, nil)
}

// followsPlainly reports whether a later reading is of the same meter and has only moved on, with no dial that is new or may be a filler.
func (c *counted) followsPlainly(first *counted) bool {
	for i, dial := range c.dials {
		if dial != nil && first.dials[i] == nil && (i != dialTotal || !first.dials.banded()) {
			return false
		}
	}
	sameMeter := c.Event == "" && (c.Meter == "" || (first.Meter != "" && sameSerial(first.Meter, c.Meter)))
	return sameMeter && !c.below(first) && !c.zeroEnergy() && (first.drawsReactive() || !c.drawsReactive())
}

// Settle returns what can stand for the readings up to the latest possible one in or before the month, or nil.
// The point and the date are those that the meter was read with.
func (m *Meter) Settle(point Point, date civil.Day, month civil.Month) *Settled {
	i := len(m.readings) - 2
	for ; i > 0; i-- {
		r, next := m.readings[i], m.readings[i+1]
		if r.Kind == Actual && r.Date.Month() <= min(month, next.closes.Month()-1) && next.closes+lookBack <= m.lastReal {
			break
		}
	}
	if i < 1 || m.badOpening != nil {
		return nil
	}
	r, next := m.readings[i], m.readings[i+1]
	// A month that ends on an estimate, such as that of a meter's removal, is looked at again with every new reading.
	estimated := slices.ContainsFunc(m.readings[1:i+2], func(c *counted) bool { return !c.real() })
	if estimated || r.role != ordinary || r.adjusted != "" || r.zeroEnergy() {
		return nil
	}
	// Bands that the meter once showed would be given to every later self-reading.
	banded := func(earlier Reading) bool { return earlier.F1 != nil && earlier.Date < r.Date }
	if r.F1 == nil && (banded(m.readings[0].Reading) || slices.ContainsFunc(point.Readings, banded)) {
		return nil
	}
	s := &Settled{Reading: r.Reading, Turns: r.turns, Before: uint64(r.digestBefore), Next: uint64(next.digest), Through: next.Date.Month().Last()}
	if resumed, ok := Resume(m.supply, point.after(s), date); !ok || resumed.bindingDigest != m.bindingDigest {
		return nil
	}
	// The later readings may yet be corrected, so the settled ones must owe them nothing.
	alone := Read(m.supply, point, r.Date)
	if len(alone.readings) != i+1 || alone.bindingDigest != next.digestBefore || alone.lastReading().Digits != r.Digits {
		return nil
	}
	return s
}

func (p Point) after(s *Settled) Point {
	p.Readings = slices.DeleteFunc(slices.Clone(p.Readings), func(r Reading) bool { return r.Date <= s.Reading.Date })
	p.Curves, p.Settled = nil, s // the curves have no part in choosing readings
	return p
}
