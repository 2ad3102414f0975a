package billing

import "github.com/bolletta/bolletta/billing/internal/hold"

// Hold says why a contract cannot be billed from a month on, and what to do. It has a
// Contract, a Month, a Reason, a Message and, for an implausible month, a Quantity.
type Hold = hold.Hold

// Reason is the kind of thing that keeps a contract from being billed.
type Reason = hold.Reason

// The reasons.
const (
	MissingIndex      = hold.MissingIndex
	MissingRate       = hold.MissingRate
	MissingOffer      = hold.MissingOffer
	MissingReading    = hold.MissingReading
	MissingData       = hold.MissingData
	RegisterBackwards = hold.RegisterBackwards
	CurveConflict     = hold.CurveConflict
	Implausible       = hold.Implausible
)
