package billing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

func payments(rows ...string) string { return csvFile("payment,invoice,date,amount", rows) }

// january is billed for 122.00, due on 21 February. Until June, each day late costs 0.02% of what is owed.
var january = steps{noRegulatedCharges, powerOffer + "late_points: 5.15\n", contract("annual=12000"), uses(pod, 1000), "run 2026-02-01"}

const tracked = "set payments_from: 2026-01-01"

var (
	halfPrice  = offer("code: energy, per: kWh, price: 0.05") + "late_points: 5.15\n"
	february   = uses(pod, 1000, 1000)
	endsInFeb  = contract("annual=12000", "end=2026-02-28")
	paidInFull = payments("P1,1,2026-02-21,122")
)

// owing shows how a document comes to what is to pay.
func owing(doc *billing.Document) string {
	parts := []string{"asks " + doc.Asks().String()}
	add := func(name string, amount billing.Money) {
		if !amount.IsZero() {
			parts = append(parts, name+" "+amount.String())
		}
	}
	for _, l := range doc.Lines {
		if l.Part == billing.PartInterest {
			add("interest", l.Amount)
		}
	}
	add("undoes", doc.WriteOffUndone)
	for _, s := range doc.SetOff {
		parts = append(parts, fmt.Sprintf("%s off %s leaves %s", s.Amount, s.Number, s.Left))
	}
	add("shortfall", doc.Shortfall)
	add("uses", doc.CreditUsed)
	add("carries", doc.CreditLeft)
	return strings.Join(append(parts, "pays "+doc.ToPay.String()), ", ")
}

func TestWhatADocumentTellsTheCustomerToPay(t *testing.T) {
	const rebill, march = "rebill 2026-02-10 2026-01", "run 2026-03-01"
	check(t, owing, january, []example{
		{"a credit note is set against its unpaid invoice", steps{tracked, halfPrice, rebill}, "asks -61.00, 61.00 off 1 leaves 61.00, pays 0.00"},
		{"and not given again", steps{tracked, halfPrice, rebill, payments("P1,1,2026-02-21,61"), february, march}, "asks 61.00, pays 61.00"},
		{"where all count as paid it is carried", steps{halfPrice, rebill, uses(pod, 1000, 1500), march}, "asks 91.50, uses 61.00, pays 30.50"},
		{"it undoes a write-off", steps{tracked, "adjust 2026-02-05 -100 1", halfPrice, rebill}, "asks -61.00, undoes 61.00, pays 0.00"},
		{"an overpayment lowers the bill under payments_from", steps{tracked, payments("P1,1,2026-02-21,150"), february, march}, "asks 122.00, uses 28.00, pays 94.00"},
		{"and not without", steps{payments("P1,1,2026-02-21,150"), february, march}, "asks 122.00, pays 122.00"},
		{"a deposit that was written off is not returned", steps{tracked, grouped("X,C1,2026-02-28,once,500,Voce,deposit,,"), february, march, "adjust 2026-03-05 -744", endsInFeb, "run 2026-03-06"}, "asks -500.00, undoes 500.00, pays 0.00"},
		{"an adjustment is asked on the next bill", steps{"adjust 2026-02-05 15", february, march}, "asks 122.00, shortfall 15.00, pays 137.00"},
		{"or taken off it", steps{"adjust 2026-02-05 -15", february, march}, "asks 122.00, uses 15.00, pays 107.00"},
		{"after closing it gets a document", steps{endsInFeb, february, march, "adjust 2026-03-05 15", "run 2026-03-05"}, "asks 0.00, shortfall 15.00, pays 15.00"},
		{"and only one", steps{endsInFeb, february, march, "adjust 2026-03-05 15", "run 2026-03-05", "run 2026-06-01"}, "nothing"},
	})
}

func TestInterestOnADocument(t *testing.T) {
	closed := steps{tracked, endsInFeb, february, "run 2026-03-01", payments("P2,2,2026-03-21,122")}
	late := func(date string) string { return payments("P1,1," + date + ",122") }
	const run = "run 2026-05-01"
	check(t, owing, january, []example{
		{"5 days go on the next invoice", steps{late("2026-02-26"), february, "run 2026-03-01"}, "asks 122.12, interest 0.12, pays 122.12"},
		{"after closing, 40 days are too little for a document", append(closed, late("2026-04-02"), run), "nothing"},
		{"41 are enough", append(closed, late("2026-04-03"), run), "asks 1.00, interest 1.00, pays 1.00"},
		{"least_interest moves that", append(closed, "set least_interest: 0.50", late("2026-04-02"), run), "asks 0.98, interest 0.98, pays 0.98"},
		{"what is given back gets one, however little",
			append(closed, late("2026-04-03"), run, payments("P3,3,2026-05-01,1"), late("2026-04-02"), "run 2026-05-02"), "asks -0.02, interest -0.02, pays -0.02"},
	})
}

