package account_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// example is one row of a table. Its steps are parted by semicolons. It wants what the
// documents of the last step print, if it has any, and after " => " the account at the year's end.
type example struct{ name, steps, want string }

func play(steps ...string) (o *office, printed string) {
	o = newOffice()
	for step := range strings.SplitSeq(strings.Join(slices.DeleteFunc(steps, func(s string) bool { return s == "" }), ";"), ";") {
		known := len(o.printed)
		o.do(step)
		var parts []string
		for _, outcome := range o.printed[known:] {
			parts = append(parts, printing(outcome))
		}
		printed = strings.Join(parts, " | ")
	}
	return o, printed
}

func check(t *testing.T, given string, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			o, printed := play(given, e.steps)
			got := o.state(o.book(civil.Never), nil)
			if printed != "" {
				got = printed + " => " + got
			}
			if got != e.want {
				t.Errorf("\ngot  %s\nwant %s", got, e.want)
			}
		})
	}
}

const (
	unpaid    = "01-01 track; 01-10 bill 1000"
	paid      = unpaid + "; 01-30 pay 1000 on=1"
	twoUnpaid = unpaid + "; 01-20 bill 500"
)

func TestACreditIsSetOff(t *testing.T) {
	check(t, twoUnpaid, []example{
		{"a payment goes to the document that it names", "01-25 pay 500 on=2", "1 owes 1000 by 01-30"},
		{"and what is over to the oldest", "01-25 pay 600 on=2", "1 owes 900 by 01-30"},
		{"one that names none goes to the oldest", "01-25 pay 1100", "2 owes 400 by 02-09"},
		{"a credit note goes to the one that it corrects", "01-25 bill -200 corrects=2", "200 off 2 leaves 300, pays 0 => 1 owes 1000 by 01-30, 2 owes 300 by 02-09"},
		{"then to the oldest", "01-25 bill -600 corrects=2", "500 off 2 leaves 0, 100 off 1 leaves 900, pays 0 => 1 owes 900 by 01-30"},
		{"and the rest stands", "01-25 bill -1600", "1000 off 1 leaves 0, 500 off 2 leaves 0, carries 100, pays 0 => carried 100"},
		{"until it lowers the next bill", "01-25 bill -1600; 02-10 bill 300", "uses 100, pays 200 => 4 owes 200 by 03-02"},
		{"or the one after", "01-25 bill -1600; 02-10 bill 30", "uses 100, carries 70, pays 0 => carried 70"},
		{"after closing it is refunded", "01-25 close -1600", "1000 off 1 leaves 0, 500 off 2 leaves 0, pays -100 => refundable 100"},
		{"and paid out", "01-25 close -1600; 02-01 pay -100 on=3", "settled"},
		{"a refund that is not paid out meets a later debt", "01-25 close -1600; 02-01 close 30", "uses 30, pays 0 => refundable 70"},
		{"and is not promised again", "01-25 close -1600; 02-01 close -30", "pays -30 => refundable 130"},
		{"who pays in full all the same has the credit on his next bill",
			"01-25 bill -200 corrects=2 released; 01-26 pay 1500; 02-10 bill 300", "uses 200, pays 100 => 4 owes 100 by 03-02"},
		{"a payment dated before its document waits for it", "01-15 pay 500 on=2", "1 owes 1000 by 01-30"},
		{"a payment is replaced", "01-25 pay 1000 on=1 id=a; 01-25 pay 500 on=2 id=a", "1 owes 1000 by 01-30"},
		{"or withdrawn", "01-25 pay 1000 id=a; 01-26 cancel a", "1 owes 1000 by 01-30, 2 owes 500 by 02-09"},
	})
}

