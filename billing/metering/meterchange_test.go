package metering_test

import "testing"

func TestAMeterChange(t *testing.T) {
	check(t, bands, "31Dec25 100 meter=A", []example{
		{"sums the two meters", "10Jan 200 removed; 10Jan 5 installed meter=B; 31Jan 305", "Jan 400"},
		{"from single-rate to bands gives F0 for that month only",
			"10Jan 300 removed; 10Jan 0/0/0 installed; 31Jan 100/50/25; 28Feb 300/150/75", "Jan 375; Feb 200/100/50"},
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
