package billing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

// review shows the review that an invoice announces, and its new basis.
func review(doc *billing.Document) string {
	switch i := doc.Instalment; {
	case i.Review != nil:
		return fmt.Sprintf("%s on %s", i.Review.Reason, i.Review.Basis)
	case i.ReviewWaits:
		return "waits"
	}
	return "none"
}

// aYearOf900 leaves 11.00 a month in the balance of a plan.
var aYearOf900 = uses(pod, slices.Repeat([]int{900}, 13)...)

func TestYearlyReview(t *testing.T) {
	read := func(rows ...string) string { return readings(pod, "reading", rows...) }
	const november, december = "run 2026-12-01", "run 2027-01-01"
	secondHalf := read("2026-06-30,actual,0", "2026-11-30,actual,4590", "2026-12-31,actual,5520") // 30 kWh a day
	unread := steps{read("2025-12-31,actual,0"), "run 2026-12-15", "run 2027-01-15"}
	check(t, review, plan, []example{
		{"takes the last twelve months", steps{aYearOf900, november, december}, "yearly on 10800"},
		{"only once", steps{aYearOf900, december, "run 2027-02-01"}, "none"},
		{"with fewer, annualises the days billed here", steps{onPlan("bill_from=2026-07"), secondHalf, november, december}, "yearly on 10950"},
		{"or the whole supply year, with used_supply_year",
			steps{onPlan("bill_from=2026-07", "used_supply_year=1780"), secondHalf, november, december}, "yearly on 7300"},
		{"waits for a real reading other than the opening one", unread, "waits"},
		{"and takes place when one comes", slices.Concat(unread, steps{read("2027-01-31,actual,11880"), "run 2027-02-01"}), "yearly on 10950"},
		{"a manual one goes first", steps{aYearOf900, november, "instalment 150", december}, "manual on 12000"},
		{"and the yearly one follows", steps{aYearOf900, november, "instalment 150", december, "run 2027-02-01"}, "yearly on 10800"},
	})
}

func TestSuperoReview(t *testing.T) {
	const run = "run 2026-03-01"
	check(t, review, slices.Concat(plan, steps{onPlan("annual=1200")}), []example{
		{"not below the basis", steps{uses(pod, 620, 579), run}, "none | none"},
		{"once it is reached: 1,200 × 365 / 59", steps{uses(pod, 620, 580), run}, "none | supero on 7424"},
		{"counts used_supply_year: 1,200 × 365 / 31", steps{onPlan("annual=1200", "used_supply_year=1000"), uses(pod, 200), "run 2026-02-01"}, "supero on 14129"},
		{"in the year's last month the review is the yearly one", steps{uses(pod, slices.Repeat([]int{100}, 12)...), "run 2026-12-01", "run 2027-01-01"}, "yearly on 1200"},
		{"can be turned off", steps{"set supero_review: no", uses(pod, 620, 580), run}, "none | none"},
	})
}

func TestExtraordinaryReview(t *testing.T) {
	const run, none = "run 2026-04-01", "none | none | none"
	over := uses(pod, 400, 400, 281)
	// The basis is 10 kWh a day, so 1.2 times is 1,080 in the 90 days to March.
	check(t, review, slices.Concat(plan, steps{onPlan("annual=3650")}), []example{
		{"not at 1.2 times the basis", steps{uses(pod, 400, 400, 280), run}, none},
		{"above it, from the third month", steps{over, run}, "none | none | extraordinary on 4384"},
		{"not on an estimate", steps{uses(pod, 400, 400), "run 2026-04-15"}, none},
		{"not if the instalment would fall", steps{onPlan("annual=3650", "instalment=100"), over, run}, none},
		{"on a higher annual", steps{over, "run 2026-02-01", onPlan("annual=4000"), "run 2026-03-01"}, "extraordinary on 4000"},
		{"not on a lower one", steps{over, "run 2026-02-01", onPlan("annual=3600"), "run 2026-03-01"}, "none"},
		{"the 1.2 is a setting", steps{"set extraordinary_times: 1.3", over, run}, none},
		{"can be turned off", steps{"set extraordinary_review: no", over, run}, none},
	})
}

