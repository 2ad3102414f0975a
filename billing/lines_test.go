package billing_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

func TestVATAndTotal(t *testing.T) {
	vat := func(doc *billing.Document) string {
		var parts []string
		for _, e := range doc.VAT {
			parts = append(parts, fmt.Sprintf("%s%% of %s is %s", e.Rate, e.Taxable, e.Tax))
		}
		return fmt.Sprintf("%s; total %s", strings.Join(parts, ", "), doc.Total)
	}
	check(t, vat, steps{noRegulatedCharges, contract(), uses(pod, 100)}, []example{
		{"VAT is on the sum, though each line's would round to nothing",
			steps{offer("code: a, per: month, price: 0.02", "code: b, per: month, price: 0.02"), "run 2026-02-01"}, "22% of 0.04 is 0.01; total 0.05"},
		{"the excise is taxed too", steps{rates("excise_power,business,2026-01,,kWh,0.01"), "run 2026-02-01"}, "22% of 11.00 is 2.42; total 13.42"},
		{"each rate by itself",
			steps{extras("X,C1,2026-01-10,,once,5,Voce,10,", "Y,C1,2026-01-10,,once,80,Voce,0,N1"), "run 2026-02-01"},
			"0% of 80.00 is 0.00, 10% of 5.00 is 0.50, 22% of 10.00 is 2.20; total 97.70"},
	})
}

func TestACorrectionHasTheLinesThatDiffer(t *testing.T) {
	priced := func(energy string) string {
		return offer("code: e, per: kWh, price: "+energy, "code: fee, per: month, price: 5")
	}
	const rebill = "rebill 2026-02-02 2026-01"
	check(t, lines("sales"), steps{contract(), priced("0.1"), uses(pod, 100), "run 2026-02-01"}, []example{
		{"the stored line negated, then the new one", steps{priced("0.2"), rebill}, "e F0: -100 x 0.1; e F0: 100 x 0.2"},
		{"a second takes back only what stands", steps{priced("0.2"), rebill, priced("0.3"), rebill}, "e F0: -100 x 0.2; e F0: 100 x 0.3"},
		{"a charge that is gone is taken back", steps{offer("code: e, per: kWh, price: 0.1"), rebill}, "fee: -1 x 5"},
		{"no difference, no document", steps{rebill}, "nothing"},
		{"a month that is recalculated takes all that is known",
			steps{priced("0.2"), uses(pod, 90, 0), "run 2026-03-01"}, "e F0: -100 x 0.1; e F0: 90 x 0.2; fee: 1 x 5"},
	})
}
