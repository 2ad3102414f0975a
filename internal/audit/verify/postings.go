package verify

import (
	"encoding/json"
	"errors"
	"slices"
	"strconv"

	"github.com/bolletta/bolletta/billing"
	owed "github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/audit"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/store"
)

// checkOwed checks what is kept of the account against the documents, and that a run would find in it what the whole history gives.
func (a *account) checkOwed(stored *store.RawAccount, policy *owed.Policy) {
	a.checkPostings(stored.Postings)
	whole := owed.History{Documents: a.postings, Payments: paymentsAfter(stored.Payments, 0), Decisions: a.checkDecisions(stored)}
	book, err := owed.Reckon(whole, policy, civil.Never)
	if err != nil {
		a.add(a.at, CheckBalance, "the account cannot be reckoned: %v", err)
		return
	}
	a.checkLaws("by its postings", book, &whole)
	if stored.Checkpoint == nil {
		return
	}
	latest := owed.History{Decisions: whole.Decisions}
	if err := json.Unmarshal([]byte(stored.Checkpoint.Body), &latest.Checkpoint); err != nil || latest.Checkpoint == nil ||
		slices.Contains(latest.Checkpoint.Book.Items, nil) || latest.Checkpoint.Through.String() != stored.Checkpoint.Through {
		a.add(a.at, CheckBalance, "the checkpoint of %s is damaged", stored.Checkpoint.Through)
		return
	}
	through := latest.Checkpoint.Through
	latest.Documents = slices.DeleteFunc(slices.Clone(a.postings), func(d owed.Document) bool { return d.Date <= through })
	latest.Payments = paymentsAfter(stored.Payments, through)
	short, err := owed.Reckon(latest, policy, civil.Never)
	if errors.Is(err, owed.ErrNeedsHistory) {
		return // so would a run
	} else if err != nil {
		a.add(a.at, CheckBalance, "the account cannot be reckoned from its checkpoint: %v", err)
		return
	}
	a.checkLaws("by its checkpoint", short, &whole)
	if changes := audit.ChangedValues(a.outcomeOf(short, policy), a.outcomeOf(book, policy)); len(changes) > 0 {
		a.add(a.at, CheckBalance, "the checkpoint of %s does not give what the whole history does: %s", through, audit.Mismatch(changes))
	}
}

func (a *account) checkPostings(stored []store.RawPosting) {
	for i := range a.postings {
		want, ordinal := &a.postings[i], strconv.Itoa(i+1)
		at := slices.IndexFunc(stored, func(p store.RawPosting) bool { return p.Ordinal == ordinal && p.Day == want.Date.String() })
		if at < 0 {
			a.add(a.places[i], CheckPostings, "its posting is missing from the account")
			continue
		}
		var got owed.Document
		if err := json.Unmarshal([]byte(stored[at].Body), &got); err != nil {
			a.add(a.places[i], CheckPostings, "its posting is damaged: %v", err)
		} else if changes := audit.ChangedValues(&got, want); len(changes) > 0 {
			a.add(a.places[i], CheckPostings, "its posting disagrees with it: %s", audit.Mismatch(changes))
		}
		stored = slices.Delete(stored, at, at+1)
	}
	for _, p := range stored {
		a.add(a.at, CheckPostings, "the account has a posting of %s, in place %s, that no document makes", p.Day, p.Ordinal)
	}
}

// paymentsAfter leaves out a damaged row, which the check of all payments names.
func paymentsAfter(stored []store.RawPayment, after civil.Day) (payments []owed.Payment) {
	for _, p := range stored {
		date, errDate := civil.ParseDay(p.PaidOn)
		cents, errCents := dec.Parse(p.Cents)
		if errDate == nil && errCents == nil && p.Day > after.String() {
			payments = append(payments, owed.Payment{ID: p.ID, Invoice: p.Invoice, Date: date, Amount: cents.Shift(-2)})
		}
	}
	return payments
}

func (a *account) checkLaws(how string, book *owed.Book, h *owed.History) {
	var asked, paid billing.Money
	for i := range h.Documents {
		asked = asked.Plus(h.Documents[i].Asks)
	}
	for i := range h.Payments {
		paid = paid.Plus(billing.Euro(h.Payments[i].Amount))
	}
	open, credit, paid := book.Open(), book.Credit(), paid.Plus(book.Assumed)
	if !open.Minus(credit).Equal(asked.Minus(paid).Plus(book.Adjusted)) {
		a.add(a.at, CheckBalance, "%s, %s is open and %s in credit, but %s was asked, %s paid and %s adjusted", how, open, credit, asked, paid, book.Adjusted)
	}
	if open.Sign() > 0 && credit.Sign() > 0 {
		a.add(a.at, CheckBalance, "%s, the contract has both %s open and %s in credit", how, open, credit)
	}
}

// outcome is all that bills and reports read from a book.
type outcome struct {
	Asked    billing.Money            `json:"asked"`
	Paid     billing.Money            `json:"paid"`
	Assumed  billing.Money            `json:"assumed"`
	Adjusted billing.Money            `json:"adjusted"`
	Promised billing.Money            `json:"promised"`
	Credits  []owed.Credit            `json:"credits,omitempty"`
	Open     []*owed.Item             `json:"open,omitempty"`
	Standing owed.Standing            `json:"standing"`
	Interest []billing.InterestCharge `json:"interest,omitempty"`
}

func (a *account) outcomeOf(b *owed.Book, policy *owed.Policy) outcome {
	interest, _ := b.Interest(policy, a.ledger.Interest) // a missing rate holds the contract, and is no damage
	open := slices.DeleteFunc(slices.Clone(b.Items), func(it *owed.Item) bool { return it.Open().IsZero() })
	return outcome{b.Asked, b.Paid, b.Assumed, b.Adjusted, b.Promised, b.Credits, open, b.Standing(policy), interest}
}
