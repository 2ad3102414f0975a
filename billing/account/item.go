package account

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// Item is what one document asked the customer to pay, and what has become of that.
type Item struct {
	Number     string          `json:"number"`
	Also       []string        `json:"also,omitempty"` // the numbers that a reissue gave it, or that it had before
	Date       civil.Day       `json:"date"`
	DueDate    civil.Day       `json:"due_date"`
	ToPay      Money           `json:"to_pay"` // as the document has it
	LatePoints decimal.Decimal `json:"late_points"`
	Parts      []Part          `json:"parts,omitempty"` // still to pay, in order: one, unless there is a plan
	// Bearing is how much of it can bear interest: not the TV licence, nor what its own corrections have removed.
	Bearing Money        `json:"bearing"`
	Settled []Settlement `json:"settled,omitempty"` // in order
}

// Part is an amount that is still to pay by one day.
type Part struct {
	Due  civil.Day `json:"due"`
	Open Money     `json:"open"`
	// Under a plan, it is the Nth part Of so many.
	N  int `json:"n,omitempty"`
	Of int `json:"of,omitempty"`
}

// Settlement is an amount of an item that was paid or written off.
type Settlement struct {
	Amount   Money     `json:"amount"`
	Date     civil.Day `json:"date"`
	Due      civil.Day `json:"due"`
	WriteOff bool      `json:"write_off,omitempty"`
}

// Is reports whether the item goes by that number.
func (it *Item) Is(number string) bool {
	return it.Number == number || slices.Contains(it.Also, number)
}

// Open returns what is left to pay.
func (it *Item) Open() (open Money) {
	for _, part := range it.Parts {
		open.add(part.Open)
	}
	return open
}

// Overdue returns what is left to pay and was due before the day, and since when.
func (it *Item) Overdue(date civil.Day) (amount Money, due civil.Day) {
	for _, part := range slices.Backward(it.Parts) {
		if part.Due < date {
			amount, due = amount.Plus(part.Open), part.Due
		}
	}
	return amount, due
}

func (it *Item) writtenOff() (sum Money) {
	for _, s := range it.Settled {
		if s.WriteOff {
			sum.add(s.Amount)
		}
	}
	return sum
}

// reduce takes up to so much off what is open, the earliest part first, and returns what it took from each.
func (it *Item) reduce(upTo Money) (taken []Part) {
	for upTo.Sign() > 0 && len(it.Parts) > 0 {
		part := &it.Parts[0]
		taken = append(taken, Part{Due: part.Due, Open: upTo.take(part.Open)})
		if part.Open = part.Open.Minus(taken[len(taken)-1].Open); part.Open.IsZero() {
			it.Parts = it.Parts[1:]
		}
	}
	return taken
}

// undoWriteOff takes back up to so much of what was written off, and returns how much.
func (it *Item) undoWriteOff(upTo Money) (undone Money) {
	for i := range it.Settled {
		if s := &it.Settled[i]; s.WriteOff {
			undone.add(s.Amount.take(upTo.Minus(undone)))
		}
	}
	return undone
}

// plan splits what is open into equal parts, of which the last takes the odd cents. If more is open than
// was agreed on, because a payment has since come back, that stays due as it was.
func (it *Item) plan(agreed Money, due []civil.Day) {
	open := it.Open()
	left := open.take(agreed)
	if left.IsZero() {
		return
	}
	it.Parts = nil
	if open.Sign() > 0 {
		it.Parts = []Part{{Due: it.DueDate, Open: open}}
	}
	each := Euro(dec.Div(left.Decimal(), dec.Int(len(due))))
	for i, day := range due {
		if i == len(due)-1 {
			each = left
		}
		if part := left.take(each); part.Sign() > 0 {
			it.Parts = append(it.Parts, Part{Due: max(day, it.DueDate), Open: part, N: i + 1, Of: len(due)})
		}
	}
}
