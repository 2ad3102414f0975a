package billing

import (
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// CuscinettoMove is a change of the cuscinetto that no month's cost explains. Positive is the customer's credit.
type CuscinettoMove struct {
	Amount Money `json:"amount"`
	// It comes from an operator's adjustment, with that ordinal and reason, or from a corrected opening_balance, or else from a void.
	Decision int    `json:"decision,omitempty"`
	Reason   string `json:"reason,omitempty"`
	Opening  bool   `json:"opening,omitempty"`
}

// Counted is what a contract's cuscinetto has taken in so far, besides its documents.
type Counted struct {
	Opening  Money `json:"opening,omitzero"`
	Decision int   `json:"decision,omitempty"` // the ordinal of the last adjustment
}

// IsZero reports whether nothing was taken in.
func (c Counted) IsZero() bool { return c.Opening.IsZero() && c.Decision == 0 }

func (c Contract) openingBalance() Money { return Euro(dec.Or(c[0].OpeningBalance, decimal.Zero)) }

// addCuscinettoMoves adds the adjustments and the change of opening_balance that no document has taken in yet.
func (d *draft) addCuscinettoMoves() error {
	if !d.job.isRoutine() || d.ledger.Position.Plan == nil {
		return nil
	}
	counted := d.ledger.Cuscinetto
	if moved := d.contract.openingBalance().Minus(counted.Opening); !moved.IsZero() {
		d.in.Cuscinetto = append(d.in.Cuscinetto, CuscinettoMove{Amount: moved, Opening: true})
	}
	for _, decision := range d.known.decisions() {
		if decision.Kind != account.Cuscinetto || decision.Ordinal <= counted.Decision {
			continue
		}
		if decision.Date > d.in.Date {
			break // they are taken in order
		}
		// An adjustment is signed as a document is, and the balance the other way.
		d.in.Cuscinetto = append(d.in.Cuscinetto, CuscinettoMove{Amount: decision.Amount.Neg(), Decision: decision.Ordinal, Reason: decision.Reason})
	}
	return nil
}

func (i *Instalment) move(moves []CuscinettoMove) {
	for _, m := range moves {
		i.Moved, i.Plan.Balance = i.Moved.Plus(m.Amount), i.Plan.Balance.Plus(m.Amount)
	}
}

func (c Counted) after(doc *Document) Counted {
	if doc.Instalment != nil && doc.Inputs.Position.Plan == nil {
		c.Opening = doc.Inputs.Contract.openingBalance()
	}
	for _, m := range doc.Inputs.Cuscinetto {
		if c.Decision = max(c.Decision, m.Decision); m.Opening {
			c.Opening = c.Opening.Plus(m.Amount)
		}
	}
	return c
}
