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
