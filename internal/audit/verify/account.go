package verify

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/bolletta/bolletta/billing"
	owed "github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/audit"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/store"
)

// account follows one contract through its documents, and checks that each began from what those before it left.
type account struct {
	*faults
	at     Fault // the document at hand
	ledger billing.Ledger
	void   bool // as its row of accounts says
	claims []store.RawClaim
	docs   map[string]*billing.Document

	postings []owed.Document // of the documents, in order
	places   []Fault         // and where each is
}

// take checks the contract's next document and adds it. It reports whether the account can be followed further.
func (a *account) take(doc *billing.Document) (followed bool) {
	defer a.rescue()
	in := &doc.Inputs
	a.checkBeginning(doc)
	if in.Reissue != nil {
		a.checkReissue(in.Reissue)
	} else {
		for i := range in.Months {
			a.checkBilled(&in.Months[i])
		}
	}
	var claims []billing.Claim
	a.ledger, claims = a.ledger.After(doc)
	a.docs[doc.Number], a.postings, a.places = doc, append(a.postings, doc.Posting()), append(a.places, a.at)
	for _, c := range claims {
		a.claims = append(a.claims, store.RawClaim{Month: c.Month.String(), Round: strconv.Itoa(c.Round), Seq: strconv.FormatInt(a.at.seq, 10)})
	}
	// A rebill and a reissue look only at the months asked for, so they may leave others out of step until the next run.
	if in.Reissue == nil && in.Reason == "" && doc.Kind != billing.Correction {
		a.checkNoneSkipped(doc)
		for i := range in.Months {
			a.checkContinuity(doc, &in.Months[i])
		}
	}
	return true
}

func (a *account) rescue() {
	if problem := recover(); problem != nil {
		a.add(a.at, CheckAccount, "it is too incomplete to follow the contract's account through it (%v)", problem)
	}
}

// follow is what can be checked of a document given only the one before it, which is nil for the first.
func (a *account) follow(before, doc *billing.Document) {
	defer a.rescue()
	if before != nil {
		a.ledger, _ = billing.Ledger{Position: before.Inputs.Position}.After(before)
	}
	a.checkBeginning(doc)
}

func (a *account) checkBeginning(doc *billing.Document) {
	if changes := audit.ChangedValues(&doc.Inputs.Position, &a.ledger.Position); len(changes) > 0 {
		a.add(a.at, CheckAccount, "it does not begin where the contract's last document ended: %s", audit.Mismatch(changes))
	}
	a.checkCuscinetto(doc)
}

func (a *account) checkCuscinetto(doc *billing.Document) {
	var balance billing.Money
	if plan := a.ledger.Position.Plan; plan != nil {
		balance = plan.Balance
	} else if opening := doc.Inputs.Contract[0].OpeningBalance; opening != nil && doc.Instalment != nil {
		balance = billing.Euro(*opening)
	}
	if rata := doc.Instalment; rata != nil {
		if want := balance.Plus(rata.Moved).Plus(rata.Amount).Minus(rata.Owed); !want.Equal(rata.Balance) {
			a.add(a.at, CheckCuscinetto, "the balance is %s, but %s before, plus %s moved in and %s asked, less %s owed is %s", rata.Balance, balance, rata.Moved, rata.Amount, rata.Owed, want)
		}
		balance = rata.Balance
	}
	if doc.Inputs.Closed && doc.Cancels == "" && !balance.IsZero() {
		a.add(a.at, CheckCuscinetto, "the supply has ended, and the balance is %s, not 0.00", balance)
	}
}

