package metering

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// Exports often write 0 in the columns that a meter does not have. Such a filler is no reading,
// and only the meter's other readings tell it from a new dial that stands at 0.

const (
	withoutZeroBands     Adjustment = "without its bands, which are filled with 0"
	withoutZeroConverter Adjustment = "without its converter, which is filled with 0"
	withoutZeroMeter     Adjustment = "without its meter's register, which is filled with 0"

	withoutZeroReactive Adjustment = "without its reactive registers, which are filled with 0"

	asideOnlyFiller = "nothing but bands filled with 0"
)

// dropFillers takes the fillers out of the point's readings, and sets aside those that have nothing else.
func (m *Meter) dropFillers(readings []*counted) []*counted {
	if !slices.ContainsFunc(readings, func(r *counted) bool { return r.zeroEnergy() || r.zeroReactive() }) {
		return readings
	}
	var kept []*counted
	for _, meter := range byMeter(readings) {
		for _, own := range bySerial(meter) {
			if m.supply.Gas {
				m.dropGasFillers(own)
			} else {
				own = m.dropZeroBands(own)
				dropZeroReactive(own)
			}
			kept = append(kept, own...)
		}
	}
	return kept
}

func isZero(dial *decimal.Decimal) bool { return dial != nil && dial.IsZero() }

func isPositive(dial *decimal.Decimal) bool { return dial != nil && dial.IsPositive() }

func (r *Registers) zeroBands() bool { return isZero(r.F1) && isZero(r.F2) && isZero(r.F3) }

func (r *Registers) zeroEnergy() bool { return r.zeroBands() || isZero(r.Converter) || isZero(r.Total) }

// DropFillersAs takes out the dials at 0 that a reading, as it was used, does not have.
func (r *Registers) DropFillersAs(used *Registers) {
	read := r.dials()
	for i, dial := range used.dials() {
		if dial == nil && isZero(read[i]) {
			read[i] = nil
		}
	}
	*r = *read.registers()
}

// drop takes dials out of the reading itself, since a rollover counts them anew from there.
func (c *counted) drop(why Adjustment, registers ...**decimal.Decimal) {
	for _, register := range registers {
		*register = nil
	}
	c.dials, c.adjusted = c.Registers.dials(), why
}

func (m *Meter) dropZeroBands(meter []*counted) (kept []*counted) {
	singleRate := slices.ContainsFunc(meter, func(r *counted) bool { return r.zeroBands() && isPositive(r.Total) }) &&
		!slices.ContainsFunc(meter, func(r *counted) bool { return r.dials.banded() && !r.zeroBands() })
	for _, r := range meter {
		switch {
		case !r.zeroBands():
		case isPositive(r.Total), singleRate && r.Total != nil:
			r.drop(withoutZeroBands, &r.F1, &r.F2, &r.F3)
		case singleRate && r.Event != Installed:
			m.setAside(&r.Reading, asideOnlyFiller)
			continue
		}
		kept = append(kept, r)
	}
	return kept
}

func (r *Registers) zeroReactive() bool { return isZero(r.ReactiveF1) && isZero(r.ReactiveF2) }

func (c *counted) drawsReactive() bool { return isPositive(c.ReactiveF1) || isPositive(c.ReactiveF2) }

// No supply draws so many times more reactive energy than active.
var mostReactiveTimes = dec.Int(5)

// dropZeroReactive drops the reactive zeros of a used meter if counting from them would bill the dials' whole life.
func dropZeroReactive(meter []*counted) {
	first := slices.IndexFunc(meter, (*counted).drawsReactive)
	if first < 0 || meter[first].dials.total() == nil {
		return
	}
	read := meter[first]
	kvarh, filled := dec.Or(read.ReactiveF1, decimal.Zero).Add(dec.Or(read.ReactiveF2, decimal.Zero)), false
	for _, r := range slices.Backward(meter[:first]) {
		if active := r.dials.total(); r.zeroReactive() && isPositive(active) {
			if filled = filled || kvarh.GreaterThan(read.dials.total().Sub(*active).Abs().Mul(mostReactiveTimes)); !filled {
				return
			}
			r.drop(withoutZeroReactive, &r.ReactiveF1, &r.ReactiveF2, &r.InjectedF3)
		}
	}
}

// A converter shows whole Smc, so it may stand still while its meter moves by a little.
var leastThatMovesAConverter = dec.Int(5)

// checkConverters finds the spans in which the meter moves and its converter, which is what is billed, does not.
func (m *Meter) checkConverters() {
	for i := 1; i < len(m.readings); i++ {
		before, r := m.readings[i-1], m.readings[i]
		if r.problem != nil || r.Event == Installed || r.Converter == nil || r.Total == nil || before.Total == nil || !dec.Same(before.Converter, r.Converter) {
			continue
		}
		if r.Total.Sub(*before.Total).GreaterThan(leastThatMovesAConverter) {
			r.problem = hold.For(hold.MissingReading, "the meter moves from %s on %s to %s on %s, and its converter stays at %s: correct the reading, or import it without the converter to bill by C",
				before.Total, before.Date, r.Total, r.Date, r.Converter)
		}
	}
}

func (m *Meter) dropGasFillers(meter []*counted) {
	var before *counted // the last reading that had both registers, as it was read
	for i, r := range meter {
		if r.Total == nil || r.Converter == nil {
			continue
		}
		read := *r
		switch moved := before != nil && !before.Total.Equal(*r.Total); {
		case r.Converter.IsZero() && (moved || !m.startsConverter(r, meter[i+1:])):
			r.drop(withoutZeroConverter, &r.Converter)
		case r.Total.IsZero() && before != nil && r.Converter.GreaterThan(*before.Converter):
			r.drop(withoutZeroMeter, &r.Total)
		}
		before = &read
	}
}

// A converter that is new moves by no more than this times its meter: twice C, or if C is not known, ten.
var converterLeeway, usualMostC = dec.Int(2), dec.Int(5)

// startsConverter reports whether a converter at 0 moves from there with its meter, or has had no occasion to.
func (m *Meter) startsConverter(zero *counted, later []*counted) bool {
	for _, r := range later {
		if r.Converter == nil || r.Total == nil || r.Total.Equal(*zero.Total) && r.Converter.IsZero() {
			continue
		}
		c := dec.Or(cmp.Or(r.C, zero.C, m.supply.in(r.Date.Month()).C), usualMostC)
		return r.Converter.IsPositive() && (zero.Total.IsZero() || r.Converter.LessThanOrEqual(r.Total.Sub(*zero.Total).Mul(c).Mul(converterLeeway)))
	}
	return true
}
