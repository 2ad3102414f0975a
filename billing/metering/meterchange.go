package metering

import (
	"cmp"
	"strings"

	"github.com/bolletta/bolletta/billing/internal/hold"
)

// byMeter cuts the readings at each change of meter.
func byMeter(readings []*counted) (meters [][]*counted) {
	first := 0
	for i := 1; i <= len(readings); i++ {
		if i == len(readings) || readings[i].Event == Installed || readings[i-1].Event == Removed {
			meters, first = append(meters, readings[first:i]), i
		}
	}
	return meters
}

func sameSerial(a, b string) bool {
	return a == "" || b == "" || strings.EqualFold(strings.TrimLeft(a, "0"), strings.TrimLeft(b, "0"))
}

// carrySerials gives a reading without a serial that of the one before it.
func carrySerials(readings []*counted) {
	for i := 1; i < len(readings); i++ {
		if r := readings[i]; r.Event != Installed {
			r.Meter = cmp.Or(r.Meter, readings[i-1].Meter)
		}
	}
}

// checkMeterChanges finds the spans whose two readings are not of one meter.
func (m *Meter) checkMeterChanges() {
	for i := 1; i < len(m.readings); i++ {
		before, r := m.readings[i-1], m.readings[i]
		switch {
		case before.Event == Removed && r.Event != Installed:
			r.problem = hold.For(hold.MissingReading, "the meter was removed on %s and no new one was installed: import the reading with event installed", before.Date)
		case before.Event != Removed && r.Event == Installed:
			r.problem = hold.For(hold.MissingReading, "a meter was installed on %s without the old one's last reading: import the reading with event removed", r.Date)
		case r.problem == nil && r.Event != Installed && !sameSerial(before.Meter, r.Meter):
			r.problem = hold.For(hold.MissingReading, "the meter is %s on %s and %s on %s: import the meter change (event removed and installed), or correct the serial",
				before.Meter, before.Date, r.Meter, r.Date)
		}
	}
}
