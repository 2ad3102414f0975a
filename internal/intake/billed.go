package intake

import (
	"context"
	"encoding/json"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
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

// compare notes the prices that had one value and now have another. One that was lacking was never billed.
func (t *touched) compare(was, is *billing.Market, billed civil.Months) {
	for id, offer := range was.Offers {
		if !sameJSON(offer, is.Offers[id]) {
			t.offers = append(t.offers, id)
		}
	}
	for _, p := range is.Profiles {
		if !slices.ContainsFunc(was.Profiles, func(old billing.Profile) bool { return sameJSON(old, p) }) {
			t.profiles = append(t.profiles, p.Name)
		}
	}
	note := func(month civil.Month) {
		if billed.Contains(month) {
			t.months = t.months.With(month)
		}
	}
	back := lookBacks(is)
	for _, v := range is.Indices.Values() {
		for _, unit := range is.IndexUnits(v) {
			old, err := was.Indices.Lookup(v.Index, v.Month, v.Band, unit)
			if now, _ := v.In(unit); err == nil && !old.Value.Equal(now.Value) {
				for _, month := range pricedBy(v, back) {
					note(month)
				}
			}
		}
	}
	for plant, months := range is.PCS {
		for month, pcs := range months {
			if old, known := was.PCS[plant][month]; !known || !old.Equal(pcs) { // a new one replaces the contract's
				note(month)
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

// countBilledMonths asks the calculation itself which billed months would now come out otherwise.
func (im *importer) countBilledMonths(ctx context.Context, market *billing.Market) error {
	periods, err := im.w.Store.PeriodTotals(ctx)
	if err != nil || len(periods) == 0 {
		return err
	}
	head, err := im.w.Store.Head(ctx)
	if err != nil {
		return err
	}
	var t touched
	// An invoice for two months has the second as its period.
	billed := civil.Months{From: periods[0].Period - 1, To: periods[len(periods)-1].Period}
	t.compare(workspace.MarketOf(market.Supplier, market.Rules, &im.before), market, billed)
	for _, set := range im.changed {
		t.all, t.contracts = t.all || set.All, append(t.contracts, set.Members()...)
	}
	slices.Sort(t.contracts)

	var mu sync.Mutex
	group, working := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	count := func(contracts []string) error {
		group.Go(func() (err error) {
			defer biller.Rescue(&err)
			months, err := im.rebilled(working, market, &t, head.Date, contracts)
			mu.Lock()
			defer mu.Unlock()
			for _, month := range months {
				im.report.BilledMonths, im.report.BilledRange = im.report.BilledMonths+1, im.report.BilledRange.With(month)
			}
			return err
		})
		return working.Err()
	}
	if t.all || t.months.From != 0 || len(t.offers)+len(t.profiles) > 0 {
		err = im.w.Store.Batches(working, store.Scope{Billed: true}, biller.BatchSize, count)
	} else {
		for contracts := range slices.Chunk(slices.Compact(slices.Clone(t.contracts)), biller.BatchSize) {
			err = count(contracts)
		}
	}
	if failed := group.Wait(); failed != nil {
		return failed
	}
	return err
}

// rebilled returns each month that a rebill would change. Those that new readings or extras change are left out: they correct themselves.
func (im *importer) rebilled(ctx context.Context, market *billing.Market, t *touched, date civil.Day, contracts []string) (changed []civil.Month, err error) {
	accounts, err := im.w.Store.AccountsToBill(ctx, contracts)
	for i := 0; i < len(accounts) && err == nil; i++ {
		months, some := t.monthsOf(accounts[i].Contract)
		if !some {
			continue
		}
		var result billing.Result
		result, err = billing.Next(market, accounts[i], billing.Request{Date: date, Rebill: &billing.Rebill{Months: months}, Number: func(int) string { return "" }})
		for _, doc := range result.Documents {
			changed = append(changed, awaitingRebill(doc)...)
		}
	}
	return changed, err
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
