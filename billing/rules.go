package billing

import (
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// Supplier is who issues the documents.
type Supplier struct {
	Name      string `json:"name"`
	VATNumber string `json:"vat_number"`
	TaxCode   string `json:"tax_code,omitempty"`
	Address   string `json:"address"`
	Postcode  string `json:"postcode"`
	City      string `json:"city"`
	Province  string `json:"province"`

	Phone      string   `json:"phone,omitempty"`
	Email      string   `json:"email,omitempty"`
	Website    string   `json:"website,omitempty"`
	Complaints string   `json:"complaints,omitempty"` // where complaints go
	IBAN       string   `json:"iban,omitempty"`
	HowToPay   string   `json:"how_to_pay,omitempty"`
	SelfRead   string   `json:"self_reading,omitempty"` // when and how to send a self-reading
	Notes      []string `json:"notes,omitempty"`

	ComplaintsAddress string    `json:"complaints_address,omitempty"` // by post, if not the supplier's own
	DetailsURL        string    `json:"details_url,omitempty"`        // where a bill's detail is; it may hold {number}
	SuspensionCosts   string    `json:"suspension_costs,omitempty"`   // what cutting off and restoring the supply cost
	FuelMix           []FuelMix `json:"fuel_mix,omitempty"`
	Messages          []Message `json:"messages,omitempty"`

	// These are for FatturaPA. LegalReferences, by Natura, take the place of the built-in ones.
	Regime          string            `json:"regime,omitempty"`
	REA             *REA              `json:"rea,omitempty"`
	LegalReferences map[string]string `json:"legal_references,omitempty"`
}

// REA is a company's entry in the business register.
type REA struct {
	Office          string           `json:"office"` // a province
	Number          string           `json:"number"`
	Capital         *decimal.Decimal `json:"capital,omitempty"`
	SoleShareholder bool             `json:"sole_shareholder,omitempty"`
	InLiquidation   bool             `json:"in_liquidation,omitempty"`
}

// Rules are the settings that change a figure. Each document keeps those it was computed with.
type Rules struct {
	EstimateAfterDays int             `json:"estimate_after_days"`
	ImplausibleTimes  decimal.Decimal `json:"implausible_times"`
	ImplausibleKWh    decimal.Decimal `json:"implausible_kwh"`
	ImplausibleSmc    decimal.Decimal `json:"implausible_smc"`

	Typical       TypicalUse            `json:"typical"`
	TypicalByZone map[string]TypicalUse `json:"typical_by_zone,omitempty"`
	HeatingShares []decimal.Decimal     `json:"heating_shares"`

	JoinPartMonth        bool   `json:"join_part_month"`
	BillMeasuredPeak     bool   `json:"bill_measured_peak"`
	ScaleExciseExemption bool   `json:"scale_excise_exemption"`
	SardiniaGasArea      string `json:"sardinia_gas_area"`

	// Suppliers differ in these conventions. Each is its first choice if empty.
	PartMonth       PartMonth       `json:"part_month,omitempty"`
	TVLicenceBy     TVLicenceBy     `json:"tv_licence_by,omitempty"`
	ExciseExemption ExciseExemption `json:"excise_exemption,omitempty"`

	RevisedReview       bool            `json:"revised_review,omitempty"`
	SuperoReview        bool            `json:"supero_review"`
	ExtraordinaryReview bool            `json:"extraordinary_review"`
	ExtraordinaryTimes  decimal.Decimal `json:"extraordinary_times"`

	// Documents dated before PaymentsFrom count as paid.
	PaymentsFrom civil.Day `json:"payments_from,omitzero"`
	// After closing, interest gets a document of its own only once it comes to LeastInterest.
	LeastInterest     decimal.Decimal  `json:"least_interest,omitzero"`
	LateInterest      bool             `json:"late_interest"`
	InterestNature    string           `json:"interest_nature"`
	CreditIndemnities bool             `json:"credit_indemnities"`
	IndemnityNature   string           `json:"indemnity_nature"`
	ClosingIndemnity  ClosingIndemnity `json:"closing_indemnity"`
	TVLicenceNature   string           `json:"tv_licence_nature"`
}

// PartMonth is how a part month takes its share of a yearly price.
type PartMonth string

// The choices.
const (
	PartOfYear  PartMonth = "year"  // days / 365
	PartOfMonth PartMonth = "month" // a twelfth × days / days of the month
)

// TVLicenceBy is which instalments of the TV licence an invoice carries.
type TVLicenceBy string

// The choices.
const (
	TVByIssue  TVLicenceBy = "issue"  // those due by its date
	TVByPeriod TVLicenceBy = "period" // those of the months billed
)

// ExciseExemption is how a resident's monthly thresholds of the power excise are counted.
type ExciseExemption string

// The choices.
const (
	ExemptByMonth ExciseExemption = "month"
	ExemptByDays  ExciseExemption = "days" // × 12 × days supplied / 365, to a whole kWh
)

// TypicalUse is the yearly consumption of a contract that declares none.
// In TypicalByZone a missing figure is the general one.
type TypicalUse struct {
	HomeKWh     *decimal.Decimal `json:"home_kwh,omitempty"`
	HomeSmc     *decimal.Decimal `json:"home_smc,omitempty"`
	BusinessKWh *decimal.Decimal `json:"business_kwh,omitempty"`
	BusinessSmc *decimal.Decimal `json:"business_smc,omitempty"`
}

// ClosingIndemnity is owed for a late closing invoice: First for up to ten days, Step more for each further ten.
type ClosingIndemnity struct {
	First decimal.Decimal `json:"first"`
	Step  decimal.Decimal `json:"step"`
	Most  decimal.Decimal `json:"most"`
}

// DefaultRules returns the rules of a workspace that sets none.
func DefaultRules() Rules {
	var heating []decimal.Decimal
	for _, share := range []int{18, 15, 12, 7, 4, 3, 2, 2, 3, 6, 12, 16} {
		heating = append(heating, dec.Int(share))
	}
	return Rules{
		EstimateAfterDays: 15,
		ImplausibleTimes:  dec.Int(5),
		ImplausibleKWh:    dec.Int(1000),
		ImplausibleSmc:    dec.Int(500),
		Typical: TypicalUse{
			HomeKWh: new(dec.Int(2700)), HomeSmc: new(dec.Int(1400)),
			BusinessKWh: new(dec.Int(10000)), BusinessSmc: new(dec.Int(2000)),
		},
		HeatingShares:        heating,
		JoinPartMonth:        true,
		BillMeasuredPeak:     true,
		ScaleExciseExemption: true,
		SardiniaGasArea:      "area6",
		RevisedReview:        true,
		SuperoReview:         true,
		ExtraordinaryReview:  true,
		ExtraordinaryTimes:   dec.Must("1.2"),
		LeastInterest:        dec.Int(1),
		LateInterest:         true,
		InterestNature:       "N1",
		IndemnityNature:      "N1",
		ClosingIndemnity:     ClosingIndemnity{First: dec.Int(4), Step: dec.Int(2), Most: dec.Int(22)},
		TVLicenceNature:      "N2.2",
	}
}

// annual returns the yearly consumption that the row declares, else the typical one.
func (r *Rules) annual(t *Terms) decimal.Decimal {
	if t.Annual != nil {
		return *t.Annual
	}
	return dec.Or(r.TypicalByZone[t.ClimateZone].of(t), dec.Or(r.Typical.of(t), decimal.Zero))
}

func (u TypicalUse) of(t *Terms) *decimal.Decimal {
	switch gas := t.isGas(); {
	case t.Use == Business && gas:
		return u.BusinessSmc
	case t.Use == Business:
		return u.BusinessKWh
	case gas:
		return u.HomeSmc
	}
	return u.HomeKWh
}
