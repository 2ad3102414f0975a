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
	amount Money
}

// timeline is the postings that are seen on a day.
type timeline struct {
	issues    []*issue
	placeOf   map[string]int    // in issues, by number
	firstOf   map[string]string // the first number of each document that was reissued
	payments  []*payment
	decisions []Decision
}

func newTimeline(h History, policy *Policy, date civil.Day) *timeline {
	t := &timeline{placeOf: make(map[string]int, len(h.Documents))}
	for n := 0; n < len(h.Documents) && h.Documents[n].Date <= date; n++ {
		t.addDocument(h.Documents, n)
	}
	for i := range h.Payments {
		p := &h.Payments[i]
		// One that names a document counts once that is issued.
		later := slices.ContainsFunc(h.Documents, func(d Document) bool { return d.Date > date && d.Number == p.Invoice })
		if p.Date <= date && !p.Cancelled && !later {
			t.payments = append(t.payments, &payment{p, Euro(p.Amount)})
		}
	}
	slices.SortStableFunc(t.payments, func(a, b *payment) int {
		return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(b.amount.Sign(), a.amount.Sign()), cmp.Compare(a.ID, b.ID))
	})
	t.decisions = slices.DeleteFunc(slices.Clone(h.Decisions), func(d Decision) bool { return d.Date > date })
	t.assumePayments(policy)
	t.netReturns()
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
	if at := slices.IndexFunc(docs[:n], func(o Document) bool { return o.Number == d.Replaces }); d.Replaces != "" && at >= 0 {
		if t.issues[len(t.issues)-1].original = &docs[at]; t.firstOf == nil {
			t.firstOf = map[string]string{}
		}
		t.firstOf[d.Number], t.firstOf[docs[n-1].Number] = t.first(d.Replaces), t.first(d.Replaces)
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

// netReturns takes each negative payment off what it undoes, as if that had never been: a debit that
// comes back did not pay its invoice for a while. What undoes nothing stays, as a debt of its own.
func (t *timeline) netReturns() {
	for n, p := range t.payments {
		if p.amount.Sign() >= 0 {
			continue
		}
		back := p.amount.Neg()
		undo := func(undoes func(*payment) bool) {
			for _, earlier := range slices.Backward(t.payments[:n]) {
				if undoes(earlier) {
					back = back.Minus(earlier.amount.take(back))
				}
			}
		}
		place, named := t.placeOf[p.Invoice]
		switch {
		case !named:
			undo(func(e *payment) bool { return e.Invoice == "" && e.amount.Equal(back) })
		case t.isRefund(p.Invoice):
			i := t.issues[t.placeOf[t.refundOf(p.Invoice)]]
			_, toPay := i.sums()
			i.paidOut.add(back.take(toPay.Neg().Minus(i.paidOut)))
		default:
			undo(func(e *payment) bool { return t.first(e.Invoice) == t.first(p.Invoice) })
			for _, i := range t.issues[:place+1] {
				if t.first(i.last().Number) == t.first(p.Invoice) {
					back = back.Minus(i.assumed.take(back))
				}
			}
			undo(func(e *payment) bool { return e.Invoice == "" })
		}
		p.amount = back.Neg()
	}
}

func (t *timeline) document(number string) *Document {
	docs := t.issues[t.placeOf[number]].docs
	return &docs[slices.IndexFunc(docs, func(d Document) bool { return d.Number == number })]
}

// isRefund reports whether money that goes out against the document is paid back, rather than returned.
func (t *timeline) isRefund(number string) bool {
	d := t.document(number)
	return d.ToPay.Sign() < 0 || (d.ToPay.IsZero() && d.Asks.Sign() < 0) || d.Voids
}

// refundOf returns the document that promised the refund: the one named, unless that only repeats another.
func (t *timeline) refundOf(number string) string {
	if _, toPay := t.issues[t.placeOf[number]].sums(); toPay.Sign() < 0 {
		return number
	}
	return t.first(number)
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
