package metering_test

import "testing"

func TestTheOpeningReading(t *testing.T) {
	check(t, quality, "31Jan 700", []example{
		{"is dated the day before the first", "31Dec25 100; 1Jan 150", "Jan 600 actual"},
		{"or, failing that, on the first day", "1Dec25 0; 1Jan 100", "Jan 600 actual"},
		{"never earlier", "30Dec25 100", "Jan held missing_reading"},
		{"nor later", "2Jan 100", "Jan held missing_reading"},
		{"may be estimated", "31Dec25 estimated 100", "Jan 600 actual"},
		{"but not cancelled", "31Dec25 100 cancelled", "Jan held missing_reading"},
		{"of a supply that begins within the month", "start 11Jan; 31Dec25 0; 10Jan 500", "Jan 200 actual"},
	})
}

func TestTheHolderBeforeEndsOnTheNextOnesOpening(t *testing.T) {
	check(t, warned, "end 20Jan; next 21Jan; 31Dec25 0", []example{
		{"and uses nothing later", "20Jan 300; 31Jan 100", "Jan 300"},
		{"even if it is a day late", "21Jan 420", "Jan 420"},
		{"or estimated", "20Jan estimated 300; 31Jan 3100", "Jan 300"},
		{"what was read past that estimate counts as equal to it", "15Jan 350; 20Jan estimated 300", "Jan 300 (warns of 15Jan)"},
		{"or a meter change on the next holder's first day", "21Jan 420 removed; 21Jan 0 installed; 31Jan 200", "Jan 420"},
	})
}

func TestReadingsOfOneDate(t *testing.T) {
	check(t, quality, "31Dec25 0", []example{
		{"actual beats self", "31Jan self 500; 31Jan 600", "Jan 600 actual"},
		{"self beats estimated", "31Jan self 500; 31Jan estimated 400", "Jan 500 self"},
		{"unless it is not validated", "31Jan self 500 unvalidated; 31Jan estimated 400", "Jan 400 estimated"},
		{"a cancelled reading beats none", "31Jan 600 cancelled; 31Jan self 500", "Jan 500 self"},
		{"a meter change takes the place of the others", "10Jan 900; 10Jan 200 removed; 10Jan 0 installed; 31Jan 300", "Jan 500 actual"},
		{"a reading is unknown before its date", "today 30Jan; 31Jan 600", "Jan 620 estimated"},
	})
}

func TestAnEstimatedReading(t *testing.T) {
	check(t, quality, "31Dec25 0", []example{
		{"counts after the last real one", "31Jan 600; 28Feb estimated 700", "Jan 600 actual; Feb 100 estimated"},
		{"not before it", "31Jan estimated 100; 28Feb 590", "Jan 310 actual; Feb 280 actual"},
		{"nor before a self-reading", "31Jan estimated 100; 28Feb self 590", "Jan 310 self; Feb 280 self"},
		{"nor if the register falls", "31Jan 310; 28Feb estimated 300", "Jan 310 actual; Feb 280 estimated"},
		{"even from another estimate", "31Jan estimated 310; 28Feb estimated 300", "Jan 310 estimated; Feb 560 estimated"},
	})
}
