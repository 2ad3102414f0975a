package metering

import (
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Quality is the kind of a reading, and of the consumption that rests on it.
type Quality string

// The qualities, best first.
const (
	Actual    Quality = "actual"
	Self      Quality = "self"
	Estimated Quality = "estimated"
)

func (q Quality) rank() int {
	switch q {
	case Actual:
		return 2
	case Self:
		return 1
	}
	return 0
}

// Event marks the two readings of a meter change.
type Event string

// The events. An ordinary reading has none.
const (
	Removed   Event = "removed"
	Installed Event = "installed"
)

// Registers are a meter's cumulative dials. Nil is a dial that was not read.
// A power meter has Total or all of F1, F2 and F3. It has both only where the bands are all 0.
type Registers struct {
	Total      *decimal.Decimal `json:"reading,omitempty"`
	F1         *decimal.Decimal `json:"f1,omitempty"`
	F2         *decimal.Decimal `json:"f2,omitempty"`
	F3         *decimal.Decimal `json:"f3,omitempty"`
	Converter  *decimal.Decimal `json:"converter,omitempty"`
	ReactiveF1 *decimal.Decimal `json:"reactive_f1,omitempty"`
	ReactiveF2 *decimal.Decimal `json:"reactive_f2,omitempty"`
	InjectedF3 *decimal.Decimal `json:"reactive_injected_f3,omitempty"`
}

// Reading is the registers of a point at the end of a day. Its key is Point, Date, Kind and Event.
type Reading struct {
	Point string    `json:"-"`
	Date  civil.Day `json:"date"`
	Kind  Quality   `json:"kind"`
	Event Event     `json:"event,omitempty"`
	Registers
	Meter       string           `json:"meter,omitempty"`
	K           *decimal.Decimal `json:"k,omitempty"`
	ReactiveK   *decimal.Decimal `json:"reactive_k,omitempty"` // when it differs from K
	C           *decimal.Decimal `json:"c,omitempty"`          // the distributor's; it wins over the contract's
	Digits      int              `json:"digits,omitempty"`
	PeakKW      *decimal.Decimal `json:"peak_kw,omitempty"`
	Unvalidated bool             `json:"unvalidated,omitempty"`
	Cancelled   bool             `json:"cancelled,omitempty"`
}

// UsedReading is a reading that consumption rests on.
type UsedReading struct {
	Reading
	// StandsFor is the day that it closes, if not its own date: an opening reading taken a day late.
	StandsFor civil.Day `json:"stands_for,omitzero"`
	// Counted is the registers as they count, if not as read: after a rollover, or held to an estimated opening.
	Counted *Registers `json:"counted,omitempty"`
	// Adjusted says why they count otherwise than they were read, a rollover apart.
	Adjusted Adjustment `json:"adjusted,omitempty"`
	// RolledOver says that a dial is taken to have gone round since the reading before.
	RolledOver bool `json:"rolled_over,omitempty"`
	// Curves are the days since the reading before that a load curve measures. The other days share what is left.
	Curves []CurvePart `json:"curves,omitempty"`
}

// Adjustment is why a reading counts otherwise than it was read.
type Adjustment string

// The adjustments.
const (
	raisedToOpening  Adjustment = "below the estimated opening reading, and read as equal to it"
	raisedToPrevious Adjustment = "below where the holder before was billed to, and read as equal to that"
	loweredToClosing Adjustment = "above the estimate that closes the supply, and read as equal to it"
	raisedToEarlier  Adjustment = "an estimate below the reading before it, and read as equal to that"
	loweredToLater   Adjustment = "an estimate above the reading after it, and read as equal to that"
	sharedOverBands  Adjustment = "without bands, and shared out over them"
)

// AsideReading is a reading that was not used.
type AsideReading struct {
	Reading
	Why string `json:"why"`
}
