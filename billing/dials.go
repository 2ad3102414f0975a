package billing

import (
	"github.com/shopspring/decimal"
)

// follow counts the reading on from the one before it, adding a turn to the
// dials that fell if the digits are known and the result is plausible.
func (m *meter) follow(before, r *mark) {
	r.turn(before.wraps)
	if r.Digits == 0 {
		return
	}
	wraps := before.wraps
	for i, dial := range r.dials {
		if dial != nil && before.dials[i] != nil && dial.LessThan(*before.dials[i]) {
			wraps[i]++
		}
	}
	if wraps == before.wraps {
		return
	}
	// A guess or a typed reading that is a little low must not pass for a whole turn of the dial.
	half, certain := decimal.New(5, int32(r.Digits)-1), before.Kind == Actual && r.Kind == Actual
	for i, dial := range r.dials {
		if !certain && wraps[i] > before.wraps[i] && before.dials[i].Sub(*dial).LessThan(half) {
			return
		}
	}
	r.turn(wraps)
	terms := m.contract.In(r.day.Month())
	used, err := m.stretch(before, r, before.day+1, r.day, terms)
	expected := m.weights.share(m.rules.annual(terms), before.day+1, r.day)
	if err != nil || r.dials.below(&before.dials) || m.rules.implausible(terms, used.total(), expected) {
		r.turn(before.wraps)
	}
}

// checkMeters marks the stretches whose two readings are not of one meter.
func (m *meter) checkMeters() {
	for i := 1; i < len(m.marks); i++ {
		before, r := m.marks[i-1], m.marks[i]
		switch {
		case before.Event == Removed && r.Event != Installed:
			r.broken = held(MissingReading, "the meter was removed on %s and no new one was installed: import the reading with event installed", before.Date)
		case before.Event != Removed && r.Event == Installed:
			r.broken = held(MissingReading, "a meter was installed on %s without the old one's last reading: import the reading with event removed", r.Date)
		case r.broken == nil && r.Event != Installed && !sameSerial(before.Meter, r.Meter):
			r.broken = held(MissingReading, "the meter is %s on %s and %s on %s: import the meter change (event removed and installed), or correct the serial",
				before.Meter, before.Date, r.Meter, r.Date)
		}
	}
}

// fillDials interpolates the converter and the reactive dials of readings that
// lack them, as self-readings do, so that nothing is lost around those.
func (m *meter) fillDials() {
	for dial := dialConverter; dial < len(dials{}); dial++ {
		known := -1
		for i, r := range m.marks {
			if r.Event == Installed {
				known = -1
			}
			if r.dials[dial] == nil {
				continue
			}
			for j := known + 1; known >= 0 && j < i; j++ {
				m.marks[j].dials[dial] = new(m.dialBetween(m.marks[known], m.marks[j], r, dial))
			}
			known = i
		}
	}
}

// dialBetween moves a converter in step with its meter, and any other dial with the days.
func (m *meter) dialBetween(before, r, after *mark, dial int) decimal.Decimal {
	start, end := *before.dials[dial], *after.dials[dial]
	from, at, to := before.dials[dialTotal], r.dials[dialTotal], after.dials[dialTotal]
	if dial == dialConverter && from != nil && at != nil && to != nil && to.GreaterThan(*from) {
		return start.Add(end.Sub(start).Mul(at.Sub(*from)).DivRound(to.Sub(*from), 3))
	}
	return m.register(before, after, start, end, r.day)
}
