package billing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

// state writes what stands billed on C1, however it is spread over documents.
func (o *office) state() string {
	var net, licence billing.Money
	for _, doc := range o.docs {
		licence = licence.Plus(doc.TVLicence)
		for _, l := range doc.Lines {
			net = net.Plus(l.Amount)
		}
	}
	return fmt.Sprintf("%s; %s EUR, TV licence %s, closed %t, %d held", standing("low", byMonth)(o.docs), net, licence, o.account("C1").Ledger.Closed, len(o.holds))
}

func TestRunAndRebillCommute(t *testing.T) {
	read := func(rows ...string) string { return readings(pod, "reading", rows...) }
	const run = "run 2026-05-02"
	for name, end := range map[string]string{"open": "", "closed": "2026-03-31"} {
		home := func(changes ...string) string {
			return contract(append([]string{"use=resident", "power_kw=3", "tv_licence=yes", "end=" + end}, changes...)...)
		}
		billed := steps{tiered, home(), uses(pod, 310, 280, 310, 300), "run 2026-04-01"}
		for change, files := range map[string]steps{
			"a reading":              {read("2026-01-31,actual,100")},
			"the opening reading":    {read("2025-12-31,actual,250")},
			"a curve":                {"curve 2026-02-01 2026-02-28 9"},
			"an extra":               {extras("X,C1,2026-02-10,,once,15,Voce,,")},
			"an earlier end":         {home("end=2026-02-10")},
			"a later end":            {home("end=2026-04-20")},
			"an end that is not due": {home("end=2026-12-31")},
			"an estimate dated end":  {home("end=2026-03-10"), read("2026-03-10,estimated,500")},
			"a later start":          {home("start=2026-02-01")},
			"an earlier start":       {home("start=2025-12-01"), read("2025-11-30,actual,0")},
		} {
			t.Run(name+", "+change, func(t *testing.T) {
				want := play(t, slices.Concat(billed, files, steps{run})...).state()
				for _, months := range []string{"2026-01..2026-03", "2026-01", "2026-03"} {
					rebill := "rebill 2026-05-02 " + months
					for _, order := range []steps{{run, rebill}, {rebill, run}} {
						if got := play(t, slices.Concat(billed, files, order)...).state(); got != want {
							t.Errorf("%s\ngives     %s\nrun alone %s", strings.Join(order, ", "), got, want)
						}
					}
				}
			})
		}
	}
}

func TestARebillOfSomeMonths(t *testing.T) {
	const perKWh = "code: low, per: kWh, price: 0.1, up_to: 500"
	lower := readings(pod, "reading", "2025-12-31,actual,200")
	check(t, months, steps{offer(perKWh), uses(pod, 310, 280, 310)}, []example{
		{"moves the tiers of the later ones", steps{contract(), "run 2026-04-01", lower, "rebill 2026-04-02 2026-01"},
			"correction 2026-01 110 (was 310, readings), 2026-02 280 (was 280, tiers), 2026-03 310 (was 310, tiers)"},
		{"but leaves them if they cost the same",
			steps{offer("code: e, per: kWh, price: 0.1"), contract(), "run 2026-04-01", lower, "rebill 2026-04-02 2026-01"}, "correction 2026-01 110 (was 310, readings)"},
		{"reopens a closed contract as a run would",
			steps{offer("code: e, per: kWh, price: 0.1"), contract("end=2026-03-20"), "run 2026-04-01", contract(), lower, "rebill 2026-04-02 2026-03"},
			"correction 2026-01 110 (was 310, readings), 2026-03 310 (was 200, dates)"},
	})
}

// The harness fails any run that lets a contract sleep through a document.
func TestARefundSetAgainstAnUnpaidInvoiceMakesInterestDue(t *testing.T) {
	o := play(t, contract("end=2026-02-28"), uses(pod, 900, 10), extras("X,C1,2026-02-01,,once,-500,Voce,,"),
		"run 2026-02-01", "payment,invoice,date,amount\nP,1,2026-02-10,1\n", "run 2026-07-05", "run 2026-07-06")
	if !slices.ContainsFunc(o.docs, func(doc *billing.Document) bool { return len(doc.Inputs.Interest) > 0 }) {
		t.Error("no interest was charged")
	}
}
