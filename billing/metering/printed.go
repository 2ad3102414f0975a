package metering

import (
	"cmp"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// What a bill tells of the meter, though no amount rests on it.

// HighestKW returns the highest power that the readings or the curve show on the days, whether or not it is billed.
func (m *Meter) HighestKW(from, to civil.Day) *decimal.Decimal {
	peak := m.peak(from, to)
	if curve, _ := m.curveUsed(from, to); curve != nil {
		if _, ofCurve := curveUsage(from, curve); peak == nil || ofCurve.GreaterThan(*peak) {
			return ofCurve
		}
	}
	return peak
}

// RealPart returns what was used from the first of the days to the last real reading among them, or nil if there is none.
func (m *Meter) RealPart(from, to civil.Day) *decimal.Decimal {
	last := m.lastRealBy(to)
	if last < 0 || m.readings[last].closes < from {
		return nil
	}
	used, err := m.between(from, m.readings[last].closes, m.supply.in(from.Month()))
	if err != nil {
		return nil
	}
	return new(used.Total())
}

// Derive returns the registers at the end of a day that has no reading. Between two readings they are of the later one's kind.
// After the last they are estimated: they move by what is billed, which is the supply's months in order.
func (m *Meter) Derive(day civil.Day, billed []Usage) (Reading, bool) {
	i := m.closing(day)
	if i == 0 || (i < len(m.readings) && m.readings[i].closes == day) {
		return Reading{}, false
	}
	before, derive := m.readings[i-1], m.interpolated
	if i == len(m.readings) {
		derive = func(day civil.Day) (dials, bool) { return m.estimated(day, billed) }
	}
	at, ok := derive(day)
	// A register is shown as its dial would show it, also once it has gone round.
	asRead := before.Registers.dials()
	for i, value := range at {
		if value != nil && asRead[i] != nil && before.adjusted == "" {
			at[i] = new(value.Sub(*before.dials[i]).Add(*asRead[i]))
			if before.Digits > 0 {
				at[i] = new(at[i].Mod(decimal.New(1, int32(before.Digits))))
			}
		}
	}
	return Reading{Date: day, Kind: m.quality(day), Registers: *at.registers()}, ok && at != dials{}
}

func (m *Meter) interpolated(day civil.Day) (at dials, ok bool) {
	i := m.closing(day)
	s := span{m.readings[i-1], m.readings[i]}
	if s.after.Event == Installed || s.after.problem != nil || len(s.after.curves) > 0 {
		return at, false
	}
	starts, ends := s.before.dials, s.after.dials
	if starts.banded() != ends.banded() {
		starts, ends = dials{dialTotal: starts.total()}, dials{dialTotal: ends.total()}
	}
	for i := range energyDials {
		if starts[i] != nil && ends[i] != nil {
			at[i] = new(m.registerOn(day, s, *starts[i], *ends[i]))
		}
	}
	return at, true
}

func (m *Meter) estimated(day civil.Day, billed []Usage) (at dials, ok bool) {
	last, terms := m.lastReading(), m.supply.in(day.Month())
	var since quantity.ByBand
	for i := range billed {
		if u := &billed[i]; u.To > last.closes && u.To <= day {
			read, err := m.between(u.From, last.closes, terms)
			if err != nil || (since == nil && u.From > last.closes+1) {
				return at, false
			}
			if since = since.Plus(u.Quantities); read != nil {
				since = since.Minus(read)
			}
		}
	}
	move := func(dial int, used decimal.Decimal, factor *decimal.Decimal) {
		at[dial] = new(last.dials[dial].Add(used.DivRound(dec.Or(factor, dec.Int(1)), 3)))
	}
	switch {
	case since == nil:
		return at, false
	case last.dials[dialConverter] != nil:
		move(dialConverter, since.Total(), nil)
	case m.supply.Gas:
		move(dialTotal, since.Total(), cmp.Or(last.C, terms.C))
	case last.dials.banded() && len(since) == len(bandNames):
		for band, used := range since {
			move(dialF1+band, used, last.K)
		}
	case last.dials[dialTotal] != nil:
		move(dialTotal, since.Total(), last.K)
	}
	return at, true
}

// Contradicted returns the real reading that the days rested on before, and that is now changed or gone.
func (m *Meter) Contradicted(before []UsedReading, from, to civil.Day) *Reading {
	for i := range before {
		old, closes := &before[i], func(i int) civil.Day { return cmp.Or(before[i].StandsFor, before[i].Date) }
		if old.Kind == Estimated || (i+1 < len(before) && closes(i+1) < from) || (i > 0 && closes(i-1) >= to) {
			continue
		}
		holds := false
		for _, r := range m.readings[m.closing(closes(i)):m.closing(closes(i)+1)] {
			holds = holds || (r.Event == old.Event && sameRegisters(&r.Registers, &old.Registers))
		}
		if !holds {
			return &old.Reading
		}
	}
	return nil
}

// sameRegisters compares the dials that both have.
func sameRegisters(a, b *Registers) bool {
	mine, theirs := a.dials(), b.dials()
	for i := range mine {
		if mine[i] != nil && theirs[i] != nil && !mine[i].Equal(*theirs[i]) {
			return false
		}
	}
	return dec.Same(mine.total(), theirs.total())
}
