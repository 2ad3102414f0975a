package billing

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/bolletta/bolletta/billing/metering"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// Next returns the documents that the request calls for on one contract. It is
// the one calculation behind the nightly run, a dry run and a rebill. What keeps
// a contract from being billed is a Hold in the result; the error is only ErrReopened,
// or that of Account.Issued or Account.AllPostings.
func Next(market *Market, known Account, request Request) (Result, error) {
	if known.IsVoid() {
		return Result{Wake: civil.Never}, nil
	}
	p := &planner{market: market, known: &known, contract: known.Contract, request: request, ledger: known.Ledger, books: newBooks(market, &known, request.Date)}
	defers := request.Rebill != nil && request.Rebill.NextInvoice && !known.Ledger.Closed
	if defers {
		p.request.Number = func(n int) string { return "preview " + strconv.Itoa(n+1) }
	}
	err := p.run()
	result := Result{Documents: p.issued, Warnings: p.warnings}
	if defers {
		if result.Documents = nil; err == nil {
			result.Deferral = p.deferral()
		}
	}
	if held := (*Hold)(nil); errors.As(err, &held) {
		result.Hold = new(*held)
		result.Hold.Contract, result.Hold.Month = p.contract[0].Contract, cmp.Or(held.Month, p.nextMonth())
		return result, nil
	}
	if err == nil && request.Rebill == nil {
		result.Wake = p.wake()
	}
	if err == nil && request.Rebill == nil && len(p.issued) > 0 {
		result.Settled = p.settle()
		result.Checkpoint, err = p.books.checkpoint(p.ledger.Interest)
	}
	return result, err
}

// planner decides which documents are due on one contract, and has a draft make each.
type planner struct {
	market   *Market
	known    *Account // as the request found it
	contract Contract
	request  Request
	supply   *metering.Supply
	meter    *metering.Meter

	// These move on with each document.
	issued   []*Document
	warnings []string
	ledger   Ledger
	books    *books
	seen     []MonthState // the supplied months, as the last document saw them
}

// job is one document to make, if anything comes of it.
type job struct {
	kind   Kind
	bills  civil.Months // for the first time; none if zero
	closed bool         // the supply has ended, with this document or before
	rebill *Rebill
	apart  []civil.Month // if set, the document has only the extras of these months, which are not billed with any supply

	postponed []civil.Month // billed months to recalculate, since a once charge moves from them to this document
}

// isRoutine reports whether the job is the night's own, which also carries interest, the deposit and moves of the cuscinetto.
func (j job) isRoutine() bool { return j.rebill == nil && j.apart == nil }

func (p *planner) run() (err error) {
	if p.supply, err = p.contract.supply(p.market.Profiles, &p.market.Rules); err != nil {
		if _, to := p.contract.days(p.nextMonth()); p.request.Rebill == nil && p.request.Date <= to {
			return nil // nothing could be due yet
		}
		return err
	}
	if err := p.readMeter(); err != nil {
		return err
	}

	if rebill := p.request.Rebill; rebill != nil {
		if p.ledger.Closed && !p.staysClosed() {
			// It reopens as a run would reopen it: once open, what the rebill leaves out would wait for an invoice.
			if _, err := p.afterClosing(); err != nil {
				return err
			}
		}
		return p.do(job{kind: Correction, closed: p.staysClosed(), rebill: rebill})
	}
	if err := p.rebillApart(); err != nil {
		return err
	}
	for {
		before := len(p.issued)
		if err := p.issueDue(); err != nil {
			return err
		}
		if months := p.monthsApart(); len(months) > 0 {
			if err := p.do(job{kind: Correction, closed: p.staysClosed(), apart: months}); err != nil {
				return err
			}
		}
		// What one document leaves, such as interest that its refund makes due, an open contract has on its next invoice.
		if len(p.issued) == before || !p.ledger.Closed {
			return nil
		}
	}
}

// staysClosed reports whether the contract is closed, and its end has not moved so far that ordinary invoices resume.
func (p *planner) staysClosed() bool {
	end := p.contract.End().Month()
	return p.ledger.Closed && (end <= p.ledger.Last() || p.due(end))
}

func (p *planner) issueDue() error {
	if p.ledger.Closed {
		if resumes, err := p.afterClosing(); !resumes || err != nil {
			return err
		}
	}
	for {
		next := p.nextInvoice()
		if !p.due(p.lastMonthOf(next)) {
			return nil
		}
		if err := p.do(next); err != nil || next.closed {
			return err
		}
	}
}

// afterClosing corrects a closed contract, and reports whether its end has moved so far that ordinary invoices resume.
func (p *planner) afterClosing() (resumes bool, err error) {
	last, end := p.ledger.Last(), p.contract.End().Month()
	switch {
	case end <= last && p.due(end):
		return false, p.do(job{kind: Correction, closed: true})
	case end > last && p.due(end):
		return false, p.do(job{kind: Correction, closed: true, bills: civil.Months{From: p.nextMonth(), To: end}})
	case end > last && p.due(last):
		return true, p.do(job{kind: Correction})
	}
	return false, nil
}

