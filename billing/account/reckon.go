package account

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// ErrNeedsHistory means that a posting reaches back past the checkpoint, so Reckon must be given them all.
var ErrNeedsHistory = errors.New("the account must be reckoned from its first posting")

// Reckon returns the account as it was on the date. Later postings are not seen.
func Reckon(h History, policy *Policy, date civil.Day) (*Book, error) {
	start := cmp.Or(h.Checkpoint, &Checkpoint{})
	if h.Checkpoint != nil && !start.serves(h, policy, date) {
		return nil, ErrNeedsHistory
	}
	t := newTimeline(h, policy, date)
	events := slices.DeleteFunc(t.events(), func(e event) bool { return e.date <= start.Through })
	for {
		b := start.Book.clone()
		returned := b.play(events, policy)
		if returned == nil {
			return b, nil
		}
		t.undo(returned)
	}
}

// play makes the postings. Money that goes out is a refund if its day has the credit for it.
// If not, it is a payment that came back: that changes the past, so play stops there.
func (b *Book) play(events []event, policy *Policy) (returned *payment) {
	var out []*payment
	for n, e := range events {
		switch {
		case e.issue != nil:
			b.post(e.issue)
		case e.decision != nil:
			b.decide(e.decision)
		case e.payment.amount.Sign() < 0 && !e.payment.returned:
			out = append(out, e.payment)
		default:
			b.pay(e.payment, policy)
		}
		for len(out) > 0 && b.Credit().Plus(out[0].amount).Sign() >= 0 {
			b.pay(out[0], policy)
			out = out[1:]
		}
		if len(out) > 0 && (n+1 == len(events) || events[n+1].date > e.date) {
			return out[0]
		}
	}
	return nil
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
	over := Overpaid
	if policy.From != 0 {
		over = Carried
	}
	b.receive(Credit{ref, over, p.Date, amount}, b.Named(p.Invoice))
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
