package metering_test

import "testing"

func TestAMeterChange(t *testing.T) {
	check(t, bands, "31Dec25 100 meter=A", []example{
		{"sums the two meters", "10Jan 200 removed; 10Jan 5 installed meter=B; 31Jan 305", "Jan 400"},
		{"from single-rate to bands gives F0 for that month only",
			"10Jan 300 removed; 10Jan 0/0/0 installed; 31Jan 100/50/25; 28Feb 300/150/75", "Jan 375; Feb 200/100/50"},
		{"displaces earlier estimates, even if it is one",
			"31Jan estimated 900; 28Feb estimated 690 removed; 28Feb estimated 0 installed", "Jan 310; Feb 280"},
		{"so that a curve loses no energy against them",
			"curve 1Jan 31Jan 10; 31Jan estimated 600; 28Feb estimated 690 removed; 28Feb estimated 0 installed", "Feb 280"},
		{"holds without the old meter's row", "10Jan 5 installed; 31Jan 305", "Jan held missing_reading"},
		{"or without the new one's", "10Jan 200 removed; 31Jan 305", "Jan held missing_reading"},
		{"but not the months before", "31Jan 700; 10Feb 5 installed", "Jan 600; Feb held missing_reading"},
		{"is needed for a new serial", "31Jan 305 meter=B", "Jan held missing_reading"},
		{"even after a reading without one", "15Jan self 200; 31Jan 305 meter=B", "Jan held missing_reading"},
	})
}

func TestAReadingKeepsTheConstantsOfTheOneBefore(t *testing.T) {
	check(t, bands, "", []example{
		{"k", "31Dec25 100 k=25; 31Jan self 120; 28Feb 130", "Jan 500; Feb 250"},
		{"digits", "31Dec25 9000 digits=4; 31Jan 9900; 28Feb 100", "Jan 900; Feb 200"},
		{"c", "gas; c 1.02; 31Dec25 0 c=1.05; 31Jan 100", "Jan 105"},
		{"but each meter has its own k", "31Dec25 100 k=2; 10Jan 200 removed; 10Jan 5 installed; 31Jan 305", "Jan 500"},
	})
}

func TestAMetersConstantsOutlastItsHolder(t *testing.T) {
	check(t, bands, "", []example{
		{"k", "30Nov25 900 k=40; 31Dec25 1000; 31Jan 1250", "Jan 10000"},
		{"digits", "30Nov25 9000 digits=4; 31Dec25 9900; 31Jan 100", "Jan 200"},
		{"c", "gas; c 1.02; 30Nov25 0 c=1.05; 31Dec25 50; 31Jan 150", "Jan 105"},
		{"through any number of readings", "31Dec23 0 k=40; 31Dec24 self 500; 31Dec25 estimated 1000; 31Jan self 1010", "Jan 400"},
		{"the newest counts", "31Oct25 0 k=4; 30Nov25 900 k=40; 31Dec25 1000; 31Jan 1010", "Jan 400"},
		{"but not a cancelled one", "31Oct25 0 k=4; 30Nov25 900 k=40 cancelled; 31Dec25 1000; 31Jan 1010", "Jan 40"},
		{"on a reading that a better one of its date beats", "31Dec25 estimated 990 k=40; 31Dec25 self 1000; 31Jan 1010", "Jan 400"},
		{"an earlier meter's k goes with it", "31Oct25 0 k=40; 15Nov25 90 removed; 15Nov25 0 installed; 31Dec25 1000; 31Jan 1010", "Jan 10"},
		{"also if it is changed on the opening day", "31Oct25 0 k=40; 31Dec25 90 removed; 31Dec25 0 installed; 31Jan 10", "Jan 10"},
		{"or only its serial tells", "31Oct25 900 k=40 meter=A; 31Dec25 0 meter=B; 31Jan 10", "Jan 10"},
		{"the new meter's stays", "15Nov25 90 removed; 15Nov25 0 installed k=40; 31Dec25 1000; 31Jan 1010", "Jan 400"},
		{"an earlier holder's fall holds nobody else", "31Oct25 5000 k=40; 30Nov25 900; 31Dec25 1000; 31Jan 1010", "Jan 400"},
	})
}

func TestConstantsGivenLateHoldForTheWholeMeter(t *testing.T) {
	check(t, bands, "", []example{
		{"k", "31Dec25 0; 31Jan self 10; 28Feb 20 k=40", "Jan 400; Feb 400"},
		{"digits", "31Dec25 9900; 31Jan 100; 28Feb 400 digits=4", "Jan 200; Feb 300"},
		{"even by the next holder's reading", "end 31Jan; next 1Feb; 31Dec25 0; 31Jan 10; 28Feb 20 k=40", "Jan 400"},
		{"but not for the meter before", "31Dec25 0; 31Jan 10 removed; 31Jan 0 installed; 28Feb 10 k=40", "Jan 10; Feb 400"},
	})
}
