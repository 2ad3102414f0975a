package account

import (
	"cmp"
	"slices"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// event is a posting, in its place among the others.
type event struct {
	date  civil.Day
	place int // within the day: odd for documents, and even for what comes between them

	issue    *issue
	payment  *payment
	decision *Decision
}

// payment is a Payment less what the bank has returned of it.
type payment struct {
	*Payment
	from     civil.Day // on which it begins to count: one that names a document waits for that
	amount   Money
	returned bool // it is negative, and has been taken off what it undoes
}

// timeline is the postings that are seen on a day.
type timeline struct {
	issues    []*issue
	placeOf   map[string]int    // in issues, by number
	firstOf   map[string]string // for the documents of a reissue, the one whose debt or refund they repeat
	payments  []*payment
	decisions []Decision
}

func newTimeline(h History, policy *Policy, date civil.Day) *timeline {
	t := &timeline{placeOf: make(map[string]int, len(h.Documents)), firstOf: map[string]string{}}
	for n := 0; n < len(h.Documents) && h.Documents[n].Date <= date; n++ {
		t.addDocument(h.Documents, n)
	}
	for i := range h.Payments {
		p := &h.Payments[i]
		from := p.Date
		if at := slices.IndexFunc(h.Documents, func(d Document) bool { return d.Number == p.Invoice }); at >= 0 {
			from = max(from, h.Documents[at].Date)
		}
		if from <= date && !p.Cancelled {
			t.payments = append(t.payments, &payment{Payment: p, from: from, amount: Euro(p.Amount)})
		}
	}
	slices.SortStableFunc(t.payments, func(a, b *payment) int {
		return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(b.amount.Sign(), a.amount.Sign()), cmp.Compare(a.Date, b.Date), cmp.Compare(a.ID, b.ID))
	})
	t.decisions = slices.DeleteFunc(slices.Clone(h.Decisions), func(d Decision) bool { return d.Date > date })
	t.assumePayments(policy)
	return t
}

func (t *timeline) addDocument(docs []Document, n int) {
	d := &docs[n]
	if last := len(t.issues) - 1; last >= 0 && (d.Replaces != "" || (d.Voids && docs[n-1].Voids)) {
		t.issues[last].docs = docs[n-len(t.issues[last].docs) : n+1]
	} else {
		t.issues = append(t.issues, &issue{docs: docs[n : n+1]})
	}
	t.placeOf[d.Number] = len(t.issues) - 1
	at := slices.IndexFunc(docs[:n], func(o Document) bool { return o.Number == d.Replaces })
	if d.Replaces == "" || at < 0 {
		return
	}
	i, note := t.issues[len(t.issues)-1], &docs[n-1]
	i.original, t.firstOf[note.Number] = &docs[at], t.first(d.Replaces)
	// A replacement that asks only for what it adds to a paid original is a debt of its own.
	if _, toPay := i.sums(); toPay.Sign() <= 0 || note.SetsOff {
		t.firstOf[d.Number] = t.first(d.Replaces)
	}
}

func (t *timeline) first(number string) string { return cmp.Or(t.firstOf[number], number) }

// assumePayments pays the documents that count as paid, unless a payment names them and so tells the truth.
func (t *timeline) assumePayments(policy *Policy) {
	for _, i := range t.issues {
		_, toPay := i.sums()
		refund := toPay.Sign() < 0
		// A supplier that imports no payments can still record its refunds, so those stay to be paid out.
		if !policy.CountsAsPaid(i.last().Date) || (refund && !policy.KnowsPayments()) {
			continue
		}
		tells := func(p *payment) bool {
			return t.first(p.Invoice) == t.first(i.last().Number) && (p.amount.Sign() < 0) == refund
		}
		if !slices.ContainsFunc(t.payments, tells) {
			i.assumed = toPay
		}
	}
}

// payOut finds the refunds that a negative payment pays, and returns the rest of it. They count as paid
// from the day on which they were promised, so that their credit pays nothing else meanwhile.
func (t *timeline) payOut(p *payment) (back Money) {
	back = p.amount.Neg()
	place, named := t.placeOf[p.Invoice]
	for n, i := range slices.Backward(t.issues) {
		_, toPay := i.sums()
		left, d := toPay.Neg().Minus(i.paidOut), i.last()
		// The document named may only repeat the one that promised it.
		if (named && (n == place || d.Number == t.first(p.Invoice))) || (!named && d.Date <= p.Date && left.Equal(back)) {
			part := back.take(left)
			i.paidOut.add(part)
			i.assumed.add(least(part, i.assumed.Neg().positive()))
		}
	}
	return back
}

// undo takes a negative payment off what it undoes, as if that had never been: a debit that
// comes back did not pay its invoice for a while. What undoes nothing stays, as a debt of its own.
func (t *timeline) undo(p *payment) {
	back := t.payOut(p)
	undo := func(undoes func(*payment) bool) {
		for _, earlier := range slices.Backward(t.payments[:slices.Index(t.payments, p)]) {
			if undoes(earlier) {
				back = back.Minus(earlier.amount.take(back))
			}
		}
	}
	place, named := t.placeOf[p.Invoice]
	switch {
	case !named:
		undo(func(e *payment) bool { return e.amount.Equal(back) })
	case !t.paysBack(p.Invoice):
		undo(func(e *payment) bool { return t.first(e.Invoice) == t.first(p.Invoice) })
		for _, i := range t.issues[:place+1] {
			if t.first(i.last().Number) == t.first(p.Invoice) {
				i.returned.add(back.take(i.assumed.Minus(i.returned)))
			}
		}
		undo(func(e *payment) bool { return e.Invoice == "" })
	}
	p.amount, p.returned = back.Neg(), true
}

// paysBack reports whether money that goes out against the document can only be a refund, since it asked for none.
func (t *timeline) paysBack(number string) bool {
	docs := t.issues[t.placeOf[number]].docs
	d := &docs[slices.IndexFunc(docs, func(d Document) bool { return d.Number == number })]
	return d.ToPay.Sign() < 0 || (d.ToPay.IsZero() && d.Asks.Sign() < 0) || d.Voids
}

// events puts the postings in order. A day's payments come before its documents, which saw them.
func (t *timeline) events() []event {
	events := make([]event, 0, len(t.issues)+len(t.payments)+len(t.decisions))
	for n, i := range t.issues {
		events = append(events, event{date: i.last().Date, place: 2*n + 1, issue: i})
	}
	after := func(number string, date civil.Day) event {
		if n, ok := t.placeOf[number]; ok && t.issues[n].last().Date >= date {
			return event{date: t.issues[n].last().Date, place: 2*n + 2}
		}
		return event{date: date}
	}
	for _, p := range t.payments {
		e := after(p.Invoice, p.Date)
		e.payment = p
		events = append(events, e)
	}
	for n := range t.decisions {
		e := after(t.decisions[n].After, t.decisions[n].Date)
		e.decision = &t.decisions[n]
		events = append(events, e)
	}
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Or(cmp.Compare(a.date, b.date), cmp.Compare(a.place, b.place)) })
	return events
}
