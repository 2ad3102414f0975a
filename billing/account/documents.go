package account

import (
	"slices"
)

// issue is documents that post as one: a single one, the pair of a reissue, or all the notes of a void.
type issue struct {
	docs     []Document
	original *Document // that a reissue cancels
	assumed  Money     // what it counts as having been paid; negative for a refund
	returned Money     // of that, by the bank
	paidOut  Money     // of its refund, by payments
}

func (i *issue) last() *Document { return &i.docs[len(i.docs)-1] }

func (i *issue) sums() (asks, toPay Money) {
	for _, d := range i.docs {
		asks, toPay = asks.Plus(d.Asks), toPay.Plus(d.ToPay)
	}
	return asks, toPay
}

func (b *Book) post(i *issue) {
	d := i.last()
	asks, toPay := i.sums()
	b.Asked.add(asks)
	b.Assumed.add(i.assumed)
	b.Paid = b.Paid.Minus(i.paidOut).Minus(i.returned)
	paidOut := i.paidOut.Plus(i.assumed.Neg().positive())
	for n := range i.docs {
		b.Items = append(b.Items, &Item{Number: i.docs[n].Number, Date: d.Date, DueDate: d.DueDate, ToPay: i.docs[n].ToPay, LatePoints: d.LatePoints})
	}
	own, assumed := b.Items[len(b.Items)-1], i.assumed.Minus(i.returned)
	switch {
	case d.Voids:
		b.void(d)
		return
	case i.original != nil && asks.IsZero():
		b.rename(i)
		b.Promised.add(toPay.positive()) // the first release could ask for money on such a pair
		b.owe(documentRef(d.Number), paidOut, forRefunds...)
	case i.original != nil:
		b.rename(i)
		b.replace(i, own, asks, toPay, paidOut)
		// It may ask again for an original that now counts as paid, and nobody is assumed to have paid twice.
		b.Assumed = b.Assumed.Minus(assumed.take(assumed.Minus(own.Open())))
	default:
		corrected := b.correct(d)
		undone := b.undoWriteOffs(d, d.Asks.Neg(), corrected)
		undone.add(b.undoWriteOffs(d, least(d.GivesBack, d.Asks.Neg().Minus(undone)), b.Items))
		b.charge(d, d.Asks.Plus(undone).Plus(paidOut), corrected)
		b.ask(own, d.ToPay)
	}
	if assumed.Sign() > 0 {
		b.receive(Credit{Ref{ByAssumption, d.Number}, Carried, d.Date, assumed}, []*Item{own})
	}
	b.useCredit(forBills, func(c *Credit) {
		if used := b.settleOpen(c, asPayment); c.Kind == Carried {
			b.Promised.add(used)
		}
	})
	b.declareRefund(toPay.Neg().Minus(paidOut))
}

// correct returns the items that a credit note corrects, and spares them interest on what it removes, paid or not.
func (b *Book) correct(d *Document) []*Item {
	named := b.Named(d.Corrects...)
	removed := d.Licence.Minus(d.Asks)
	// What is still open goes first, as the credit itself does.
	for _, it := range named {
		removed = removed.Minus(it.Bearing.take(least(removed, it.Open().Plus(it.writtenOff()))))
	}
	for _, it := range named {
		removed = removed.Minus(it.Bearing.take(removed))
	}
	return named
}

// charge posts a document's amount. A debt is not late until ask follows; a credit goes first to the items that it corrects.
func (b *Book) charge(d *Document, amount Money, corrected []*Item) {
	if amount.Sign() >= 0 {
		b.Unasked = append(b.Unasked, Shortfall{documentRef(d.Number), amount, least(amount, d.Licence.positive())})
		return
	}
	c := Credit{documentRef(d.Number), Carried, d.Date, amount.Neg()}
	var used Money
	for _, it := range corrected {
		used.add(b.settle(it, &c, asCorrection))
	}
	if used.add(b.settleOpen(&c, asPayment)); !d.SetsOff {
		b.Promised.add(used)
	}
	b.stand(c)
}

