package simulation

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// mark is a reading that a contract's bills must agree with.
type mark struct {
	reading
	closes civil.Day
	energy decimal.Decimal // since the mark before
}

// marksOf returns a contract's marks, from its opening on. Where the known rows
// leave the right bill open to judgement, it returns fewer, or none.
func (w *world) marksOf(p *point, c terms) []mark {
	known := bestOfEachDay(facts[reading](w, p))
	if !metersAreKnown(known) || w.hadWrongC(p, c.contract) {
		return nil
	}
	marks := bindingOf(known, c, w.nextStart(c))
	if len(marks) == 0 {
		return nil
	}
	if contradict(marks) {
		// Which self-readings give way is for the tables of billing/metering to test.
		estimatedChange := func(m mark) bool { return m.event != "" && m.kind == billing.Estimated }
		if p.curved || slices.ContainsFunc(marks, estimatedChange) {
			return nil
		}
		first, last := marks[0], marks[len(marks)-1]
		marks = slices.DeleteFunc(marks, func(m mark) bool {
			return m.kind == billing.Self && m != first && (m != last || m.closes != w.nextStart(c)-1)
		})
		if contradict(marks) {
			return nil
		}
	}
	marks[0].shows = max(marks[0].shows, w.billedBefore(c, marks[0].reading, known))
	last := marks[len(marks)-1]
	last.shows = min(last.shows, furthest(last.reading, known))
	for i := 1; i < len(marks); i++ {
		before, m := &marks[i-1], &marks[i]
		if m.event == billing.Installed {
			// An estimate of the new meter gives way to its first real reading.
			isReal := func(later mark) bool { return later.meter == m.meter && later.kind != billing.Estimated }
			if next := slices.IndexFunc(marks[i:], isReal); next > 0 {
				m.shows = min(m.shows, marks[i+next].shows)
			}
			continue
		}
		if last.kind == billing.Estimated && last.closes == c.end && last.meter == m.meter {
			m.shows = min(m.shows, last.shows) // whoever comes next pays from that estimate on
		}
		m.shows = max(m.shows, before.shows) // any other estimate lowers nothing, and is not billed twice
		m.energy = p.energy(m.meter, before.shows, m.shows)
	}
	return marks
}

// billedBefore returns the day up to whose register the holder before was billed, where that binds an opening, and else zero.
func (w *world) billedBefore(c terms, opening reading, known []reading) (shows civil.Day) {
	const longestGap = 31
	var previous terms
	for _, other := range w.contracts() {
		if other.point == c.point && other.last() < c.first() && other.last() >= max(previous.end, c.first()-1-longestGap) {
			previous = other
		}
	}
	own := slices.DeleteFunc(slices.Clone(known), func(r reading) bool { return r.meter != opening.meter || r.date > previous.end || r == opening })
	if at := openingOf(own, previous.first()); at >= 0 && own[at].kind == billing.Estimated && !reached(own[at], own[at:]) {
		shows = own[at].shows
	}
	for _, r := range slices.Backward(own) {
		if r.kind == billing.Actual || r.date == previous.end {
			if previous.end+1 < c.first() && r.kind != billing.Estimated && opening.kind == billing.Estimated {
				shows = max(shows, r.shows)
			}
			break
		}
	}
	return shows
}

// furthest returns the day whose register the meter ended on, if it was removed without reaching the estimate, and else civil.Never.
func furthest(estimate reading, known []reading) civil.Day {
	later := slices.DeleteFunc(slices.Clone(known), func(r reading) bool { return r.meter != estimate.meter || r.date <= estimate.date })
	if n := len(later) - 1; n >= 0 && later[n].event == billing.Removed && later[n].kind != billing.Estimated && !reached(estimate, later) {
		return later[n].shows
	}
	return civil.Never
}

func reached(estimate reading, by []reading) bool {
	return slices.ContainsFunc(by, func(r reading) bool { return r.kind != billing.Estimated && r.shows >= estimate.shows })
}

func openingOf(known []reading, first civil.Day) int {
	return slices.IndexFunc(known, func(r reading) bool { return (r.date == first-1 || r.date == first) && r.event != billing.Removed })
}

// bestOfEachDay returns the readings in order: one for each day, or the two of a meter change.
func bestOfEachDay(all []reading) (best []reading) {
	all = slices.DeleteFunc(all, func(r reading) bool { return r.cancelled })
	events, kinds := []billing.Event{billing.Removed, billing.Installed, ""}, []billing.Quality{billing.Actual, billing.Self, billing.Estimated}
	slices.SortFunc(all, func(a, b reading) int {
		return cmp.Or(cmp.Compare(a.date, b.date), slices.Index(events, a.event)-slices.Index(events, b.event), slices.Index(kinds, a.kind)-slices.Index(kinds, b.kind))
	})
	for _, r := range all {
		if n := len(best); n == 0 || best[n-1].date != r.date || (r.event == billing.Installed && best[n-1].event == billing.Removed) {
			best = append(best, r)
		}
	}
	return best
}

// metersAreKnown reports whether every meter that was read has its constants, and both rows of its change.
func metersAreKnown(readings []reading) bool {
	for i, r := range readings {
		changes := i > 0 && readings[i-1].meter != r.meter
		if (i == 0 || changes) && !r.introduces() || (changes && (readings[i-1].event != billing.Removed || readings[i-1].date != r.date)) {
			return false
		}
	}
	return len(readings) == 0 || readings[len(readings)-1].event != billing.Removed
}

// hadWrongC reports whether the contract's own c was ever wrong: months billed on it wait for a rebill.
func (w *world) hadWrongC(p *point, contract string) bool {
	return p.gas && p.meters[0].c == "" && slices.ContainsFunc(w.imported, func(r *row) bool {
		t, ok := r.fact.(terms)
		return ok && t.contract == contract && t.c != contractC
	})
}

// nextStart returns the first day of the contract that follows on the point, or civil.Never.
func (w *world) nextStart(c terms) civil.Day {
	next := civil.Never
	for _, other := range w.contracts() {
		if other.point == c.point && other.first() > c.last() {
			next = min(next, other.first())
		}
	}
	return next
}

// bindingOf returns the opening reading, the real ones, the changes of meter, and the one on which the contract ends.
func bindingOf(known []reading, c terms, nextStart civil.Day) (marks []mark) {
	opening, handover := openingOf(known, c.first()), openingOf(known, nextStart)
	if opening < 0 || opening == handover {
		return nil
	}
	marks = []mark{{reading: known[opening], closes: c.first() - 1}}
	for i := opening + 1; i < len(known); i++ {
		m := mark{reading: known[i], closes: known[i].date}
		if handover >= 0 {
			m.closes = min(m.closes, nextStart-1)
		}
		if m.kind != billing.Estimated || m.event != "" || m.closes == c.end {
			marks = append(marks, m)
		}
		if i == handover || (m.kind == billing.Estimated && m.event == "" && m.closes == c.end) {
			break
		}
	}
	return marks
}

// contradict reports whether a real reading is below an earlier one of its meter.
func contradict(marks []mark) bool {
	for i, m := range marks {
		for _, before := range marks[:i] {
			estimate := before.kind == billing.Estimated || m.kind == billing.Estimated
			if before.meter == m.meter && m.shows < before.shows && !estimate {
				return true
			}
		}
	}
	return false
}

// readOnOrAfter reports whether a real reading of the point reaches the day.
func (w *world) readOnOrAfter(point string, day civil.Day) bool {
	return slices.ContainsFunc(facts[reading](w, nil), func(r reading) bool {
		return r.point.id == point && r.date >= day && r.kind != billing.Estimated && !r.cancelled
	})
}
