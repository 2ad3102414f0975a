package billing

import (
	"cmp"
	"errors"
	"slices"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Next returns the documents that the request calls for on one contract. It is
// the one calculation behind the nightly run, a dry run and a rebill. What keeps
// a contract from being billed is a Hold in the result; the error is only that
// of Account.Issued.
func Next(market *Market, account Account, request Request) (Result, error) {
	p := &planner{market: market, Account: account, request: request}
	err := p.run()
	result := Result{Documents: p.issued}
	if hold := (*Hold)(nil); errors.As(err, &hold) {
		result.Hold = new(*hold)
		result.Hold.Contract, result.Hold.Month = p.Contract[0].Contract, cmp.Or(hold.Month, p.failing, p.nextMonth())
		return result, nil
	}
	if err == nil && request.Rebill == nil {
		result.Wake = p.wake()
	}
	return result, err
}

// planner decides which documents are due and gathers their inputs.
type planner struct {
	Account // its Ledger and Receivables move on with each document
	market  *Market
	request Request
	meter   *meter
	issued  []*Document
	failing civil.Month // the month that a hold is put down to
}

// job is one document to make, if anything comes of it.
type job struct {
	kind   Kind
	bill   civil.Months // for the first time; none if zero
	closed bool
	rebill *Rebill
}

func (p *planner) run() (err error) {
	if p.meter, err = newMeter(p.market, &p.Account, p.request.Date); err != nil {
		if _, to := p.Contract.days(p.nextMonth()); p.request.Rebill == nil && p.request.Date <= to {
			return nil // nothing could be due yet
		}
		return err
	}
	if rebill := p.request.Rebill; rebill != nil {
		return p.do(job{kind: Correction, closed: p.Ledger.Closed, rebill: rebill})
	}
	if p.Ledger.Closed {
		if done, err := p.afterClosing(); done || err != nil {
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

// afterClosing corrects a closed contract. It is not done if the end has moved so far that ordinary invoices must resume.
func (p *planner) afterClosing() (done bool, err error) {
	last, end := p.Ledger.Last(), p.Contract.End().Month()
	switch {
	case end <= last:
		if !p.due(end) {
			return true, nil
		}
		return true, p.do(job{kind: Correction, closed: true})
	case p.due(end):
		return true, p.do(job{kind: Correction, closed: true, bill: civil.Months{From: p.nextMonth(), To: end}})
	case p.due(last):
		return false, p.do(job{kind: Correction})
	}
	return true, nil
}

func (p *planner) nextMonth() civil.Month {
	return min(max(p.Ledger.Last()+1, p.Contract.FirstDay().Month()), p.Contract.End().Month())
}

func (p *planner) nextInvoice() job {
	first, end := p.nextMonth(), p.Contract.End().Month()
	if first <= p.Ledger.Last() {
		return job{kind: Closing, closed: true} // the end arrived after its month was billed
	}
	terms := p.Contract.In(first)
	every := terms.BillEvery
	if offer := p.market.Offers[terms.Offer]; every == 0 && offer != nil {
		every = offer.BillEvery
	}
	last := max(first, min(first+civil.Month(every)-1, p.Contract.offerEnd(first)))
	if last == end {
		return job{kind: Closing, closed: true, bill: civil.Months{From: first, To: last}}
	}
	return job{kind: Periodic, bill: civil.Months{From: first, To: last}}
}

// lastMonthOf returns the last month that will stand billed after the job.
func (p *planner) lastMonthOf(j job) civil.Month {
	last := min(max(j.bill.To, p.Ledger.Last()), p.Contract.End().Month())
	return max(last, p.Contract.FirstDay().Month())
}

func (p *planner) due(month civil.Month) bool {
	return (p.request.Through == 0 || month <= p.request.Through) && p.request.Date >= p.dueOn(month)
}

// dueOn returns the first day on which the month may be billed, with the readings seen so far.
func (p *planner) dueOn(month civil.Month) civil.Day {
	from, to := p.Contract.days(month)
	billed := p.Ledger.Month(month)
	if (billed != nil && billed.To >= to) || (p.meter != nil && p.meter.read(from, to)) {
		return to + 1
	}
	return to + civil.Day(max(1, p.market.Rules.EstimateAfterDays))
}

func (p *planner) do(j job) error {
	p.failing = j.bill.From
	inputs, err := p.gather(j)
	if err != nil || inputs == nil {
		return err
	}
	doc, err := issue(p.request.Number(len(p.issued)), inputs, p.market.book())
	if err != nil {
		return err
	}
	p.issued = append(p.issued, doc)
	p.Ledger, _ = p.Ledger.After(doc)
	if p.market.Payments {
		p.Receivables = append(slices.Clip(p.Receivables), doc.Receivable())
	}
	return nil
}

// document fetches one of the contract's documents, which this request may have just made.
func (p *planner) document(number string) (*Document, error) {
	if i := slices.IndexFunc(p.issued, func(d *Document) bool { return d.Number == number }); i >= 0 {
		return p.issued[i], nil
	}
	return p.Issued(number)
}

// wake returns the first day on which time alone, or something dated later than today, can make a document due.
func (p *planner) wake() civil.Day {
	date, wake := p.request.Date, civil.Never
	end := p.Contract.End()
	if last := p.Ledger.Month(p.Ledger.Last()); !p.Ledger.Closed {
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
	for i := range p.Readings {
		later(p.Readings[i].Date)
	}
	for i := range p.Curves {
		later(p.Curves[i].Date)
	}
	for i := range p.Payments {
		later(p.Payments[i].Date)
	}
	return wake
}
