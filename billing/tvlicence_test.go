package billing_test

import (
	"fmt"
	"strings"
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

func TestWhatGivesTheTVLicenceBack(t *testing.T) {
	home := func(changes ...string) string {
		return contract(append([]string{"use=resident", "power_kw=3", "tv_licence=yes"}, changes...)...)
	}
	charged := func(docs []*billing.Document) string {
		var sum billing.Money
		for _, doc := range docs {
			sum = sum.Plus(doc.TVLicence)
		}
		return sum.String()
	}
	const run, rebill = "run 2026-05-01", "rebill 2026-05-01 2026-01..2026-04"
	exempt, endsEarlier := home("tv_licence=no"), home("end=2026-02-10")
	// January to March are billed, with the four instalments to 1 April.
	checkAll(t, charged, steps{home(), uses(pod, 100, 100, 100, 100), "run 2026-04-01"}, []example{
		{"not a changed row", steps{exempt, run}, "36.00"},
		{"nor a reading that recalculates their months", steps{exempt, uses(pod, 90, 90, 90, 90), run}, "36.00"},
		{"nor the closing invoice", steps{home("tv_licence=no", "end=2026-04-30"), run}, "36.00"},
		{"nor a reissue", steps{exempt, "reissue 2026-04-02 1"}, "36.00"},
		{"a rebill does", steps{exempt, run, rebill}, "0.00"},
		{"once", steps{exempt, run, rebill, rebill, "run 2026-06-15"}, "0.00"},
		{"before the run too", steps{exempt, "rebill 2026-05-01 2026-01..2026-03", run, rebill}, "0.00"},
		{"only for its months", steps{exempt, "rebill 2026-04-02 2026-02"}, "27.00"},
		{"and only from the row's valid_from", steps{home("tv_licence=no", "valid_from=2026-03"), run, rebill}, "18.00"},
		{"after closing too", steps{home("end=2026-04-30"), run, home("tv_licence=no", "end=2026-04-30"), rebill}, "0.00"},
		{"where a run still does not", steps{home("end=2026-04-30"), run, home("tv_licence=no", "end=2026-04-30"), run}, "36.00"},
		{"a rebill with nothing changed does not", steps{"rebill 2026-04-02 2026-01..2026-03"}, "36.00"},
		{"a moved end does", steps{endsEarlier, run}, "18.00"},
		{"once, if a rebill follows", steps{endsEarlier, run, rebill}, "18.00"},
		{"or comes first", steps{endsEarlier, rebill, run}, "18.00"},
		{"after closing", steps{home("end=2026-04-30"), run, endsEarlier, run}, "18.00"},
		{"after closing, if a rebill comes first", steps{home("end=2026-04-30"), run, endsEarlier, rebill, run}, "18.00"},
		{"with a changed row, only what lies past it", steps{home("tv_licence=no", "end=2026-02-10"), run}, "18.00"},
		{"an end that moves out again charges them again", steps{endsEarlier, run, home("end=2026-04-30"), run}, "36.00"},
		{"a later start gives back what lies before it", steps{home("start=2026-02-01"), run}, "36.00"},
	})
}

func TestTVLicenceByPeriod(t *testing.T) {
	home := func(changes ...string) string {
		return contract(append([]string{"use=resident", "power_kw=3", "tv_licence=yes"}, changes...)...)
	}
	// It shows the months of each document's instalments, with a minus on those given back.
	instalments := func(docs []*billing.Document) string {
		var parts []string
		for _, doc := range docs {
			var months []string
			for _, tv := range doc.Inputs.TVLicence {
				months = append(months, fmt.Sprint(int(tv.Month.OfYear())*tv.Amount.Sign()))
			}
			parts = append(parts, "["+strings.Join(months, " ")+"]")
		}
		return strings.Join(parts, " ")
	}
	const byPeriod, byIssue = "set tv_licence_by: period", "set tv_licence_by: issue"
	const january, february, march = "run 2026-02-01", "run 2026-03-01", "run 2026-04-01"
	takenOver := home("start=2025-06-01", "bill_from=2026-01")
	checkAll(t, instalments, steps{home(), uses(pod, 100, 100, 100)}, []example{
		{"each invoice has its own month's", steps{byPeriod, march}, "[1] [2] [3]"},
		{"or its two months'", steps{byPeriod, home("bill_every=2"), march}, "[1 2]"},
		{"none for a month that began elsewhere", steps{byPeriod, home("start=2026-01-10"), readings(pod, "reading", "2026-01-09,actual,0"), february}, "[] [2]"},
		{"the closing invoice has the last", steps{byPeriod, home("end=2026-02-10"), march}, "[1] [2]"},
		{"a late end gives back what was not due", steps{byPeriod, march, home("end=2026-02-10"), "run 2026-04-02"}, "[1] [2] [3] [-3]"},
		{"a contract taken over pays for its first month here", steps{byPeriod, takenOver, february}, "[1] [2]"},
		{"turned on midway, it charges none twice", steps{january, byPeriod, march}, "[1 2] [] [3]"},
		{"nor the one that the other system billed", steps{takenOver, january, byPeriod, march}, "[2] [] [3]"},
		{"turned off, it skips none", steps{byPeriod, january, byIssue, february}, "[1] [2 3]"},
		{"and gives none back", steps{byPeriod, takenOver, january, byIssue, february, "rebill 2026-03-02 2026-01..2026-02"}, "[1] [2 3]"},
	})
}