func TestTheNewInstalment(t *testing.T) {
	next := func(doc *billing.Document) string {
		return fmt.Sprintf("%s, next %s", doc.Instalment.Amount, doc.Instalment.NextAmount)
	}
	const january, february, november = "run 2026-02-01", "run 2026-03-01", "run 2026-12-01"
	supero := steps{onPlan("annual=1200"), uses(pod, 620, 580), january, february}
	check(t, next, slices.Concat(plan, steps{aYearOf900}), []example{
		{"is (quote − balance) / 12, from the next invoice: (1,188 − 132) / 12",
			steps{november, "run 2027-02-01"}, "110.00, next 88.00 | 88.00, next 88.00"},
		{"never below 0", steps{onPlan("opening_balance=5000"), november, "run 2027-01-01"}, "110.00, next 0.00"},
		// The quote is 7,424 × 0.22, and the balance 22.00 − 68.20 − 127.60.
		{"at the prices of the month just billed",
			slices.Concat(steps{offer("code: e, per: kWh, price: PUN") + withInstalments,
				index("PUN,2026-01,,0.1,EUR/kWh", "PUN,2026-02,,0.2,EUR/kWh", "PUN,2026-03,,0.9,EUR/kWh")}, supero), "11.00, next 150.59"},
		{"holds the contract if one is lacking", slices.Concat(steps{indexedNextYear}, supero), "held 2026-02 missing_index"},
		{"a manual amount is announced first", steps{january, "instalment 150", "run 2026-04-01"}, "110.00, next 150.00 | 150.00, next 150.00"},
		{"an agreed one holds at once", steps{january, "instalment 150 agreed", february}, "150.00, next 150.00"},
		{"as on a plan's first invoice", steps{"instalment 150", january}, "150.00, next 150.00"},
	})
}

var indexedNextYear = offer("code: e, per: kWh, price: 0.1, months: 1-12", "code: f, per: kWh, price: PUN, months: 13-") + withInstalments

func TestForecast(t *testing.T) {
	forecast := func(doc *billing.Document) string {
		switch i := doc.Instalment; {
		case i.Forecast != nil:
			return fmt.Sprintf("%s on %s", i.Forecast.Amount, i.Forecast.Basis)
		case i.ForecastLacking:
			return "lacking"
		}
		return "none"
	}
	check(t, forecast, slices.Concat(plan, steps{aYearOf900, "run 2026-09-01"}), []example{
		// Month 10: 9,000 × 365 / 304 kWh, and (1,188.66 − 110) / 12. Month 11: 9,900 × 365 / 334, and (1,190.09 − 121) / 12.
		{"is in months 10 and 11", steps{"run 2027-01-01"}, "none | 89.89 on 10806 | 89.09 on 10819 | none"},
		{"a price that is lacking does not hold the invoice", steps{indexedNextYear, "run 2026-11-01"}, "none | lacking"},
	})
}

func TestReviewsUnderTwoMonthBilling(t *testing.T) {
	read := func(rows ...string) string { return readings(pod, "reading", rows...) }
	reviews := func(docs []*billing.Document) string {
		var all []string
		for _, doc := range docs {
			if doc.Instalment.Review != nil {
				all = append(all, review(doc))
			}
		}
		return strings.Join(all, ", ")
	}
	for _, every := range []string{"bill_every=1", "bill_every=2"} {
		row := func(changes ...string) string { return onPlan(append(changes, every)...) }
		toAugust := read("2025-12-31,actual,0", "2026-07-31,actual,7000", "2026-08-31,actual,7100")
		t.Run(every, func(t *testing.T) {
			checkAll(t, reviews, plan, []example{
				{"a year that ends in the first of a pair: 7,000 × 365 / 212",
					steps{row("start=2025-08-01", "bill_from=2026-01"), toAugust, "run 2026-09-05"}, "yearly on 12052"},
				{"with used_supply_year", steps{row("start=2025-08-01", "bill_from=2026-01", "used_supply_year=4000"), toAugust, "run 2026-09-05"}, "yearly on 11000"},
				{"with twelve months billed", steps{row("start=2025-01-10"),
					read("2025-01-09,actual,0", "2025-01-31,actual,500", "2026-01-31,actual,11500", "2026-02-28,actual,11600"), "run 2026-03-01"}, "yearly on 11000"},
				{"a year that ends in the second", steps{row(), aYearOf900, "run 2027-01-01"}, "yearly on 10800"},
				{"a supero in the second", steps{row("annual=1200"), uses(pod, 620, 580), "run 2026-03-01"}, "supero on 7424"},
				{"a supero in the first: 1,240 × 365 / 31", steps{row("annual=1200"), "set implausible_times: 100", uses(pod, 1240, 100), "run 2026-03-01"}, "supero on 14600"},
				{"an extraordinary one in the second: 1,600 × 365 / 120", steps{row("annual=3650"), uses(pod, 300, 300, 300, 700), "run 2026-05-01"}, "extraordinary on 4867"},
			})
		})
	}
}

