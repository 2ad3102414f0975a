package metering_test

import "testing"

func TestBandsFilledWithZero(t *testing.T) {
	check(t, warned, "", []example{
		{"beside a register are not read", "31Dec25 4000 0/0/0; 31Jan 4215 0/0/0", "Jan 215"},
		{"nor in one reading of the two", "31Dec25 4000; 31Jan 4215 0/0/0", "Jan 215"},
		{"nor before the bands are first given", "31Dec25 4000 0/0/0; 31Jan 2215/1000/1000", "Jan 215"},
		{"nor on a new single-rate meter", "31Dec25 0 0/0/0; 31Jan self 215 0/0/0", "Jan 215"},
		{"a self-reading of a banded meter is shared out", "31Dec25 0/0/0; 31Jan 50/30/20; 28Feb self 200 0/0/0", "Feb 50/30/20"},
		{"a new banded meter does stand at 0", "31Dec25 0 0/0/0; 31Jan 100/70/45", "Jan 100/70/45"},
		{"with no register beside them they open nothing", "31Dec25 0/0/0; 31Jan 815 0/0/0", "Jan held missing_reading"},
		{"and close nothing", "31Dec25 0; 31Jan 0/0/0; 28Feb 590 0/0/0", "Jan 310"},
		{"unless the meter is installed then", "31Dec25 100; 10Jan 200 removed; 10Jan 0/0/0 installed; 31Jan 215 0/0/0", "Jan 315"},
		{"alone they may be an idle meter, or a lost register", "31Dec25 0/0/0; 31Jan 0/0/0", "Jan 0/0/0 (warns of 31Jan)"},
		{"which a register at 0 settles", "31Dec25 0 0/0/0; 31Jan 0 0/0/0", "Jan 0/0/0"},
	})
}

func TestAConverterFilledWithZero(t *testing.T) {
	check(t, total, "gas; c 1.02", []example{
		{"beside a meter that moves is not read", "31Dec25 5000 converter=0; 31Jan 5100 converter=0", "Jan 102"},
		{"even if the meter is new", "31Dec25 0 converter=0; 31Jan 100 converter=0", "Jan 102"},
		{"or rolls over", "31Dec25 9950 converter=0 digits=4; 31Jan 50 converter=0", "Jan 102"},
		{"nor between two that are read", "31Dec25 5000 converter=7000; 31Jan self 5100 converter=0; 28Feb 5200 converter=7220", "Jan 110; Feb 110"},
		{"nor before an old converter is first read", "31Dec25 500 converter=0; 31Jan 600 converter=640", "Jan 102"},
		{"nor is the last of several a start", "31Dec25 5000 converter=0; 31Jan 5100 converter=0; 28Feb 5200 converter=40", "Jan 102; Feb 102"},
		{"a new converter does stand at 0", "31Dec25 0 converter=0; 31Jan 100 converter=300", "Jan 300"},
		{"on an old meter too", "31Dec25 5000 converter=0; 31Jan 5000 converter=0; 28Feb 5100 converter=110", "Jan 0; Feb 110"},
		{"and after a change", "31Dec25 500 converter=0; 10Jan 600 converter=0 removed; 10Jan 3 converter=0 installed; 31Jan 103 converter=110", "Jan 212"},
		{"a meter filled with 0 beside a converter is not read either", "31Dec25 5000 converter=7000; 31Jan 0 converter=7110", "Jan 110"},
	})
	check(t, total, "gas", []example{
		{"leaves nothing to bill by without C", "31Dec25 5000 converter=0; 31Jan 5100 converter=0", "Jan held missing_data"},
	})
}

func TestAConverterThatStandsStill(t *testing.T) {
	check(t, total, "gas; c 1.02", []example{
		{"beside a meter that moves holds", "31Dec25 1000 converter=2000; 31Jan 1300 converter=2000", "Jan held missing_reading"},
		{"but not if that moves by a rounding", "31Dec25 1000 converter=2000; 31Jan 1001 converter=2000", "Jan 0"},
	})
}