func (p *planner) nextMonth() civil.Month {
	return min(max(p.ledger.Last()+1, p.contract.FirstDay().Month()), p.contract.End().Month())
}

func (p *planner) nextInvoice() job {
	first, end := p.nextMonth(), p.contract.End().Month()
	if first <= p.ledger.Last() {
		return job{kind: Closing, closed: true} // the end arrived after its month was billed
	}
	every := p.market.billEvery(p.contract.In(first))
	last := max(first, min(first+civil.Month(every)-1, p.contract.offerEnd(first)))
	if last == end {
		return job{kind: Closing, closed: true, bills: civil.Months{From: first, To: last}}
	}
	return job{kind: Periodic, bills: civil.Months{From: first, To: last}}
}

// lastMonthOf returns the last month that will stand billed after the job.
func (p *planner) lastMonthOf(j job) civil.Month {
	last := min(max(j.bills.To, p.ledger.Last()), p.contract.End().Month())
	return max(last, p.contract.FirstDay().Month())
}

func (p *planner) due(month civil.Month) bool {
	return !p.beyondRequest(month) && p.request.Date >= p.dueOn(month)
}

func (p *planner) beyondRequest(month civil.Month) bool {
	return p.request.Through != 0 && month > p.request.Through
}

// dueOn returns the first day on which the month may be billed, with the readings seen so far.
func (p *planner) dueOn(month civil.Month) civil.Day {
	from, to := p.contract.days(month)
	billed := p.ledger.Month(month)
	if (billed != nil && billed.To >= to) || (p.meter != nil && p.meter.IsRead(from, to)) {
		return to + 1
	}
	return to + civil.Day(max(1, p.market.Rules.EstimateAfterDays))
}

func (p *planner) do(j job) error {
	d := p.draft(j)
	inputs, err := d.gather()
	if err == nil && j.postponed == nil {
		if j.postponed, err = d.postponed(); j.postponed != nil {
			return p.do(j)
		}
	}
	for _, warning := range d.warnings {
		if !slices.Contains(p.warnings, warning) {
			p.warnings = append(p.warnings, warning)
		}
	}
	if err != nil || inputs == nil {
		return d.blame(err)
	}
	doc, err := p.issue(inputs)
	if err != nil {
		return d.blame(err)
	}
	first, err := d.keepSplitPayment(doc)
	if err != nil {
		return d.blame(err)
	}
	if first != nil {
		inputs = first
	}
	if inputs.SplitPayment != nil {
		if doc, err = p.issue(inputs); err != nil {
			return d.blame(err)
		}
	}
	p.issued, p.books.added, p.seen = append(p.issued, doc), append(p.books.added, doc.Posting()), d.months
	if p.ledger, _ = p.ledger.After(doc); first != nil {
		return p.do(j)
	}
	return nil
}

func (p *planner) issue(inputs *Inputs) (*Document, error) {
	doc, err := issue(p.request.Number(len(p.issued)), inputs, p.market.book())
	if err != nil {
		return nil, err
	}
	return doc, doc.checkAmounts()
}

// document fetches one of the contract's documents, which this request may have just made.
func (p *planner) document(number string) (*Document, error) {
	if i := slices.IndexFunc(p.issued, func(d *Document) bool { return d.Number == number }); i >= 0 {
		return p.issued[i], nil
	}
	return p.known.Issued(number)
}

// wake returns the first day on which time alone, or something dated later than today, can make a document due.
func (p *planner) wake() civil.Day {
	date, wake := p.request.Date, civil.Never
	end := p.contract.End()
	if last := p.ledger.Month(p.ledger.Last()); !p.ledger.Closed {
		wake = p.dueOn(p.lastMonthOf(p.nextInvoice()))
	} else if last == nil || last.To != end || !p.due(end.Month()) {
		wake = date
	}
	if p.meter == nil {
		wake = date
	}
	later := func(day civil.Day) {
		if day > date {
			wake = min(wake, day)
		}
	}
	for i := range p.known.Readings {
		later(p.known.Readings[i].Date)
	}
	for i := range p.known.Curves {
		later(p.known.Curves[i].Date)
	}
	for i := range p.known.Extras {
		if e := &p.known.Extras[i]; p.contract.billsApart(e) {
			if later(e.From); p.beyondRequest(e.From.Month()) {
				wake = min(wake, e.From)
			}
		}
	}
	for i := range p.known.Payments {
		later(p.known.Payments[i].Date)
	}
	if h := p.known.Postings; h != nil {
		for i := range h.Payments {
			later(h.Payments[i].Date)
		}
		for i := range h.Decisions {
			later(h.Decisions[i].Date)
		}
	}
	return wake
}