func TestRevisedAfterASuperoOnAnEstimate(t *testing.T) {
	read := func(rows ...string) string { return readings(pod, "reading", rows...) }
	march := func(register string) string { return read("2026-03-31,actual," + register) }
	const run = "run 2026-04-01"
	// February's estimate has raised the basis from 1,200 to 7,424.
	given := slices.Concat(plan, steps{onPlan("annual=1200"), "set implausible_times: 100",
		read("2025-12-31,actual,0", "2026-01-31,estimated,620", "2026-02-28,estimated,1200"), "run 2026-03-15"})
	check(t, review, given, []example{
		{"takes the year's consumption annualised: 450 × 365 / 90", steps{march("450"), run}, "revised on 1825"},
		{"or the basis before the supero, if higher", steps{march("180"), run}, "revised on 1200"},
		{"may raise it too", steps{march("2700"), run}, "revised on 10950"},
		{"goes before another supero", steps{march("9000"), run}, "revised on 36500"},
		{"on a self-reading", steps{read("2026-03-31,self,450"), run}, "revised on 1825"},
		{"only once", steps{march("450"), run, read("2026-04-30,actual,480"), "run 2026-05-01"}, "none"},
		{"waits while months are estimated", steps{"run 2026-04-15", read("2026-04-30,actual,600"), "run 2026-05-01"}, "revised on 1825"},
		{"and is not held on one", steps{"run 2026-04-15"}, "none"},
		{"after two superos, goes back before the first",
			steps{read("2026-03-31,estimated,7500"), "run 2026-04-15", read("2026-04-30,actual,240"), "run 2026-05-01"}, "revised on 1200"},
		{"outlasts a reissue", steps{"reissue 2026-03-16 2", march("450"), run}, "revised on 1825"},
		{"and a rebill", steps{march("450"), "rebill 2026-03-31 2026-01..2026-02", run}, "revised on 1825"},
		{"follows a manual review", steps{"instalment 50", march("450"), run, read("2026-04-30,actual,600"), "run 2026-05-01"}, "revised on 1825"},
		{"on a bill for two months", steps{onPlan("annual=1200", "bill_every=2"), read("2026-04-30,actual,600"), "run 2026-05-01"}, "revised on 1825"},
		{"gives way to the yearly review, for good",
			steps{"run 2026-12-15", read("2026-12-31,actual,1000", "2027-01-31,actual,1200"), "run 2027-02-01"}, "yearly on 1000 | none"},
	})
	check(t, review, slices.Concat(plan, steps{onPlan("annual=1200")}), []example{
		{"a supero on a real reading stands", steps{uses(pod, 620, 580, 0), run}, "none | supero on 7424 | none"},
	})
}

func TestRevisedUnderANewOffer(t *testing.T) {
	cheaper := renamed("next", offer("code: e, per: kWh, price: 0.05")+withInstalments)
	from := func(month string) string { return onPlan("offer=next", "valid_from="+month) }
	given := slices.Concat(plan, steps{cheaper, aYearOf900})
	check(t, review, given, []example{
		{"keeps the basis, on its first invoice alone", steps{from("2026-02"), "run 2026-04-01"}, "none | revised on 12000 | none"},
		{"also if its row comes late", steps{"run 2026-03-01", from("2026-02"), "run 2026-04-01"}, "revised on 12000"},
		{"not if a review has priced it", steps{from("2027-01"), "run 2026-12-01", "run 2027-02-01"}, "yearly on 10800 | none"},
		{"but if that review priced the old offer", steps{"run 2027-01-01", from("2027-01"), "run 2027-02-01"}, "revised on 10800"},
		{"not on a plan's first invoice", steps{powerOffer, from("2026-02"), "run 2026-02-01", "run 2026-04-01"}, "none | none"},
		{"not for another change of the row", steps{onPlan("valid_from=2026-02", "e_bill=yes"), "run 2026-03-01"}, "none | none"},
	})
	check(t, func(doc *billing.Document) string { return doc.Instalment.NextAmount.String() }, given, []example{
		{"at the new prices: (660 − 11 − 60.50) / 12", steps{from("2026-02"), "run 2026-03-01"}, "110.00 | 49.04"},
	})
}
