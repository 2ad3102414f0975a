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

func TestAnEstimateNeverLowersARealRegister(t *testing.T) {
	const changed = "; 10Feb estimated 1270 removed; 10Feb 0 installed; 28Feb 350"
	check(t, bands, "", []example{
		{"at a meter change", "31Dec25 1000; 31Jan 1600" + changed, "Jan 600; Feb 350"},
		{"nor a self-reading's", "31Dec25 1000; 31Jan self 1600" + changed, "Jan 600; Feb 350"},
		{"nor the opening one", "31Dec25 1600" + changed, "Jan 0; Feb 350"},
		{"in any band", "31Dec25 0/0/0; 31Jan 300/200/100; 10Feb estimated 350/150/130 removed; 10Feb 0/0/0 installed; 28Feb 1/1/1", "Jan 300/200/100; Feb 51/1/31"},
		{"nor a converter", "gas; 31Dec25 0 converter=0; 31Jan 100 converter=110; 10Feb estimated 120 converter=90 removed; 10Feb 0 converter=0 installed; 28Feb 9 converter=10", "Jan 110; Feb 10"},
		{"at a change on the next holder's first day", "end 9Feb; next 10Feb; 31Dec25 1000; 31Jan 1600" + changed, "Jan 600; Feb 0"},
		{"on the day before the end", "end 21Jan; 31Dec25 0; 20Jan estimated 100; 10Jan 350", "Jan 570"},
		{"above it, the estimate counts", "31Dec25 1000; 31Jan 1200" + changed, "Jan 200; Feb 420"},
	})
}

func TestAnEstimateDatedEndClosesTheSupply(t *testing.T) {
	check(t, bands, "31Dec25 100; end 28Feb; 28Feb estimated 690", []example{
		{"and displaces a higher estimate", "31Jan estimated 900", "Jan 310; Feb 280"},
		{"or a lower one", "31Jan estimated 200", "Jan 310; Feb 280"},
		{"a real reading before it counts", "31Jan 200", "Jan 100; Feb 490"},
		{"but not past it", "31Jan 900", "Jan 590; Feb 0"},
		{"the next supplier's readings change nothing", "31Mar 9100", "Jan 310; Feb 280"},
		{"even if they are lower", "31Mar 190", "Jan 310; Feb 280"},
		{"a real reading of that day wins", "28Feb self 159", "Jan 31; Feb 28"},
	})
	check(t, bands, "", []example{
		{"never below the opening", "31Dec25 100; end 31Jan; 31Jan estimated 50", "Jan 0"},
		{"on the last meter alone", "31Dec25 1000; 10Jan 1200 removed; 10Jan 0 installed; end 31Jan; 31Jan estimated 50", "Jan 250"},
		{"not if it is cancelled", "31Dec25 0; end 31Jan; 31Jan estimated 50 cancelled", "Jan 620"},
		{"after a rollover", "31Dec25 9900 digits=4; end 31Jan; 31Jan estimated 100", "Jan 200"},
	})
}
