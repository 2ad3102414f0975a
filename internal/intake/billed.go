package intake

import (
	"context"
	"encoding/json"
	"errors"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/panics"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// touched is where an import may have changed what stands billed. It keeps a
// file that only repeats last year's prices from having every month computed again.
type touched struct {
	months    civil.Months // on any contract
	offers    []string     // and these in any month
	profiles  []string
	contracts []string // sorted
	all       bool
}

func sameJSON(a, b any) bool {
	x, errX := json.Marshal(a)
	y, errY := json.Marshal(b)
	return errX == nil && errY == nil && string(x) == string(y)
}

// compare notes the prices that had one value and now have another, or none. One that was lacking was never billed.
func (t *touched) compare(was, is *billing.Market, billed civil.Months) {
	for id, offer := range was.Offers {
		if !sameJSON(offer, is.Offers[id]) {
			t.offers = append(t.offers, id)
		}
	}
	for _, p := range slices.Concat(was.Profiles, is.Profiles) {
		same := func(other billing.Profile) bool { return sameJSON(other, p) }
		if !slices.ContainsFunc(was.Profiles, same) || !slices.ContainsFunc(is.Profiles, same) {
			t.profiles = append(t.profiles, p.Name)
		}
	}
	note := func(month civil.Month) {
		if billed.Contains(month) {
			t.months = t.months.With(month)
		}
	}
	back := lookBacks(is)
	for _, v := range slices.Concat(was.Indices.Values(), is.Indices.Values()) {
		for _, unit := range is.IndexUnits(v) {
			old, err := was.Indices.Lookup(v.Index, v.Month, v.Band, unit)
			if now, lacking := is.Indices.Lookup(v.Index, v.Month, v.Band, unit); err == nil && (lacking != nil || !old.Value.Equal(now.Value)) {
				for _, month := range pricedBy(v, back) {
					note(month)
				}
			}
		}
	}
	for _, market := range []*billing.Market{was, is} {
		for plant, months := range market.PCS {
			for month := range months {
				if !was.PCS[plant][month].Equal(is.PCS[plant][month]) { // a new one replaces the contract's
					note(month)
				}
			}
		}
	}
	for month := billed.From; month <= billed.To; month++ {
		if !slices.EqualFunc(was.Rates.InForce(month), is.Rates.InForce(month), sameRate) {
			note(month)
		}
	}
}

func sameRate(a, b *tariffs.Rate) bool {
	return a.Component == b.Component && a.Class == b.Class && a.Per == b.Per && a.Tier() == b.Tier() && a.Value.Equal(b.Value)
}

// monthsOf returns the months of a contract to compute again: a zero range is all, and false is none.
func (t *touched) monthsOf(contract billing.Contract) (civil.Months, bool) {
	_, changed := slices.BinarySearch(t.contracts, contract[0].Contract)
	if changed || t.all || slices.ContainsFunc(contract, func(row billing.Terms) bool {
		return slices.Contains(t.offers, row.Offer) || slices.Contains(t.profiles, row.Profile) || (row.Profile == "" && len(t.profiles) > 0)
	}) {
		return civil.Months{}, true
	}
	return t.months, t.months.From != 0
}

// countBilledMonths counts the months that a rebill would change. Those that new readings or extras change are left out: they correct themselves.
func (im *importer) countBilledMonths(ctx context.Context, market *billing.Market) error {
	was := workspace.MarketOf(market.Supplier, market.Rules, &im.before)
	return eachRebilled(ctx, im.w, was, market, im.changed, func(_ *billing.Account, _ civil.Months, result *billing.Result) {
		for _, doc := range result.Documents {
			for _, month := range awaitingRebill(doc) {
				im.report.BilledMonths, im.report.BilledRange = im.report.BilledMonths+1, im.report.BilledRange.With(month)
			}
		}
	})
}

// eachRebilled asks the calculation itself which billed months would now come out otherwise. It calls f, one call at a time and in
// no order, with a rebill of each contract that is named, or whose prices may differ between the markets, and the months looked at.
func eachRebilled(ctx context.Context, w *workspace.Workspace, was, is *billing.Market, named []*store.Set, f func(*billing.Account, civil.Months, *billing.Result)) error {
	periods, err := w.Store.PeriodTotals(ctx)
	if err != nil || len(periods) == 0 {
		return err
	}
	head, err := w.Store.Head(ctx)
	if err != nil {
		return err
	}
	var t touched
	// An invoice for two months has the second as its period.
	t.compare(was, is, civil.Months{From: periods[0].Period - 1, To: periods[len(periods)-1].Period})
	for _, set := range named {
		t.all, t.contracts = t.all || set.All, append(t.contracts, set.Members()...)
	}
	slices.Sort(t.contracts)

	var mu sync.Mutex
	group, working := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	rebill := func(contracts []string) error {
		group.Go(func() (err error) {
			defer panics.Rescue(&err)
			accounts, err := w.Store.AccountsToBill(working, contracts)
			for i := 0; i < len(accounts) && err == nil; i++ {
				if months, some := t.monthsOf(accounts[i].Contract); some {
					var result billing.Result
					result, err = billing.Next(is, accounts[i], billing.Request{Date: head.Date, Rebill: &billing.Rebill{Months: months}, Number: func(int) string { return "" }})
					if errors.Is(err, store.ErrDamaged) {
						err = nil // the run holds that contract, and the import concerns the others too
					}
					mu.Lock()
					f(&accounts[i], months, &result)
					mu.Unlock()
				}
			}
			return err
		})
		return working.Err()
	}
	if t.all || t.months.From != 0 || len(t.offers)+len(t.profiles) > 0 {
		err = w.Store.Batches(working, store.Scope{Billed: true}, biller.BatchSize, rebill)
	} else {
		for contracts := range slices.Chunk(slices.Compact(slices.Clone(t.contracts)), biller.BatchSize) {
			err = rebill(contracts)
		}
	}
	if failed := group.Wait(); failed != nil {
		return failed
	}
	return err
}

// awaitingRebill returns the months of a rebill's document that no run would correct by itself.
func awaitingRebill(doc *billing.Document) (months []civil.Month) {
	for _, month := range doc.Recalculated {
		if month.Cause == billing.ByRebill {
			months = append(months, month.Month)
		}
	}
	contract := doc.Inputs.Contract
	for _, tv := range doc.Inputs.TVLicence {
		supplied := tv.Month.First() >= contract.FirstDay() && tv.Month.First() <= contract.End()
		if supplied && (tv.Amount.Sign() < 0 || doc.Inputs.Closed) && !slices.Contains(months, tv.Month) {
			months = append(months, tv.Month)
		}
	}
	return months
}

// lookBacks returns the ways in which the market's offers take an index from earlier months.
func lookBacks(market *billing.Market) (all []tariffs.Reference) {
	for _, offer := range market.Offers {
		for i := range offer.Charges {
			for _, r := range offer.Charges[i].References() {
				if r.LooksBack() && !slices.Contains(all, r) {
					all = append(all, r)
				}
			}
		}
	}
	return all
}

// pricedBy returns the months whose price may rest on the value: its own, and later ones that look back to it.
func pricedBy(v indices.Value, lookBacks []tariffs.Reference) []civil.Month {
	months := []civil.Month{v.Month}
	for _, r := range lookBacks {
		for later := v.Month + 1; r.Name == v.Index && later <= v.Month+tariffs.MaxLag; later++ {
			if r.Months(later).Contains(v.Month) {
				months = append(months, later)
			}
		}
	}
	return months
}
