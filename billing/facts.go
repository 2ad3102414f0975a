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
