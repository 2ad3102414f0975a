package billing_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

func TestReissue(t *testing.T) {
	heading := func(doc *billing.Document) string {
		return fmt.Sprintf("%s to %s: %s, pays %s", doc.Type, doc.Customer.Name, doc.Total, doc.ToPay)
	}
	const cancelled, reissue = "credit_note to Esempio: -12.20, pays 0.00 | ", "reissue 2026-02-02 1"
	// The original asked 12.20, which the credit note carries to the new invoice.
	check(t, heading, steps{noRegulatedCharges, contract(), uses(pod, 100), "run 2026-02-01"}, []example{
		{"takes the new name", steps{contract("name=Altro"), reissue}, cancelled + "invoice to Altro: 12.20, pays 0.00"},
		{"changes no line", steps{offer("code: e, per: kWh, price: 0.2"), uses(pod, 90), reissue}, cancelled + "invoice to Esempio: 12.20, pays 0.00"},
		{"under split payment, leaves the VAT as a credit against the next month's 10.00",
			steps{contract("split_payment=yes"), reissue, uses(pod, 100, 100), "run 2026-03-01"}, "invoice to Esempio: 12.20, pays 7.80"},
	})
}

func TestWhatCannotBeReissued(t *testing.T) {
	o := play(t, contract(), uses(pod, 100), "run 2026-02-01", "reissue 2026-02-02 1")
	for number, want := range map[string]string{"1": "issued again already", "2": "is the credit note that cancelled 1"} {
		if err := o.reissue("2026-02-03", number); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("document %s: got %v, want %q", number, err, want)
		}
	}
}

func TestReissueTakesACorrectedPoint(t *testing.T) {
	point := func(doc *billing.Document) string { return fmt.Sprintf("%s %s", doc.Point, doc.NetQuantity()) }
	const otherPOD, otherPDR, run, reissue = "IT001E00000002", "00880000000002", "run 2026-02-01", "reissue 2026-02-02 1"
	check(t, point, nil, []example{
		{"a POD, though it has no readings yet", steps{contract(), uses(pod, 100), run, contract("point=" + otherPOD), reissue}, pod + " -100 | " + otherPOD + " 100"},
		{"a PDR", steps{gasContract(), uses(pdr, 100), run, gasContract("point=" + otherPDR), reissue}, pdr + " -102 | " + otherPDR + " 102"},
		{"after closing", steps{contract("end=2026-01-31"), uses(pod, 100), run, contract("end=2026-01-31", "point="+otherPOD), reissue}, pod + " -100 | " + otherPOD + " 100"},
		{"a second reissue cancels the corrected one",
			steps{contract(), uses(pod, 100), run, contract("point=" + otherPOD), reissue, contract(), "reissue 2026-02-03 3"}, otherPOD + " -100 | " + pod + " 100"},
	})
}
