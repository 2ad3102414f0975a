package metering

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing/internal/digest"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// role is what a reading does for the supply. Only an ordinary one can be set aside.
type role int

const (
	ordinary role = iota
	opensSupply
	closesSupply // someone else is billed from it on
	changesMeter
)

// counted is a reading as it counts for one supply.
type counted struct {
	Reading              // with the constants of its meter filled in
	closes     civil.Day // its own date, unless it opens a supply a day late
	dials      dials
	turns      turns
	role       role
	adjusted   Adjustment
	rolledOver bool
	curves     []CurvePart // since the reading before
	problem    error       // why the days up to it cannot be billed

	digest, digestBefore digest.Sum // its own, and that of the binding readings before it
}

func count(r *Reading) *counted {
	c := &counted{Reading: *r, closes: r.Date, dials: r.dials()}
	if r.Event != "" {
		c.role = changesMeter
	}
	return c
}

func (c *counted) real() bool { return c.Kind != Estimated }

// binding reports whether the reading stands whatever is estimated later.
func (c *counted) binding() bool { return c.real() || c.role != ordinary }

// certain reports whether the reading is one that self-readings are judged by.
func (c *counted) certain() bool { return c.Kind == Actual || (c.real() && c.role != ordinary) }

// doubtable reports whether the reading is a self-reading that others may overrule.
func (c *counted) doubtable() bool { return c.Kind == Self && c.role == ordinary }

func (c *counted) below(other *counted) bool { return c.dials.below(&other.dials) }

func (c *counted) raiseTo(floor *counted, why Adjustment) {
	if c.below(floor) {
		c.dials.raiseTo(&floor.dials)
		c.adjusted = why
	}
}

func (c *counted) lowerTo(ceiling *counted, why Adjustment) {
	if ceiling.below(c) {
		c.dials.lowerTo(&ceiling.dials)
		c.adjusted = why
	}
}

func (c *counted) freeze() UsedReading {
	used := UsedReading{Reading: c.Reading, Adjusted: c.adjusted, RolledOver: c.rolledOver, Curves: c.curves}
	if c.closes != c.Date {
		used.StandsFor = c.closes
	}
	if read := c.Registers.dials(); !slices.EqualFunc(read[:], c.dials[:], dec.Same) {
		used.Counted = c.dials.registers()
	}
	return used
}

func (u *UsedReading) thaw() *counted {
	c := count(&u.Reading)
	c.curves = u.Curves
	if u.StandsFor != 0 {
		c.closes = u.StandsFor
	}
	if u.Counted != nil {
		c.dials = u.Counted.dials()
	}
	return c
}

// show writes the registers as they were read.
func (c *counted) show() string {
	switch {
	case c.F1 != nil && c.F2 != nil && c.F3 != nil:
		return fmt.Sprintf("%s/%s/%s", c.F1, c.F2, c.F3)
	case c.Total != nil && c.Converter != nil:
		return fmt.Sprintf("%s (converter %s)", c.Total, c.Converter)
	}
	return fmt.Sprint(cmp.Or(c.Total, c.Converter))
}
