package metering

import (
	"github.com/shopspring/decimal"
)

// turns is how many times each dial has gone round since the meter's first reading used.
type turns [len(dials{})]int

func (c *counted) setTurns(t turns) {
	if t == c.turns {
		return
	}
	c.turns, c.dials = t, c.Registers.dials()
	for i, n := range t {
		if n > 0 && c.dials[i] != nil {
			c.dials[i] = new(c.dials[i].Add(decimal.New(int64(n), int32(c.Digits))))
		}
	}
}

// countTurns counts a reading on from an earlier one, adding a turn to the
// dials that fell if the digits are known and the result is plausible.
func (m *Meter) countTurns(before, r *counted) {
	r.setTurns(before.turns)
	if r.Digits == 0 {
		return
	}
	rolled := before.turns
	halfTurn, bothActual := decimal.New(5, int32(r.Digits)-1), before.Kind == Actual && r.Kind == Actual
	for i, dial := range r.dials {
		if dial == nil || before.dials[i] == nil || !dial.LessThan(*before.dials[i]) {
			continue
		}
		if dial.IsZero() {
			return // far likelier a blank, or a new meter, than a dial caught at the very turn
		}
		if !bothActual && before.dials[i].Sub(*dial).LessThan(halfTurn) {
			return // a guess or a typed reading that is a little low must not pass for a whole turn
		}
		rolled[i]++
	}
	if rolled == before.turns {
		return
	}
	r.setTurns(rolled)
	used, err := m.usedIn(span{before, r}, before.closes+1, r.closes, m.supply.in(r.closes.Month()))
	if _, tooMuch := m.supply.Implausible(used.Total(), before.closes+1, r.closes); err != nil || tooMuch || r.below(before) {
		r.setTurns(before.turns)
	}
}

// markRollovers notes which of a meter's readings are the first after a turn.
func markRollovers(readings []*counted) {
	for i := 1; i < len(readings); i++ {
		readings[i].rolledOver = readings[i].Event != Installed && readings[i].turns != readings[i-1].turns
	}
}
