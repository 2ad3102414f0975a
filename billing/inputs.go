package billing

import (
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// Inputs is all that a document was computed from. It names no file, row, user
// or time, so the same facts give the same document however they arrived.
type Inputs struct {
	Date    civil.Day   `json:"date"`
	Kind    Kind        `json:"kind"`
	TermsOf civil.Month `json:"terms_of"`         // the month whose contract row and offer head the document
	Closed  bool        `json:"closed,omitempty"` // the supply has ended, with this document or before
	Reason  string      `json:"reason,omitempty"`
	Collect bool        `json:"collect,omitempty"`
	// Deferred are the rebills that were waiting for an invoice. One that is no correction ends them all.
	Deferred []DeferredRebill `json:"deferred,omitempty"`
	// SplitPayment is set where the document takes back lines that were charged otherwise than its row says.
	SplitPayment *bool `json:"split_payment,omitempty"`

	// DebitSuspended says that the contract has direct_debit, but that its mandate cannot be used.
	DebitSuspended bool `json:"debit_suspended,omitempty"`

	Supplier Supplier         `json:"supplier"`
	Rules    Rules            `json:"rules"`
	Contract Contract         `json:"contract"`
	Offers   []*tariffs.Offer `json:"offers"`
	Profiles []Profile        `json:"profiles,omitempty"`

	Readings []UsedReading  `json:"readings,omitempty"` // those behind Months, in order
	SetAside []AsideReading `json:"set_aside,omitempty"`
	Months   []MonthInputs  `json:"months,omitempty"`
	// Unchanged are billed months that were looked at again and came to the same lines.
	Unchanged []MonthState `json:"unchanged,omitempty"`

	Rates   []tariffs.Rate  `json:"rates,omitempty"`
	Indices []indices.Value `json:"indices,omitempty"`

	Position   Position               `json:"position"`
	Account    *account.Standing      `json:"account,omitempty"`
	Cuscinetto []CuscinettoMove       `json:"cuscinetto,omitempty"`
	Deposit    *account.DepositReturn `json:"deposit,omitempty"`
	Outlook    *Outlook               `json:"outlook,omitempty"`
	TVLicence  []TVInstalment         `json:"tv_licence,omitempty"`
	Interest   []InterestCharge       `json:"interest,omitempty"`
	Arrears    *Arrears               `json:"arrears,omitempty"` // absent until the supplier imports payments
	History    []PastMonth            `json:"history,omitempty"` // up to twelve months, ending with the last one billed

	// These change no amount. The printed bill needs them.
	EarlierHistory []PastMonth `json:"earlier_history,omitempty"` // up to six months before History
	Spent          *Spending   `json:"spent,omitempty"`           // on History's months, before this document
	Derived        []Reading   `json:"derived,omitempty"`         // the registers at those ends of Months that have no reading
	BonusUntil     civil.Day   `json:"bonus_until,omitzero"`

	Reissue *Reissue `json:"reissue,omitempty"`
}

func (in *Inputs) offer(id string) *tariffs.Offer {
	for _, o := range in.Offers {
		if o.ID == id {
			return o
		}
	}
	return nil
}

// Tiers is where a month begins in the running totals, counting only months billed here.
type Tiers struct {
	CalendarYear decimal.Decimal `json:"calendar_year,omitzero"`
	SupplyYear   decimal.Decimal `json:"supply_year,omitzero"`
	Unconfirmed  bool            `json:"unconfirmed,omitempty"` // the offer's thresholds wait for a real reading
	// YearFrom and Confirms tell a month whose totals have moved from one whose offer has changed.
	YearFrom civil.Day `json:"year_from,omitzero"` // the supply year's first day
	Confirms bool      `json:"confirms,omitempty"` // the offer confirms its thresholds yearly
}

// MonthState is what a month's lines rest on, apart from prices.
type MonthState struct {
	Month civil.Month `json:"month"`
	Usage
	Tiers Tiers `json:"tiers,omitzero"`
	// The digests tell a later run whether the month's readings or extras have changed.
	ReadingsDigest string `json:"readings_digest,omitempty"`
	ExtrasDigest   string `json:"extras_digest,omitempty"`
}

// MonthInputs is one month that a document bills or changes.
type MonthInputs struct {
	MonthState
	Method Method `json:"method"`
	// CatchUp is added to an estimate: what earlier estimated months now come to, less what stands billed for them.
	CatchUp  []decimal.Decimal `json:"catch_up,omitempty"`
	C        *decimal.Decimal  `json:"c,omitempty"` // none with a converter
	PCS      *decimal.Decimal  `json:"pcs,omitempty"`
	Weighted []indices.Value   `json:"weighted,omitempty"` // the indices of hourly charges, weighted by the curve
	Extras   []Extra           `json:"extras,omitempty"`
	Billed   *Billed           `json:"billed,omitempty"` // present when the month is recalculated
	// ReactiveByBand has reactive energy due by the class, and on F1 and F2 each. Without it, it is due above 16.5 kW, on both together.
	ReactiveByBand bool `json:"reactive_by_band,omitempty"`
	// Kept is the extras that stand for a month which did not stand billed with a supply. They are not charged again.
	Kept *Billed `json:"kept,omitempty"`
	// RealPart is how much of an estimated month real readings cover, if any.
	RealPart *decimal.Decimal `json:"real_part,omitempty"`
}

// Billed is what stands billed for a month that is recalculated.
type Billed struct {
	Cause     Cause           `json:"cause"`
	Quantity  decimal.Decimal `json:"quantity"`
	Documents []Link          `json:"documents,omitempty"`
	Lines     []BilledLine    `json:"lines,omitempty"`
	// Where the same days now come to another consumption: what the month rested on, and the real reading that no longer holds.
	Quality Quality       `json:"quality,omitempty"`
	Wrong   *WrongReading `json:"wrong,omitempty"`
}

// BilledLine is a line as it was issued, with its document.
type BilledLine struct {
	Document string `json:"document"`
	Line
}

// Position is the contract's account before a document.
type Position struct {
	Previous string `json:"previous,omitempty"` // the contract's last document
	Credit   Money  `json:"credit,omitzero"`
	Plan     *Plan  `json:"plan,omitempty"`
}

// Plan is the state of a rata fissa.
type Plan struct {
	Amount  Money           `json:"amount"`
	Basis   decimal.Decimal `json:"basis"`
	Balance Money           `json:"balance"`
	Annual  decimal.Decimal `json:"annual"`            // the declared consumption last taken into account
	Waiting civil.Month     `json:"waiting,omitzero"`  // the last month of a supply year whose review is put off
	Manual  int             `json:"manual,omitempty"`  // the last manual instalment taken into account
	Settled bool            `json:"settled,omitempty"` // the plan has ended, with a balance of zero
	Revision
}

// Revision is what a revised review needs to remember.
type Revision struct {
	Priced string `json:"priced,omitempty"` // the offer that the instalment was set for
	// BasisBefore is the basis before a supero raised it on an estimate, until a real reading settles that.
	BasisBefore *decimal.Decimal `json:"basis_before,omitempty"`
}

// Outlook is the consumption that an instalment's reviews look at.
type Outlook struct {
	YearUsed       decimal.Decimal   `json:"year_used"` // in the supply year so far
	YearAnnualised decimal.Decimal   `json:"year_annualised"`
	YearlyBasis    decimal.Decimal   `json:"yearly_basis"`       // what a yearly review would take
	LastReal       civil.Day         `json:"last_real,omitzero"` // the newest real reading other than the opening one
	Manual         *ManualInstalment `json:"manual,omitempty"`
	// YearlyUsed is what YearlyBasis annualises, if fewer than twelve months are billed.
	YearlyUsed *decimal.Decimal `json:"yearly_used,omitempty"`
	// Earlier is the outlook after each of the invoice's other months, which are reviewed in turn as if billed alone.
	Earlier []Outlook `json:"earlier,omitempty"`
	// Revision completes a plan that has not kept its own.
	Revision *Revision `json:"revision,omitempty"`
}

// TVInstalment is the TV licence due on the first of a month; negative when it is given back.
type TVInstalment struct {
	Month  civil.Month `json:"month"`
	Amount Money       `json:"amount"`
}

// Arrears is the earlier documents that are past their due date and not paid in full.
type Arrears struct {
	Unpaid []Unpaid `json:"unpaid"`
}

// Unpaid is what is left to pay of a document.
type Unpaid struct {
	Number  string    `json:"number"`
	DueDate civil.Day `json:"due_date"`
	Amount  Money     `json:"amount"`
}

// PastMonth is one bar of the bill's charts. The instalment and its cost are those
// of the invoice that ended with the month; the month being billed has them in Document.Instalment.
type PastMonth struct {
	Month      civil.Month     `json:"month"`
	Quantity   decimal.Decimal `json:"quantity"`
	Estimated  bool            `json:"estimated,omitempty"`
	Instalment *Money          `json:"instalment,omitempty"`
	Owed       *Money          `json:"owed,omitempty"`

	Bands  *[3]decimal.Decimal `json:"bands,omitempty"`
	PeakKW *decimal.Decimal    `json:"peak_kw,omitempty"`
}

// Reissue holds the stored figures of a document that is cancelled or issued again.
// The other inputs are the original's, with today's parties on the new document.
type Reissue struct {
	Cancel       bool            `json:"cancel,omitempty"`
	Void         bool            `json:"void,omitempty"` // nothing replaces what is cancelled
	Original     Link            `json:"original"`
	Period       civil.Month     `json:"period"`
	From         civil.Day       `json:"from"`
	To           civil.Day       `json:"to"`
	Corrects     []Link          `json:"corrects,omitempty"`
	Consumption  []Consumption   `json:"consumption"`
	Recalculated []Recalculation `json:"recalculated,omitempty"`
	Lines        []Line          `json:"lines"`
	VAT          []VATEntry      `json:"vat"`
	TVLicence    Money           `json:"tv_licence"`
	Instalment   *Instalment     `json:"instalment,omitempty"`
	// Terms is the contract row that heads the new document.
	Terms *Terms `json:"terms,omitempty"`
}
