package indices

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// Unit is the unit of an index.
type Unit string

// The units that an index may have.
const (
	PerKWh  Unit = "EUR/kWh"
	PerSmc  Unit = "EUR/Smc"
	PerMWh  Unit = "EUR/MWh"
	PerYear Unit = "EUR/year"
)

// Value is an index in one month and band.
type Value struct {
	Index  string          `json:"index"`
	Month  civil.Month     `json:"month"`
	Band   Band            `json:"band"`
	Value  decimal.Decimal `json:"value"`
	Unit   Unit            `json:"unit"`
	Source string          `json:"source,omitempty"`
}

// Day is an index's prices on one day: a single daily quote, or one price for
// each hour or quarter-hour elapsed since midnight.
type Day struct {
	Index  string            `json:"index"`
	Date   civil.Day         `json:"date"`
	Unit   Unit              `json:"unit"`
	Prices []decimal.Decimal `json:"prices"`
}

// smcPerMWh is the conventional energy of a standard cubic metre, in MWh.
var smcPerMWh = dec.Must("0.0107")

// In returns the value as a formula sees it: in PerKWh under a power offer and
// PerSmc under a gas offer. A yearly amount stays as it is.
func (v Value) In(unit Unit) (Value, error) {
	switch v.Unit {
	case unit, PerYear:
		return v, nil
	case PerMWh:
		v.Value, v.Unit = fromMWh(v.Value, unit).Round(6), unit
		return v, nil
	}
	return v, fmt.Errorf("index %s for %s is in %s, and the offer needs %s or %s", v.Index, v.Month, v.Unit, unit, PerMWh)
}

func fromMWh(price decimal.Decimal, unit Unit) decimal.Decimal {
	if unit == PerSmc {
		return price.Mul(smcPerMWh)
	}
	return price.Shift(-3)
}

// Text writes the value as indices are published: with six decimals, or more if it has them.
func (v Value) Text() string { return dec.AtLeast(v.Value, 6) }
