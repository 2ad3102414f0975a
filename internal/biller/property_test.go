package biller_test

import (
	"bytes"
	"flag"
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/files/docjson"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

var seeds = flag.Uint64("seeds", 2, "how many random histories to try")

func forEachSeed(t *testing.T, test func(t *testing.T, seed uint64)) {
	for seed := range *seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			test(t, seed)
		})
	}
}

func newWorkspace(t *testing.T) *workspace.Workspace {
	w := fixture.New(t, "implausible_times: 100000")
	fixture.ImportFiles(t, w, w.Path("examples/offers"))
	return w
}

// live bills a history as it arrives, with an operator who now and then bills months again or reissues a document.
func live(t *testing.T, h *history) *workspace.Workspace {
	w := newWorkspace(t)
	last := civil.Day(-1)
	for day := firstMonth.Last(); last < settled; day = min(day+5+h.days(25), settled) {
		fixture.Import(t, w, h.tables(last, day)...)
		last = day
		if month := firstMonth + civil.Month(h.IntN(20)); h.chance(15) {
			fixture.Bill(t, w, biller.Job{Date: day, Rebill: &billing.Rebill{Months: civil.Months{From: month, To: month + 1}, Reason: "Prova", Collect: h.chance(50)}})
		}
		docs, _ := fixture.Bill(t, w, biller.Job{Date: day, Through: lastMonth})
		checkNothingIsLeftDue(t, w, day)
		for _, doc := range docs {
			if h.chance(1) {
				_, err := biller.Reissue(t.Context(), w, doc.Number, "Prova", day)
				fixture.Check(t, err)
			}
		}
	}
	fixture.Rebill(t, w, civil.Months{From: firstMonth, To: lastMonth}.String(), settled.String())
	if again := fixture.Rebill(t, w, civil.Months{From: firstMonth, To: lastMonth}.String(), settled.String()); len(again) > 0 {
		t.Errorf("a second rebill issued %s for %s", again[0].Number, again[0].Contract)
	}
	return w
}

// checkNothingIsLeftDue asks every contract, also those that the run took to be asleep.
func checkNothingIsLeftDue(t *testing.T, w *workspace.Workspace, day civil.Day) {
	market, err := w.Market(t.Context())
	fixture.Check(t, err)
	fixture.Check(t, w.Store.Batches(t.Context(), store.Scope{}, biller.BatchSize, func(contracts []string) error {
		accounts, err := w.Store.Accounts(t.Context(), contracts)
		for _, account := range accounts {
			result, err := billing.Next(market, account, billing.Request{Date: day, Through: lastMonth, Number: func(n int) string { return fmt.Sprint(n) }})
			if err != nil || len(result.Documents) > 0 {
				t.Fatalf("after the run of %s, %s still has %d documents due (%v)", day, account.Contract[0].Contract, len(result.Documents), err)
			}
		}
		return err
	}))
}

// netLines adds up what all documents charge, by contract, month and kind of line.
func netLines(docs []*billing.Document) map[string]string {
	sums := map[string][2]decimal.Decimal{}
	for _, doc := range docs {
		for _, l := range doc.Lines {
			if l.Month == lastMonth {
				continue // with a bill every two months, it may still wait for its pair
			}
			key := fmt.Sprintf("%s %s %s %s %s %s at %s, VAT %s", doc.Contract, l.Month, l.Group, l.Code, l.Band, l.Unit, l.UnitPrice, l.VAT)
			sums[key] = [2]decimal.Decimal{sums[key][0].Add(l.Quantity), sums[key][1].Add(l.Amount.Decimal())}
		}
		key := doc.Contract + " TV licence"
		sums[key] = [2]decimal.Decimal{decimal.Zero, sums[key][1].Add(doc.TVLicence.Decimal())}
	}
	net := map[string]string{}
	for key, sum := range sums {
		if !sum[0].IsZero() || !sum[1].IsZero() {
			net[key] = sum[0].String() + " for " + sum[1].String()
		}
	}
	return net
}

