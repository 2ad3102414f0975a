package metering_test

import "testing"

func TestAFallIsARollover(t *testing.T) {
	check(t, quality, "", []example{
		{"if the digits are known", "31Dec25 99800 digits=5; 31Jan 300", "Jan 500 actual"},
		{"not otherwise", "31Dec25 99800; 31Jan 300", "Jan held register_backwards"},
		{"nor if the result is implausible", "31Dec25 5000 digits=5; 31Jan 4000", "Jan held register_backwards"},
		{"which k may make it", "31Dec25 99800 digits=5 k=10; 31Jan 300", "Jan held register_backwards"},
		{"in each band by itself", "31Dec25 9900/500/9950 digits=4; 31Jan 100/600/10", "Jan 200/100/60 actual"},
		{"across months, and by a self-reading", "31Dec25 99800 digits=5; 28Feb self 390; 31Mar 900", "Jan 310 self; Feb 280 self; Mar 510 actual"},
		{"of over half a turn between actual readings", "31Dec25 500 digits=3; 31Jan 100; 28Feb 50", "Jan 600 actual; Feb 950 actual"},
		{"but not to a self-reading that is a little low", "annual 36500; 31Dec25 5000 digits=4; 31Jan self 4990", "Jan 3100 estimated"},
	})
}

func TestAFallToZeroIsNeverARollover(t *testing.T) {
	check(t, quality, "", []example{
		{"however plausible", "gas; c 1; 31Dec25 9500 digits=4; 31Jan 0", "Jan held register_backwards"},
		{"in every band", "31Dec25 9900/9900/9900 digits=4; 31Jan 0/0/0", "Jan held register_backwards"},
		{"or in one", "31Dec25 9900/500/500 digits=4; 31Jan 0/600/600", "Jan held register_backwards"},
		{"on a converter, where it is a filler and there is no C", "gas; 31Dec25 100 converter=9900 digits=4; 31Jan 200 converter=0", "Jan held missing_data"},
		{"on a meter that is removed", "31Dec25 9900 digits=4; 10Jan 0 removed; 10Jan 0 installed; 31Jan 300", "Jan held register_backwards"},
		{"a self-reading of 0 is set aside", "31Dec25 9900 digits=4; 31Jan self 0", "Jan 620 estimated"},
		{"and an estimated one", "31Dec25 9900 digits=4; 31Jan estimated 0", "Jan 620 estimated"},
		{"a band that stays at 0 has not fallen", "31Dec25 9900/0/0 digits=4; 31Jan 100/0/0", "Jan 200/0/0 actual"},
		{"a fall to just above 0 is one", "31Dec25 9900 digits=4; 31Jan 0.001", "Jan 100.001 actual"},
	})
}
