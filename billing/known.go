package billing

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/billing/metering"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// Market is what is known that holds for every contract. It is only read, so goroutines may share it.
type Market struct {
	Supplier Supplier
	Rules    Rules
	Offers   map[string]*tariffs.Offer
	Rates    *tariffs.Rates
	Indices  *indices.Table
	PCS      map[string]map[civil.Month]decimal.Decimal // by plant
	Profiles []Profile
	ECB      []tariffs.ECBRate // oldest first
	// LegalInterest is the rate on deposits, oldest first.
	LegalInterest []tariffs.ECBRate
	// Payments says that the supplier imports payments. Until then an invoice without one is not unpaid.
	Payments bool
}

// Account is what is known of one contract, and what stands billed on it.
type Account struct {
	Contract Contract
	Readings []Reading  // of the point, the newest of each key
	Curves   []CurveDay // likewise
	// NextStart is the first day billed of the next contract on the point, if there is one.
	NextStart civil.Day
	Previous  metering.Days // the contract before on the point
	Extras    []Extra
	Releases  []Release
	Manual    *ManualInstalment // the latest
	Deferred  []DeferredRebill  // all, in order
	// Suspended are the mandates that the bank has found to be no good.
	Suspended []Mandate

	Ledger Ledger
	// Settled, if set, is the one of the last Result. The readings, curves and months that it stands for are then left out.
	Settled *Settled
	// Postings are the latest of what is owed and paid, with every decision. AllPostings fetches the whole history if they will not do.
	Postings    *account.History
	AllPostings func() (*account.History, error)
	// Without those two, the postings are read from Receivables, in the order issued, and Payments.
	Receivables []Receivable
	Payments    []Payment
	// Issued fetches one of the contract's documents.
	Issued func(number string) (*Document, error)
}

func (a *Account) decisions() []account.Decision {
	if a.Postings == nil {
		return nil
	}
	return a.Postings.Decisions
}

// IsVoid reports whether an operator has said that the contract was never supplied.
func (a *Account) IsVoid() bool {
	return a.Ledger.Void || slices.ContainsFunc(a.decisions(), func(d account.Decision) bool { return d.Kind == account.Void })
}

// Request says what to bill.
type Request struct {
	Date    civil.Day   // the documents' date; later readings and payments are not seen
	Through civil.Month // if set, no later month is billed
	Rebill  *Rebill
	// Number gives the number of the contract's nth document in this request, from 0.
	Number func(n int) string
}

// Rebill asks for billed months to be computed again at today's prices, in place of what is due.
type Rebill struct {
	Months  civil.Months `json:"months"`
	Offer   string       `json:"offer,omitempty"` // if set, only the months under this offer
	Reason  string       `json:"reason"`
	Collect bool         `json:"collect,omitempty"` // ask for the difference at once, rather than through the cuscinetto
	// NextInvoice leaves the differences to the next invoice of a contract that is not closed. The result then has a Deferral.
	NextInvoice bool `json:"next_invoice,omitempty"`
}

func (r *Rebill) chooses(c Contract, month civil.Month) bool {
	return r.Months.Contains(month) && (r.Offer == "" || r.Offer == c.In(month).Offer)
}

// Result is the outcome of a request for one contract.
type Result struct {
	Documents []*Document
	Deferral  *Deferral
	Hold      *Hold // what stopped the months after Documents
	// Warnings are about the contract's data, whether or not a document came of them.
	Warnings []string
	// Checkpoint, if set, is the one to give with Account.Postings once the documents are stored.
	Checkpoint *account.Checkpoint
	// Settled, if set, may be given as Account.Settled once the documents are stored.
	Settled *Settled
	// Wake is the first day on which something may be due, if nothing new is imported.
	Wake civil.Day
}

func (m *Market) offerFor(t *Terms) (*tariffs.Offer, error) {
	offer := m.Offers[t.Offer]
	if offer == nil {
		return nil, hold.For(MissingOffer, "offer %s is not known: import its file, or correct the contract's offer", t.Offer)
	}
	if offer.Commodity != t.Commodity() {
		return nil, hold.For(MissingOffer, "offer %s is for %s, and the point is for %s: correct the contract's offer", t.Offer, offer.Commodity, t.Commodity())
	}
	return offer, nil
}

// billEvery returns how many months go on one invoice under the row.
func (m *Market) billEvery(t *Terms) int {
	if offer := m.Offers[t.Offer]; t.BillEvery == 0 && offer != nil {
		return max(1, offer.BillEvery)
	}
	return max(1, t.BillEvery)
}

func (m *Market) pcsFor(t *Terms, month civil.Month) (*decimal.Decimal, error) {
	if pcs, ok := m.PCS[t.Plant][month]; ok {
		return &pcs, nil
	}
	switch {
	case t.PCS != nil:
		return t.PCS, nil
	case t.Plant != "":
		return nil, hold.For(MissingData, "plant %s has no PCS for %s: import it, or give the contract a pcs", t.Plant, month)
	}
	return nil, hold.For(MissingData, "the contract has no PCS: import its row again with a pcs or a plant")
}

// IndexUnits returns the units in which formulas see the value. Only one in
// EUR/MWh is converted: for the offers that name it, else as its name suggests.
func (m *Market) IndexUnits(v indices.Value) []indices.Unit {
	if v.Unit != indices.PerMWh {
		return []indices.Unit{v.Unit}
	}
	var units []indices.Unit
	for _, offer := range m.Offers {
		if slices.ContainsFunc(offer.Charges, func(c tariffs.Charge) bool { return slices.Contains(c.Indices(), v.Index) }) {
			units = append(units, offer.Commodity.IndexUnit())
		}
	}
	slices.Sort(units)
	switch name := strings.ToUpper(v.Index); {
	case len(units) > 0:
		return slices.Compact(units)
	case strings.Contains(name, "PSV") || strings.Contains(name, "TTF") || strings.Contains(name, "CMEM"):
		return []indices.Unit{indices.PerSmc}
	}
	return []indices.Unit{indices.PerKWh}
}