func TestAnOverpayment(t *testing.T) {
	check(t, unpaid+"; 01-30 pay 1200 on=1", []example{
		{"stands", "", "overpaid 200"},
		{"lowers no bill", "02-10 bill 500", "pays 500 => 2 owes 300 by 03-02"},
		{"but spares interest", "02-10 bill 500; 03-12 pay 500 on=2", "overpaid 200, interest on 2 0.60"},
		{"with payments_from it lowers the next", "01-01 from; 02-10 bill 500", "uses 200, pays 300 => 2 owes 300 by 03-02"},
		{"and the closing invoice refunds it", "01-01 from; 02-10 close 50", "uses 200, pays -150 => refundable 150"},
		{"it is paid back", "02-05 pay -200", "settled"},
		{"also when a bill has come between", "02-10 bill 500; 02-15 pay -200 on=1", "2 owes 500 by 03-02"},
	})
}

func TestWhatIsToRefund(t *testing.T) {
	for _, e := range []example{
		{"credit for the next bill is not", paid + "; 02-01 bill -50", "0.00"},
		{"an overpayment is", paid + "; 02-01 pay 30", "30.00"},
		{"unless it lowers the next bill", paid + "; 02-01 pay 30; 01-01 from", "0.00"},
		{"after closing all is", paid + "; 02-01 close -50; 02-02 adjust -5; 02-03 pay 30", "85.00"},
	} {
		if o, _ := play(e.steps); o.book(civil.Never).ToRefund(o.closed).String() != e.want {
			t.Errorf("%s: got %s, want %s", e.name, o.book(civil.Never).ToRefund(o.closed), e.want)
		}
	}
}

func TestMoneyThatGoesOut(t *testing.T) {
	check(t, paid, []example{
		{"a return opens its invoice, due as it was", "02-05 pay -1000 on=1", "1 owes 1000 by 01-30"},
		{"in part", "02-05 pay -300 on=1", "1 owes 300 by 01-30"},
		{"the payment counts as never made", "02-05 pay -1000 on=1; 02-09 pay 1000 on=1", "interest on 1 2.00"},
		{"one that names nothing undoes a payment of the same amount", "02-05 pay -1000", "1 owes 1000 by 01-30"},
		{"or else is a debt that no bill has asked for", "02-05 pay -70", "unasked 70"},
		{"it undoes a payment that named nothing", "02-10 bill 500; 03-02 pay 500; 03-05 pay -500 on=2", "2 owes 500 by 03-02"},
		{"a refund undoes no payment of the same amount", "02-10 bill 500; 03-02 pay 500; 04-10 close -500 corrects=1; 04-20 pay -500", "settled"},
		{"nor on the day of its credit note", "02-10 bill 500; 03-02 pay 500; 04-10 close -500 corrects=1; 04-10 pay -500", "settled"},
		{"nor if it names another invoice", "02-10 bill 500; 03-02 pay 500; 04-10 close -200 corrects=2; 04-20 pay -200 on=1", "settled"},
		{"a refund that is paid twice is owed", "02-10 close -50; 02-11 pay -50 on=2; 02-12 pay -50 on=2", "unasked 50"},
	})
}

func TestAShortfall(t *testing.T) {
	const returned = "01-01 from; 01-10 bill 1000; 01-30 pay 1200 on=1; 02-10 bill 500; 02-15 pay -200 on=1"
	check(t, "", []example{
		{"is credit that a bill used, and that came back", returned, "2 owes 300 by 03-02, unasked 200"},
		{"falls due with the next bill", returned + "; 03-10 bill 400", "shortfall 200, pays 600 => 2 owes 300 by 03-02, 3 owes 600 by 03-30"},
		{"and is asked for once", returned + "; 03-10 bill 400; 03-11 pay 900; 04-10 bill 50", "pays 50 => 4 owes 50 by 04-30, interest on 2 0.54"},
		{"bears no interest if it is paid unasked", returned + "; 03-02 pay 300; 06-01 pay 200", "settled"},
		{"comes of the start of tracking", "01-10 bill 1000; 01-20 bill -200; 02-10 bill 500; 02-11 track", "1 owes 800 by 01-30, 3 owes 300 by 03-02, unasked 200"},
		{"and of the first release", unpaid + "; 01-20 bill -800 corrects=1 released; 01-30 pay 200 on=1; 02-10 bill 500 released; 03-10 bill 100",
			"shortfall 500, pays 600 => 4 owes 600 by 03-30"},
		{"whose refund was paid while an invoice was open", unpaid + "; 02-10 close -300 released; 02-20 pay -300 on=2", "1 owes 1000 by 01-30"},
		{"comes of a positive adjustment", paid + "; 02-01 adjust 15; 02-10 bill 500", "shortfall 15, pays 515 => 2 owes 515 by 03-02"},
		{"which credit meets first", paid + "; 02-01 bill -10; 02-02 adjust 15", "unasked 5"},
		{"if it was paid meanwhile, what is paid again lowers the next bill",
			paid + "; 02-01 adjust 15; 02-10 bill 500; 02-05 pay 15; 03-02 pay 515 on=2", "carried 15"},
	})
}

