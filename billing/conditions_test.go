package billing_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

func TestOwnColumnsInAFormula(t *testing.T) {
	const run = "run 2026-03-01"
	spread := offer("code: e, per: kWh, price: 0.1 + x_spread")
	both := func(line string) string { return line + " | " + line }
	check(t, lines("sales"), steps{contract(), uses(pod, 100, 100), spread}, []example{
		{"the contract's value", steps{contract("x_spread=0.012"), run}, both("e F0: 100 x 0.112")},
		{"in whatever case", steps{contract("X_Spread=-0.01"), offer("code: e, per: kWh, price: 0.1 + X_SPREAD"), run}, both("e F0: 100 x 0.09")},
		{"the default fills an empty one", steps{contract("x_spread="), spread + "defaults: {x_spread: 0,02}\n", run}, both("e F0: 100 x 0.12")},
		{"but not a zero", steps{contract("x_spread=0"), spread + "defaults: {x_spread: 0.02}\n", run}, both("e F0: 100 x 0.1")},
		{"without either the contract is held", steps{run}, "held 2026-01 missing_data"},
		{"only when the charge applies", steps{offer("code: e, per: kWh, price: x_spread, months: 2-"), run}, "no line | held 2026-02 missing_data"},
		{"a later row holds from its month",
			steps{contract("x_spread=0.01"), contract("valid_from=2026-02", "x_spread=0.03"), run}, "e F0: 100 x 0.11 | e F0: 100 x 0.13"},
		{"a corrected one waits for a rebill",
			steps{contract("x_spread=0.01"), "run 2026-02-01", contract("x_spread=0.03"), run, "rebill 2026-03-02 2026-01..2026-02"}, "e F0: -100 x 0.11; e F0: 100 x 0.13"},
		{"yes is no price", steps{contract("x_spread=yes"), run}, "held 2026-01 missing_data"},
		{"but counts as 1 where the offer expects yes or no",
			steps{contract("x_green=sì"), offer("code: e, per: kWh, price: 0.1 + 0.002 * x_green") + "defaults: {x_green: no}\n", run}, both("e F0: 100 x 0.102")},
		{"an index of that name still serves", steps{index("x_spread,2026-01,,0.05,EUR/kWh"), "run 2026-02-01"}, "e F0: 100 x 0.15"},
	})
}

func TestRowsWithOwnColumnsCanBeCompared(t *testing.T) {
	row := func(columns ...string) billing.Terms {
		terms := play(t, contract(columns...)).account("C1").Contract[0]
		return billing.Terms{Own: terms.Own}
	}
	if a := row("x_a=1.50", "x_b=si"); a != row("x_b=yes", "x_c=", "x_a=1.5") || a == row("x_a=1.5") {
		t.Errorf("== does not go by the values of %v", a.Own)
	}
}

func TestAllConditionsMustHold(t *testing.T) {
	const billed, run = "fee: 1 x -5", "run 2026-02-01"
	discount := offer("code: fee, per: month, price: -5, when: [e_bill, direct_debit, not x_green]")
	check(t, lines("sales"), steps{uses(pod, 100), discount}, []example{
		{"all do", steps{contract("e_bill=yes", "direct_debit=yes", "x_green=no"), run}, billed},
		{"one does not", steps{contract("e_bill=yes", "x_green=no"), run}, "no line"},
		{"the negated one does not", steps{contract("e_bill=yes", "direct_debit=yes", "x_green=1"), run}, "no line"},
		{"an empty own column is not no", steps{contract("e_bill=yes", "direct_debit=yes"), run}, "held 2026-01 missing_data"},
		{"unless that is its default", steps{contract("e_bill=yes", "direct_debit=yes"), discount + "defaults: {x_green: no}\n", run}, billed},
		{"and it is not needed if another fails", steps{contract("e_bill=yes"), run}, "no line"},
		{"a number is no answer", steps{contract("e_bill=yes", "direct_debit=yes", "x_green=0.5"), run}, "held 2026-01 missing_data"},
		{"not without a list", steps{contract(), offer("code: fee, per: month, price: -5, when: not e_bill"), run}, billed},
	})
}

func once(keys string) string { return offer("code: bonus, per: once, price: -50" + keys) }

