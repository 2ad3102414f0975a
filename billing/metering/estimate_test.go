package metering_test

import "testing"

func TestAnEstimateFromLastYear(t *testing.T) {
	check(t, method, "start 1Jan25; 31Dec24 0", []example{
		{"is that month's consumption", "31Jan25 930; 31Dec25 4000", "Jan 930 last_year"},
		{"by the days left to estimate", "31Jan25 930; 31Dec25 4000; 21Jan 4100", "Jan 400 last_year"},
		{"interpolated if need be", "28Feb25 590", "Jan 310 last_year; Feb 280 last_year"},
		{"needs a real reading after that month", "30Jan25 300; 31Jan25 estimated 930", "Jan 310 history"},
	})
}

func TestAnEstimateFromHistory(t *testing.T) {
	check(t, method, "", []example{
		{"needs real readings 28 days apart", "31Dec25 0; 28Jan 280", "Jan 310 history; Feb 280 history"},
		{"27 are too few", "31Dec25 0; 27Jan 270", "Jan 350 annual"},
		{"self-readings are real", "31Dec25 self 0; 31Jan self 310", "Feb 280 history"},
		{"estimated ones are not", "31Dec25 estimated 0; 31Jan 310", "Feb 560 annual"},
		{"goes by the weight of the days", heating + "; 31Dec25 0; 31Jan 360", "Feb 300 history; Jul 40 history"},
		{"in each band, to 3 decimals", "31Dec25 0/0/0; 31Jan 100/31/0", "Feb 90.323/28/0 history"},
		{"looks back to the newest reading a year before the last", "start 1Jan24; 31Dec23 0; 30Nov24 9000; 31Dec24 9900; 31Dec25 13550", "Mar27 310 history"},
	})
}

func TestAnEstimateFromAYearlyFigure(t *testing.T) {
	check(t, method, "", []example{
		{"the declared one", "31Dec25 0", "Jan 620 annual; Feb 560 annual"},
		{"else the typical one", "typical 2700; 31Dec25 0", "Jan 229.315 typical"},
		{"by the profile's share", "gas; c 1.02; annual 1000; " + heating + "; 31Dec25 0", "Jan 180 annual; Jul 20 annual"},
		{"with bands, 33, 31 and 36 percent", "31Dec25 0/0/0", "Jan 204.6/192.2/223.2 annual"},
		{"only for the days after the last reading", "31Dec25 0; 21Jan estimated 50", "Jan 250 annual"},
	})
}
