package billing

import (
	"cmp"
	"maps"
	"slices"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// Ledger is what stands billed on a contract. It follows from the contract's
// documents alone, by After, and spares a run from reading them all again.
type Ledger struct {
	Documents int              `json:"documents"` // how many have been issued
	Position  Position         `json:"position"`
	Closed    bool             `json:"closed,omitempty"`
	Months    []BilledMonth    `json:"months,omitempty"` // in order
	TVLicence []TVInstalment   `json:"tv_licence,omitempty"`
	Interest  map[string]Money `json:"interest,omitempty"` // charged so far, by the invoice that was paid late
	Cancelled []string         `json:"cancelled,omitempty"`
	Spent     *Spending        `json:"spent,omitempty"` // none until a document has frozen it

	// Earlier is for a store: the months before Months, as it keeps them, where a Settled lets it leave them out.
	Earlier []byte `json:"-"`

	Void            bool             `json:"void,omitempty"`
	Cuscinetto      Counted          `json:"cuscinetto,omitzero"`
	DepositReturned account.Returned `json:"deposit_returned,omitzero"`
	// Deferred is the ordinal of the last deferred rebill that an invoice has ended.
	Deferred int `json:"deferred,omitempty"`
	// BeganByPeriod says that the first invoice took the TV licence by period.
	BeganByPeriod bool `json:"began_by_period,omitempty"`
}

// BilledMonth is a month as it stands. One that was taken back has no days.
type BilledMonth struct {
	MonthState
	Lines     uint64   `json:"lines"`     // a digest of its standing lines
	Documents []string `json:"documents"` // that hold them, oldest first
	Claims    int      `json:"claims"`    // how often it was billed afresh: more than once only after being taken back
	// The instalment and the cost of the invoice that ended with the month.
	Instalment *Money `json:"instalment,omitempty"`
	Owed       *Money `json:"owed,omitempty"`
}

// Claim is the billing of a month that did not stand billed. A store that keeps
// claims unique for each contract cannot bill a month twice.
type Claim struct {
	Month civil.Month
	Round int // from 1
}

func (l *Ledger) find(month civil.Month) (int, bool) {
	return slices.BinarySearchFunc(l.Months, month, func(b BilledMonth, m civil.Month) int { return cmp.Compare(b.Month, m) })
}

// Entry returns what the ledger has on the month, or nil. One that is not supplied may still have extras.
func (l *Ledger) Entry(month civil.Month) *BilledMonth {
	if i, ok := l.find(month); ok {
		return &l.Months[i]
	}
	return nil
}

// Month returns the month if it stands billed, else nil.
func (l *Ledger) Month(month civil.Month) *BilledMonth {
	if entry := l.Entry(month); entry != nil && entry.Supplied() {
		return entry
	}
	return nil
}

func (l *Ledger) hasExtrasApart(month civil.Month) bool {
	entry := l.Entry(month)
	return entry != nil && !entry.Supplied() && entry.ExtrasDigest != ""
}

// Last returns the last month that stands billed, or zero.
func (l *Ledger) Last() civil.Month {
	for i := len(l.Months) - 1; i >= 0; i-- {
		if l.Months[i].Supplied() {
			return l.Months[i].Month
		}
	}
	return 0
}

// After returns the ledger once the contract's next document is issued, and the months that it claims.
func (l Ledger) After(doc *Document) (Ledger, []Claim) {
	l.Documents++
	l.Months = append(make([]BilledMonth, 0, len(l.Months)+1), l.Months...)
	l.Position.Previous, l.Position.Credit = doc.Number, doc.CreditLeft
	if doc.Instalment != nil {
		l.Position.Plan = &doc.Instalment.Plan
	}
	in := &doc.Inputs
	if in.Reissue != nil {
		l.reissue(doc)
		return l, nil
	}
	l.Closed, l.Cuscinetto = in.Closed, l.Cuscinetto.after(doc)
	if n := len(in.Deferred); n > 0 && doc.Kind != Correction {
		l.Deferred = in.Deferred[n-1].Ordinal
	}
	if l.Last() == 0 {
		l.BeganByPeriod = in.Rules.TVLicenceBy == TVByPeriod
	}
	for _, state := range in.Unchanged {
		l.open(state.Month).MonthState = state
	}
	var claims []Claim
	for i := range in.Months {
		entry := l.open(in.Months[i].Month)
		if in.Months[i].Supplied() && (!entry.Supplied() || in.Months[i].Billed == nil) {
			if !entry.Supplied() {
				entry.Claims++
			}
			claims = append(claims, Claim{entry.Month, entry.Claims})
		}
		entry.MonthState = in.Months[i].MonthState
		entry.Lines += linesDigest(doc.Lines, entry.Month)
		entry.Documents = append(slices.Clip(entry.Documents), doc.Number)
		if rata := doc.Instalment; rata != nil && doc.Kind != Correction && entry.Month == doc.Period {
			entry.Instalment, entry.Owed = &rata.Amount, &rata.Owed
		}
	}
	if in.Spent != nil {
		l.Spent = doc.Spent()
	}
	l.addOutsideMonths(in)
	return l, claims
}

func (l *Ledger) open(month civil.Month) *BilledMonth {
	i, ok := l.find(month)
	if !ok {
		l.Months = slices.Insert(l.Months, i, BilledMonth{MonthState: MonthState{Month: month}})
	}
	return &l.Months[i]
}

func (l *Ledger) reissue(doc *Document) {
	if doc.Cancels != "" {
		l.Cancelled = append(slices.Clip(l.Cancelled), doc.Cancels, doc.Number)
		if doc.Voids {
			*l = Ledger{Documents: l.Documents, Position: l.Position, Cancelled: l.Cancelled, Closed: true, Void: true}
		}
		return
	}
	for i := range l.Months {
		if at := slices.Index(l.Months[i].Documents, doc.Replaces); at >= 0 {
			l.Months[i].Documents = slices.Clone(l.Months[i].Documents)
			l.Months[i].Documents[at] = doc.Number
		}
	}
}

// addOutsideMonths notes the deposit, the TV licence and the interest, which belong to no month's lines.
func (l *Ledger) addOutsideMonths(in *Inputs) {
	if in.Deposit != nil {
		l.DepositReturned = in.Deposit.After()
	}
	for _, tv := range in.TVLicence {
		l.TVLicence = slices.DeleteFunc(slices.Clone(l.TVLicence), func(old TVInstalment) bool { return old.Month == tv.Month })
		if tv.Amount.Sign() >= 0 {
			l.TVLicence = append(l.TVLicence, tv)
		}
	}
	if len(in.Interest) > 0 {
		charged := make(map[string]Money, len(l.Interest)+len(in.Interest))
		maps.Copy(charged, l.Interest)
		for _, charge := range in.Interest {
			charged[charge.Invoice] = charge.Total()
		}
		l.Interest = charged
	}
}
