package billing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

// ricalcoli shows the document's kind, and each recalculated month with its difference and reason.
func ricalcoli(doc *billing.Document) string {
	text := string(doc.Kind)
	for _, r := range doc.Recalculated {
		text += strings.TrimRight(fmt.Sprintf(", %s %s %s", r.Month, r.Amount.Minus(r.BilledAmount), r.Reason), " ")
	}
	return text
}

func pun(month, value string) string { return index("PUN," + month + ",," + value + ",EUR/kWh") }

func TestARebillForTheNextInvoice(t *testing.T) {
	const ask, march, april = "rebill 2026-03-02 2026-01..2026-02 next-invoice", "run 2026-04-01", "run 2026-05-01"
	const carried = "periodic, 2026-01 10.00 Prova"
	// January and February are billed at 0.1 for 100 kWh, and January's index then doubles.
	given := steps{contract(), noRegulatedCharges, offer("code: e, per: kWh, price: PUN"), uses(pod, 100, 100, 100, 100),
		pun("2026-01", "0.1"), pun("2026-02", "0.1"), pun("2026-03", "0.1"), pun("2026-04", "0.1"), "run 2026-03-01", pun("2026-01", "0.2")}
	check(t, ricalcoli, given, []example{
		{"issues nothing", steps{ask}, "nothing"},
		{"nor does a run before the invoice is due", steps{ask, "run 2026-03-20"}, "nothing"},
		{"the invoice carries it, with the reason", steps{ask, march}, carried},
		{"once", steps{ask, april}, carried + " | periodic"},
		{"even if it was asked twice", steps{ask, ask, march}, carried},
		{"a later change waits for a rebill of its own", steps{ask, march, pun("2026-01", "0.3"), april}, "periodic"},
		{"so does a month that did not differ", steps{ask, pun("2026-02", "0.3"), march}, carried},
		{"and a month outside the period", steps{pun("2026-02", "0.3"), "rebill 2026-03-02 2026-01 next-invoice", march}, carried},
		{"a month that differed takes what is known at the invoice", steps{ask, pun("2026-01", "0.3"), march}, "periodic, 2026-01 20.00 Prova"},
		{"which ends it, even with nothing left to change", steps{ask, pun("2026-01", "0.1"), march, pun("2026-01", "0.3"), april}, "periodic"},
		{"a plain rebill meanwhile ends it too", steps{ask, "rebill 2026-03-03 2026-01", pun("2026-01", "0.3"), march}, "periodic"},
		{"a reissue does not", steps{ask, "reissue 2026-03-03 1", march}, carried},
		{"nor does it come back with a reissue", steps{ask, march, "reissue 2026-04-02 3", pun("2026-01", "0.3"), april}, "periodic"},
		{"it outlasts a hold", steps{ask, contract("valid_from=2026-03", "offer=lacking"), march, contract("valid_from=2026-03"), "run 2026-04-02"}, carried},
		{"a contract that the rebill holds is left as it was", steps{offer("code: e, per: kWh, price: OTHER"), ask}, "held 2026-01 missing_index"},
		{"with a corrected reading, it is one ricalcolo", steps{ask, uses(pod, 90, 110, 100), march}, "periodic, 2026-01 8.00 Prova, 2026-02 1.00"},
		{"a two-month invoice carries it", steps{contract("bill_every=2"), ask, march, april}, carried},
		{"and a closing invoice", steps{ask, contract("end=2026-03-31"), march}, "closing, 2026-01 10.00 Prova"},
		{"also after a late end", steps{ask, contract("end=2026-02-28"), "run 2026-03-03"}, "closing, 2026-01 10.00 Prova, 2026-02 0.00"},
		{"a closed contract is corrected at once", steps{contract("end=2026-03-31"), march, "rebill 2026-04-02 2026-01 next-invoice"}, "correction, 2026-01 10.00"},
		{"lines charged without split payment are corrected apart",
			steps{ask, contract("valid_from=2026-03", "split_payment=yes"), march}, "correction, 2026-01 10.00 Prova | periodic"},
	})

	cuscinetto := func(doc *billing.Document) string {
		return fmt.Sprintf("asks %s, owes %s", doc.ToPay, doc.Instalment.Owed)
	}
	rata := slices.Concat(steps{contract("instalment=15")}, given[1:2], steps{given[2] + "instalments: true\n"}, given[3:])
	check(t, cuscinetto, rata, []example{{"under instalments it goes into the cuscinetto", steps{ask, march}, "asks 15.00, owes 24.40"}})

	apart := steps{contract("start=2026-02-01"), uses(pod, 0, 100, 100), extras("X,C1,2026-01-10,,once,10,Voce,,"), "run 2026-03-01", contract("start=2026-02-01", "reduced_vat=yes")}
	total := func(doc *billing.Document) string { return fmt.Sprint(doc.Kind, " ", doc.Total, " ", doc.Reason) }
	check(t, total, apart, []example{
		{"an extra outside the supply gets its own document from the next run", steps{"rebill 2026-03-02 2026-01 next-invoice", "run 2026-03-03"}, "correction -1.20 Prova"},
	})
}

func TestTheTVLicenceInARebillForTheNextInvoice(t *testing.T) {
	home := func(licence string) string { return contract("use=resident", "tv_licence="+licence) }
	licence := func(doc *billing.Document) string {
		return strings.TrimSpace(doc.TVLicence.String() + " " + doc.Reason)
	}
	const ask = "rebill 2026-03-02 2026-02 next-invoice"
	// The instalments of January to March are charged.
	check(t, licence, steps{home("yes"), uses(pod, 100, 100, 100, 100), "run 2026-03-01", home("no")}, []example{
		{"is given back on that invoice, once", steps{ask, "run 2026-05-01"}, "-18.00 Prova | 0.00"},
		{"unless it is due again by then", steps{ask, home("yes"), "run 2026-04-01"}, "9.00"},
		{"or a plain rebill has given it back", steps{ask, "rebill 2026-03-03 2026-02", "run 2026-04-01"}, "0.00"},
	})
}
