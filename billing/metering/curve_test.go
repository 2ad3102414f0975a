package metering_test

import (
	"fmt"
	"testing"

	"github.com/bolletta/bolletta/billing/metering"
)

func TestALoadCurve(t *testing.T) {
	// 10:00 is in F1 on January's 20 working days, in F2 on its 5 Saturdays, and in F3 on 4 Sundays and 2 holidays.
	check(t, quality, "", []example{
		{"is summed in each band, and needs no reading", "curve 1Jan 31Jan 10", "Jan 200/50/60 actual"},
		{"must cover every day", "curve 1Jan 30Jan 10", "Jan held missing_reading"},
		{"that is supplied", "start 26Jan; end 30Jan; curve 26Jan 30Jan 10", "Jan 50/0/0 actual"},
		{"without a gap", "curve 1Jan 30Jan 10; curve 31Jan 31Jan 10 gap", "Jan held missing_reading"},
		{"or a cancelled day", "curve 1Jan 30Jan 10; curve 31Jan 31Jan 10 cancelled", "Jan held missing_reading"},
		{"or the registers count", "curve 1Jan 30Jan 10; 31Dec25 0; 31Jan 600", "Jan 600 actual"},
		{"is estimated if one day is", "curve 1Jan 30Jan 10; curve 31Jan 31Jan 10 estimated", "Jan 200/50/60 estimated"},
		{"an actual day beats an estimated one", "curve 1Jan 31Jan 99 estimated; curve 1Jan 31Jan 10", "Jan 200/50/60 actual"},
	})
	check(t, method, "31Dec25 0", []example{
		{"wins over registers of its kind", "curve 1Jan 31Jan 10; 31Jan 312", "Jan 200/50/60 curve"},
		{"or a lower one", "curve 1Jan 31Jan 10; 31Jan self 312", "Jan 200/50/60 curve"},
		{"an estimated one over estimates", "curve 1Jan 31Jan 10 estimated; 31Jan estimated 600", "Jan 200/50/60 curve"},
		{"but not over a self-reading", "curve 1Jan 31Jan 10 estimated; 31Jan self 600", "Jan 600 readings"},
	})
}

func TestThePeak(t *testing.T) {
	kW := func(_ *story, m metering.Measure) string { return fmt.Sprint(m.PeakKW) }
	check(t, kW, "", []example{
		{"is the mean kW of the curve's highest quarter-hour", "peak; curve 1Jan 30Jan 10; curve 31Jan 31Jan 12", "Jan 48"},
		{"or the highest on the month's readings", "peak; 31Dec25 0 peak=90; 15Jan 300 peak=40; 31Jan 600 peak=35; 28Feb 900", "Jan 40; Feb <nil>"},
		{"only where it is billed", "curve 1Jan 31Jan 10", "Jan <nil>"},
	})
}

func TestEnergyIsConservedAroundACurve(t *testing.T) {
	const january = "curve 1Jan 31Jan 10; "
	check(t, total, "31Dec25 0", []example{
		{"the month after takes the rest", "curve 1Jan 31Jan 28.8; 28Feb 1000", "Jan 892.8; Feb 107.2"},
		{"or the month before", "curve 1Feb 28Feb 10; 28Feb 1000", "Jan 720; Feb 280"},
		{"or both share it", "curve 1Feb 28Feb 10; 31Mar 480", "Jan 100; Feb 280; Mar 100"},
		{"by the weight of their days", heating + "; curve 1Feb 28Feb 10; 31Mar 580", "Jan 180; Feb 280; Mar 120"},
		{"and nothing is lost in rounding", january + "30Apr 410", "Jan 310; Feb 31.461; Mar 34.831; Apr 33.708"},
		{"between two curves", january + "curve 1Mar 31Mar 10; 31Mar 1000", "Jan 310; Feb 380; Mar 310"},
		{"a curve is in kWh, and registers are times k", january + "28Feb 25 k=40", "Jan 310; Feb 690"},
		{"up to a self-reading", january + "28Feb self 1000", "Jan 310; Feb 690"},
		{"or an estimate dated end", january + "end 28Feb; 28Feb estimated 1000", "Jan 310; Feb 690"},
		{"from a reading within the curve's month", january + "15Jan 150; 28Feb 1000", "Jan 310; Feb 690"},
		{"up to one", "curve 1Feb 28Feb 10; 10Feb 1000", "Jan 900; Feb 280"},
		{"over a meter change", january + "10Feb 400 removed; 10Feb 0 installed; 28Feb 200", "Jan 310; Feb 290"},
		{"the curve may be the next holder's", "end 31Jan; next 1Feb; curve 1Feb 28Feb 10; 28Feb 1000", "Jan 720"},
		{"a curve of part of a month takes nothing", "curve 1Jan 30Jan 1; 28Feb 590", "Jan 310; Feb 280"},
		{"nor an estimated one that the registers beat", "curve 1Jan 31Jan 1 estimated; 28Feb 590", "Jan 310; Feb 280"},
		{"another span is left alone", january + "31Jan 312; 28Feb 1000", "Jan 310; Feb 688"},
		{"the rest may be nothing", january + "28Feb 310", "Jan 310; Feb 0"},
		{"but not negative", january + "28Feb 309", "Feb held curve_conflict"},
		{"curves that cover every day stand", january + "curve 1Feb 28Feb 10; 28Feb 100", "Jan 310; Feb 280"},
	})
	check(t, bands, "31Dec25 0/0/0; "+january, []example{ // 200/50/60
		{"in each band", "28Feb 300/100/100", "Feb 100/50/40"},
	})
}

func TestABandThatFallsShortByARounding(t *testing.T) {
	check(t, quality, "31Dec25 0/0/0; curve 1Jan 31Jan 10.02", []example{
		{"is made up from the largest", "1Feb 200/50/70; 28Feb 400/100/120", "Jan 200.4/50.1/60.12 actual; Feb 200/50/59.38 actual"},
		{"by more, it holds", "1Feb 190/50/90; 28Feb 400/100/120", "Jan 200.4/50.1/60.12 actual; Feb held curve_conflict"},
	})
}
