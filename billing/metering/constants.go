package metering

import (
	"cmp"
)

// shareConstants gives each of a point's readings the constants that it does not repeat, as a self-reading
// seldom does. They belong to the meter, so it does not matter who held the point when they were given.
func (m *Meter) shareConstants(readings []*counted) {
	for i := 1; i < len(readings); i++ {
		readings[i].C = cmp.Or(readings[i].C, readings[i-1].C) // it depends on the place, so it outlasts the meter too
	}
	for _, meter := range byMeter(readings) {
		for _, readings := range bySerial(meter) {
			for i := 1; i < len(readings); i++ {
				readings[i].takeConstants(readings[i-1])
			}
			for i := len(readings) - 2; i >= 0; i-- {
				r, later := readings[i], readings[i+1]
				// A distributor revises C, so a later one does not overrule the contract's.
				if r.takeConstants(later); m.supply.in(r.Date.Month()).C == nil {
					r.C = cmp.Or(r.C, later.C)
				}
			}
		}
	}
}

func (c *counted) takeConstants(from *counted) {
	if c.K == nil {
		c.K, c.ReactiveK = from.K, cmp.Or(c.ReactiveK, from.ReactiveK)
	}
	c.Digits = cmp.Or(c.Digits, from.Digits)
}

// bySerial cuts the readings where the serial changes: between two supplies nobody need have reported the change of meter.
func bySerial(readings []*counted) (meters [][]*counted) {
	first, serial := 0, ""
	for i, r := range readings {
		if !sameSerial(serial, r.Meter) {
			meters, first = append(meters, readings[first:i]), i
		}
		serial = cmp.Or(r.Meter, serial)
	}
	return append(meters, readings[first:])
}