func TestAnyOrderOfArrivalEndsAsAFreshWorkspaceBills(t *testing.T) {
	forEachSeed(t, func(t *testing.T, seed uint64) {
		h := newHistory(seed, 40, []string{"iren-luce", "iren-gas", "nen-luce", "nen-gas", "inenergy-luce"})
		lived := fixture.Documents(t, live(t, h))

		w := newWorkspace(t)
		fixture.Import(t, w, h.tables(-1, settled)...)
		fresh, summary := fixture.Bill(t, w, biller.Job{Date: settled, Through: lastMonth})
		if summary.Held > 0 || summary.Estimated > 0 {
			t.Fatalf("the final data should bill every month on real readings: %d estimated, held %v", summary.Estimated, summary.Holds)
		}
		// The licence runs to the last invoice's date, which differs; the months' lines must not.
		withoutOpenLicences := func(docs []*billing.Document) map[string]string {
			net := netLines(docs)
			for _, doc := range fresh {
				if doc.Inputs.Contract.End() == civil.Never {
					delete(net, doc.Contract+" TV licence")
				}
			}
			return net
		}
		if diff := cmp.Diff(withoutOpenLicences(fresh), withoutOpenLicences(lived)); diff != "" {
			t.Errorf("net lines (-fresh +lived):\n%.3000s", diff)
		}
		recalculated := 0
		for _, doc := range lived {
			recalculated += len(doc.Recalculated)
			checkStandsAlone(t, doc)
		}
		if recalculated < 100 {
			t.Errorf("only %d months were recalculated: the history tests too little", recalculated)
		}
	})
}

// checkStandsAlone recomputes and explains a stored document from itself.
func checkStandsAlone(t *testing.T, doc *billing.Document) {
	again, err := billing.Recompute(doc)
	fixture.Check(t, err)
	want, err := docjson.Encode(doc)
	fixture.Check(t, err)
	got, err := docjson.Encode(again)
	fixture.Check(t, err)
	if !bytes.Equal(want, got) {
		t.Fatalf("%s recomputes otherwise:\n%s", doc.Number, cmp.Diff(string(want), string(got)))
	}
	if err := billing.CheckRegisters(doc); err != nil {
		t.Fatalf("%s: %v\n%s", doc.Number, err, want)
	}
	if _, err := billing.Explain(doc); err != nil {
		t.Fatalf("%s: %v", doc.Number, err)
	}
}

func TestAskedLessOwedIsTheBalance(t *testing.T) {
	forEachSeed(t, func(t *testing.T, seed uint64) {
		docs := fixture.Documents(t, live(t, newHistory(1000+seed, 30, []string{"nen-luce", "nen-luce", "nen-gas"})))
		// The sums use only what the customer sees, and not the instalment's own arithmetic.
		ahead, closings, reviews := map[string]billing.Money{}, 0, 0
		for _, doc := range docs {
			cost := doc.Total.Plus(doc.TVLicence)
			if doc.SplitPayment {
				cost = cost.Minus(doc.Tax())
			}
			sum, seen := ahead[doc.Contract]
			if opening := doc.Inputs.Contract[0].OpeningBalance; !seen && opening != nil {
				sum = billing.Euro(*opening)
			}
			sum = sum.Plus(doc.ToPay).Minus(cost)
			ahead[doc.Contract] = sum
			var balance billing.Money
			if rata := doc.Instalment; rata != nil {
				if balance = rata.Balance; rata.Review != nil {
					reviews++
				}
			} else if plan := doc.Inputs.Position.Plan; plan != nil {
				balance = plan.Balance
			}
			if got := sum.Minus(doc.CreditLeft); !got.Equal(balance) {
				t.Fatalf("%s of %s: asked less owed is %s, and the balance %s", doc.Number, doc.Contract, got, balance)
			}
			if doc.Inputs.Closed && doc.Cancels == "" {
				if closings++; !sum.IsZero() {
					t.Fatalf("%s of %s: %s is left after closing", doc.Number, doc.Contract, sum)
				}
			}
		}
		if closings < 5 || reviews < 20 {
			t.Errorf("%d closings and %d reviews: the history tests too little", closings, reviews)
		}
	})
}
