package metering

import (
	"github.com/shopspring/decimal"
)

// dials are Registers by position, so that one loop serves them all.
type dials [8]*decimal.Decimal

const (
	dialTotal = iota
	dialF1
	dialF2
	dialF3
	dialConverter
	dialReactiveF1
	dialReactiveF2
	dialInjectedF3

	energyDials = dialReactiveF1 // those before it count kWh, m³ or Smc
)

func (r *Registers) dials() dials {
	return dials{r.Total, r.F1, r.F2, r.F3, r.Converter, r.ReactiveF1, r.ReactiveF2, r.InjectedF3}
}

func (d *dials) registers() *Registers {
	return &Registers{d[0], d[1], d[2], d[3], d[4], d[5], d[6], d[7]}
}

func (d *dials) banded() bool { return d[dialF1] != nil && d[dialF2] != nil && d[dialF3] != nil }

// total returns the register of all bands together, or nil on a converter read alone.
func (d *dials) total() *decimal.Decimal {
	if d.banded() {
		return new(decimal.Sum(*d[dialF1], *d[dialF2], *d[dialF3]))
	}
	return d[dialTotal]
}

// below reports whether any energy register is below the other's.
func (d *dials) below(other *dials) bool {
	if d.banded() != other.banded() {
		mine, theirs := d.total(), other.total()
		return mine != nil && theirs != nil && mine.LessThan(*theirs)
	}
	for i := range energyDials {
		if d[i] != nil && other[i] != nil && d[i].LessThan(*other[i]) {
			return true
		}
	}
	return false
}

// raiseTo moves each energy register that is below the floor onto it.
func (d *dials) raiseTo(floor *dials) { d.moveOnto(floor, decimal.Decimal.LessThan) }

// lowerTo moves each energy register that is above the ceiling onto it.
func (d *dials) lowerTo(ceiling *dials) { d.moveOnto(ceiling, decimal.Decimal.GreaterThan) }

func (d *dials) moveOnto(limit *dials, past func(register, limit decimal.Decimal) bool) {
	if d.banded() != limit.banded() {
		if mine, theirs := d.total(), limit.total(); mine != nil && theirs != nil && past(*mine, *theirs) {
			copy(d[:energyDials], limit[:energyDials])
		}
		return
	}
	for i := range energyDials {
		if d[i] != nil && limit[i] != nil && past(*d[i], *limit[i]) {
			d[i] = limit[i]
		}
	}
}
