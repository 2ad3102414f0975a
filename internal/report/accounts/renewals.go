package accounts

import (
	"cmp"
	"context"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

const (
	noticeMonths = 3
	priceSearch  = 24 // months back in which to look for a full set of prices
)

// Notice is where the customer's notice of new terms stands.
type Notice string

// The states of a notice.
const (
	NoticeDue    Notice = "due"
	NoticeMissed Notice = "missed"
	NoticeGiven  Notice = "given" // a later contract row changes the offer by the expiry
	NoticeTacit  Notice = "tacit" // the terms already renew more often than notice could be given
)

// Renewal is a contract whose economic terms are about to end.
type Renewal struct {
	Holder
	Offer     string    `json:"offer"`
	NextOffer string    `json:"next_offer"`
	Expires   civil.Day `json:"terms_expire"`
	NoticeBy  civil.Day `json:"notice_by"`
	Notice    Notice    `json:"notice"`

	// Present and Following are the cost of Annual, taxes included, at the rates and indices of PricesOf.
	// Where one is nil, Unknown says why.
	Annual    *decimal.Decimal `json:"annual,omitempty"`
	PricesOf  civil.Month      `json:"prices_of,omitzero"`
	Present   *billing.Money   `json:"present,omitempty"`
	Following *billing.Money   `json:"following,omitempty"`
	Unknown   string           `json:"unknown,omitempty"`
}

// RenewalFilter chooses the terms that end within Months of Date.
type RenewalFilter struct {
	Date   civil.Day
	Months int
	All    bool // also those whose notice is given or tacit
	Limit  int  // zero lists all
}

// RenewalList is the renewals, the earliest first.
type RenewalList struct {
	Renewals []Renewal      `json:"renewals"`
	Counts   map[Notice]int `json:"counts"` // of all that end in time, listed or not
	// NoOffer counts the contracts whose offer is not imported, so that their expiry is unknown.
	NoOffer int `json:"no_offer"`
}

// Renewals lists the contracts whose notice is coming due or was missed.
func Renewals(ctx context.Context, w *workspace.Workspace, filter RenewalFilter) (*RenewalList, error) {
	market, err := w.Market(ctx)
	if err != nil {
		return nil, err
	}
	list := &RenewalList{Counts: map[Notice]int{}}
	earliest := ranking[Renewal]{limit: filter.Limit, compare: func(a, b Renewal) int {
		return cmp.Or(cmp.Compare(a.Expires, b.Expires), cmp.Compare(a.Contract, b.Contract))
	}}
	err = w.Store.Batches(ctx, store.Scope{NotVoid: true}, batchSize, func(contracts []string) error {
		found, err := w.Store.AccountsWithTerms(ctx, contracts)
		for i := 0; i < len(found) && err == nil; i++ {
			if r := list.consider(market, found[i].Contract, filter); r != nil && (filter.All || r.Notice == NoticeDue || r.Notice == NoticeMissed) {
				earliest.add(*r)
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	// Quotes are the costly part, so only those listed get them.
	list.Renewals = earliest.sorted()
	for page := range slices.Chunk(list.Renewals, batchSize) {
		contracts := make([]string, len(page))
		for i := range page {
			contracts[i] = page[i].Contract
		}
		found, err := w.Store.AccountsWithLedgers(ctx, contracts)
		if err != nil {
			return nil, err
		}
		for i := range page {
			page[i].price(market, &found[i], filter.Date)
		}
	}
	return list, nil
}

// consider counts and returns the contract's renewal, if the filter's months hold one.
func (l *RenewalList) consider(market *billing.Market, c billing.Contract, filter RenewalFilter) *Renewal {
	day := max(filter.Date, c[0].Start)
	if c.End() < day {
		return nil
	}
	offer := market.Offers[c.In(day.Month()).Offer]
	if offer == nil {
		l.NoOffer++
		return nil
	}
	expires := c.TermsExpire(offer, day, &market.Rules)
	if expires == 0 || expires >= c.End() || expires > filter.Date.AddMonths(filter.Months) {
		return nil
	}
	following := expires.Month() + 1
	r := &Renewal{Holder: holderOf(c), Offer: offer.ID, NextOffer: c.In(following).Offer, Expires: expires, NoticeBy: (expires + 1).AddMonths(-noticeMonths)}
	first := cmp.Or(offer.TermDay, c.TermsExpire(offer, c.OfferStart(day.Month()), &market.Rules))
	switch {
	case c.OfferStart(following) != c.OfferStart(day.Month()):
		r.Notice = NoticeGiven
	case expires != first && offer.Renews <= noticeMonths:
		r.Notice = NoticeTacit
	case filter.Date > r.NoticeBy:
		r.Notice = NoticeMissed
	default:
		r.Notice = NoticeDue
	}
	l.Counts[r.Notice]++
	return r
}

// price quotes both years at the latest month that has all their prices, so that only the terms differ.
func (r *Renewal) price(market *billing.Market, account *billing.Account, date civil.Day) {
	contract := account.Contract
	now := max(date, contract[0].Start).Month()
	if r.Annual = cmp.Or(lastYear(&account.Ledger), contract.In(now).Annual); r.Annual == nil {
		r.Unknown = "fewer than twelve months are billed: give the contract an annual"
		return
	}
	present := heldAt(market, contract, now)
	for month := date.Month(); month > date.Month()-priceSearch; month-- {
		before, err := billing.QuoteYear(present, contract, *r.Annual, now, month)
		if err != nil {
			r.Unknown = cmp.Or(r.Unknown, err.Error())
			continue
		}
		after, err := billing.QuoteYear(market, contract, *r.Annual, r.Expires.Month()+1, month)
		if err == nil {
			r.PricesOf, r.Present, r.Following, r.Unknown = month, &before.Total, &after.Total, ""
			return
		}
		if r.Present == nil {
			r.PricesOf, r.Present, r.Unknown = month, &before.Total, err.Error()
		}
	}
}

// lastYear returns the consumption of the last twelve months, if all stand billed in full.
func lastYear(ledger *billing.Ledger) *decimal.Decimal {
	var sum decimal.Decimal
	for month := ledger.Last() - 11; month <= ledger.Last(); month++ {
		billed := ledger.Month(month)
		if billed == nil || billed.From != month.First() {
			return nil
		}
		sum = sum.Add(billed.Total())
	}
	return new(sum.Round(0))
}

// heldAt returns a market in which the contract's offer keeps the month's recurring charges for ever.
// A plain quote from that month would run on into the following terms.
func heldAt(market *billing.Market, contract billing.Contract, month civil.Month) *billing.Market {
	offer := *market.Offers[contract.In(month).Offer]
	monthOne := contract.SupplyYearEnd(contract.OfferStart(month).Month(), &market.Rules) - 11
	var charges []tariffs.Charge
	for _, charge := range offer.Charges {
		if charge.Per != tariffs.Once && charge.AppliesIn(month, max(1, int(month-monthOne)+1)) {
			charge.FirstMonth, charge.LastMonth, charge.From, charge.Until = 0, 0, 0, 0
			charges = append(charges, charge)
		}
	}
	offer.Charges = charges
	held := *market
	held.Offers = map[string]*tariffs.Offer{offer.ID: &offer}
	return &held
}
