// Package tariffs holds what things cost: offers with their formulas, and the
// regulated rates and taxes as dated tables.
package tariffs

import (
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// Commodity is what a contract supplies.
type Commodity string

// The commodities.
const (
	Power Commodity = "power"
	Gas   Commodity = "gas"
)

// Unit returns what the commodity's consumption is counted in.
func (c Commodity) Unit() Per {
	if c == Gas {
		return PerSmc
	}
	return PerKWh
}

// IndexUnit returns the unit in which the commodity's formulas see an index.
func (c Commodity) IndexUnit() indices.Unit {
	if c == Gas {
		return indices.PerSmc
	}
	return indices.PerKWh
}

// StandardPCS returns the calorific value that gas prices are stated for, in GJ/Smc.
func StandardPCS() decimal.Decimal { return decimal.New(3852, -5) }

// Per is what a price or a rate is multiplied by.
type Per string

// A charge may be per any of the first five, or Once; a rate per any but Once.
const (
	PerKWh    Per = "kWh"
	PerSmc    Per = "Smc"
	PerMonth  Per = "month"
	PerYear   Per = "year"
	PerKWYear Per = "kW-year"
	PerKvarh  Per = "kvarh"
	Ratio     Per = "ratio"
	Percent   Per = "percent"
	Once      Per = "once"
)

// Quantity says which energy a charge prices.
type Quantity string

// The quantities. The zero value is the metered consumption.
const (
	Metered Quantity = ""
	Losses  Quantity = "losses"
	Gross   Quantity = "gross"
)

// Offer is a supplier's price list and terms.
type Offer struct {
	ID        string           `json:"offer"`
	Name      string           `json:"name"`
	Code      string           `json:"code,omitempty"`
	Commodity Commodity        `json:"commodity"`
	For       string           `json:"for,omitempty"` // "home" or "business"
	MaxAnnual *decimal.Decimal `json:"max_annual,omitempty"`

	// The economic terms expire after TermMonths or on TermDay, then renew for Renews months each time.
	TermMonths int       `json:"term_months,omitempty"`
	TermDay    civil.Day `json:"term_day,omitzero"`
	Renews     int       `json:"renews"`

	PaymentDays       int             `json:"payment_days"`
	LatePoints        decimal.Decimal `json:"late_points"`
	BillEvery         int             `json:"bill_every,omitempty"` // months on one invoice; zero is one
	ExitFees          string          `json:"exit_fees,omitempty"`  // as printed in the offer's box
	Notes             []string        `json:"notes,omitempty"`
	Instalments       bool            `json:"instalments,omitempty"`
	ConfirmThresholds bool            `json:"confirm_thresholds,omitempty"`
	Defaults          Own             `json:"defaults,omitzero"` // for the own columns that a contract leaves empty
	Charges           []Charge        `json:"charges"`
}

// Charge is one line of an offer.
type Charge struct {
	Code  string `json:"code"`
	Label string `json:"label"`
	Per   Per    `json:"per"`

	// Either Price serves every band, or Prices has a formula for each of Bands, and perhaps for F0.
	Price  *Formula                  `json:"price,omitempty"`
	Prices map[indices.Band]*Formula `json:"prices,omitempty"`
	Bands  []indices.Band            `json:"bands,omitempty"`
	Hourly bool                      `json:"hourly,omitempty"` // Bands is then F1, F2, F3

	Quantity Quantity `json:"quantity,omitempty"`
	PCS      bool     `json:"pcs,omitempty"`
	Whole    bool     `json:"whole,omitempty"` // a part month pays all of a price per month

	// FirstMonth and LastMonth count months of supply from 1; zero is open.
	FirstMonth int              `json:"first_month,omitempty"`
	LastMonth  int              `json:"last_month,omitempty"`
	From       civil.Month      `json:"from,omitzero"`
	Until      civil.Month      `json:"until,omitzero"`
	UpTo       *decimal.Decimal `json:"up_to,omitempty"`
	Above      *decimal.Decimal `json:"above,omitempty"`
	When       string           `json:"when,omitempty"` // a yes/no column of the contract

	Conditions        []Condition `json:"conditions,omitempty"`         // all must hold, and When too
	MonthlyThresholds bool        `json:"monthly_thresholds,omitempty"` // UpTo and Above count within each month

	Service   bool             `json:"service,omitempty"` // an add-on, and no part of the supply
	VAT       *decimal.Decimal `json:"vat,omitempty"`     // nil is the usual rate
	VATNature string           `json:"vat_nature,omitempty"`
}

// Condition asks a yes/no column of the contract for yes, or with Not for no.
type Condition struct {
	Column string `json:"column"`
	Not    bool   `json:"not,omitempty"`
}

// String returns the condition as an offer writes it.
func (c Condition) String() string {
	if c.Not {
		return "not " + c.Column
	}
	return c.Column
}

// AllConditions returns When and Conditions together.
func (c *Charge) AllConditions() []Condition {
	if c.When == "" {
		return c.Conditions
	}
	return append([]Condition{{Column: c.When}}, c.Conditions...)
}

// PassesThrough reports whether the charge is asked on top of an instalment, as an extra is.
func (c *Charge) PassesThrough() bool { return c.Service || c.VAT != nil }

// AppliesIn reports whether the charge is in force in that calendar month and month of supply.
func (c *Charge) AppliesIn(month civil.Month, ofSupply int) bool {
	if c.Per == Once && c.FirstMonth == 0 && ofSupply > 1 {
		return false
	}
	return ofSupply >= c.FirstMonth && (c.LastMonth == 0 || ofSupply <= c.LastMonth) &&
		civil.Months{From: c.From, To: c.Until}.Contains(month)
}

// Formula returns the price for the band, or nil if the charge has none for it.
func (c *Charge) Formula(band indices.Band) *Formula {
	if c.Price != nil {
		return c.Price
	}
	return c.Prices[band]
}

func (c *Charge) formulas() []*Formula {
	if c.Price != nil {
		return []*Formula{c.Price}
	}
	var all []*Formula
	for _, band := range slices.Sorted(maps.Keys(c.Prices)) {
		all = append(all, c.Prices[band])
	}
	return all
}

// References returns each different one in the charge's formulas, but lambda.
func (c *Charge) References() (all []Reference) {
	for _, f := range c.formulas() {
		for _, name := range f.names {
			if name.Name != Lambda && !slices.Contains(all, name.Reference) {
				all = append(all, name.Reference)
			}
		}
	}
	return all
}

// Indices returns the indices that the charge's formulas name, for whatever month, sorted.
func (c *Charge) Indices() (names []string) {
	for _, r := range c.References() {
		if !IsOwn(r.Name) {
			names = append(names, r.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
