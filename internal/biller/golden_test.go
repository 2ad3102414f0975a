package biller_test

import (
	"flag"
	"os"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/files/docjson"
)

var update = flag.Bool("update", false, "write the golden documents again")

// TestGolden pins the bytes of one document of each kind. The templates' tests print the same files.
func TestGolden(t *testing.T) {
	w := fixture.Demo(t, demo.Defaults)
	fixture.Import(t, w, "index,month,band,value,unit\nPUN,2026-06,F1,0.100000,EUR/kWh\nCDISPD,2026-06,,0.03,EUR/kWh\n")
	fixture.Rebill(t, w, "2026-06", "2026-08-20")
	_, err := biller.Reissue(t.Context(), w, "2026-000295", "Intestazione errata", civil.MustDay("2026-08-21"))
	fixture.Check(t, err)

	type doc = *billing.Document
	reviewed := func(reason billing.ReviewReason) func(doc) bool {
		return func(d doc) bool {
			return d.Instalment != nil && d.Instalment.Review != nil && d.Instalment.Review.Reason == reason
		}
	}
	docs := fixture.Documents(t, w)
	slices.Reverse(docs) // the latest have the longest history
	for name, shows := range map[string]func(doc) bool{
		"power-home":          func(d doc) bool { return d.Number == "2026-000295" },
		"power-split-payment": func(d doc) bool { return d.SplitPayment && d.Kind == billing.Periodic },
		"power-bonus":         func(d doc) bool { return d.Contract == "C0000008" },
		"power-meter-change":  func(d doc) bool { return d.Contract == "C0000031" && d.Period == demo.LastMonth-2 },
		"power-interest":      func(d doc) bool { return d.Contract == "C0000009" && len(d.Inputs.Interest) > 0 },
		"power-unpaid":        func(d doc) bool { return d.Inputs.Arrears != nil && len(d.Inputs.Arrears.Unpaid) > 0 },
		"gas":                 func(d doc) bool { return d.Contract == "C0000006" && d.Period == demo.LastMonth-5 },
		"gas-estimate":        func(d doc) bool { return d.Offer == "iren-gas" && d.Estimated() },
		"gas-ricalcolo":       func(d doc) bool { return d.Offer == "alegas-gas" && len(d.Recalculated) > 0 },
		"instalment-first":    func(d doc) bool { return d.Instalment != nil && d.Instalment.First != nil },
		"instalment-forecast": func(d doc) bool { return d.Instalment != nil && d.Instalment.Forecast != nil },
		"instalment-yearly":   reviewed(billing.ReviewYearly),
		"instalment-supero":   reviewed(billing.ReviewSupero),
		"instalment-closing":  func(d doc) bool { return d.Instalment != nil && d.Kind == billing.Closing },
		"instalment-rebill":   func(d doc) bool { return d.Instalment != nil && d.Kind == billing.Correction },
		"rebill-credit-note":  func(d doc) bool { return d.Type == billing.CreditNote && d.Cancels == "" },
		"reissue-cancels":     func(d doc) bool { return d.Cancels != "" },
		"reissue-replaces":    func(d doc) bool { return d.Replaces != "" },
	} {
		at := slices.IndexFunc(docs, shows)
		if at < 0 {
			t.Errorf("the demo has no %s", name)
			continue
		}
		got, err := docjson.Encode(docs[at])
		fixture.Check(t, err)
		path := fixture.Testdata("golden", name+".json")
		if *update {
			fixture.Check(t, os.WriteFile(path, got, 0o644))
		}
		want, err := os.ReadFile(path)
		fixture.Check(t, err)
		if diff := cmp.Diff(string(want), string(got)); diff != "" {
			t.Errorf("%s differs; if that is meant, run this test with -update (-want +got):\n%s", name, diff)
		}
	}
}
