package account

import (
	"errors"
	"strconv"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// ErrNeedsHistory means that a posting reaches back past the checkpoint, so Reckon must be given them all.
var ErrNeedsHistory = errors.New("the account must be reckoned from its first posting")

// Reckon returns the account as it was on the date. Later postings are not seen.
func Reckon(h History, policy *Policy, date civil.Day) (*Book, error) {
	return reckon(h, policy, date, date)
}

// reckon makes the postings up to one day, with what is known of them on a later one.
func reckon(h History, policy *Policy, through, known civil.Day) (*Book, error) {
	b, since := &Book{}, civil.Day(0)
	if c := h.Checkpoint; c != nil {
		if !c.serves(h, policy, through) {
			return nil, ErrNeedsHistory
		}
		b, since = c.Book.clone(), c.Through
	}
	for _, e := range newTimeline(h, policy, known).events() {
		switch {
		case e.date <= since || e.date > through:
		case e.issue != nil:
			b.post(e.issue)
		case e.payment != nil:
			b.pay(e.payment, policy)
		default:
			b.decide(e.decision)
		}
	}
	return b, nil
}

func (b *Book) pay(p *payment, policy *Policy) {
	ref, amount := Ref{ByPayment, p.ID}, p.amount
	if b.Paid.add(amount); amount.Sign() < 0 {
		b.owe(ref, amount.Neg(), forRefunds...)
		return
	}
	if p.Invoice == "" && p.Date < policy.From {
		amount = amount.Minus(b.Assumed.take(amount)) // it is one of the payments that were assumed
	}
	b.receive(Credit{ref, Overpaid, p.Date, amount}, b.Named(p.Invoice))
}

func (b *Book) decide(d *Decision) {
	ref, named := Ref{ByAdjustment, strconv.Itoa(d.Ordinal)}, b.Named(d.Invoice)
	switch {
	case d.Kind == Plan:
		for _, it := range named {
			it.plan(d.Amount, d.Due)
		}
	case d.Kind == Adjustment && d.Amount.Sign() > 0:
		b.Adjusted.add(d.Amount)
		left := d.Amount
		for _, it := range named {
			left = left.Minus(it.undoWriteOff(left)) // or a credit note would undo it a second time
		}
		b.owe(ref, d.Amount, forRefunds...)
	case d.Kind == Adjustment:
		b.Adjusted.add(d.Amount)
		c := Credit{ref, Carried, d.Date, d.Amount.Neg()}
		for _, it := range named {
			b.settle(it, &c, asWriteOff)
		}
		b.settleOpen(&c, asWriteOff)
		b.stand(c)
	}
}
