package diff_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit/diff"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

// billedWith bills a case's January and February with one text of its input files replaced.
func billedWith(t *testing.T, old, now string) (side diff.Side, net billing.Money) {
	t.Helper()
	w := fixture.New(t)
	var texts []string
	for _, name := range []string{"iren-luce.yaml", "iren-gas.yaml", "indices.csv", "contracts.csv", "readings.csv"} {
		text, err := os.ReadFile(fixture.Testdata("cases", "correct-prices", name))
		fixture.Check(t, err)
		texts = append(texts, strings.Replace(string(text), old, now, 1))
	}
	fixture.Import(t, w, texts...)
	for _, doc := range fixture.Run(t, w, "2026-03-05") {
		net = net.Plus(doc.Total).Minus(doc.Tax())
	}
	side, err := diff.StoreSide(t.Context(), w.Store)
	fixture.Check(t, err)
	return side, net
}

func TestDiffNamesTheRootCause(t *testing.T) {
	base, baseNet := billedWith(t, "", "")
	for _, c := range []struct {
		old, now string
		causes   []string
	}{
		{"", "", nil},
		{"F1,0.122280", "F1,0.222280", []string{"PUN F1 2026-02, 0.122280 to 0.222280"}},
		{"780,390", "790,390", []string{"reading 2026-02-28, 780/390/450 to 790/390/450"}},
		{",700", ",400", []string{"reading 2026-01-31, 700 to 400"}},
		{"1.027235", "1.1", []string{"C 2026-01, 1.027235 to 1.1", "C 2026-02, 1.027235 to 1.1"}},
		{"0.039528", "0.039", []string{"PCS 2026-01, 0.039528 to 0.039", "PCS 2026-02, 0.039528 to 0.039"}},
		{"PSV + 0.14", "PSV + 0.15", []string{"formula of gas, PSV + 0.14 to PSV + 0.15"}},
		{"business,10,", "business,9,", []string{"power_kw, 10 to 9"}},
		{"0.039528,domestic", "0.039528,non_domestic", []string{"contract's excise, domestic to non_domestic"}},
		{"P1,Azienda", "P2,Azienda", []string{"contract only on the new side", "contract only on the old side"}},
		{"IT001E00000001,2026-02-28,actual,780,390,450,\n", "", []string{"month only on the old side"}},
	} {
		other, net := billedWith(t, c.old, c.now)
		var totals diff.Totals
		var causes []string
		fixture.Check(t, diff.Archives(t.Context(), base, other, true, func(d *diff.Difference) error {
			totals.Add(d)
			causes = append(causes, d.Causes.String())
			return nil
		}))
		slices.Sort(causes)
		if causes = slices.Compact(causes); !slices.Equal(causes, c.causes) || !totals.Amount.Equal(net.Minus(baseNet)) {
			t.Errorf("%q to %q: %s caused by %q, want %s by %q", c.old, c.now, totals.Amount, causes, net.Minus(baseNet), c.causes)
		}
	}
}
