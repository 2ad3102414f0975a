package account

import (
	"slices"
)

// manner is how a credit settles an item, which decides whether that can bear interest.
type manner int

const (
	asPayment manner = iota
	asWriteOff
	asCorrection // by the item's own credit note
)

func documentRef(number string) Ref { return Ref{ByDocument, number} }

// settle sets as much of the credit as it can against an item.
func (b *Book) settle(it *Item, c *Credit, how manner) (used Money) {
	for _, part := range it.reduce(c.Amount) {
		if used.add(part.Open); how != asCorrection {
			it.Settled = append(it.Settled, Settlement{part.Open, c.Date, part.Due, how == asWriteOff})
		}
	}
	b.move(c, documentRef(it.Number), used)
	return used
}

func (b *Book) move(c *Credit, debit Ref, amount Money) {
	if c.Amount = c.Amount.Minus(amount); amount.Sign() > 0 {
		b.Moves = append(b.Moves, Move{c.From, debit, c.Date, amount})
	}
}

// settleOpen sets the credit against what is open, the oldest first, and returns how much of that had been asked for.
func (b *Book) settleOpen(c *Credit, how manner) (asked Money) {
	for i := 0; i < len(b.Items) && c.Amount.Sign() > 0; i++ {
		asked.add(b.settle(b.Items[i], c, how))
	}
	b.settleUnasked(c)
	return asked
}

func (b *Book) settleUnasked(c *Credit) {
	for i := range b.Unasked {
		s := &b.Unasked[i]
		b.move(c, s.On, s.Amount.take(c.Amount))
		s.Licence = least(s.Licence, s.Amount)
	}
	b.Unasked = slices.DeleteFunc(b.Unasked, func(s Shortfall) bool { return s.Amount.IsZero() })
}

// stand lets what is left of a credit stand.
func (b *Book) stand(c Credit) {
	if c.Amount.Sign() > 0 {
		b.Credits = append(b.Credits, c)
	}
}

// owe adds a debt that no bill has asked for, less the credit of those kinds that stands.
func (b *Book) owe(on Ref, amount Money, creditInTurn ...CreditKind) {
	if amount.Sign() > 0 {
		b.Unasked = append(b.Unasked, Shortfall{On: on, Amount: amount})
	}
	b.useCredit(creditInTurn, b.settleUnasked)
}

// useCredit offers each standing credit of those kinds, in their order, to use.
func (b *Book) useCredit(kinds []CreditKind, use func(*Credit)) {
	for _, kind := range kinds {
		for i := range b.Credits {
			if b.Credits[i].Kind == kind {
				use(&b.Credits[i])
			}
		}
	}
	b.Credits = slices.DeleteFunc(b.Credits, func(c Credit) bool { return c.Amount.IsZero() })
}

// A bill takes first the credit that is meant for bills, and a refund the credit that is meant for paying out.
var (
	forBills   = []CreditKind{Carried, Refundable, Overpaid}
	forRefunds = []CreditKind{Refundable, Overpaid, Carried}
)

// receive posts money that came in. It goes to the items that it names, then to the oldest that is open.
func (b *Book) receive(c Credit, named []*Item) {
	for _, it := range named {
		b.settle(it, &c, asPayment)
	}
	for it := b.nextToPay(); it != nil && c.Amount.Sign() > 0; it = b.nextToPay() {
		part := c
		part.Amount = c.Amount.take(it.Parts[0].Open)
		b.settle(it, &part, asPayment)
	}
	b.settleUnasked(&c)
	promised := c
	promised.Kind, promised.Amount = Carried, b.Promised.take(c.Amount)
	c.Amount = c.Amount.Minus(promised.Amount)
	b.stand(promised)
	b.stand(c)
}

// nextToPay returns the oldest open item. A plan's part waits behind the bills that fall due before it, or a punctual customer would be late on those.
func (b *Book) nextToPay() (next *Item) {
	for _, it := range b.Items {
		if len(it.Parts) > 0 && (next == nil || (next.Parts[0].Of > 0 && it.Parts[0].Due < next.Parts[0].Due)) {
			next = it
		}
	}
	return next
}

// undoWriteOffs uses a credit note to take back what was written off on its items, so that nothing is refunded that was never paid.
func (b *Book) undoWriteOffs(note *Document, upTo Money, named []*Item) (undone Money) {
	c := &Credit{documentRef(note.Number), Carried, note.Date, upTo}
	for _, it := range named {
		part := it.undoWriteOff(c.Amount)
		b.move(c, Ref{ByAdjustment, "write-off on " + it.Number}, part)
		undone.add(part)
	}
	b.Adjusted.add(undone)
	return undone
}
