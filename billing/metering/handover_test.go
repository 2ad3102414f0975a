package metering_test

import "testing"

func TestASupplyBeginsWhereTheLastWasBilledTo(t *testing.T) {
	check(t, quality, "", []example{
		{"on an estimate that the holder before never reached", "previous 1Dec25 31Dec25; 30Nov25 estimated 1500; 31Dec25 1400; 31Jan 1700", "Jan 200 actual"},
		{"even if this one does not reach it", "previous 1Dec25 31Dec25; 30Nov25 estimated 1500; 31Dec25 1400; 31Jan 1450", "Jan 0 actual"},
		{"but not once the dial has passed it", "previous 1Jan25 31Dec25; 31Dec24 estimated 5000 digits=4; 30Jun25 9000; 31Dec25 4000; 31Jan 4300", "Jan 300 actual"},
		{"after a gap, on his real closing if the opening is a lower estimate", "previous 1Nov25 20Dec25; 20Dec25 400; 31Dec25 estimated 300; 31Jan 700", "Jan 300 actual"},
		{"also across a turn of the dial", "previous 1Nov25 20Dec25; 20Dec25 20 digits=4; 31Dec25 estimated 9950; 31Jan 320", "Jan 300 actual"},
		{"but a real opening stands", "previous 1Nov25 20Dec25; 20Dec25 estimated 400; 31Dec25 300; 31Jan 700", "Jan 400 actual"},
		{"not after so long that another supplier came between", "previous 1Jan25 20Jun25; 20Jun25 400; 31Dec25 estimated 300; 31Jan 700", "Jan 400 actual"},
		{"nor on another meter", "previous 1Nov25 20Dec25; 20Dec25 400 meter=A; 31Dec25 estimated 300 meter=B; 31Jan 700", "Jan 400 actual"},
		{"an opening self-reading below the last actual one holds", "30Nov25 1300; 31Dec25 self 1200; 31Jan 1800", "Jan held register_backwards"},
		{"unless the dial has gone round", "30Nov25 9900 digits=4; 31Dec25 self 200; 31Jan 500", "Jan 300 actual"},
	})
}

func TestASupplyEndsWhereTheNextBegins(t *testing.T) {
	check(t, quality, "end 31Jan; next 1Feb", []example{
		{"a closing estimate past the meter's last register comes down to it", "31Dec25 1000; 31Jan estimated 1700; 10Feb 1620 removed; 10Feb 0 installed", "Jan 620 estimated"},
		{"also after a turn of the dial", "31Dec25 9700 digits=4; 31Jan estimated 400; 10Feb 320 removed; 10Feb 0 installed", "Jan 620 estimated"},
		{"an estimated curve gives way to a closing estimate", "31Dec25 0; curve 1Jan 31Jan 28.8 estimated; 31Jan estimated 400", "Jan 400 estimated"},
		{"a closing self-reading takes its bands from the next holder's reading", "31Dec25 0/0/0; 31Jan self 300; 28Feb 50/200/350", "Jan 25/100/175 self"},
		{"a closing estimate from before a turn is not a whole turn later", "31Dec25 9800 digits=4; 20Jan 20; 31Jan estimated 9990", "Jan 190 estimated"},
	})
}

func TestAnEstimatedOpeningJustPastATurn(t *testing.T) {
	check(t, quality, "", []example{
		{"is not a whole turn behind", "31Dec25 estimated 100 digits=4; 31Jan 9990; 28Feb 400", "Jan 0 actual; Feb 300 actual"},
	})
}
