package metering

import (
	"slices"
	"sort"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// Where a point changes hands, one supply must begin on the register that the other was billed to.

// Days are the first and last day billed of a supply. They are zero where there is none.
type Days struct{ First, Last civil.Day }

// longestVacancy is the longest gap between two supplies in which no other supplier is taken to have billed the point.
const longestVacancy = 31

// sameMeter returns the readings before and after one that are of its meter.
func sameMeter(readings []*counted, r *counted) (earlier, later []*counted) {
	for _, meter := range byMeter(readings) {
		for _, own := range bySerial(meter) {
			if at := slices.Index(own, r); at >= 0 {
				return own[:at], own[at+1:]
			}
		}
	}
	return nil, nil
}

// fitOpening raises the opening reading to where the supply before was billed to, if that lies past it.
func (m *Meter) fitOpening(opening *counted, earlier []*counted, previous Days) {
	if previous.First == 0 || m.supply.First-previous.Last > longestVacancy+1 {
		return
	}
	vacant := previous.Last+1 < m.supply.First
	own := earlier[:sort.Search(len(earlier), func(i int) bool { return earlier[i].Date > previous.Last })]
	// It opened on an estimate that the meter has not reached since.
	if at := openingOf(own, previous.First); at >= 0 && !own[at].real() &&
		!slices.ContainsFunc(own[at+1:], func(r *counted) bool { return r.real() && !r.below(own[at]) }) && !opening.mayFollowATurn(own[at]) {
		opening.raiseTo(own[at], raisedToPrevious)
	}
	// After a gap it did not close on this reading, so an estimate must not go back over what it was measured to have used.
	for _, last := range slices.Backward(own) {
		if last.Kind == Actual || last.Date == previous.Last {
			if vacant && last.real() && !opening.real() {
				opening.catchUpWith(last)
			}
			return
		}
	}
}

// catchUpWith raises an estimate to an earlier real reading, also on a dial that has gone round where the estimate has not.
func (c *counted) catchUpWith(earlier *counted) {
	for i := range energyDials {
		if c.Digits > 0 && c.dials[i] != nil && earlier.dials[i] != nil && c.dials[i].Sub(*earlier.dials[i]).GreaterThan(c.halfTurn()) {
			c.dials[i], c.adjusted = earlier.dials[i], raisedToPrevious
		}
	}
	if !c.mayFollowATurn(earlier) {
		c.raiseTo(earlier, raisedToPrevious)
	}
}

// doubtOpening returns a hold if the supply opens on a self-reading that the meter's last actual reading contradicts.
func doubtOpening(opening *counted, earlier []*counted) error {
	for _, actual := range slices.Backward(earlier) {
		if actual.Kind != Actual {
			continue
		}
		if opening.Kind == Self && opening.below(actual) && !opening.mayFollowATurn(actual) {
			return hold.For(hold.RegisterBackwards, "the opening self-reading, %s on %s, is below the actual %s of %s: correct or cancel one of them, or import the meter change",
				opening.show(), opening.Date, actual.show(), actual.Date)
		}
		break
	}
	return nil
}

// fitClosing lowers an estimate that closes the supply to the last reading of its meter, which never got further.
func fitClosing(closing *counted, later []*counted) {
	if n := len(later) - 1; n >= 0 && !closing.real() && later[n].Event == Removed && later[n].real() && !later[n].mayFollowATurn(closing) &&
		!slices.ContainsFunc(later, func(r *counted) bool { return r.real() && !r.below(closing) }) {
		closing.lowerTo(later[n], loweredToLater)
	}
}
