package account_test

import (
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

// 1,000.00 are due on 30 January, and cost 0.20 a day.
func TestLateInterest(t *testing.T) {
	check(t, "01-01 track", []example{
		{"none on the due date", paid, "settled"},
		{"none until it is paid", unpaid, "pays 1000 => 1 owes 1000 by 01-30"},
		{"for each day after", unpaid + "; 02-09 pay 1000", "interest on 1 2.00"},
		{"each part for its own days", unpaid + "; 02-09 pay 500; 02-19 pay 500", "interest on 1 3.00"},
		{"none on the TV licence", "01-10 bill 1000 licence=100; 02-09 pay 1000", "interest on 1 1.80"},
		{"which is paid last", "01-10 bill 1000 licence=100; 01-30 pay 900; 06-01 pay 100", "settled"},
		{"also by credit", "01-05 bill -950; 01-10 bill 1000 licence=100; 06-01 pay 50", "settled"},
		{"nor when it is asked again as a shortfall",
			"01-01 from; 01-02 pay 1000 id=a; 01-05 bill 1000 licence=100; 01-06 cancel a; 01-10 bill 0; 02-09 pay 1000", "interest on 2 1.80"},
		{"none on what is written off", unpaid + "; 02-09 pay 500; 06-01 adjust -500", "interest on 1 1.00"},
		{"none on what its own correction removes", unpaid + "; 02-05 bill -800 corrects=1; 02-09 pay 200", "interest on 1 0.40"},
		{"even if that was paid late before", unpaid + "; 02-09 pay 1000; 03-01 bill -800 corrects=1", "carries 800, pays 0 => carried 800, interest on 1 0.40"},
		{"another invoice's correction pays it on its day", twoUnpaid + "; 01-25 pay 500 on=2; 02-09 bill -500 corrects=2",
			"500 off 1 leaves 500, pays 0 => 1 owes 500 by 01-30, interest on 1 1.00"},
	})
}

func TestAPaymentPlan(t *testing.T) {
	const plan = "02-01 plan 1 02-09 03-11"
	check(t, unpaid, []example{
		{"has equal parts", plan, "1 owes 500 by 02-09, 1 owes 500 by 03-11"},
		{"the last with the odd cent", "02-01 plan 1 02-09 03-11 04-10", "1 owes 333.33 by 02-09, 1 owes 333.33 by 03-11, 1 owes 333.34 by 04-10"},
		{"of what is open", "01-30 pay 400; " + plan, "1 owes 300 by 02-09, 1 owes 300 by 03-11"},
		{"they bear the ECB rate alone until due: 10 and 40 days", plan + "; 02-09 pay 500 on=1; 03-11 pay 500 on=1", "interest on 1 2.50"},
		{"and the usual rate after: 10 days of each", plan + "; 02-19 pay 500 on=1", "1 owes 500 by 03-11, interest on 1 1.50"},
		{"a payment that names nothing pays a bill before a part that is due later", "02-01 plan 1 02-09 12-31; 02-05 bill 100; 02-09 pay 600", "1 owes 500 by 12-31, interest on 1 0.50"},
		{"a new plan replaces it", plan + "; 02-02 plan 1 05-01", "1 owes 1000 by 05-01"},
		{"a payment that comes back is not in it", "01-30 pay 400 on=1; " + plan + "; 02-03 pay -400 on=1", "1 owes 400 by 01-30, 1 owes 300 by 02-09, 1 owes 300 by 03-11"},
		{"a reissue for the same sum keeps it", plan + "; 02-02 reissue 1 1000; 02-09 pay 500 on=3", "1 owes 500 by 03-11, interest on 1 0.50"},
	})
}

func TestOnlyThePartsOfAPlanThatAreDueAreOverdue(t *testing.T) {
	o, _ := play(unpaid, "02-01 plan 1 02-09 03-11")
	for date, want := range map[string]string{"02-09": "0.00", "02-10": "500.00", "03-12": "1000.00"} {
		if got, _ := o.book(day(date)).Items[0].Overdue(day(date)); got.String() != want {
			t.Errorf("on %s: got %s, want %s", date, got, want)
		}
	}
}

func TestInterestFollowsThePolicyAndWhatStandsCharged(t *testing.T) {
	o, _ := play(unpaid, "02-09 pay 1000")
	state := func(charged string) string {
		return o.state(o.book(civil.Never), map[string]account.Money{"1": eur(charged)})
	}
	expect := func(name, got, want string) {
		if got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
	expect("charged already", state("2"), "settled")
	expect("charged too much", state("25.45"), "interest on 1 2.00")
	o.policy.ECB = append(o.policy.ECB, tariffs.ECBRate{From: day("02-05"), Percent: dec.Must("7.3")})
	expect("five days at 0.20 and five at 0.30", state("0"), "interest on 1 2.50")
	o.policy.ECB = o.policy.ECB[1:]
	if _, err := o.book(civil.Never).Interest(&o.policy, nil); err == nil || !strings.Contains(err.Error(), "ECB rate of 2026-01-31") {
		t.Errorf("without a rate: got %v", err)
	}
	o.policy.Interest = false
	expect("turned off", state("0"), "settled")
}