func TestDocumentsThatCountAsPaid(t *testing.T) {
	check(t, "01-10 bill 1000; 02-10 bill 500", []example{
		{"all do at first", "", "pays 500 => settled"},
		{"so a credit is carried", "02-20 bill -200 corrects=2", "carries 200, pays 0 => carried 200"},
		{"and a refund waits to be recorded, without lowering a later bill", "02-20 close -200; 03-01 close 50", "pays 50 => refundable 200"},
		{"recording it starts no tracking", "02-20 close -200; 03-01 pay -200 on=3", "settled"},
		{"a return opens one", "02-05 pay -1000 on=1", "1 owes 1000 by 01-30"},
		{"none does after the first payment", "03-02 pay 500 on=2", "1 owes 1000 by 01-30"},
		{"those before payments_from do", "02-10 from", "2 owes 500 by 03-02"},
		{"a payment that names one is no extra credit", "02-10 from; 01-30 pay 1000 on=1", "2 owes 500 by 03-02"},
		{"and tells how much and when", "03-01 from; 02-09 pay 600 on=1", "1 owes 400 by 01-30, interest on 1 1.20"},
		{"one from before the setting that names none is no credit either", "03-01 from; 01-30 pay 1000", "settled"},
		{"their refunds count as paid out", "02-20 close -200; 03-01 from", "settled"},
		{"so recording one asks for nothing back", "02-20 close -200; 03-01 from; 03-05 pay -200", "settled"},
		{"a payment may name the replacement", "03-01 from; 03-05 reissue 2 500; 03-02 pay 500 on=4", "settled"},
		{"one for what a replacement adds leaves the original paid", "03-01 from; 03-05 reissue 2 610; 03-20 pay 110 on=4", "settled"},
		{"a replacement that asked for it all again is not paid twice", "02-11 track; 02-20 reissue 2 610; 03-01 from", "settled"},
	})
}

func TestAWriteOff(t *testing.T) {
	check(t, twoUnpaid, []example{
		{"goes to the document that it names", "03-01 adjust -500 on=2", "1 owes 1000 by 01-30"},
		{"or to the oldest", "03-01 adjust -1200", "2 owes 300 by 02-09"},
		{"what is over lowers the next bill", "03-01 adjust -1600; 03-10 bill 300", "uses 100, pays 200 => 3 owes 200 by 03-30"},
		{"a credit note undoes it first", "03-01 adjust -1500; 03-10 close -200 corrects=2", "write-off undone 200, pays 0 => settled"},
		{"and refunds only what was paid", "01-25 pay 100 on=2; 03-01 adjust -1400; 03-10 close -500 corrects=2", "write-off undone 400, pays -100 => refundable 100"},
		{"also once that is paid out", "01-25 pay 100 on=2; 03-01 adjust -1400; 03-10 close -500 corrects=2; 03-11 pay -100 on=3", "settled"},
		{"a note on another invoice does not", "01-25 pay 500 on=2; 03-01 adjust -1000; 03-10 bill -200 corrects=2", "carries 200, pays 0 => carried 200"},
		{"the opposite adjustment undoes it for good", "01-25 pay 1000; 03-01 adjust -500 on=2; 03-02 adjust 500 on=2; 03-03 pay 500; 03-10 bill -200 corrects=2",
			"carries 200, pays 0 => carried 200"},
	})
}
