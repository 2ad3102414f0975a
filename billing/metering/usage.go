package metering

import (
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// Method is how a month's consumption was found.
type Method string

// The methods. The four from LastYear to Typical estimate the days after the last reading.
const (
	FromReadings Method = "readings"
	FromCurve    Method = "curve"
	LastYear     Method = "last_year"
	RecentUse    Method = "history"
	Declared     Method = "annual"
	Typical      Method = "typical"
	Standing     Method = "standing" // an estimate already billed keeps its quantity
	TakenBack    Method = "taken_back"
	NotSupplied  Method = "not_supplied" // a month outside the supply, which has only extras
)

// Usage is what a month consumed, in kWh or Smc.
type Usage struct {
	From       civil.Day         `json:"from,omitzero"` // none in a month taken back
	To         civil.Day         `json:"to,omitzero"`
	Quantities []decimal.Decimal `json:"quantities"` // F0 alone, or F1, F2 and F3
	Quality    Quality           `json:"quality"`
	PeakKW     *decimal.Decimal  `json:"peak_kw,omitempty"`
	Reactive   *decimal.Decimal  `json:"reactive,omitempty"`    // kvarh drawn in F1 and F2
	ReactiveF1 *decimal.Decimal  `json:"reactive_f1,omitempty"` // of those, in F1; none if they were measured only together
	Injected   *decimal.Decimal  `json:"injected,omitempty"`    // kvarh injected in F3
	Curve      string            `json:"curve,omitempty"`       // a digest of the load curve, if that gave the quantities
}

// Total returns the consumption of all bands.
func (u *Usage) Total() decimal.Decimal { return dec.Sum(u.Quantities) }

// Supplied reports whether the month has any day. One outside the supply has none.
func (u *Usage) Supplied() bool { return u.From != 0 }

// Same reports whether the two would be priced alike. Their quality may differ.
func (u *Usage) Same(other *Usage) bool {
	return quantity.ByBand(u.Quantities).Equal(other.Quantities) && u.Curve == other.Curve &&
		dec.Same(u.PeakKW, other.PeakKW) && dec.Same(u.Reactive, other.Reactive) && dec.Same(u.Injected, other.Injected) &&
		(u.ReactiveF1 == nil || other.ReactiveF1 == nil || u.ReactiveF1.Equal(*other.ReactiveF1))
}

// Measure is a month's consumption and how it was found.
type Measure struct {
	Usage
	Method Method
	C      *decimal.Decimal // none for power, or with a converter

	firstReading int // that it rests on, among those used
}
