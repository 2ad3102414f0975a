package billing

import (
	"cmp"
	"slices"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Scheme is the SEPA rulebook that a mandate was signed under.
type Scheme string

// The schemes.
const (
	Core Scheme = "CORE"
	B2B  Scheme = "B2B"
)

// Mandate is a customer's leave to debit one account. A change to any field makes it another.
type Mandate struct {
	ID     string    `json:"id"`
	Signed civil.Day `json:"signed"`
	Scheme Scheme    `json:"scheme"`
	IBAN   string    `json:"iban"`
}

// MandateOn returns the mandate of the row that holds on the day. Its ID is empty if there is none.
func (c Contract) MandateOn(day civil.Day) Mandate {
	t := c.In(day.Month())
	return Mandate{t.Mandate, t.MandateDate, cmp.Or(t.MandateScheme, Core), t.IBAN}
}

// DebitSuspended reports whether the bank has found the mandate of that day, or its account, to be no good.
func (a *Account) DebitSuspended(day civil.Day) bool {
	return len(a.Suspended) > 0 && a.Contract.In(day.Month()).DirectDebit && slices.Contains(a.Suspended, a.Contract.MandateOn(day))
}

// PaidByDebit reports whether the document tells the customer that it is collected from his account.
func (d *Document) PaidByDebit() bool { return d.Terms().DirectDebit && !d.Inputs.DebitSuspended }
