package account

import (
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing/internal/digest"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// checkpointLag is how many days behind a checkpoint stays, so that payments which are imported late seldom fall before it.
const checkpointLag = 62

// Checkpoint is what was open on an account after a day. It spares a run the postings up to then, and can
// be made again from them. Whoever stores it must drop it when one of those is added, changed or withdrawn.
type Checkpoint struct {
	Through civil.Day `json:"through"`
	// Policy says which documents counted as paid, and Rates is a digest of those by which interest was found settled.
	Policy string `json:"policy"`
	Rates  string `json:"rates,omitempty"`
	Book   Book   `json:"book"` // without the items that are done with
}

// Keep returns a later checkpoint than the history has, or nil if there is no need of one yet.
// Charged is the interest that stands billed, by document.
func Keep(h History, policy *Policy, date civil.Day, charged map[string]Money) (*Checkpoint, error) {
	through := date - checkpointLag
	if len(h.Documents) == 0 || h.Documents[0].Date > through {
		return nil, nil
	}
	b, err := Reckon(h, policy, through)
	if err != nil {
		return nil, err
	}
	b.Items = slices.DeleteFunc(b.Items, func(it *Item) bool {
		charge, err := it.interest(policy, charged)
		return len(it.Parts) == 0 && it.writtenOff().IsZero() && err == nil && charge == nil
	})
	b.Moves = nil
	return &Checkpoint{through, policy.assumes(), policy.rates(through), *b}, nil
}

func (p *Policy) assumes() string { return fmt.Sprint(p.From, p.KnowsPayments()) }

func (p *Policy) rates(through civil.Day) string {
	if !p.Interest {
		return ""
	}
	d := digest.Empty
	for i := 0; i < len(p.ECB) && p.ECB[i].From <= through; i++ {
		d = d.Word(uint64(p.ECB[i].From)).Number(&p.ECB[i].Percent)
	}
	return d.String()
}

// serves reports whether the postings after the checkpoint can be made without knowing those before it.
func (c *Checkpoint) serves(h History, policy *Policy, through civil.Day) bool {
	lost := func(number string) bool {
		return number != "" && !slices.ContainsFunc(c.Book.Items, func(it *Item) bool { return it.Number == number && it.Also == nil }) &&
			!slices.ContainsFunc(h.Documents, func(d Document) bool { return d.Number == number })
	}
	return through >= c.Through && c.Policy == policy.assumes() && (!policy.Interest || c.Rates == policy.rates(c.Through)) &&
		!slices.ContainsFunc(h.Documents, func(d Document) bool { return d.Cancels != "" || slices.ContainsFunc(d.Corrects, lost) }) &&
		!slices.ContainsFunc(h.Payments, func(p Payment) bool {
			return p.Amount.IsNegative() || lost(p.Invoice) || c.mayHaveAssumed(p.Invoice, policy)
		}) &&
		!slices.ContainsFunc(h.Decisions, func(d Decision) bool { return d.Date > c.Through && lost(d.Invoice) })
}

// mayHaveAssumed reports whether the document may count as paid in the checkpoint, which a payment that names it would undo.
func (c *Checkpoint) mayHaveAssumed(number string, policy *Policy) bool {
	return slices.ContainsFunc(c.Book.Named(number), func(it *Item) bool { return policy.CountsAsPaid(it.Date) })
}

func (b *Book) clone() *Book {
	c := *b
	c.Items, c.Unasked, c.Credits = make([]*Item, len(b.Items)), slices.Clone(b.Unasked), slices.Clone(b.Credits)
	for i, it := range b.Items {
		own := *it
		own.Parts, own.Settled = slices.Clone(it.Parts), slices.Clone(it.Settled)
		c.Items[i] = &own
	}
	return &c
}
