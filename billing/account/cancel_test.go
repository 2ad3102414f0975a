package account_test

import "testing"

func TestAReissueForTheSameSumMovesNothing(t *testing.T) {
	const pair = "carries 1000, pays 0 | uses 1000, pays 0 => "
	check(t, "", []example{
		{"unpaid", unpaid + "; 03-01 reissue 1 1000", pair + "1 owes 1000 by 01-30"},
		{"paid, beside another debt", paid + "; 02-10 close 500; 04-01 reissue 1 1000", pair + "2 owes 500 by 03-02"},
		{"a shortfall waits for the next bill", paid + "; 02-01 adjust 15; 03-01 reissue 1 1000", pair + "unasked 15"},
		{"a credit note", paid + "; 02-01 bill -200; 02-10 bill 500; 03-01 reissue 2 -200", "carries -200, pays 0 | uses -200, pays 0 => 3 owes 300 by 03-02"},
		{"a refund", paid + "; 02-01 close -200; 03-01 reissue 2 -200", "carries -200, pays 0 | uses -200, pays 0 => refundable 200"},
		{"which may be paid out under its new number", paid + "; 02-01 close -200; 03-01 reissue 2 -200; 03-02 pay -200 on=4", "settled"},
		{"a payment may name any of its numbers", twoUnpaid + "; 01-21 reissue 2 500; 01-22 reissue 4 500; 01-25 pay 500 on=6", "1 owes 1000 by 01-30"},
		{"and so may a correction", twoUnpaid + "; 01-21 reissue 2 500; 01-25 bill -500 corrects=4", "500 off 2 leaves 0, pays 0 => 1 owes 1000 by 01-30"},
		{"one of the first release, after closing", unpaid + "; 02-10 close 500; 03-02 pay 500 on=2; 04-01 reissue 2 500 released",
			"pays -500 | pays 500 => 1 owes 1000 by 01-30"},
	})
}

func TestAReissueForAnotherSumTakesTheOriginalsPlace(t *testing.T) {
	check(t, "", []example{
		{"unpaid", unpaid + "; 03-01 reissue 1 820", "1000 off 1 leaves 0, pays 0 | pays 820 => 3 owes 820 by 03-21"},
		{"and bears no interest until it is due", unpaid + "; 03-01 reissue 1 820; 03-21 pay 820 on=1", "settled"},
		{"paid in part", unpaid + "; 01-30 pay 300; 03-01 reissue 1 820", "700 off 1 leaves 0, carries 300, pays 0 | uses 300, pays 520 => 3 owes 520 by 03-21"},
		{"paid, and dearer", paid + "; 03-01 reissue 1 1220", "carries 1000, pays 0 | uses 1000, pays 220 => 3 owes 220 by 03-21"},
		{"paid, and cheaper", paid + "; 03-01 reissue 1 820", "carries 1000, pays 0 | uses 1000, carries 180, pays 0 => carried 180"},
		{"after closing", paid + "; 02-01 close 0; 03-01 reissue 1 820", "carries 1000, pays 0 | uses 1000, pays -180 => refundable 180"},
		{"only the difference goes to another debt", paid + "; 02-10 bill 500; 03-01 reissue 1 820",
			"carries 1000, pays 0 | 180 off 2 leaves 320, uses 1000, pays 0 => 2 owes 320 by 03-02"},
		{"what was written off stays so", unpaid + "; 02-01 adjust -1000; 03-01 reissue 1 820", "write-off undone 180, carries 820, pays 0 | uses 820, pays 0 => settled"},
		{"a shortfall that the original asked for stays on it", "01-01 track; 01-02 adjust 300; 01-10 bill 1000; 02-01 adjust -50; 03-01 reissue 1 990",
			"write-off undone 10, 990 off 1 leaves 260, pays 0 | pays 990 => 1 owes 260 by 01-30, 3 owes 990 by 03-21"},
		{"a credit note", paid + "; 02-01 bill -100; 03-01 reissue 2 -122", "uses 100, pays 0 | carries 122, pays 0 => carried 122"},
		{"one of the first release", unpaid + "; 03-01 reissue 1 820 released", "carries 1000, pays 0 | uses 1000, carries 180, pays 0 => 3 owes 820 by 03-21"},
		{"whose credit holds if the original is paid in full", unpaid + "; 03-01 reissue 1 820 released; 03-02 pay 1000 on=1", "carried 180"},
	})
}

func TestAVoidLeavesWhatWasPaid(t *testing.T) {
	check(t, "", []example{
		{"nothing", twoUnpaid + "; 06-01 void", "500 off 2 leaves 0, pays 0 | 1000 off 1 leaves 0, pays 0 => settled"},
		{"a part, without its interest", unpaid + "; 03-01 pay 300; 06-01 void", "700 off 1 leaves 0, pays -300 => refundable 300"},
		{"until it is paid out", paid + "; 06-01 void; 06-02 pay -1000 on=2", "settled"},
		{"or comes back", paid + "; 06-01 void; 06-02 pay -1000 on=1", "settled"},
		{"not what was written off", unpaid + "; 01-30 pay 300; 03-01 adjust -700; 06-01 void", "write-off undone 700, pays -300 => refundable 300"},
		{"nor a credit that was granted", paid + "; 03-01 adjust -20; 06-01 void", "shortfall 20, uses 20, pays -1000 => refundable 1000"},
		{"nor what was refunded", paid + "; 02-01 close -200; 02-02 pay -200; 06-01 void", "carries -200, pays 0 | uses -200, pays -800 => refundable 800"},
		{"an overpayment too", paid + "; 02-01 pay 50; 06-01 void", "uses 50, pays -1050 => refundable 1050"},
		{"what counts as paid", "01-10 bill 1000; 06-01 void", "pays -1000 => refundable 1000"},
	})
}