// ask makes due what a document told the customer to pay: its own amount first, then what earlier ones left unasked.
// The rest was met by credit, if that is still there. If less is owed than it asked for, only that falls due.
func (b *Book) ask(it *Item, toPay Money) {
	var due, licence Money
	for i := len(b.Unasked) - 1; i >= 0; i-- {
		part := b.Unasked[i].Amount.take(toPay.Minus(due))
		due.add(part)
		licence.add(b.Unasked[i].Licence.take(part))
	}
	if due.Sign() > 0 {
		it.Parts, it.Bearing = []Part{{Due: it.DueDate, Open: due}}, due.Minus(licence)
	}
	b.Promised.add(toPay.Minus(due).positive())
	b.Unasked = slices.DeleteFunc(b.Unasked, func(s Shortfall) bool { return s.Amount.IsZero() })
	b.useCredit(forBills, b.settleUnasked)
	if n := len(b.Unasked) - 1; n >= 0 && b.Unasked[n].On == documentRef(it.Number) {
		b.Promised.take(b.Unasked[n].Amount) // this bill has given that credit already
	}
}

// declareRefund marks the credit that a bill has promised to pay out.
func (b *Book) declareRefund(amount Money) {
	if amount.Sign() <= 0 {
		return
	}
	var declared []Credit
	b.useCredit([]CreditKind{Carried, Overpaid}, func(c *Credit) {
		part := c.Amount.take(amount)
		amount, declared = amount.Minus(part), append(declared, Credit{c.From, Refundable, c.Date, part})
	})
	for _, c := range declared {
		b.stand(c)
	}
}

// rename has a reissue's documents and the original go by each other's numbers, so that a payment may name any.
func (b *Book) rename(i *issue) {
	numbers := []string{i.original.Number, i.docs[0].Number, i.last().Number}
	items := b.Named(numbers...)
	for _, it := range items {
		numbers = append(numbers, it.Number)
	}
	slices.Sort(numbers)
	for _, it := range items {
		it.Also = slices.DeleteFunc(slices.Compact(slices.Clone(numbers)), func(n string) bool { return n == it.Number })
	}
}

// replace has a reissue that asks another sum take the original's place: what is open on that moves to the new document.
func (b *Book) replace(i *issue, own *Item, difference, toPay, paidOut Money) {
	d, earlier := i.last(), b.Named(i.original.Number)
	note := Credit{documentRef(i.docs[0].Number), Carried, d.Date, i.original.Asks.positive()}
	difference.add(note.Amount.take(b.undoWriteOffs(&i.docs[0], least(difference.Neg(), note.Amount), earlier)))
	var moved Money
	for _, it := range earlier {
		moved.add(b.settle(it, &note, asCorrection))
	}
	rest := moved.Plus(difference)
	for _, it := range earlier {
		it.Bearing.take(moved.Minus(least(rest, Money{})))
	}
	b.charge(d, rest.Plus(paidOut), nil)
	// Unless the note says otherwise, the customer is still to pay what the original asked.
	if !i.docs[0].SetsOff {
		toPay = toPay.positive().Plus(moved)
	}
	b.ask(own, toPay)
}

// void leaves of an account only what was paid, as a refund. Its interest and its adjustments go with its documents.
func (b *Book) void(d *Document) {
	all := Credit{documentRef(d.Number), Refundable, d.Date, b.Open()}
	for _, it := range b.Items {
		b.settle(it, &all, asCorrection)
		it.Bearing, it.Settled = Money{}, nil
	}
	b.Unasked, b.Credits, b.Adjusted, b.Promised = nil, nil, Money{}, Money{}
	all.Amount = b.Paid.Plus(b.Assumed).Minus(b.Asked)
	b.stand(all)
	b.owe(all.From, all.Amount.Neg())
}
