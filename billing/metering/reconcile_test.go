package metering_test

import "testing"

func TestASelfReading(t *testing.T) {
	check(t, warned, "31Dec25 100", []example{
		{"counts between the actual ones around it", "31Jan self 200; 28Feb 690", "Jan 100; Feb 490"},
		{"may equal either", "31Jan self 100; 28Feb self 690; 31Mar 690", "Jan 0; Feb 590; Mar 0"},
		{"is set aside below the last", "31Jan self 99; 28Feb 690", "Jan 310 (warns of 31Jan)"},
		{"or above the next", "31Jan self 691; 28Feb 690", "Jan 310 (warns of 31Jan)"},
		{"gives way to a later one that is lower", "31Jan self 900; 28Feb self 690", "Jan 310 (warns of 31Jan)"},
		{"but several do not", "31Jan self 700; 28Feb self 1300; 2Mar self 120", "Jan 600; Feb 600; Mar 630.508 (warns of 2Mar)"}, // 1,200 × 31 / 59
	})
	check(t, warned, "", []example{
		{"is judged band by band", "31Dec25 100/100/100; 31Jan self 500/99/500; 28Feb 690/690/690", "Jan 310/310/310 (warns of 31Jan)"},
		{"is bounded by an opening self-reading", "31Dec25 self 100; 31Jan self 99; 28Feb 690", "Jan 310 (warns of 31Jan)"},
	})
}

func TestAnEstimatedOpeningAlwaysCounts(t *testing.T) {
	check(t, warned, "31Dec25 estimated 500", []example{
		{"a real register below it is read as equal to it", "31Jan 400; 28Feb 800", "Jan 0 (warns of 31Jan); Feb 300"},
		{"a self-reading too", "31Jan self 400; 28Feb 800", "Jan 0 (warns of 31Jan); Feb 300"},
	})
}

func TestAFallBetweenActualReadings(t *testing.T) {
	check(t, bands, "", []example{
		{"holds from its own month", "31Dec25 0; 31Jan 600; 28Feb 500", "Jan 600; Feb held register_backwards"},
		{"which is the first that lies between them", "31Dec25 0; 20Jan 600; 10Mar 500", "Jan held register_backwards"},
		{"in one band is enough", "31Dec25 100/100/100; 31Jan 500/99/500", "Jan held register_backwards"},
		{"a register that stands still is no fall", "31Dec25 100; 31Jan 100", "Jan 0"},
	})
}
