package billing_test

import (
	"fmt"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

func TestWhatTheCustomerPays(t *testing.T) {
	pays := func(doc *billing.Document) string {
		return fmt.Sprintf("%s of %s, pays %s, carries %s", doc.Type, doc.Total, doc.ToPay, doc.CreditLeft)
	}
	refund := extras("X,C1,2026-01-10,,once,-30,Voce,0,N1")
	// A month is 10.00 and 2.20 of VAT.
	check(t, pays, steps{noRegulatedCharges, contract(), uses(pod, 100, 100, 100)}, []example{
		{"the total", steps{"run 2026-02-01"}, "invoice of 12.20, pays 12.20, carries 0.00"},
		{"less the VAT under split payment", steps{contract("split_payment=yes"), "run 2026-02-01"}, "invoice of 12.20, pays 10.00, carries 0.00"},
		{"plus the TV licence, which is outside VAT and the total",
			steps{contract("use=resident", "tariff=BTA3", "tv_licence=yes"), "run 2026-02-01"}, "invoice of 11.00, pays 29.00, carries 0.00"},
		{"a credit is carried until it is used", steps{refund, "run 2026-04-01"},
			"credit_note of -17.80, pays 0.00, carries 17.80 | invoice of 12.20, pays 0.00, carries 5.60 | invoice of 12.20, pays 6.60, carries 0.00"},
		{"the closing invoice refunds it",
			steps{refund, "run 2026-02-01", contract("end=2026-02-28"), "run 2026-03-01"}, "invoice of 12.20, pays -5.60, carries 0.00"},
		{"and so does a later correction",
			steps{contract("end=2026-01-31"), "run 2026-02-01", refund, "run 2026-02-02"}, "credit_note of -30.00, pays -30.00, carries 0.00"},
	})
}