func TestTheBillListsWhatIsOverdue(t *testing.T) {
	arrears := func(doc *billing.Document) string {
		if doc.Inputs.Arrears == nil {
			return "not known"
		}
		return fmt.Sprint(doc.Inputs.Arrears.Unpaid)
	}
	check(t, arrears, append(january, february), []example{
		{"nothing is known at first", steps{"run 2026-03-01"}, "not known"},
		{"paid", steps{paidInFull, "run 2026-03-01"}, "[]"},
		{"less what was set off", steps{tracked, halfPrice, "rebill 2026-02-10 2026-01", "run 2026-03-01"}, "[{1 2026-02-21 61.00}]"},
		{"not what a plan has put off", steps{tracked, "plan 2026-02-25 1 2", "run 2026-03-01"}, "[]"},
	})
}

func TestAReissueOnTheAccount(t *testing.T) {
	const reissue = "reissue 2026-03-05 1"
	split := contract("annual=12000", "split_payment=yes")
	check(t, owing, append(january, tracked), []example{
		{"the same sum moves nothing", steps{reissue}, "asks -122.00, carries 122.00, pays 0.00 | asks 122.00, uses 122.00, pays 0.00"},
		{"nor after closing", steps{endsInFeb, february, "run 2026-03-01", reissue}, "asks -122.00, carries 122.00, pays 0.00 | asks 122.00, uses 122.00, pays 0.00"},
		{"another sum takes its place", steps{split, reissue}, "asks -122.00, 122.00 off 1 leaves 0.00, pays 0.00 | asks 100.00, pays 100.00"},
		{"with what was paid on it", steps{payments("P1,1,2026-02-21,30"), split, reissue},
			"asks -122.00, 92.00 off 1 leaves 0.00, carries 30.00, pays 0.00 | asks 100.00, uses 30.00, pays 70.00"},
	})
}

func TestALineGoesBackUnderItsOwnSplitPayment(t *testing.T) {
	split := func(doc *billing.Document) string {
		return fmt.Sprintf("%s split %t asks %s", doc.Kind, doc.SplitPayment, doc.Asks())
	}
	fromFebruary := contract("annual=12000", "valid_from=2026-02", "split_payment=yes")
	check(t, split, append(january, fromFebruary), []example{
		{"on a rebill", steps{february, "run 2026-03-01", halfPrice, "rebill 2026-03-02 2026-01"}, "correction split false asks -61.00"},
		{"of months under both", steps{february, "run 2026-03-01", halfPrice, "rebill 2026-03-02 2026-01..2026-02"},
			"correction split false asks -61.00 | correction split true asks -50.00"},
		{"a ricalcolo comes apart from the invoice", steps{uses(pod, 900, 1000), "run 2026-03-01"}, "correction split false asks -12.20 | periodic split true asks 100.00"},
		{"though the row itself was corrected", steps{contract("annual=12000", "split_payment=yes"), halfPrice, "rebill 2026-03-02 2026-01"}, "correction split false asks -61.00"},
		{"unless the invoice was reissued", steps{"reissue 2026-03-01 1", halfPrice, "rebill 2026-03-02 2026-01"}, "correction split true asks -50.00"},
		{"a month that stands under both is held", steps{halfPrice, "rebill 2026-03-01 2026-01", "reissue 2026-03-02 1", uses(pod, 900, 1000), "run 2026-03-03"}, "held 2026-02 missing_data"},
		{"a correction that is reissued keeps it", steps{halfPrice, "rebill 2026-03-01 2026-01", "reissue 2026-03-02 2"},
			"correction split false asks 61.00 | correction split false asks -61.00"},
		{"and follows its invoice", steps{halfPrice, "rebill 2026-03-01 2026-01", "reissue 2026-03-02 1", "reissue 2026-03-02 2"},
			"correction split false asks 61.00 | correction split true asks -50.00"},
	})
}

// The first release's callers give Receivables and Payments.
func TestBillingFromReceivables(t *testing.T) {
	check(t, owing, slices.Concat(steps{"receivables"}, january), []example{
		{"a credit is carried", steps{halfPrice, "rebill 2026-02-10 2026-01", uses(pod, 1000, 1500), "run 2026-03-01"}, "asks 91.50, uses 61.00, pays 30.50"},
		{"interest is charged", steps{payments("P1,1,2026-02-26,122"), february, "run 2026-03-01"}, "asks 122.12, interest 0.12, pays 122.12"},
		{"a credit is set off", steps{payments("P1,1,2026-02-05,22"), halfPrice, "rebill 2026-02-10 2026-01"}, "asks -61.00, 61.00 off 1 leaves 39.00, pays 0.00"},
	})
}
