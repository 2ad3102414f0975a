package billing

import (
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// Format is the version of the JSON document.
const Format = 1

// Type says whether a document asks for money or gives it back.
type Type string

// The types. A credit note has a negative total.
const (
	Invoice    Type = "invoice"
	CreditNote Type = "credit_note"
)

// Kind says why a document was issued.
type Kind string

// The kinds.
const (
	Periodic   Kind = "periodic"
	Closing    Kind = "closing"
	Correction Kind = "correction"
)

// Document is an invoice or a credit note. Amounts are signed: negative is in the customer's favour.
// Every field follows from Number and Inputs, and the field order is the order in the JSON file.
type Document struct {
	Format    int               `json:"format"`
	Number    string            `json:"number"`
	Type      Type              `json:"type"`
	Kind      Kind              `json:"kind"`
	Date      civil.Day         `json:"date"`
	DueDate   civil.Day         `json:"due_date"`
	Period    civil.Month       `json:"period"`
	From      civil.Day         `json:"from"`
	To        civil.Day         `json:"to"`
	Contract  string            `json:"contract"`
	Point     string            `json:"point"`
	Commodity tariffs.Commodity `json:"commodity"`
	Offer     string            `json:"offer"`
	Customer  Customer          `json:"customer"`

	Reason   string `json:"reason,omitempty"`   // the operator's, on a rebill or a reissue, or of the deferred rebills that it carries
	Cancels  string `json:"cancels,omitempty"`  // the document that this one negates whole
	Replaces string `json:"replaces,omitempty"` // the cancelled document that this one issues again
	Voids    bool   `json:"voids,omitempty"`    // it cancels that document for good: the contract was never supplied
	Corrects []Link `json:"corrects,omitempty"` // every earlier document that this one changes

	Consumption  []Consumption   `json:"consumption"`
	Recalculated []Recalculation `json:"recalculated,omitempty"`
	Lines        []Line          `json:"lines"`
	VAT          []VATEntry      `json:"vat"`

	// ToPay is Total, less the VAT under SplitPayment, plus the cuscinetto
	// (Instalment.Buffer) and TVLicence; plus WriteOffUndone, each SetOff
	// and Shortfall; less CreditUsed, plus CreditLeft.
	Total          Money            `json:"total"`
	SplitPayment   bool             `json:"split_payment,omitempty"`
	TVLicence      Money            `json:"tv_licence"`
	WriteOffUndone Money            `json:"write_off_undone,omitzero"` // of its credit, what had been written off and never paid
	SetOff         []account.SetOff `json:"set_off,omitempty"`         // and what went to unpaid documents
	Shortfall      Money            `json:"shortfall,omitzero"`        // owed from before, and asked for here
	CreditUsed     Money            `json:"credit_used"`               // carried in from the last document
	CreditLeft     Money            `json:"credit_left"`               // carried on to the next
	ToPay          Money            `json:"to_pay"`
	Instalment     *Instalment      `json:"instalment,omitempty"`

	TermsExpire civil.Day `json:"terms_expire,omitzero"` // none if the offer has no term
	Late        *Lateness `json:"late,omitempty"`
	TimeBarred  *Money    `json:"time_barred,omitempty"` // the sum of the lines so marked, before VAT

	Inputs Inputs `json:"inputs"`
}

// Customer is whom a document is made out to, with the address that it goes to.
type Customer struct {
	ID        string `json:"id"`
	Name      string `json:"name"`
	TaxCode   string `json:"tax_code,omitempty"`
	VATNumber string `json:"vat_number,omitempty"`
	Address   string `json:"address"`
	Postcode  string `json:"postcode"`
	City      string `json:"city"`
	Province  string `json:"province"`
	Country   string `json:"country,omitempty"` // of the address, if it is abroad
	Email     string `json:"email,omitempty"`
	SDICode   string `json:"sdi_code,omitempty"`
	PEC       string `json:"pec,omitempty"`
}

// Link names an earlier document.
type Link struct {
	Number string    `json:"number"`
	Date   civil.Day `json:"date"`
}

// Consumption is the full quantity of one month and band.
type Consumption struct {
	Month    civil.Month     `json:"month"`
	Band     indices.Band    `json:"band"`
	Quantity decimal.Decimal `json:"quantity"`
	Quality  Quality         `json:"quality"`
}

// Cause is why a billed month was computed again.
type Cause string

// The causes.
const (
	ByReadings Cause = "readings" // a real reading was added, changed or cancelled
	ByTiers    Cause = "tiers"    // an earlier month moved its tiers, or a threshold was confirmed
	ByExtras   Cause = "extras"
	ByDates    Cause = "dates" // the supply's first or last day moved
	ByRebill   Cause = "rebill"
)

// Recalculation is a ricalcolo: a month as it stood and as it stands now. Amounts are before VAT.
type Recalculation struct {
	Month          civil.Month     `json:"month"`
	Cause          Cause           `json:"cause"`
	Reason         string          `json:"reason,omitempty"` // the operator's, of a rebill that waited for this document
	BilledQuantity decimal.Decimal `json:"billed_quantity"`
	Quantity       decimal.Decimal `json:"quantity"`
	BilledAmount   Money           `json:"billed_amount"`
	Amount         Money           `json:"amount"`
}

// Group is the heading of the bill that a line comes under.
type Group string

// The groups.
const (
	Sales   Group = "sales"
	Network Group = "network"
	System  Group = "system"
	Excise  Group = "excise"
	Bonus   Group = "bonus"
	Other   Group = "other"
	Deposit Group = "deposit"
	CMOR    Group = "cmor"    // arrears that are collected for a previous supplier
	Service Group = "service" // an add-on product or service
)

// Part is what a line charges for.
type Part string

// The parts. The last four pass through an instalment.
const (
	PartConsumption Part = "consumption"
	PartFixed       Part = "fixed"
	PartPower       Part = "power"
	PartExtra       Part = "extra"
	PartInterest    Part = "interest"
	PartIndemnity   Part = "indemnity"
	PartDeposit     Part = "deposit" // its return; it is charged as an extra
)

// Line is one charge. A line that takes back an earlier one has its quantity and amount negated.
type Line struct {
	Line          int             `json:"line"`
	Month         civil.Month     `json:"month"`
	Group         Group           `json:"group"`
	Part          Part            `json:"part"`
	Code          string          `json:"code"`
	Class         string          `json:"class,omitempty"` // of the rate, on excise lines
	Band          indices.Band    `json:"band,omitempty"`
	Label         string          `json:"label"`
	Quantity      decimal.Decimal `json:"quantity"`
	Unit          string          `json:"unit"` // kWh, Smc, kvarh, kW, month, day or each
	UnitPrice     decimal.Decimal `json:"unit_price"`
	Amount        Money           `json:"amount"`
	VAT           decimal.Decimal `json:"vat"`
	VATNature     string          `json:"vat_nature,omitempty"`
	PassedThrough bool            `json:"passed_through,omitempty"` // an offer's charge that no instalment covers
	Reverses      string          `json:"reverses,omitempty"`
	ReversesLine  int             `json:"reverses_line,omitempty"`
	TimeBarred    bool            `json:"time_barred,omitempty"` // over two years past its billing deadline
}

// VATEntry is the VAT on all the lines at one rate.
type VATEntry struct {
	Rate    decimal.Decimal `json:"rate"`
	Nature  string          `json:"vat_nature,omitempty"`
	Taxable Money           `json:"taxable"`
	Tax     Money           `json:"tax"`
}

// Instalment is the rata fissa and its cuscinetto. Positive Buffer and Balance are the customer's credit.
type Instalment struct {
	Amount          Money           `json:"amount"`
	Buffer          Money           `json:"buffer"`         // Amount less Owed
	Moved           Money           `json:"moved,omitzero"` // into the balance, by Inputs.Cuscinetto
	Balance         Money           `json:"balance"`
	Basis           decimal.Decimal `json:"basis"`
	Planned         decimal.Decimal `json:"planned"`
	NextAmount      *Money          `json:"next_amount,omitempty"` // on periodic invoices, while the plan goes on
	Owed            Money           `json:"owed"`
	PassedThrough   Money           `json:"passed_through"`
	Settles         bool            `json:"settles,omitempty"`  // Amount brings Balance to zero
	First           *Review         `json:"first,omitempty"`    // how Amount was set, when no invoice announced it
	Review          *Review         `json:"review,omitempty"`   // holds from the next invoice
	Forecast        *Review         `json:"forecast,omitempty"` // the yearly review as it looks in months 10 and 11
	ReviewWaits     bool            `json:"review_waits,omitempty"`
	ForecastLacking bool            `json:"forecast_lacking,omitempty"` // a price that it needs is not known yet
	Plan            Plan            `json:"plan"`                       // as the next document finds it
}

// ReviewReason is why an instalment was set.
type ReviewReason string

// The reasons.
const (
	ReviewFirst         ReviewReason = "first"  // quoted from the declared consumption
	ReviewAgreed        ReviewReason = "agreed" // the contract's own figure
	ReviewYearly        ReviewReason = "yearly"
	ReviewRevised       ReviewReason = "revised" // a real reading after a supero on an estimate, or a new offer
	ReviewSupero        ReviewReason = "supero"
	ReviewExtraordinary ReviewReason = "extraordinary"
	ReviewManual        ReviewReason = "manual"
)

// Review sets an instalment. With a Quote, Amount is (Quote less Balance) / 12, and never below zero.
type Review struct {
	Reason  ReviewReason    `json:"reason"`
	Note    string          `json:"note,omitempty"` // the operator's reason
	After   civil.Month     `json:"after,omitzero"` // the month whose consumption it looked at, if not the invoice's last
	Basis   decimal.Decimal `json:"basis"`
	Quote   *Money          `json:"quote,omitempty"`
	Balance Money           `json:"balance"`
	Amount  Money           `json:"amount"`
}

// Lateness is an invoice issued after its billing deadline.
type Lateness struct {
	Deadline  civil.Day `json:"deadline"`
	Days      int       `json:"days"`
	Indemnity Money     `json:"indemnity"`
	Credited  bool      `json:"credited"` // whether a line pays it
}

// Terms returns the contract row that the document is made out under.
func (d *Document) Terms() *Terms {
	if r := d.Inputs.Reissue; r != nil && r.Terms != nil {
		return r.Terms
	}
	return d.Inputs.Contract.In(d.Inputs.TermsOf)
}

// OfferTerms returns the offer that the document is made out under.
func (d *Document) OfferTerms() *tariffs.Offer { return d.Inputs.offer(d.Offer) }

// Tax returns the document's VAT.
func (d *Document) Tax() Money {
	var tax Money
	for _, entry := range d.VAT {
		tax = tax.Plus(entry.Tax)
	}
	return tax
}

// NetQuantity returns the consumption that the document adds to what stood billed.
func (d *Document) NetQuantity() decimal.Decimal {
	var net decimal.Decimal
	for i := range d.Inputs.Months {
		month := &d.Inputs.Months[i]
		if net = net.Add(month.Total()); month.Billed != nil {
			net = net.Sub(month.Billed.Quantity)
		}
	}
	if d.Cancels != "" {
		return net.Neg()
	}
	return net
}

// Estimated reports whether the month that the document ends with rests on an estimate.
func (d *Document) Estimated() bool {
	for _, c := range d.Consumption {
		if c.Month == d.Period {
			return c.Quality == Estimated
		}
	}
	return false
}
