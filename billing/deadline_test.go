package billing_test

import (
	"fmt"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

func lateness(doc *billing.Document) string {
	if doc.Late == nil {
		return "in time"
	}
	return fmt.Sprintf("%d days late, owes %s", doc.Late.Days, doc.Late.Indemnity)
}

func TestDeadlines(t *testing.T) {
	closing, byMail := contract("end=2026-01-31"), contract("end=2026-01-31", "e_bill=yes")
	check(t, lateness, steps{contract(), uses(pod, 100)}, []example{
		{"a periodic invoice has 45 days", steps{"run 2026-03-17 2026-01"}, "in time"},
		{"and not 46", steps{"run 2026-03-18 2026-01"}, "1 days late, owes 6.00"},
		{"a closing invoice has 34", steps{closing, "run 2026-03-06"}, "in time"},
		{"and not 35", steps{closing, "run 2026-03-07"}, "1 days late, owes 4.00"},
		{"with e_bill it has 40", steps{byMail, "run 2026-03-12"}, "in time"},
		{"and not 41", steps{byMail, "run 2026-03-13"}, "1 days late, owes 4.00"},
		{"a correction has no deadline", steps{"run 2026-02-01", offer("code: e, per: kWh, price: 0.2"), "rebill 2026-12-01 2026-01"}, "in time"},
		{"the closing indemnity is a setting",
			steps{"set closing_indemnity: {first: 5, step: 3, most: 30}", closing, "run 2026-03-17"}, "11 days late, owes 8.00"},
	})
}

func TestIndemnities(t *testing.T) {
	for _, c := range []struct {
		kind, end, deadline string
		owed                map[int]int // EUR, by days late
	}{
		{"periodic", "", "2026-03-17", map[int]int{10: 6, 11: 8, 15: 8, 16: 10, 40: 18, 41: 20, 45: 20, 46: 40, 90: 40, 91: 60}},
		{"closing", "2026-01-31", "2026-03-06", map[int]int{10: 4, 11: 6, 20: 6, 21: 8, 90: 20, 91: 22, 200: 22}},
	} {
		t.Run(c.kind, func(t *testing.T) {
			for days, euros := range c.owed {
				run := fmt.Sprintf("run %s 2026-01", civil.MustDay(c.deadline)+civil.Day(days))
				expect(t, play(t, contract("end="+c.end), uses(pod, 100), run).outcome(lateness), fmt.Sprintf("%d days late, owes %d.00", days, euros))
			}
		})
	}
}

func TestAnIndemnityIsCredited(t *testing.T) {
	credit := eachLine([]string{"indemnity"}, func(l billing.Line) string { return fmt.Sprintf("%s at %s%% %s", l.Amount, l.VAT, l.VATNature) })
	const late, on = "run 2026-03-18 2026-01", "set credit_indemnities: yes"
	check(t, credit, steps{contract(), uses(pod, 100)}, []example{
		{"not by default", steps{late}, "no line"},
		{"when that is set, outside VAT", steps{on, late}, "-6.00 at 0% N1"},
		{"and stays when its month is corrected", steps{on, late, offer("code: e, per: kWh, price: 0.2"), "rebill 2026-03-19 2026-01"}, "no line"},
	})
}

func TestPrescription(t *testing.T) {
	barred := func(doc *billing.Document) string {
		if doc.TimeBarred == nil {
			return "none"
		}
		return doc.TimeBarred.String()
	}
	rebilledAt := func(price string) steps {
		return steps{"run 2026-02-01", offer("code: energy, per: kWh, price: " + price), "rebill 2028-03-18 2026-01"}
	}
	// January costs 10.00 before VAT, and its deadline is 17 March 2026.
	check(t, barred, steps{noRegulatedCharges, contract(), uses(pod, 100)}, []example{
		{"not at two years", steps{"run 2028-03-17 2026-01"}, "none"},
		{"the day after, and only for that month", steps{"run 2028-03-18 2026-02"}, "10.00 | none"},
		{"an extra is not consumption", steps{extras("X,C1,2026-01-10,,once,15,Voce,,"), "run 2028-03-18 2026-01"}, "10.00"},
		{"a ricalcolo that asks for more", rebilledAt("0.13"), "3.00"},
		{"never one in the customer's favour", rebilledAt("0.07"), "none"},
	})
}
