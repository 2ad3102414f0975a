package accounts

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/store"
)

// Undone is the kind of a statement's row for the adjustments that credit notes or a void took back.
const Undone account.PostingKind = "undone"

// Posting is a row of a statement. The amounts of all rows add up to what is open, less the credit.
type Posting struct {
	account.Ref
	Date    civil.Day     `json:"date"`
	DueDate civil.Day     `json:"due_date,omitzero"`
	Amount  billing.Money `json:"amount"`          // negative is in the customer's favour
	Names   []string      `json:"names,omitempty"` // the documents that it is for

	SetAgainst []Match        `json:"set_against,omitempty"` // where its credit went
	SettledBy  []Match        `json:"settled_by,omitempty"`
	Open       billing.Money  `json:"open"`
	Unasked    billing.Money  `json:"unasked,omitzero"` // of Open: no bill has asked for it yet
	Credit     billing.Money  `json:"credit,omitzero"`  // what stands of it
	Plan       []account.Part `json:"plan,omitempty"`   // the parts still to pay

	Note string `json:"note,omitempty"`

	also     []string
	reissued bool // it is one of a pair, which posts as one
}

// GoesBy reports whether the posting is that document, or the same one under the number of a reissue.
func (p *Posting) GoesBy(number string) bool {
	return p.Kind == account.ByDocument && (p.ID == number || slices.Contains(p.also, number))
}

// Match is an amount that was set against another posting.
type Match struct {
	account.Ref
	Amount billing.Money `json:"amount"`
}

// NameOf words a posting, as in "payment BANK-1".
func NameOf(ref account.Ref) string {
	switch _, err := strconv.Atoi(ref.ID); {
	case ref.Kind == account.ByAssumption:
		return "counted as paid"
	case ref.Kind == Undone:
		return "adjustments undone"
	case ref.Kind == account.ByDocument, ref.Kind == account.ByAdjustment && err != nil:
		return ref.ID
	}
	return string(ref.Kind) + " " + ref.ID
}

// Story says what became of the posting.
func (p *Posting) Story() string {
	var parts []string
	say := func(set bool, format string, args ...any) {
		if set {
			parts = append(parts, fmt.Sprintf(format, args...))
		}
	}
	say(p.Note != "", "%s", p.Note)
	for _, m := range p.SetAgainst {
		say(true, "%s set against %s", m.Amount, NameOf(m.Ref))
	}
	for _, m := range p.SettledBy {
		say(m.Kind == account.ByAssumption, "%s counted as paid", m.Amount)
		say(m.Kind != account.ByAssumption, "%s met by %s", m.Amount, NameOf(m.Ref))
	}
	for _, part := range p.Plan {
		say(part.Of > 0, "part %d of %d, %s, due %s", part.N, part.Of, part.Open, part.Due)
	}
	say(!p.Unasked.IsZero(), "%s not asked for yet", p.Unasked)
	say(!p.Credit.IsZero(), "%s stands as credit", p.Credit)
	return strings.Join(parts, "; ")
}

// AdjustmentRef returns the posting that a decision made, if it is an adjustment.
func AdjustmentRef(d account.Decision) account.Ref {
	return account.Ref{Kind: account.ByAdjustment, ID: strconv.Itoa(d.Ordinal)}
}

// postingsOf returns the statement's rows: the postings by date, then what was assumed and what was undone.
func postingsOf(b *Balance, documents []account.Document, book *account.Book) []Posting {
	rows := paymentRows(b.Payments)
	for i := range documents {
		if documents[i].Date <= b.Date {
			rows = append(rows, documentRow(&documents[i], book))
		}
	}
	undone := book.Adjusted
	for _, d := range b.Decisions {
		if d.Kind == account.Adjustment {
			rows = append(rows, Posting{Ref: AdjustmentRef(d.Decision), Date: d.Date, Amount: d.Amount, Names: named(d.Invoice)})
			undone = undone.Minus(d.Amount)
		}
	}
	slices.SortStableFunc(rows, func(a, b Posting) int { return cmp.Compare(a.Date, b.Date) })
	for i := range rows {
		if rows[i].follow(book); !b.Void {
			rows[i].noteAskedLater()
		}
	}
	if !book.Assumed.IsZero() {
		rows = append(rows, Posting{Ref: account.Ref{Kind: account.ByAssumption}, Date: b.Date, Amount: book.Assumed.Neg(), Note: "on documents whose payments are not tracked"})
	}
	if !undone.IsZero() {
		rows = append(rows, Posting{Ref: account.Ref{Kind: Undone}, Date: b.Date, Amount: undone, Note: "by credit notes"})
	}
	return rows
}

