// Package account works out what a contract owes. Documents, payments and adjustments are its
// postings; Reckon sets them against each other in the order of their dates, and what is open,
// what stands as credit, late interest and the next bill's amount to pay are all read from the result.
//
// The package is pure, and knows no kWh and no price.
package account

import (
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// Document is what an invoice or a credit note posts. Negative amounts are in the customer's favour.
type Document struct {
	Number  string    `json:"number"`
	Date    civil.Day `json:"date"`
	DueDate civil.Day `json:"due_date"`
	// Asks is what it adds to the account, and ToPay what it told the customer to pay, given the account as it then seemed.
	Asks       Money           `json:"asks"`
	ToPay      Money           `json:"to_pay"`
	Licence    Money           `json:"licence,omitzero"`    // the TV licence in Asks
	GivesBack  Money           `json:"gives_back,omitzero"` // of a credit, what earlier documents asked for that it does not name
	LatePoints decimal.Decimal `json:"late_points"`

	Corrects []string `json:"corrects,omitempty"` // those that its credit goes to first
	Cancels  string   `json:"cancels,omitempty"`
	Replaces string   `json:"replaces,omitempty"`
	Voids    bool     `json:"voids,omitempty"`    // it is one of the notes that cancel the whole contract
	SetsOff  bool     `json:"sets_off,omitempty"` // it told the customer to pay less on other documents

	Earlier Money `json:"earlier,omitzero"` // kept for billing.Receivable; the account does not need it
}

// Payment is money received, or paid back or returned by the bank if negative. Its key is ID.
// It is for its Invoice if it names one, else for its Contract, else for all its Customer's contracts.
type Payment struct {
	ID        string          `json:"payment"`
	Invoice   string          `json:"invoice"`
	Contract  string          `json:"contract,omitempty"`
	Customer  string          `json:"customer,omitempty"`
	Date      civil.Day       `json:"date"`
	Amount    decimal.Decimal `json:"amount"`
	Cancelled bool            `json:"cancelled,omitempty"`
}

// DecisionKind is what an operator decided.
type DecisionKind string

// The kinds.
const (
	Adjustment DecisionKind = "adjustment" // of what is owed; a write-off if negative
	Cuscinetto DecisionKind = "cuscinetto" // an adjustment of that balance, which is no posting here
	Plan       DecisionKind = "plan"       // to pay a document in parts
	Void       DecisionKind = "void"       // its credit notes are the postings
)

// Decision is what an operator did to an account.
type Decision struct {
	Ordinal int          `json:"ordinal"` // counts the contract's decisions from 1
	Kind    DecisionKind `json:"kind"`
	Date    civil.Day    `json:"date"`
	After   string       `json:"after,omitempty"` // the contract's last document at the time
	Invoice string       `json:"invoice,omitempty"`
	Amount  Money        `json:"amount"`
	Due     []civil.Day  `json:"due,omitempty"` // of a plan's parts
	Reason  string       `json:"reason"`
}

// History is a contract's postings. With a checkpoint, it may leave out those dated up to that.
type History struct {
	Checkpoint *Checkpoint
	Documents  []Document // in the order issued
	Payments   []Payment
	Decisions  []Decision // in order
}

// Policy is how the supplier keeps its accounts.
type Policy struct {
	// Documents dated before From count as paid. Without it, all do unless Tracked.
	From     civil.Day
	Tracked  bool
	Interest bool
	ECB      []tariffs.ECBRate // oldest first
}

// KnowsPayments reports whether any document can be unpaid for want of a payment.
func (p *Policy) KnowsPayments() bool { return p.Tracked || p.From != 0 }

// CountsAsPaid reports whether a document of that date counts as paid until a payment names it.
func (p *Policy) CountsAsPaid(date civil.Day) bool { return date < p.From || !p.KnowsPayments() }