// Each outcome is the months in which the charge stands, and how many times.
func TestOnce(t *testing.T) {
	const run = "run 2026-06-01"
	from := func(day string, more ...string) string { return contract(append(more, "start="+day)...) }
	meter := readings(pod, "reading", "2025-12-31,actual,0", "2026-01-19,actual,50", "2026-01-31,actual,100", "2026-02-28,actual,200", "2026-05-31,actual,500")
	late := from("2026-01-20")
	checkAll(t, standing("bonus", byMonth), steps{late, meter, once("")}, []example{
		{"on the first invoice", steps{run}, "2026-01 1"},
		{"a part month and month 1 count once", steps{once(", months: 1"), run}, "2026-01 1"},
		{"in each month named", steps{once(", months: 1-3"), run}, "2026-01 1, 2026-03 1, 2026-04 1"},
		{"which the setting counts", steps{"set join_part_month: no", once(", months: 1-2"), run}, "2026-01 1, 2026-02 1"},
		{"in a calendar month, even the second of month 1", steps{once(", months: 1-, from: 2026-02, until: 2026-02"), run}, "2026-02 1"},
		{"without months, from and until choose who joins", steps{once(", from: 2026-02"), run}, ""},
		{"a condition is asked in the first month", steps{once(", months: 1, when: e_bill"), from("2026-01-20", "valid_from=2026-02", "e_bill=yes"), run}, ""},
		{"on a bill for two months", steps{from("2026-01-20", "bill_every=2"), once(", months: 1"), run}, "2026-01 1"},
		{"again under a new offer", steps{renamed("next", once("")), from("2026-01-20", "valid_from=2026-04", "offer=next"), run}, "2026-01 1, 2026-04 1"},
		{"not for a later row under the same", steps{from("2026-01-20", "valid_from=2026-04", "e_bill=yes"), run}, "2026-01 1"},
		{"not for a contract taken over", steps{from("2026-01-20", "bill_from=2026-02"), once(", months: 1"), run}, ""},
		{"but for the months still to come", steps{from("2026-01-20", "bill_from=2026-02"), once(", months: 1-2"), run}, "2026-03 1"},
		{"a ricalcolo leaves it", steps{"run 2026-03-01", readings(pod, "reading", "2026-01-31,actual,120"), run}, "2026-01 1"},
		{"so does a rebill", steps{run, rates("tras,BTA3,2026-01,,kWh,0.02"), "rebill 2026-06-02 2026-01..2026-05"}, "2026-01 1"},
		{"and a late end in its month", steps{run, from("2026-01-20", "end=2026-01-31"), "run 2026-06-02"}, "2026-01 1"},
		{"a month that is taken back loses it", steps{once(", months: 3"), run, from("2026-01-20", "end=2026-02-28"), "run 2026-06-02"}, ""},
		{"it moves back with the start", steps{from("2026-02-01"), "run 2026-03-01", late, run}, "2026-01 1"},
		{"and on with it", steps{"run 2026-03-01", from("2026-02-01"), run}, "2026-02 1"},
		{"even by a whole year",
			steps{from("2026-01-01"), "run 2026-03-01", from("2025-01-01"), readings(pod, "reading", "2024-12-31,actual,0"), run}, "2025-01 1"},
	})
	change := func(month, to string) string { return from("2026-01-20", "valid_from="+month, "offer="+to) }
	monthly := readings(pod, "reading", "2026-03-31,actual,300", "2026-04-30,actual,400") // an estimate would be recalculated anyway
	undone := from("2026-01-20", "valid_from=2026-03")
	checkAll(t, standing("bonus", byMonth), steps{late, meter, monthly, offer("code: fee, per: month, price: 1"), renamed("next", once("")), change("2026-03", "next")}, []example{
		{"it moves with a change of offer that is put off", steps{"run 2026-04-20", undone, change("2026-05", "next"), run}, "2026-05 1"},
		{"and a rebill leaves it there", steps{"run 2026-04-20", undone, change("2026-05", "next"), run, "rebill 2026-06-02 2026-03..2026-04"}, "2026-05 1"},
		{"also to a billed month that is rebilled alone", steps{run, undone, change("2026-05", "next"), "rebill 2026-06-02 2026-05..2026-05"}, "2026-05 1"},
		{"or that a reading reopens", steps{run, undone, change("2026-05", "next"), readings(pod, "reading", "2026-04-30,actual,350"), "run 2026-07-20"}, "2026-05 1"},
		{"so does that of a later month", steps{renamed("next", once(", months: 2")), "run 2026-05-20", undone, change("2026-04", "next"), run}, "2026-05 1"},
		{"it waits where it is until it is due again", steps{"run 2026-04-20", undone, change("2026-09", "next"), run}, "2026-03 1"},
		{"a return to the offer earns it again", steps{"run 2026-04-20", from("2026-01-20", "valid_from=2026-04"), change("2026-05", "next"), run}, "2026-03 1, 2026-05 1"},
	})
	check(t, lines("sales"), steps{meter, once("")}, []example{
		{"whole, however few the days", steps{from("2026-01-20", "end=2026-01-31"), run}, "bonus: 1 x -50"},
	})
}

