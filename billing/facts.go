package billing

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
// A power meter has Total or all of F1, F2 and F3.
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

// CurvePlaces is the number of decimals of a kWh in which a load curve is counted.
const CurvePlaces = 6

// CurveGap is a quarter-hour that was not measured.
const CurveGap = -1

// CurveDay is one day of a point's load curve. Its key is Point, Date and Kind.
type CurveDay struct {
	Point string
	Date  civil.Day
	Kind  Quality // Actual or Estimated
	// Quarters has the energy of each quarter-hour elapsed since midnight, 92, 96 or 100
	// of them, in millionths of a kWh: exact, and far smaller than as many decimals.
	Quarters  []int64
	Cancelled bool
}

// Extra is a fee, penalty, indemnity or bonus on a contract. Its key is ID.
type Extra struct {
	ID        string           `json:"extra"`
	Contract  string           `json:"contract"`
	From      civil.Day        `json:"from"`
	To        civil.Day        `json:"to,omitzero"`
	Daily     bool             `json:"daily,omitempty"` // per day supplied, rather than once
	Price     decimal.Decimal  `json:"price"`
	Label     string           `json:"label"`
	Group     Group            `json:"group"`         // Other or Bonus
	VAT       *decimal.Decimal `json:"vat,omitempty"` // nil is the rate of the fixed fees
	VATNature string           `json:"vat_nature,omitempty"`
}

// Payment is money received for a document, or paid back if negative. Its key is ID.
type Payment struct {
	ID      string          `json:"payment"`
	Invoice string          `json:"invoice"`
	Date    civil.Day       `json:"date"`
	Amount  decimal.Decimal `json:"amount"`
}

// PlantPCS is the calorific value of a plant's gas in one month, in GJ/Smc.
type PlantPCS struct {
	Plant string          `json:"plant"`
	Month civil.Month     `json:"month"`
	PCS   decimal.Decimal `json:"pcs"`
}

// Profile spreads a year's consumption over its months, in percent from January on.
type Profile struct {
	Name   string              `json:"profile"`
	Shares [12]decimal.Decimal `json:"shares"`
}

// Release lets an implausible month through, up to the quantity that the operator saw.
type Release struct {
	Month    civil.Month     `json:"month"`
	Quantity decimal.Decimal `json:"quantity"`
}

// ManualInstalment is a rata fissa set by an operator.
type ManualInstalment struct {
	Ordinal int    `json:"ordinal"` // counts the contract's manual instalments from 1
	Amount  Money  `json:"amount"`
	Reason  string `json:"reason"`
	Agreed  bool   `json:"agreed,omitempty"` // the customer knows already, so it applies at once
}
