package billing

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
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

// clamp moves each energy register that lies past the limit, in the direction of sign, onto it.
func (d *dials) clamp(limit *dials, sign int) {
	if d.banded() != limit.banded() {
		if mine, theirs := d.total(), limit.total(); mine != nil && theirs != nil && mine.Cmp(*theirs) == sign {
			copy(d[:energyDials], limit[:energyDials])
		}
		return
	}
	for i := range energyDials {
		if d[i] != nil && limit[i] != nil && d[i].Cmp(*limit[i]) == sign {
			d[i] = limit[i]
		}
	}
}

// mark is a reading on its way to being used.
type mark struct {
	Reading           // with K, C and Digits carried on from earlier readings of the meter
	day     civil.Day // that it closes
	dials   dials     // as they count
	wraps   [len(dials{})]int
	pinned  bool  // an opening, a handover or a meter change: never set aside
	broken  error // why the days up to it cannot be billed
	digest  digest
}

func newMark(r *Reading) *mark {
	return &mark{Reading: *r, day: r.Date, dials: r.dials(), pinned: r.Event != ""}
}

func (m *mark) real() bool { return m.Kind != Estimated }

// turn sets how many times each dial has gone round.
func (m *mark) turn(wraps [len(dials{})]int) {
	if wraps == m.wraps {
		return
	}
	m.wraps, m.dials = wraps, m.Registers.dials()
	for i, n := range wraps {
		if n > 0 && m.dials[i] != nil {
			m.dials[i] = new(m.dials[i].Add(decimal.New(int64(n), int32(m.Digits))))
		}
	}
}

func (m *mark) freeze() UsedReading {
	used := UsedReading{Reading: m.Reading}
	if m.day != m.Date {
		used.StandsFor = m.day
	}
	if read := m.Registers.dials(); !slices.EqualFunc(read[:], m.dials[:], dec.Same) {
		used.Counted = m.dials.registers()
	}
	return used
}

func (u *UsedReading) thaw() *mark {
	m := newMark(&u.Reading)
	if u.StandsFor != 0 {
		m.day = u.StandsFor
	}
	if u.Counted != nil {
		m.dials = u.Counted.dials()
	}
	return m
}

func (m *mark) show() string {
	switch {
	case m.F1 != nil && m.F2 != nil && m.F3 != nil:
		return fmt.Sprintf("%s/%s/%s", m.F1, m.F2, m.F3)
	case m.Total != nil && m.Converter != nil:
		return fmt.Sprintf("%s (converter %s)", m.Total, m.Converter)
	}
	return fmt.Sprint(cmp.Or(m.Total, m.Converter))
}