func TestThresholdsWithinEachMonth(t *testing.T) {
	monthly := offer("code: low, per: kWh, price: 0.1, up_to: 200, thresholds: month", "code: high, per: kWh, price: 0.3, above: 200, thresholds: month")
	const split = "low F0: 200 x 0.1; high F0: 100 x 0.3"
	check(t, lines("sales"), steps{contract(), uses(pod, 300, 150), monthly}, []example{
		{"begin again", steps{"run 2026-03-01"}, split + " | low F0: 150 x 0.1"},
		{"also on one bill", steps{contract("bill_every=2"), "run 2026-03-01"}, split + "; low F0: 150 x 0.1"},
		{"whatever was used before", steps{contract("used_supply_year=5000"), "run 2026-02-01"}, split},
		{"wait for no yearly reading", steps{monthly + "confirm_thresholds: yearly\n", "run 2026-02-01"}, split},
		{"are whole in a part month", steps{contract("start=2026-01-20"), readings(pod, "reading", "2026-01-19,actual,0"), "run 2026-02-01"}, split},
	})
}

// forGas is offer, for the offer gas.
func forGas(charges ...string) string {
	return "offer: gas\nname: Gas\ncommodity: gas\n" + offer(charges...)[len("offer: luce\nname: Luce\ncommodity: power\n"):]
}

func TestOwnVATAndServices(t *testing.T) {
	vat := eachLine([]string{"a"}, func(l billing.Line) string {
		return fmt.Sprintf("%s %s at %s%s", l.Group, l.Quantity, l.VAT, l.VATNature)
	})
	home := func(charge string) steps {
		return steps{contract("use=resident"), offer("code: a, price: 5, " + charge), "run 2026-02-01"}
	}
	gas := func(charge string) steps {
		return steps{gasContract("c=1", "used_calendar_year=450"), uses(pdr, 100), forGas("code: a, per: Smc, price: 0.1" + charge), "run 2026-02-01"}
	}
	check(t, vat, steps{uses(pod, 100)}, []example{
		{"a rate of its own", home("per: month, vat: 22%"), "sales 1 at 22"},
		{"or none", home("per: once, group: service, vat: 0, vat_nature: N4"), "service 1 at 0N4"},
		{"by the kWh too", home("per: kWh, vat: 22"), "sales 100 at 22"},
		{"a service has that of the fixed fees", home("per: year, group: service"), "service 1 at 10"},
		{"gas is split at 480 Smc", gas(""), "sales 30 at 10; sales 70 at 22"},
		{"but not at a rate of its own", gas(", vat: 5"), "sales 100 at 5"},
		{"nor a service", gas(", group: service"), "service 100 at 22"},
	})
}

func TestNewChargesUnderInstalments(t *testing.T) {
	with := func(charge string, more ...string) steps {
		return slices.Concat(steps{offer("code: e, per: kWh, price: 0.1", "code: a, "+charge) + withInstalments, "run 2026-02-01"}, more)
	}
	check(t, instalment, append(steps{uses(pod, 800, 1100)}, plan...), []example{
		{"a service passes through", with("per: month, price: 10, group: service"), "110.00 - 88.00 = 22.00, balance 22.00, pays 121.00"},
		{"so does a charge with its own VAT", with("per: month, price: 10, vat: 22"), "110.00 - 88.00 = 22.00, balance 22.00, pays 122.20"},
		{"and its correction",
			with("per: month, price: 10, vat: 22", offer("code: e, per: kWh, price: 0.1")+withInstalments, "rebill 2026-02-02 2026-01"),
			"0.00 - 0.00 = 0.00, balance 22.00, pays 0.00"},
		// The year costs 1,320 less 66, and January 88 less 66.
		{"a bonus is in the quote and the cuscinetto", with("per: once, price: -60"), "104.50 - 22.00 = 82.50, balance 82.50, pays 104.50"},
	})
}
