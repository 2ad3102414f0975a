package billing_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

func groupedExtras(rows ...string) string {
	return csvFile("extra,contract,from,to,per,price,label,group", rows)
}

func spentOn(doc *billing.Document) (sum billing.Money) {
	for _, cost := range doc.Spent().Months {
		sum = sum.Plus(cost)
	}
	return sum
}

func TestYearlySpend(t *testing.T) {
	// What the documents came to, beyond the spend that the last of them tells.
	leftOut := func(docs []*billing.Document) string {
		var total billing.Money
		for _, doc := range docs {
			total = total.Plus(doc.Total)
		}
		return total.Minus(spentOn(docs[len(docs)-1])).String()
	}
	checkAll(t, leftOut, steps{contract(), uses(pod, 500, 600)}, []example{
		{"is what was billed", steps{"run 2026-03-05"}, "0.00"},
		{"with the bonus", steps{groupedExtras("B,C1,2026-01-01,2026-12-31,day,-0.5,Bonus,bonus"), "run 2026-03-05"}, "0.00"},
		{"but without other items", steps{groupedExtras("X,C1,2026-01-05,,once,100,Spese,other"), "run 2026-03-05"}, "122.00"},
		{"or services", steps{groupedExtras("X,C1,2026-01-05,,once,100,Polizza,service"), "run 2026-03-05"}, "122.00"},
		{"follows a rebill", steps{"run 2026-03-05", offer("code: e, per: kWh, price: 0.2"), "rebill 2026-03-06 2026-01"}, "0.00"},
		{"counts a reissue once", steps{"run 2026-02-05", "reissue 2026-02-06 1", "run 2026-03-05"}, "0.00"},
	})
}

func TestEarlierDocumentsAreOpenedOnceForTheirCost(t *testing.T) {
	o := play(t, contract(), uses(pod, 500, 600, 700, 800), "run 2026-03-05")
	want := o.docs[0].Total.Plus(o.docs[1].Total)
	o.docs[0].Inputs.Spent, o.docs[1].Inputs.Spent = nil, nil // as the first release issued them
	o.do("run 2026-04-05")
	o.docs[0].Total = billing.Money{} // which only opening it again would show
	o.do("run 2026-05-05")
	expect(t, spentOn(o.docs[3]).String(), want.Plus(o.docs[2].Total).Plus(o.docs[3].Total).String())
}

func TestRegistersAtAMonthsEnds(t *testing.T) {
	derived := func(doc *billing.Document) string {
		var parts []string
		for _, r := range doc.Inputs.Derived {
			parts = append(parts, fmt.Sprint(r.Date, " ", r.Kind, " ", r.Total))
		}
		return strings.Join(append(parts, "estimated "+doc.Inputs.Months[len(doc.Inputs.Months)-1].EstimatedPart().String()), ", ")
	}
	// The contract declares 20 kWh a day.
	check(t, derived, steps{contract()}, []example{
		{"none where there are readings", steps{uses(pod, 500), "run 2026-02-05"}, "estimated 0"},
		{"between two readings", steps{readings(pod, "reading", "2025-12-31,actual,0", "2026-02-09,actual,400"), "run 2026-02-10"}, "2026-01-31 actual 310, estimated 0"},
		{"after the last", steps{readings(pod, "reading", "2025-12-31,actual,0", "2026-01-10,actual,100"), "run 2026-02-20"}, "2026-01-31 estimated 520, estimated 420"},
		{"in the dial's own units", steps{readings(pod, "reading,k", "2025-12-31,actual,7,10"), "run 2026-02-20", "run 2026-03-20"},
			"2026-01-31 estimated 69, 2026-02-28 estimated 125, estimated 560"},
		{"round the dial", steps{readings(pod, "reading,digits", "2025-12-31,actual,99900,5", "2026-02-09,actual,300,5"), "run 2026-02-10"}, "2026-01-31 actual 210, estimated 0"},
	})
}

func TestTheBonusExpires(t *testing.T) {
	const first = "A,C1,2026-01-01,2026-03-31,day,-0.5,Bonus,bonus"
	until := func(doc *billing.Document) string { return "until " + doc.Inputs.BonusUntil.String() }
	check(t, until, steps{contract(), uses(pod, 500)}, []example{
		{"on its last day", steps{groupedExtras(first), "run 2026-02-05"}, "until 2026-03-31"},
		{"or that of the row which follows on", steps{groupedExtras(first, "B,C1,2026-04-01,2026-12-31,day,-0.4,Bonus,bonus"), "run 2026-02-05"}, "until 2026-12-31"},
		{"but not after a gap", steps{groupedExtras(first, "B,C1,2026-05-01,2026-12-31,day,-0.4,Bonus,bonus"), "run 2026-02-05"}, "until 2026-03-31"},
		{"not known without one", steps{groupedExtras("A,C1,2026-01-01,,day,-0.5,Bonus,bonus"), "run 2026-02-05"}, "until "},
	})
}