// checkBilled checks that a month is billed only if it did not stand, and is corrected from the lines that did.
func (a *account) checkBilled(month *billing.MonthInputs) {
	if stood := a.ledger.Month(month.Month); month.Billed == nil && stood != nil {
		a.add(a.at, CheckMonths, "it bills %s, which %s has billed already", month.Month, stood.Documents[0])
		return
	}
	taken := cmp.Or(month.Billed, month.Kept, &billing.Billed{})
	var want billing.Billed
	if stood := a.ledger.Entry(month.Month); stood != nil {
		var docs []*billing.Document
		for _, number := range stood.Documents {
			docs = append(docs, a.docs[number])
		}
		want.Quantity, want.Lines = stood.Total(), billing.StandingLines(docs, month.Month)
	}
	if changes := audit.ChangedValues(billing.Billed{Quantity: taken.Quantity, Lines: taken.Lines}, want); len(changes) > 0 {
		a.add(a.at, CheckAccount, "what it takes as billed for %s is not what stood: %s", month.Month, audit.Mismatch(changes))
	}
}

func (a *account) checkReissue(stored *billing.Reissue) {
	number := stored.Original.Number
	original := a.docs[number]
	if original == nil {
		a.add(a.at, CheckAccount, "it names %s, which is no earlier document of the contract", number)
		return
	}
	if cancelled := slices.Contains(a.ledger.Cancelled, number); cancelled && stored.Cancel {
		a.add(a.at, CheckMonths, "it cancels %s a second time", number)
	} else if !stored.Cancel && a.docs[a.ledger.Position.Previous].Cancels != number {
		a.add(a.at, CheckMonths, "it issues %s again, and the document before it does not cancel that", number)
	}
	changes := audit.ChangedValues(
		billing.Reissue{Lines: stored.Lines, VAT: stored.VAT, TVLicence: stored.TVLicence, Instalment: stored.Instalment},
		billing.Reissue{Lines: original.Lines, VAT: original.VAT, TVLicence: original.TVLicence, Instalment: original.Instalment})
	if len(changes) > 0 {
		a.add(a.at, CheckAccount, "its figures are not those of %s: %s", number, audit.Mismatch(changes))
	}
}

// checkNoneSkipped checks that, after an invoice, every day from the first billed here stands billed once.
func (a *account) checkNoneSkipped(doc *billing.Document) {
	next := doc.Inputs.Contract.FirstDay()
	for i := range a.ledger.Months {
		month := &a.ledger.Months[i]
		if !month.Supplied() {
			continue
		}
		if month.From != next && audit.MonthOf(doc, month.Month) != nil {
			a.add(a.at, CheckMonths, "it bills from %s, and the first day not billed before that is %s", month.From, next)
		}
		next = month.To + 1
	}
}

// checkContinuity checks that the reading which closed the month before is the one that this month counts from.
func (a *account) checkContinuity(doc *billing.Document, month *billing.MonthInputs) {
	stands := a.ledger.Month(month.Month - 1)
	if stands == nil || !month.Supplied() || month.Method == billing.FromCurve {
		return
	}
	earlier := a.docs[stands.Documents[len(stands.Documents)-1]]
	// If the digest has moved on, the readings were replaced by others that gave the same lines.
	before := audit.MonthOf(earlier, stands.Month)
	if before.Method != billing.FromReadings || before.Quality == billing.Estimated || before.ReadingsDigest != stands.ReadingsDigest {
		return
	}
	behind := audit.ReadingsBehind(earlier, before)
	closed := &behind[len(behind)-1]
	if closed.Event != "" {
		return
	}
	if !slices.ContainsFunc(doc.Inputs.Readings, func(r billing.UsedReading) bool {
		return audit.DayOf(&r) == audit.DayOf(closed) && sameDials(audit.Counted(&r), audit.Counted(closed))
	}) {
		a.add(a.at, CheckRegisters, "%s closed %s on the reading of %s (%s), and %s does not count from it", earlier.Number, stands.Month, closed.Date, audit.Dials(audit.Counted(closed)), month.Month)
	}
}

func sameDials(a, b *billing.Registers) bool {
	return dec.Same(a.Total, b.Total) && dec.Same(a.F1, b.F1) && dec.Same(a.F2, b.F2) && dec.Same(a.F3, b.F3) && dec.Same(a.Converter, b.Converter)
}
