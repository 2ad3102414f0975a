package billing_test

import (
	"testing"

	"github.com/bolletta/bolletta/billing"
)

func TestTVLicence(t *testing.T) {
	home := func(changes ...string) string {
		return contract(append([]string{"use=resident", "power_kw=3", "tv_licence=yes", "start=2026-08-10"}, changes...)...)
	}
	licence := func(doc *billing.Document) string { return doc.TVLicence.String() }
	opening := readings(pod, "reading", "2026-07-31,actual,0", "2026-08-09,actual,0")
	// An instalment is 9 EUR. With no readings, August is billed on 15 September.
	check(t, licence, steps{home(), opening}, []example{
		{"falls due on each 1st that is supplied", steps{"run 2026-09-15"}, "9.00"},
		{"the first day of a new contract too", steps{home("start=2026-08-01"), "run 2026-09-15"}, "18.00"},
		{"but not that of one taken over", steps{home("start=2025-01-01", "bill_from=2026-08"), "run 2026-09-15"}, "9.00"},
		{"nor after the end", steps{home("end=2026-08-31"), "run 2026-09-15"}, "0.00"},
		{"nor without tv_licence", steps{home("tv_licence=no"), "run 2026-09-15"}, "0.00"},
		{"October's is the last, and goes on the first invoice from then", steps{"run 2026-09-15", "run 2026-12-15"}, "9.00 | 0.00 | 0.00"},
		{"not on a correction", steps{"run 2026-09-15", offer("code: e, per: kWh, price: 0.2"), "rebill 2026-10-02 2026-08"}, "0.00"},
		{"a late end gives back what was not due", steps{"run 2026-11-15", home("end=2026-09-20"), "run 2026-11-16"}, "-9.00"},
	})
}
