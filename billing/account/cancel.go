package account

import "slices"

// Reissue returns the account as each of the two documents finds it that cancel one which asked a sum, and ask another or the same.
func (b *Book) Reissue(policy *Policy, number string, asked, asks Money) (note, replacement Standing) {
	replacement = b.Standing(policy)
	note = Standing{Credit: replacement.Credit, Carries: true}
	if asks.Equal(asked) {
		// The pair passes its amount from one to the other, and leaves the account alone.
		return note, Standing{Credit: note.Credit.Plus(asked), Carries: true}
	}
	// The note settles what is open on the original, and what was paid on that is paid on the replacement.
	less, debts := asked.Minus(asks), replacement.Debts
	for i, debt := range debts {
		if debt.Is(number) {
			debt.WrittenOff = less.take(debt.WrittenOff) // the rest stays written off
			note.Debts = append(note.Debts, debt)
		}
		debts[i].WrittenOff = Money{}
	}
	o := note.Apply(asked.Neg(), []string{number}, false)
	for _, s := range o.SetOff {
		debts[slices.IndexFunc(debts, func(d Debt) bool { return d.Number == s.Number })].Open = s.Left
	}
	replacement.Credit, replacement.Debts = o.CreditLeft, slices.DeleteFunc(debts, func(d Debt) bool { return d.Open.IsZero() })
	return note, replacement
}

// Void returns the account as the credit note of each document finds it, when all of a contract's are cancelled in turn.
// The last refunds what was paid.
func (b *Book) Void(originals []Document) []Standing {
	standings := make([]Standing, len(originals))
	carried, debts := b.Credit(), b.debts()
	for n, d := range originals {
		s := &standings[n]
		s.Credit, s.Carries = carried, true
		s.Debts = slices.DeleteFunc(slices.Clone(debts), func(debt Debt) bool { return !debt.Is(d.Number) })
		if carried = s.Apply(d.Asks.Neg(), []string{d.Number}, true).CreditLeft; n == len(originals)-1 {
			// What parts this from the money received is what no document charged, such as adjustments. It goes too.
			s.Carries, s.Shortfall = false, carried.Minus(b.Paid).Minus(b.Assumed)
		}
	}
	return standings
}