func named(numbers ...string) []string {
	return slices.DeleteFunc(numbers, func(number string) bool { return number == "" })
}

// paymentRows gives each payment one row, though it may come in several shares.
func paymentRows(payments []billing.Payment) []Posting {
	rows := []Posting{}
	for _, p := range payments {
		at := slices.IndexFunc(rows, func(row Posting) bool { return row.ID == p.ID })
		if at < 0 {
			at, rows = len(rows), append(rows, Posting{Ref: account.Ref{Kind: account.ByPayment, ID: p.ID}, Date: p.Date})
		}
		rows[at].Amount, rows[at].Names = rows[at].Amount.Minus(billing.Euro(p.Amount)), append(rows[at].Names, named(p.Invoice)...)
	}
	return rows
}

func documentRow(d *account.Document, book *account.Book) Posting {
	row := Posting{Ref: account.Ref{Kind: account.ByDocument, ID: d.Number}, Date: d.Date, Amount: d.Asks, Names: append(named(d.Cancels, d.Replaces), d.Corrects...)}
	row.reissued = d.Cancels != "" || d.Replaces != ""
	switch {
	case d.Voids:
		row.Note = "voids " + d.Cancels
		if slices.ContainsFunc(book.Moves, func(m account.Move) bool { return m.Credit == row.Ref }) || d.ToPay.Sign() < 0 {
			row.Note += ", and stands here for all the notes of the void"
		}
	case d.Cancels != "":
		row.Note = "cancels " + d.Cancels
	case d.Replaces != "":
		row.Note = "replaces " + d.Replaces
	case !d.ToPay.IsZero() && !d.ToPay.Equal(d.Asks):
		row.Note = d.ToPay.String() + " to pay"
	}
	for _, item := range book.Items {
		if item.Number != d.Number {
			continue
		}
		if row.Open, row.also = item.Open(), item.Also; d.ToPay.Sign() > 0 || row.Open.Sign() > 0 {
			row.DueDate = item.DueDate
		}
		if slices.ContainsFunc(item.Parts, func(p account.Part) bool { return p.Of > 0 }) {
			row.Plan = item.Parts
		}
	}
	return row
}

// follow adds what the book says of the posting.
func (p *Posting) follow(book *account.Book) {
	var used billing.Money
	for _, m := range book.Moves {
		switch p.Ref {
		case m.Credit:
			p.SetAgainst, used = addMatch(p.SetAgainst, m.Debit, m.Amount), used.Plus(m.Amount)
		case m.Debit:
			p.SettledBy = addMatch(p.SettledBy, m.Credit, m.Amount)
		}
	}
	for _, s := range book.Unasked {
		if s.On == p.Ref {
			p.Open, p.Unasked = p.Open.Plus(s.Amount), p.Unasked.Plus(s.Amount)
		}
	}
	for _, c := range book.Credits {
		if c.From == p.Ref {
			p.Credit = p.Credit.Plus(c.Amount)
		}
	}
	switch rest := p.Amount.Neg().Minus(used).Minus(p.Credit); {
	case p.Kind != account.ByPayment:
	case p.Amount.Sign() > 0:
		p.Note = strings.Join(append([]string{"returned or paid back"}, p.Names...), " on ")
	case rest.Sign() > 0:
		p.Note = rest.String() + " pays nothing here: it was returned, was counted as paid already, or is refunded by a void"
	}
}

// noteAskedLater accounts for a debt that is open on another document: the one that asked for it.
func (p *Posting) noteAskedLater() {
	rest := p.Amount.Minus(p.Open)
	for _, m := range p.SettledBy {
		rest = rest.Minus(m.Amount)
	}
	if rest.Sign() > 0 && p.Kind != account.ByPayment && !p.reissued {
		p.Note = strings.TrimPrefix(p.Note+"; "+rest.String()+" asked for by a later bill", "; ")
	}
}

func addMatch(matches []Match, other account.Ref, amount billing.Money) []Match {
	at := slices.IndexFunc(matches, func(m Match) bool { return m.Ref == other })
	if at < 0 {
		return append(matches, Match{other, amount})
	}
	matches[at].Amount = matches[at].Amount.Plus(amount)
	return matches
}

func decidedBy(decisions []store.Decided, date civil.Day) []store.Decided {
	return slices.DeleteFunc(append([]store.Decided{}, decisions...), func(d store.Decided) bool { return d.Date > date })
}
