package billing_test

import (
	"fmt"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
)

func TestMonthsOfSupply(t *testing.T) {
	midJanuary := contract("start=2026-01-10")
	for _, c := range []struct {
		name        string
		steps       steps
		month, want string
	}{
		{"the first", steps{contract()}, "2026-01", "month 1, year ends 2026-12"},
		{"the last of a year", steps{contract()}, "2026-12", "month 12, year ends 2026-12"},
		{"the first of the next", steps{contract()}, "2027-01", "month 13, year ends 2027-12"},
		{"a first part month", steps{midJanuary}, "2026-01", "month 1, year ends 2027-01"},
		{"is joined to month 1", steps{midJanuary}, "2026-02", "month 1, year ends 2027-01"},
		{"unless that is turned off", steps{"set join_part_month: no", midJanuary}, "2026-02", "month 2, year ends 2026-12"},
		{"a contract taken over counts from its start", steps{contract("bill_from=2026-05")}, "2026-05", "month 5, year ends 2026-12"},
		{"a new offer counts from its row", steps{contract(), contract("valid_from=2026-04", "offer=next")}, "2026-05", "month 2, year ends 2027-03"},
		{"another change does not", steps{contract(), contract("valid_from=2026-04", "power_kw=10")}, "2026-05", "month 5, year ends 2026-12"},
	} {
		t.Run(c.name, func(t *testing.T) {
			o, month := play(t, c.steps...), civil.MustMonth(c.month)
			rows := o.account("C1").Contract
			expect(t, fmt.Sprintf("month %d, year ends %s", rows.MonthOfSupply(month, &o.rules), rows.SupplyYearEnd(month, &o.rules)), c.want)
		})
	}
}

func TestWhenTermsExpire(t *testing.T) {
	for _, c := range []struct{ name, keys, on, want string }{
		{"never without a term", "", "2026-06-30", ""},
		{"after months of supply", "term: 12\n", "2026-12-31", "2026-12-31"},
		{"on a fixed day", "term: 2027-06-30\n", "2026-01-31", "2027-06-30"},
		{"then month by month", "term: 12\n", "2027-02-01", "2027-02-28"},
		{"or for as long as they renew", "term: 24\nrenews: 12\n", "2028-01-01", "2028-12-31"},
	} {
		t.Run(c.name, func(t *testing.T) {
			o := play(t, contract(), powerOffer+c.keys)
			expect(t, o.account("C1").Contract.TermsExpire(o.market().Offers["luce"], civil.MustDay(c.on), &o.rules).String(), c.want)
		})
	}
}
