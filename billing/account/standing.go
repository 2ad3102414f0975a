package account

import (
	"slices"
)

// Standing is the account as a document finds it. The document freezes it, and Apply gives what is to pay from it alone.
type Standing struct {
	Credit     Money       `json:"credit,omitzero"`     // that lowers the bill
	Refundable Money       `json:"refundable,omitzero"` // promised as a refund and not paid out: it lowers a debt, and is not promised again
	Shortfall  Money       `json:"shortfall,omitzero"`
	Unasked    []Shortfall `json:"unasked,omitempty"` // what makes up Shortfall
	Debts      []Debt      `json:"debts,omitempty"`   // oldest first
	// Carries says that the document neither asks nor refunds, and passes everything on as credit, even if that is negative.
	// So do the credit notes of a reissue or a void for the document that follows them, and a replacement that asks the same.
	Carries bool `json:"carries,omitempty"`

	givesBack Money
}

// GivingBack returns the standing for a document with that Document.GivesBack, which undoes a write-off on any other.
func (s Standing) GivingBack(amount Money) *Standing {
	s.givesBack = amount
	return &s
}

// Debt is an earlier document that a credit may go to.
type Debt struct {
	Number     string   `json:"number"`
	Also       []string `json:"also,omitempty"`
	Open       Money    `json:"open"`
	WrittenOff Money    `json:"written_off,omitzero"`
	Plan       []Part   `json:"plan,omitempty"` // what is left of its payment plan
}

// Is reports whether the document goes by that number.
func (d Debt) Is(number string) bool { return d.Number == number || slices.Contains(d.Also, number) }

// Standing returns the account for its next document.
func (b *Book) Standing(policy *Policy) Standing {
	s := Standing{Credit: b.Credit(Carried), Shortfall: b.Shortfall(), Unasked: b.Unasked, Debts: b.debts()}
	if policy.KnowsPayments() {
		s.Refundable = b.Credit(Refundable)
	}
	return s
}

func (b *Book) debts() (debts []Debt) {
	for _, it := range b.Items {
		debt := Debt{Number: it.Number, Also: it.Also, Open: it.Open(), WrittenOff: it.writtenOff()}
		if slices.ContainsFunc(it.Parts, func(p Part) bool { return p.Of > 0 }) {
			debt.Plan = it.Parts
		}
		if !debt.Open.IsZero() || !debt.WrittenOff.IsZero() {
			debts = append(debts, debt)
		}
	}
	return debts
}

// SetOff is the part of a document's credit that went to an unpaid one.
type SetOff struct {
	Number string `json:"number"`
	Amount Money  `json:"amount"`
	Left   Money  `json:"left"` // still to pay on it
}

// Outcome leads from what a document asks to what is to pay: ToPay is that amount, plus
// WriteOffUndone, each SetOff and Shortfall, less CreditUsed, plus CreditLeft.
type Outcome struct {
	WriteOffUndone Money
	SetOff         []SetOff
	Shortfall      Money
	CreditUsed     Money
	CreditLeft     Money
	ToPay          Money
}

// Apply sets a document against the account. Corrects are the documents that its credit goes to first.
// What is left is carried to the next bill, or refunded if the supply is closed.
func (s *Standing) Apply(asks Money, corrects []string, closed bool) Outcome {
	o := Outcome{Shortfall: s.Shortfall, CreditUsed: s.Credit}
	named := func(d Debt) bool { return slices.ContainsFunc(corrects, d.Is) }
	credit := s.Credit.Minus(asks)
	var onNamed, onOthers Money
	for _, debt := range s.Debts {
		if named(debt) {
			onNamed.add(debt.WrittenOff)
		} else {
			onOthers.add(debt.WrittenOff)
		}
	}
	o.WriteOffUndone = credit.take(least(asks.Neg(), onNamed.Plus(least(onOthers, s.givesBack))))
	for _, first := range []bool{true, false} {
		for _, debt := range s.Debts {
			if named(debt) != first {
				continue
			}
			if part := credit.take(debt.Open); part.Sign() > 0 {
				o.SetOff = append(o.SetOff, SetOff{debt.Number, part, debt.Open.Minus(part)})
			}
		}
	}
	switch owed := s.Shortfall.Minus(credit); {
	case s.Carries || (owed.Sign() < 0 && !closed):
		o.CreditLeft = owed.Neg()
	default:
		o.CreditUsed.add(owed.take(s.Refundable))
		o.ToPay = owed
	}
	return o
}
