package billing_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

// onPlan is a contract on which a kWh costs 0.11 with its VAT, so that 12,000 a year are an instalment of 110.00.
func onPlan(changes ...string) string {
	return contract(append([]string{"annual=12000", "reduced_vat=yes"}, changes...)...)
}

const withInstalments = "instalments: true\n"

var plan = steps{noRegulatedCharges, powerOffer + withInstalments, onPlan()}

func instalment(doc *billing.Document) string {
	i := doc.Instalment
	if i == nil {
		return fmt.Sprintf("no instalment, pays %s", doc.ToPay)
	}
	return fmt.Sprintf("%s - %s = %s, balance %s, pays %s", i.Amount, i.Owed, i.Buffer, i.Balance, doc.ToPay)
}

// Each outcome is amount - owed = buffer.
func TestTheInstalmentOfAnInvoice(t *testing.T) {
	const run = "run 2026-02-01"
	check(t, instalment, append(steps{uses(pod, 800, 1100)}, plan...), []example{
		{"is a twelfth of the quote, and the buffers add up", steps{"run 2026-03-01"},
			"110.00 - 88.00 = 22.00, balance 22.00, pays 110.00 | 110.00 - 121.00 = -11.00, balance 11.00, pays 110.00"},
		{"or the contract's own", steps{onPlan("instalment=100"), run}, "100.00 - 88.00 = 12.00, balance 12.00, pays 100.00"},
		{"the balance starts at opening_balance", steps{onPlan("opening_balance=-50"), run}, "110.00 - 88.00 = 22.00, balance -28.00, pays 110.00"},
		{"a part month is scaled by days: 10 of 31",
			steps{onPlan("start=2026-01-22"), readings(pod, "reading", "2026-01-21,actual,500"), run}, "35.48 - 33.00 = 2.48, balance 2.48, pays 35.48"},
		{"an extra passes through, with its VAT", steps{extras("X,C1,2026-01-10,,once,10,Voce,,"), run}, "110.00 - 88.00 = 22.00, balance 22.00, pays 121.00"},
		{"so does an indemnity", steps{"set credit_indemnities: yes", "run 2026-03-18 2026-01"}, "110.00 - 88.00 = 22.00, balance 22.00, pays 104.00"},
		{"under split payment nothing has VAT",
			steps{onPlan("split_payment=yes"), extras("X,C1,2026-01-10,,once,10,Voce,,"), run}, "100.00 - 80.00 = 20.00, balance 20.00, pays 110.00"},
		{"the TV licence is added", steps{onPlan("use=resident", "tariff=BTA3", "tv_licence=yes"), run}, "110.00 - 88.00 = 22.00, balance 22.00, pays 128.00"},
		{"a credit carried is taken off",
			steps{extras("X,C1,2026-01-10,,once,-150,Voce,0,N1"), run, "run 2026-03-01"}, "110.00 - 121.00 = -11.00, balance 11.00, pays 70.00"},
		{"a bill for two months asks for two", steps{onPlan("bill_every=2"), "run 2026-03-01"}, "220.00 - 209.00 = 11.00, balance 11.00, pays 220.00"},
	})
}

func TestTheInstalmentOfOtherDocuments(t *testing.T) {
	const run, settled = "run 2026-03-01", "88.00 - 110.00 = -22.00, balance 0.00, pays 88.00"
	dearer, ends := offer("code: energy, per: kWh, price: 0.2")+withInstalments, onPlan("end=2026-02-28")
	plain := renamed("plain", powerOffer)
	// January has left a balance of 22.00, and February costs 110.00.
	check(t, instalment, slices.Concat(plan, steps{uses(pod, 800, 1000), "run 2026-02-01"}), []example{
		{"a ricalcolo goes into the balance", steps{uses(pod, 900, 1000), run}, "110.00 - 121.00 = -11.00, balance 11.00, pays 110.00"},
		{"so does a correction", steps{dearer, "rebill 2026-02-02 2026-01"}, "0.00 - 88.00 = -88.00, balance -66.00, pays 0.00"},
		{"unless it is collected", steps{dearer, "rebill 2026-02-02 2026-01 collect"}, "88.00 - 88.00 = 0.00, balance 22.00, pays 88.00"},
		{"the closing invoice settles", steps{ends, run}, settled},
		{"and a later correction", steps{ends, run, uses(pod, 800, 1100), "run 2026-03-02"}, "11.00 - 11.00 = 0.00, balance 0.00, pays 11.00"},
		{"the last invoice before an offer without instalments settles", steps{plain, onPlan("valid_from=2026-03", "offer=plain"), run}, settled},
		{"or the first under it, if its row came too late", steps{plain, onPlan("valid_from=2026-02", "offer=plain"), run}, settled},
		{"and then there is none",
			steps{plain, onPlan("valid_from=2026-03", "offer=plain"), run, uses(pod, 800, 1000, 500), "run 2026-04-01"}, "no instalment, pays 55.00"},
		{"a reissue negates the original's, then repeats it", steps{"reissue 2026-02-02 1"},
			"-110.00 - -88.00 = -22.00, balance 0.00, pays 0.00 | 110.00 - 88.00 = 22.00, balance 22.00, pays 0.00"},
		{"after closing, the pair leaves a balance of 0", steps{ends, run, "reissue 2026-03-02 1"},
			"-110.00 - -88.00 = -22.00, balance -22.00, pays 0.00 | 110.00 - 88.00 = 22.00, balance 0.00, pays 0.00"},
	})
}
