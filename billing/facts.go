package billing

import (
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Extra is a fee, penalty, indemnity or bonus on a contract. Its key is ID.
type Extra struct {
	ID        string           `json:"extra"`
	Contract  string           `json:"contract"`
	From      civil.Day        `json:"from"`
	To        civil.Day        `json:"to,omitzero"`
	Daily     bool             `json:"daily,omitempty"` // per day supplied, rather than once
	Price     decimal.Decimal  `json:"price"`
	Label     string           `json:"label"`
	Group     Group            `json:"group"`         // Other, Bonus, Deposit, CMOR or Service
	VAT       *decimal.Decimal `json:"vat,omitempty"` // nil is the rate of the fixed fees, or none on a deposit or CMOR
	VATNature string           `json:"vat_nature,omitempty"`
	// OnlyWithSupply keeps it from getting a document of its own. It was imported when none did, so it may have been entered again.
	OnlyWithSupply bool `json:"-"`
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
