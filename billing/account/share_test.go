package account_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing/account"
)

func TestACustomersPaymentIsSharedOut(t *testing.T) {
	const old, newer = "01-01 track; 01-10 bill 100; 03-10 bill 300", "01-01 track; 02-10 bill 200"
	for _, e := range []struct{ name, a, b, amount, want string }{
		{"oldest first, whatever the contract", old, newer, "350", "A 1 100.00, B 1 200.00, A 2 50.00"},
		{"what is over goes to the newest contract", old, newer, "650", "A 1 100.00, B 1 200.00, A 2 300.00, B 50.00"},
		{"a shortfall comes after the documents", old + "; 03-11 adjust 15", newer, "620", "A 1 100.00, B 1 200.00, A 2 300.00, A 15.00, B 5.00"},
		{"not to a document that a later payment names", old + "; 04-05 pay 100 on=1", newer, "200", "B 1 200.00"},
		{"unless nothing else was billed by then", "01-01 track; 03-10 bill 100; 04-05 pay 100 on=1; 04-10 bill 300", "01-01 track", "100", "A 1 100.00"},
		{"nor is it over, and another contract's", "01-01 track; 03-10 bill 100; 04-05 pay 100 on=1", "01-01 track", "120", "A 1 100.00, B 20.00"},
		{"but to one that only its surplus reached", old + "; 04-05 pay 400 on=2", newer, "100", "A 1 100.00"},
		{"or an adjustment's", old + "; 04-05 adjust -400 on=2", newer, "100", "A 1 100.00"},
		{"a negative one goes to the credits", old + "; 03-11 pay 430", newer, "-40", "A -30.00, B -10.00"},
		{"one from before payments_from is among those assumed", old + "; 06-01 from", newer, "600", "A 400.00, B 200.00"},
	} {
		a, _ := play(e.a)
		b, _ := play(e.b)
		histories := map[string]*account.History{"A": &a.history, "B": &b.history}
		var parts []string
		for _, s := range must(account.ShareOut(eur(e.amount), day("04-01"), []string{"A", "B"}, histories, &a.policy)) {
			parts = append(parts, fmt.Sprint(strings.TrimSpace(s.Contract+" "+s.Invoice), " ", s.Amount))
		}
		if got := strings.Join(parts, ", "); got != e.want {
			t.Errorf("%s:\ngot  %s\nwant %s", e.name, got, e.want)
		}
	}
}
