package account

import (
	"slices"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Book is an account once its postings are set against each other. It is never both open and in credit, and
// Open less Credit is Asked, less Paid and Assumed, plus Adjusted.
type Book struct {
	Items []*Item `json:"items,omitempty"` // oldest first
	// Unasked is owed, but no bill has asked for it, so it is not late: the next one will.
	Unasked []Shortfall `json:"unasked,omitempty"`
	Credits []Credit    `json:"credits,omitempty"`

	Asked    Money `json:"asked"`
	Paid     Money `json:"paid"`
	Assumed  Money `json:"assumed"`  // paid on documents that only count as paid
	Adjusted Money `json:"adjusted"` // less the write-offs that credit notes have undone

	// Promised is credit that went to an open document without the customer being told to pay less.
	// If he pays in full, what is over is that credit again, and no overpayment.
	Promised Money `json:"promised,omitzero"`

	// Moves say how it came to this, from the checkpoint on.
	Moves []Move `json:"-"`
}

// PostingKind tells apart the three kinds of posting.
type PostingKind string

// The kinds.
const (
	ByDocument   PostingKind = "document"
	ByPayment    PostingKind = "payment"
	ByAdjustment PostingKind = "adjustment"
	ByAssumption PostingKind = "assumed" // the payment that a document counts as having had
)

// Ref names a posting: a document's number, a payment's id or a decision's ordinal.
type Ref struct {
	Kind PostingKind `json:"kind"`
	ID   string      `json:"id"`
}

// Move is an amount of one posting that was set against another.
type Move struct {
	Credit, Debit Ref
	Date          civil.Day
	Amount        Money
}

// Shortfall is what is owed on a posting and was not asked for.
type Shortfall struct {
	On      Ref   `json:"on"`
	Amount  Money `json:"amount"`
	Licence Money `json:"licence,omitzero"` // the TV licence in it, which is paid last
}

// CreditKind says what becomes of a credit that stands.
type CreditKind string

// The kinds.
const (
	Carried    CreditKind = "carried"    // it lowers the next bill
	Overpaid   CreditKind = "overpaid"   // it only spares interest; where Policy.From is set, an overpayment is Carried
	Refundable CreditKind = "refundable" // a bill has said that it will be paid out
)

// Credit is what is left of a posting in the customer's favour.
type Credit struct {
	From   Ref        `json:"from"`
	Kind   CreditKind `json:"kind"`
	Date   civil.Day  `json:"date"`
	Amount Money      `json:"amount"`
}

// Open returns all that is owed, whether or not it has been asked for.
func (b *Book) Open() Money {
	open := b.Shortfall()
	for _, it := range b.Items {
		open.add(it.Open())
	}
	return open
}

// Shortfall returns what the next bill must ask for, besides its own amount.
func (b *Book) Shortfall() (sum Money) {
	for _, s := range b.Unasked {
		sum.add(s.Amount)
	}
	return sum
}

// Credit returns what stands as credit: of those kinds, or of all if none is given.
func (b *Book) Credit(kinds ...CreditKind) (sum Money) {
	for _, c := range b.Credits {
		if len(kinds) == 0 || slices.Contains(kinds, c.Kind) {
			sum.add(c.Amount)
		}
	}
	return sum
}

// ToRefund returns the credit that no bill will give back, so that it must be paid out.
func (b *Book) ToRefund(closed bool) Money {
	if closed {
		return b.Credit()
	}
	return b.Credit(Overpaid, Refundable)
}

// Named returns the items that go by any of the numbers, oldest first.
func (b *Book) Named(numbers ...string) (items []*Item) {
	for _, it := range b.Items {
		if slices.ContainsFunc(numbers, it.Is) {
			items = append(items, it)
		}
	}
	return items
}
