package metering_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/metering"
)

func TestRegistersAreInterpolatedByTheWeightOfDays(t *testing.T) {
	check(t, bands, "31Dec25 0", []example{
		{"flat days weigh the same", "28Feb 590", "Jan 310; Feb 280"},
		{"to 3 decimals, and nothing is lost between months", "31Mar 100", "Jan 34.444; Feb 31.112; Mar 34.444"},
		{"a profile gives each month its share", heating + "; 28Feb 330", "Jan 180; Feb 150"},
		{"which its days share equally", heating + "; 14Feb 255", "Jan 180"}, // 18 + 15 / 2 percent
		{"a month may lie in several spans", "10Jan 500; 10Feb 810", "Jan 710"},
		{"the supply's last day ends its month", "end 10Jan; 31Jan 620", "Jan 200"},
	})
}

func TestPowerIsTheDifferenceTimesK(t *testing.T) {
	check(t, bands, "", []example{
		{"in each band", "31Dec25 10/20/30 k=2; 31Jan 110/70/55", "Jan 200/100/50"},
		{"interpolated before it is multiplied", "31Dec25 0 k=1000; 31Mar 1", "Jan 344; Feb 312; Mar 344"},
		{"as F0 where an actual reading lacks bands", "31Dec25 10/20/30; 31Jan 660", "Jan 600"},
		{"even one within the month", "31Dec25 0/0/0; 15Jan 300; 31Jan 300/200/100; 28Feb 400/300/200", "Jan 600; Feb 100/100/100"},
	})
}

func TestGasIsTheDifferenceTimesC(t *testing.T) {
	check(t, quality, "gas", []example{
		{"the contract's", "c 1.02; 31Dec25 0; 31Jan 100", "Jan 102 actual"},
		{"unless the distributor gives one", "c 1.02; 31Dec25 0; 31Jan 100 c=1.05", "Jan 105 actual"},
		{"to 6 decimals", "c 1.017365; 31Dec25 0; 31Jan 100.5", "Jan 102.245183 actual"},
		{"without C the month is held", "31Dec25 0; 31Jan 100", "Jan held missing_data"},
		{"even an estimated one", "31Dec25 0", "Jan held missing_data"},
		{"a converter needs no C", "31Dec25 0 converter=1000; 31Jan 100 converter=1104.5", "Jan 104.5 actual"},
		{"and takes none", "c 1.02; 31Dec25 0 converter=1000; 31Jan 100 converter=1104.5", "Jan 104.5 actual"},
		{"it moves in step with a reading of the meter alone", "c 1.02; 31Dec25 0 converter=0; 31Jan self 400; 28Feb 1000 converter=1500", "Jan 600 self; Feb 900 actual"},
		{"which is of no use without C", "31Dec25 0 converter=0; 31Jan self 400", "Jan 620 estimated"},
	})
}

func TestAMonthHasTheQualityOfTheReadingThatClosesIt(t *testing.T) {
	check(t, quality, "31Dec25 0", []example{
		{"on its last day", "30Jan 300; 31Jan self 310; 1Feb 320", "Jan 310 self"},
		{"or the first after it", "30Jan self 300; 1Feb 320; 2Feb self 330", "Jan 310 actual"},
		{"with none it is estimated", "30Jan 300", "Jan 310 estimated"},
	})
}

func TestReactiveEnergy(t *testing.T) {
	kvarh := func(_ *story, m metering.Measure) string { return fmt.Sprint(m.Reactive, " ", m.Injected) }
	check(t, kvarh, "31Dec25 0/0/0 reactive=0/0 injected=0 k=2", []example{
		{"is F1 and F2 together, and what is injected, times k", "reactive; 31Jan 9/9/9 reactive=30/20 injected=7", "Jan 100 14"},
		{"only where it is billed", "31Jan 9/9/9 reactive=30/20 injected=7", "Jan <nil> <nil>"},
		{"is never estimated", "reactive", "Jan <nil> <nil>"},
		{"is not lost around a self-reading", "reactive; 31Jan self 5/5/5; 28Feb 9/9/9 reactive=59/0 injected=59", "Jan 62 62; Feb 56 56"},
	})
}

func TestASelfReadingWithoutBands(t *testing.T) {
	const january = "31Dec25 0/0/0; 31Jan 300/200/100; "
	check(t, quality, "", []example{
		{"is shared out as the last real banded span was", january + "28Feb self 900", "Jan 300/200/100 actual; Feb 150/100/50 self"},
		{"not as the whole register is", "31Dec25 5000/0/9000; 31Jan 5300/200/9100; 28Feb self 14900", "Feb 150/100/50 self"},
		{"nor as an older span", january + "28Feb 400/300/200; 31Mar self 1500", "Mar 200/200/200 self"},
		{"which may end on a self-reading", january + "28Feb self 400/300/200; 31Mar self 1500", "Mar 200/200/200 self"},
		{"twice running", january + "28Feb self 900; 31Mar self 1500", "Feb 150/100/50 self; Mar 300/200/100 self"},
		{"times k", "31Dec25 0/0/0 k=2; 31Jan 300/200/100; 28Feb self 900", "Feb 300/200/100 self"},
		{"the estimate after it keeps the bands", january + "28Feb self 1770", "Mar 465/310/155 estimated"},
		{"with no such span, by 33, 31 and 36 percent", "31Dec25 0/0/0; 31Jan self 600", "Jan 198/186/216 self"},
		{"or with one in which nothing was used", "31Dec25 0/0/0; 31Jan 0/0/0; 28Feb self 600", "Feb 198/186/216 self"},
		{"the next real reading of the month corrects the bands", january + "15Feb self 900; 28Feb 350/500/400", "Feb 50/300/300 actual"},
		{"is set aside below the sum of the last", january + "15Feb self 599; 28Feb 400/300/200", "Feb 100/100/100 actual"},
		{"a single-rate meter stays F0", january + "31Jan 300/200/100 removed; 31Jan 0 installed; 28Feb self 300", "Feb 300 self"},
	})
	inBands := func(s *story, m metering.Measure) string {
		if slices.ContainsFunc(m.Quantities, decimal.Decimal.IsNegative) {
			return bands(s, m)
		}
		return fmt.Sprintf("%s in %d bands", m.Total(), len(m.Quantities))
	}
	check(t, inBands, "", []example{
		{"loses nothing in rounding", "31Dec25 0/0/0; 31Jan 1/1/1; 28Feb self 103", "Feb 100 in 3 bands"},
		{"keeps its total if a band turns out lower than its share", january + "28Feb self 900; 31Mar 350/500/400", "Feb 300 in 3 bands; Mar 350 in 3 bands"},
		{"may open a supply", "31Oct25 0/0/0; 30Nov25 300/200/100; 31Dec25 self 900; 31Jan 600/500/400", "Jan 600 in 3 bands"},
		{"or close one", january + "end 28Feb; next 1Mar; 28Feb self 900", "Feb 300 in 3 bands"},
	})
}
