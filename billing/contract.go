package billing

import (
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// Use is what a supply is for.
type Use string

// The uses. The first two are homes.
const (
	Resident    Use = "resident"
	NonResident Use = "nonresident"
	Business    Use = "business"
)

// BilledPower is which kW the charges per kW take. Without one, the peak is billed above 30 kW and in MT.
type BilledPower string

// The choices. A month whose peak is not known takes the committed power in any case.
const (
	CommittedPower BilledPower = "committed"
	PeakPower      BilledPower = "peak"
)

// Terms is one row of a contract: the contract as it is from ValidFrom on.
// The fields are the columns of the contracts file. Nil and empty mean not given.
type Terms struct {
	Contract  string      `json:"contract"`
	ValidFrom civil.Month `json:"valid_from,omitzero"`
	// ValidFromDay is set on a row that changes only PowerKW, within the month of ValidFrom.
	ValidFromDay civil.Day `json:"valid_from_day,omitzero"`
	Customer     string    `json:"customer"`
	Name         string    `json:"name"`
	TaxCode      string    `json:"tax_code,omitempty"`
	VATNumber    string    `json:"vat_number,omitempty"`
	Country      string    `json:"country,omitempty"` // of the customer's seat or residence, and of the VAT number

	Address         string `json:"address"`
	Postcode        string `json:"postcode"`
	City            string `json:"city"`
	Province        string `json:"province"`
	BillingAddress  string `json:"billing_address,omitempty"`
	BillingPostcode string `json:"billing_postcode,omitempty"`
	BillingCity     string `json:"billing_city,omitempty"`
	BillingProvince string `json:"billing_province,omitempty"`
	BillingCountry  string `json:"billing_country,omitempty"`
	Email           string `json:"email,omitempty"`

	Point     string           `json:"point"`
	Offer     string           `json:"offer"`
	Start     civil.Day        `json:"start"`
	End       civil.Day        `json:"end,omitzero"`
	BillFrom  civil.Month      `json:"bill_from,omitzero"`
	BillEvery int              `json:"bill_every,omitempty"` // months on one invoice; zero leaves it to the offer
	Use       Use              `json:"use"`
	Annual    *decimal.Decimal `json:"annual,omitempty"`
	Profile   string           `json:"profile,omitempty"`

	PowerKW     *decimal.Decimal `json:"power_kw,omitempty"`
	Voltage     string           `json:"voltage,omitempty"` // BT or MT
	Tariff      string           `json:"tariff,omitempty"`
	BilledPower BilledPower      `json:"billed_power,omitempty"`

	C            *decimal.Decimal `json:"c,omitempty"`
	PCS          *decimal.Decimal `json:"pcs,omitempty"`
	Plant        string           `json:"plant,omitempty"`
	MeterClass   string           `json:"meter_class,omitempty"` // G4, G2.5, G10...
	Excise       string           `json:"excise,omitempty"`      // domestic or non_domestic
	Mezzogiorno  *bool            `json:"mezzogiorno,omitempty"`
	ClimateZone  string           `json:"climate_zone,omitempty"`
	MunicipalFee *decimal.Decimal `json:"municipal_fee,omitempty"` // EUR a year

	UsedCalendarYear *decimal.Decimal `json:"used_calendar_year,omitempty"`
	UsedSupplyYear   *decimal.Decimal `json:"used_supply_year,omitempty"`

	ReducedVAT   bool `json:"reduced_vat,omitempty"`
	SplitPayment bool `json:"split_payment,omitempty"`
	TVLicence    bool `json:"tv_licence,omitempty"`
	EBill        bool `json:"e_bill,omitempty"`
	DirectDebit  bool `json:"direct_debit,omitempty"`

	SDICode     string `json:"sdi_code,omitempty"`
	PEC         string `json:"pec,omitempty"`
	CIG         string `json:"cig,omitempty"`
	CUP         string `json:"cup,omitempty"`
	IBAN        string `json:"iban,omitempty"`
	FaultNumber string `json:"fault_number,omitempty"`

	Mandate       string    `json:"mandate,omitempty"`
	MandateDate   civil.Day `json:"mandate_date,omitzero"`
	MandateScheme Scheme    `json:"mandate_scheme,omitempty"` // empty is Core
	AccountHolder string    `json:"account_holder,omitempty"`

	Instalment     *decimal.Decimal `json:"instalment,omitempty"`
	OpeningBalance *decimal.Decimal `json:"opening_balance,omitempty"`

	Own tariffs.Own `json:"own,omitzero"` // the columns that begin with x_
}

// Commodity follows from the point: a POD begins with letters, a PDR is all digits.
func (t *Terms) Commodity() tariffs.Commodity {
	if t.Point != "" && t.Point[0] <= '9' {
		return tariffs.Gas
	}
	return tariffs.Power
}

// Flag returns the yes/no column of that name, and whether there is one.
func (t *Terms) Flag(column string) (yes, known bool) {
	switch column {
	case "reduced_vat":
		return t.ReducedVAT, true
	case "split_payment":
		return t.SplitPayment, true
	case "tv_licence":
		return t.TVLicence, true
	case "e_bill":
		return t.EBill, true
	case "direct_debit":
		return t.DirectDebit, true
	case "mezzogiorno":
		return t.mezzogiorno(), true
	}
	return false, false
}

func (t *Terms) mezzogiorno() bool {
	if t.Mezzogiorno != nil {
		return *t.Mezzogiorno
	}
	province, _ := tariffs.ProvinceOf(t.Province)
	return province.Mezzogiorno
}

// OnFirstRow reports whether the column of that name counts only on a contract's first row.
func OnFirstRow(column string) bool {
	switch column {
	case "start", "bill_from", "used_calendar_year", "used_supply_year", "instalment", "opening_balance":
		return true
	}
	return false
}

// Contract is a contract's rows, in the order of their ValidFrom. It has at least one.
type Contract []Terms

// In returns the row that describes the month: that of its last day supplied.
func (c Contract) In(month civil.Month) *Terms { return &c[c.rowOf(month)] }

// On returns the row that holds on the day, or the first one.
func (c Contract) On(day civil.Day) *Terms {
	i := c.rowOf(day.Month())
	for i > 0 && c[i].ValidFromDay > day {
		i--
	}
	return &c[i]
}

func (c Contract) rowOf(month civil.Month) int {
	i := len(c) - 1
	for i > 0 && (c[i].ValidFrom > month || c[i].ValidFromDay > c.End()) {
		i--
	}
	return i
}

// FirstDay returns the first day billed here.
func (c Contract) FirstDay() civil.Day {
	if c[0].BillFrom != 0 {
		return max(c[0].Start, c[0].BillFrom.First())
	}
	return c[0].Start
}

// End returns the last day supplied, or civil.Never.
func (c Contract) End() civil.Day {
	if end := c[len(c)-1].End; end != 0 {
		return end
	}
	return civil.Never
}

// days returns the first and last day billed here in the month, or zeros if there is none.
func (c Contract) days(month civil.Month) (from, to civil.Day) {
	from, to = max(month.First(), c.FirstDay()), min(month.Last(), c.End())
	if from > to {
		return 0, 0
	}
	return from, to
}

// supplies reports whether any day of the month is billed here.
func (c Contract) supplies(month civil.Month) bool {
	from, _ := c.days(month)
	return from != 0
}

// OfferStart returns the day on which the month's offer began on this contract.
func (c Contract) OfferStart(month civil.Month) civil.Day {
	i := c.rowOf(month)
	for i > 0 && c[i-1].Offer == c[i].Offer {
		i--
	}
	if i == 0 {
		return c[0].Start
	}
	return max(c[0].Start, c[i].ValidFrom.First())
}

// offerEnd returns the last month supplied under the month's offer.
func (c Contract) offerEnd(month civil.Month) civil.Month {
	now := c.rowOf(month)
	for _, later := range c[now+1:] {
		if later.Offer != c[now].Offer {
			return min(later.ValidFrom-1, c.End().Month())
		}
	}
	return c.End().Month()
}

func (t *Terms) isGas() bool { return t.Commodity() == tariffs.Gas }
