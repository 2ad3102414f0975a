package billing

import (
	"cmp"
	"errors"
	"slices"

	"github.com/bolletta/bolletta/billing/metering"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// draft gathers the inputs of one document.
type draft struct {
	job      job
	market   *Market
	known    *Account
	contract Contract
	supply   *metering.Supply
	meter    *metering.Meter
	ledger   *Ledger // before the document
	fetch    func(number string) (*Document, error)
	books    *books

	in        *Inputs
	lastMonth civil.Month        // that will stand billed after the document
	months    []MonthState       // every supplied month so far, as it will stand
	measures  []metering.Measure // of the months that are priced
	atMonth   civil.Month        // the month being looked at
	warnings  []string

	underSplitPayment map[string]bool // of the documents that were opened
}

func (p *planner) draft(j job) *draft {
	last := p.lastMonthOf(j)
	in := &Inputs{
		Date: p.request.Date, Kind: j.kind, TermsOf: last, Closed: j.closed,
		Supplier: p.market.Supplier.on(p.request.Date, p.contract.In(last)), Rules: p.market.Rules, Contract: p.contract,
		Profiles: p.contract.profilesUsed(p.market.Profiles), Position: p.ledger.Position,
	}
	in.DebitSuspended = p.known.DebitSuspended(in.Date)
	if j.rebill != nil {
		in.Reason, in.Collect = j.rebill.Reason, j.rebill.Collect
	} else if j.kind != Correction || j.apart != nil {
		in.Deferred = p.waiting()
	}
	return &draft{
		job: j, market: p.market, known: p.known, contract: p.contract, supply: p.supply, meter: p.meter,
		ledger: &p.ledger, fetch: p.document, books: p.books, in: in, lastMonth: last, underSplitPayment: map[string]bool{},
	}
}

// gather returns the document's inputs, or none for a correction that would change nothing.
func (d *draft) gather() (*Inputs, error) {
	in := d.in
	steps := []func() error{d.addMonths, d.addTVLicence, d.addDeposit, d.addCuscinettoMoves, d.addAccount}
	if d.job.apart != nil {
		steps = []func() error{d.addExtrasApart, d.addAccount}
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, err
		}
	}
	if in.Kind == Correction && !d.isWorthACorrection() {
		return nil, nil
	}
	offer, err := d.useOffer(d.lastMonth)
	if err != nil {
		return nil, err
	}
	if offer.Instalments && in.Kind != Correction {
		if err := d.addOutlook(); err != nil {
			return nil, err
		}
	}
	if n := len(in.Months); n > 0 && d.job.apart == nil {
		in.Readings, in.SetAside = d.meter.Freeze(d.measures, in.Months[0].Month.First(), min(in.Months[n-1].Month.Last(), d.contract.End()))
	}
	return in, d.addWhatIsPrinted()
}

// isWorthACorrection reports whether anything calls for a document that is no invoice.
// What an open contract's next invoice can carry does so only after closing.
func (d *draft) isWorthACorrection() bool {
	in := d.in
	if len(in.Months) > 0 || len(in.TVLicence) > 0 {
		return true
	}
	return in.Closed && d.job.isRoutine() &&
		(in.Deposit != nil || len(in.Cuscinetto) > 0 || in.Account.Shortfall.Sign() > 0 || in.interestIsWorthADocument())
}

// blame puts a hold that names no month down to the one that is due, or else to the one that was being looked at.
func (d *draft) blame(err error) error {
	if held := (*Hold)(nil); errors.As(err, &held) && held.Month == 0 {
		blamed := *held
		blamed.Month = cmp.Or(d.job.bills.From, d.atMonth)
		return &blamed
	}
	return err
}

// useOffer adds the month's offer to the inputs.
func (d *draft) useOffer(month civil.Month) (*tariffs.Offer, error) {
	offer, err := d.market.offerFor(d.contract.In(month))
	if err == nil && !slices.Contains(d.in.Offers, offer) {
		d.in.Offers = append(d.in.Offers, offer)
	}
	return offer, err
}
