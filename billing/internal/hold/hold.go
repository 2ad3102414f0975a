// Package hold is the error with which any part of the calculation stops one contract. It knows no rule.
package hold

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Reason is the kind of thing that keeps a contract from being billed.
type Reason string

// The reasons.
const (
	MissingIndex      Reason = "missing_index"
	MissingRate       Reason = "missing_rate"
	MissingOffer      Reason = "missing_offer"
	MissingReading    Reason = "missing_reading"
	MissingData       Reason = "missing_data"
	RegisterBackwards Reason = "register_backwards"
	CurveConflict     Reason = "curve_conflict"
	Implausible       Reason = "implausible"
)

// Hold says why a contract cannot be billed from a month on, and what to do.
type Hold struct {
	Contract string           `json:"contract"`
	Month    civil.Month      `json:"month"`
	Reason   Reason           `json:"reason"`
	Message  string           `json:"message"`
	Quantity *decimal.Decimal `json:"quantity,omitempty"` // of an implausible month
}

func (h *Hold) Error() string { return h.Message }

// For returns a hold whose contract and month the caller fills in.
func For(reason Reason, format string, args ...any) error {
	return &Hold{Reason: reason, Message: fmt.Sprintf(format, args...)}
}
