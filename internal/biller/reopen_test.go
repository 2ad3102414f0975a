package biller_test

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/intake"
)

// One contract is billed for two years and then for a month after each step. Its first months are settled anew every time.
func TestWhatReopensTheSettledPast(t *testing.T) {
	const point, readingHead = "IT001E00000001", "point,date,kind,reading\n"
	curve := `<FlussoMisure CodFlusso="PDO2G"><DatiPod><Pod>` + point + "</Pod><MeseAnno>04/2026</MeseAnno><Misura><TipoDato>E</TipoDato>"
	for day := 1; day <= 30; day++ {
		curve += `<Ea Dst="0"`
		for quarter := 1; quarter <= 96; quarter++ {
			curve += fmt.Sprintf(` E%d="0.07"`, quarter)
		}
		curve += fmt.Sprintf(">%02d</Ea>", day)
	}
	curve += "</Misura></DatiPod></FlussoMisure>"

	fixture.OnBoth(t, func(t *testing.T, database string) {
		ctx, w, first := t.Context(), fixture.New(t, database), civil.MustMonth("2026-01")
		readings, month := readingHead, first+24
		for n := range civil.Month(40) {
			readings += fmt.Sprintf("%s,%s,actual,%d\n", point, (first + n - 1).Last(), 1000+200*int(n))
		}
		fixture.Import(t, w, fixture.RatesFor(civil.Months{From: first + 12, To: first + 40}), readings,
			"offer: flat\nname: Luce\ncommodity: power\ncharges: [{code: e, label: E, per: kWh, price: 0.1}]\n",
			"contract,name,tax_code,address,postcode,city,province,point,offer,start,use,power_kw\n"+
				"A,Cliente Esempio,XXXXXX00A02F205S,Via Uno 1,20100,Milano,MI,"+point+",flat,2026-01-01,resident,3\n")
		oldest := fixture.Run(t, w, month.First().String())[0]

		var lastImport int64
		imports := func(text string) func() {
			return func() { lastImport = fixture.Import(t, w, text).Files[0].Import }
		}
		for _, step := range []struct {
			name         string
			do           func()
			reopens      bool
			recalculates string
		}{
			{"nothing", func() {}, false, ""},
			{"a recent reading", imports(readingHead + point + ",2027-10-31,actual,5410\n"), false, "2027-10 2027-11"},
			{"an old reading", imports(readingHead + point + ",2026-02-28,actual,1410\n"), true, "2026-02 2026-03"},
			{"its undo", func() {
				_, err := intake.Undo(ctx, w, lastImport, "Prova", false)
				fixture.Check(t, err)
			}, true, "2026-02 2026-03"},
			{"an old curve", imports(curve), true, "2026-04"},
			{"an old extra", imports("extra,contract,from,per,price,label\nX,A,2026-05-10,once,12,Voce\n"), true, "2026-05"},
			{"a new extra", imports("extra,contract,from,per,price,label\nY,A,2029-12-10,once,12,Voce\n"), false, ""},
			{"a contract's row", imports("contract,annual\nA,2400\n"), true, ""},
			{"a setting", func() { w.Settings.EstimateAfterDays++ }, true, ""},
			{"a reissue", func() {
				_, err := biller.Reissue(ctx, w, oldest.Number, "Prova", month.First())
				fixture.Check(t, err)
			}, true, ""},
			{"nothing again", func() {}, false, ""},
		} {
			step.do()
			month++
			market, err := w.Market(ctx)
			open, errOpen := w.Store.OpenAccounts(ctx, []string{"A"})
			fixture.Check(t, errors.Join(err, errOpen))
			_, err = billing.Next(market, open[0], billing.Request{Date: month.First(), Number: strconv.Itoa})
			if reopened := open[0].Settled == nil || errors.Is(err, billing.ErrReopened); reopened != step.reopens {
				t.Errorf("after %s, the past is reopened: %v", step.name, reopened)
			}
			if read := slices.ContainsFunc(open[0].Readings, func(r billing.Reading) bool { return r.Date.Month() == first }); read && !step.reopens {
				t.Errorf("after %s, the oldest readings are read", step.name)
			}
			var months []string
			for _, r := range fixture.Run(t, w, month.First().String())[0].Recalculated {
				months = append(months, r.Month.String())
			}
			if got := strings.Join(months, " "); got != step.recalculates {
				t.Errorf("after %s, the invoice recalculates %q, want %q", step.name, got, step.recalculates)
			}
		}
		if report, err := verify.Workspace(ctx, w, verify.Options{}); err != nil || !report.Sound() {
			t.Errorf("verify: %v %+v", err, report)
		}
	})
}
