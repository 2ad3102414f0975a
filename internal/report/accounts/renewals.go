package accounts

import (
	"cmp"
	"context"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/cores"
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

// RenewalCounts sums up the renewals.
type RenewalCounts struct {
	Counts map[Notice]int `json:"counts"` // of all that end in time, listed or not
	// NoOffer counts the contracts whose offer is not imported, so that their expiry is unknown.
	NoOffer int `json:"no_offer"`
}

// expiry is all that is kept of a renewal until its turn comes, so that a million fit in memory.
type expiry struct {
	day      civil.Day
	contract string
}

// Renewals calls each, the earliest first, for the contracts whose notice is coming due or was missed.
func Renewals(ctx context.Context, w *workspace.Workspace, filter RenewalFilter, each func(*Renewal)) (*RenewalCounts, error) {
	market, err := w.Market(ctx)
	if err != nil {
		return nil, err
	}
	counts := &RenewalCounts{Counts: map[Notice]int{}}
	earliest := ranking[expiry]{limit: filter.Limit, compare: func(a, b expiry) int {
		return cmp.Or(cmp.Compare(a.day, b.day), cmp.Compare(a.contract, b.contract))
	}}
	err = w.Store.Batches(ctx, store.Scope{NotVoid: true}, batchSize, func(contracts []string) error {
		found, err := w.Store.AccountsWithTerms(ctx, contracts)
		for i := 0; i < len(found) && err == nil; i++ {
			switch r, known := renewalOf(market, found[i].Contract, filter); {
			case !known:
				counts.NoOffer++
			case r != nil:
				if counts.Counts[r.Notice]++; filter.All || r.Notice == NoticeDue || r.Notice == NoticeMissed {
					earliest.add(expiry{r.Expires, contracts[i]})
				}
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	// Quotes are the costly part, so only those listed get them.
	listed := func(page func([]billing.Account) error) error {
		for some := range slices.Chunk(earliest.sorted(), batchSize) {
			contracts := make([]string, len(some))
			for i := range some {
				contracts[i] = some[i].contract
			}
			found, err := w.Store.AccountsWithLedgers(ctx, contracts)
			if err == nil {
				err = page(found)
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
	return counts, cores.InOrder(listed, func(known *billing.Account) (*Renewal, error) {
		r, _ := renewalOf(market, known.Contract, filter)
		if r != nil { // an import may have changed the contract meanwhile
			r.price(market, known, filter.Date)
		}
		return r, nil
	}, func(_ *billing.Account, r *Renewal) error {
		if r != nil {
			each(r)
		}
		return nil
	})
}

// renewalOf returns the contract's renewal, if the filter's months hold one. That is not known without its offer.
func renewalOf(market *billing.Market, c billing.Contract, filter RenewalFilter) (_ *Renewal, known bool) {
	day := max(filter.Date, c[0].Start)
	if c.End() < day {
		return nil, true
	}
	offer := market.Offers[c.In(day.Month()).Offer]
	if offer == nil {
		return nil, false
	}
	expires := c.TermsExpire(offer, day, &market.Rules)
	if expires == 0 || expires >= c.End() || expires > filter.Date.AddMonths(filter.Months) {
		return nil, true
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
	return r, true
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
