package metering

import (
	"github.com/shopspring/decimal"
)

// turns is how many times each dial has gone round since the meter's first reading used.
type turns [len(dials{})]int

// setTurns moves the dials by whole turns, so that an adjustment made before stays.
func (c *counted) setTurns(t turns) {
	for i, n := range t {
		if more := n - c.turns[i]; more != 0 && c.dials[i] != nil {
			c.dials[i] = new(c.dials[i].Add(decimal.New(int64(more), int32(c.Digits))))
		}
	}
	c.turns = t
}

// countTurns counts a reading on from an earlier one, adding a turn to the
// dials that fell if the digits are known and the result is plausible.
func (m *Meter) countTurns(before, r *counted) {
	r.setTurns(before.turns)
	if r.Digits == 0 {
		return
	}
	rolled, read := before.turns, r.Registers.dials()
	bothActual, estimated := before.Kind == Actual && r.Kind == Actual, (!before.real() && before.binding()) || (!r.real() && r.binding())
	for i, dial := range r.dials {
		if dial == nil || before.dials[i] == nil {
			continue
		}
		switch fall := before.dials[i].Sub(*dial); {
		case estimated && fall.Neg().GreaterThan(r.halfTurn()) && m.tooMuch(before, r):
			rolled[i]-- // the estimate and the other reading lie on either side of a turn, in the wrong order
		case !fall.IsPositive():
		case read[i].IsZero():
			return // far likelier a blank, or a new meter, than a dial caught at the very turn
		case !bothActual && fall.LessThan(r.halfTurn()):
			return // a guess or a typed reading that is a little low must not pass for a whole turn
		default:
			rolled[i]++
		}
	}
	if rolled == before.turns {
		return
	}
	if r.setTurns(rolled); m.tooMuch(before, r) || (r.below(before) && !estimated) {
		r.setTurns(before.turns)
	}
}

func (c *counted) halfTurn() decimal.Decimal { return decimal.New(5, int32(c.Digits)-1) }

// mayFollowATurn reports whether a dial has fallen so far since an earlier reading that it has more likely gone round.
func (c *counted) mayFollowATurn(earlier *counted) bool {
	for i := range energyDials {
		if c.Digits > 0 && c.dials[i] != nil && earlier.dials[i] != nil && !earlier.dials[i].Sub(*c.dials[i]).LessThan(c.halfTurn()) {
			return true
		}
	}
	return false
}

func (m *Meter) tooMuch(before, after *counted) bool {
	s := span{before, after}
	used, err := m.usedIn(s, s.first(), s.last(), m.supply.in(s.last().Month()))
	_, implausible := m.supply.Implausible(used.Total(), s.first(), s.last())
	return err != nil || implausible
}

// markRollovers notes which of a meter's readings are the first after a turn.
func markRollovers(readings []*counted) {
	for i := 1; i < len(readings); i++ {
		readings[i].rolledOver = readings[i].Event != Installed && readings[i].turns != readings[i-1].turns
	}
}
