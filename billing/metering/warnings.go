package metering

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// Warnings says what an operator should know of frozen readings, from a day on.
func Warnings(used []UsedReading, aside []AsideReading, from civil.Day) (warnings []string) {
	say := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	for _, r := range aside {
		if why, suspect := strings.CutPrefix(r.Why, asideSuspect); suspect {
			say("the self-reading of %s was set aside: it is %s", r.Date, why)
		}
	}
	for i, r := range used {
		if r.Date < from {
			continue
		}
		if r.Adjusted.worthAWarning() {
			say("the reading of %s is %s", r.Date, r.Adjusted)
		}
		if i > 0 && r.Event != Installed && r.Total == nil && r.zeroBands() {
			say("the reading of %s has 0 in every band: if the meter has a single register, import its readings again with that under reading", r.Date)
		}
		if old := used[max(i-1, 0)].K; r.Event == Installed && r.K == nil && old != nil && !old.Equal(dec.Int(1)) {
			say("the meter installed on %s has no k and is billed with 1, where the old one had %s: if that is wrong, import one of its readings with k", r.Date, old)
		}
	}
	return warnings
}

// worthAWarning is false for what happens every month, and only needs explaining.
func (a Adjustment) worthAWarning() bool {
	return !slices.Contains([]Adjustment{"", sharedOverBands, withoutZeroBands, withoutZeroConverter, withoutZeroMeter}, a)
}

// Rollovers describes each rollover that frozen readings assume, from a day on.
func Rollovers(used []UsedReading, from civil.Day) (rollovers []string) {
	for i := 1; i < len(used); i++ {
		if before, r := &used[i-1], &used[i]; r.RolledOver && r.Date >= from {
			rollovers = append(rollovers, fmt.Sprintf("from %s on %s to %s on %s, on a dial of %d digits", before.thaw().show(), before.Date, r.thaw().show(), r.Date, r.Digits))
		}
	}
	return rollovers
}

// Registers and a curve of the same days disagree if they differ by more than both of these.
var (
	curveToleranceShare = dec.Must("0.02")
	curveToleranceKWh   = dec.Int(5)
)

// Disagreements describes each pair of binding readings around the days whose difference is not what the curves, which cover it all or are empty, add up to.
func (m *Meter) Disagreements(from, to civil.Day) (warnings []string) {
	// A span that cannot be measured has a hold of its own, if the days need it.
	_ = m.eachSpan(from, to, func(s span) error {
		if len(s.after.curves) == 0 || !s.before.binding() || !s.after.binding() {
			return nil
		}
		// A curve of nothing is more likely that of the energy injected, and leaves all to the other days.
		if days, _ := m.uncurved(s, s.last()); days > 0 && !s.curved().Total().IsZero() {
			return nil
		}
		moved, err := m.movementOf(s, m.supply.in(from.Month()))
		if err != nil {
			return err
		}
		registers, curves := m.interpolate(s, moved, s.first(), s.last()).Total(), s.curved().Total()
		if gap := registers.Sub(curves).Abs(); gap.GreaterThan(curveToleranceKWh) && gap.GreaterThan(registers.Mul(curveToleranceShare)) {
			warning := fmt.Sprintf("the load curve has %s kWh from %s to %s, and the registers moved by %s: the curve is billed", curves, s.first(), s.last(), registers)
			if !s.before.real() || !s.after.real() {
				warning += ", while the other holder or meter goes by the estimate: import the actual reading of that day, or the difference is billed twice or never"
			}
			warnings = append(warnings, warning)
		}
		return nil
	})
	return warnings
}
