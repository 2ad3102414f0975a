package metering_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing/metering"
)

func TestWhatReopensJanuary(t *testing.T) {
	const read, estimated = "31Dec25 0; 31Jan 600", "31Dec25 0"
	const longSpan, lastDay = "31Dec25 0; 28Feb 900", "; curve 31Jan 31Jan 10 estimated"
	for _, c := range []struct {
		name, before, after string
		reopens             bool
	}{
		{"a changed reading", read, "31Dec25 0; 31Jan 601", true},
		{"a changed opening", read, "31Dec25 1; 31Jan 600", true},
		{"a cancelled one", read, read + " cancelled", true},
		{"a changed k", read, read + " k=2", true},
		{"a reading within the month", read, read + "; 15Jan self 100", true},
		{"a curve", read, read + "; curve 1Jan 31Jan 10", true},
		{"a changed curve", "curve 1Jan 31Jan 10", "curve 1Jan 31Jan 11", true},
		{"even if one of its days is estimated", "curve 1Jan 30Jan 10" + lastDay, "curve 1Jan 30Jan 5" + lastDay, true},
		{"or that day is measured at last", "curve 1Jan 30Jan 10" + lastDay, "curve 1Jan 30Jan 10; curve 31Jan 31Jan 9" + lastDay, true},
		{"or a measured day is cancelled", "curve 1Jan 30Jan 10" + lastDay, "curve 1Jan 29Jan 10; curve 30Jan 30Jan 10 cancelled" + lastDay, true},
		{"a curve of another month between its readings", longSpan, longSpan + "; curve 1Feb 28Feb 10", true},
		{"and a change to that", longSpan + "; curve 1Feb 28Feb 10", longSpan + "; curve 1Feb 28Feb 11", true},
		{"a k from before its opening", "30Nov25 0 k=2; " + read, "30Nov25 0 k=4; " + read, true},
		{"an estimate dated end", estimated + "; end 28Feb", estimated + "; end 28Feb; 28Feb estimated 100", true},
		{"any real reading, if it was estimated", estimated, estimated + "; 10Jan self 100", true},
		{"not an estimated reading", estimated, estimated + "; 31Jan estimated 100", false},
		{"not a later month's reading", read, read + "; 28Feb 900", false},
		{"nor its curve", read, read + "; curve 1Feb 28Feb 10", false},
		{"not a reading that is set aside", read, read + "; 15Jan self 700", false},
		{"not the contract's terms", estimated, estimated + "; annual 100; " + heating, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			evidence := func(s *story) string { return s.meter().Evidence(s.supplied("Jan")) }
			if got := evidence(tell(t, c.before)) != evidence(tell(t, c.after)); got != c.reopens {
				t.Errorf("reopens is %t", got)
			}
		})
	}
}

func TestTheFrozenReadingsGiveTheSameMonth(t *testing.T) {
	thawed := func(s *story, m metering.Measure) string {
		used, _ := s.frozen(m)
		again, err := metering.Thaw(&s.supply, used).Measure(m.From, m.To)
		s.must(err)
		var dates []string
		for _, r := range used {
			dates = append(dates, s.write(r.Date))
		}
		return fmt.Sprintf("%s from %s", total(s, again), strings.Join(dates, " "))
	}
	check(t, thawed, "", []example{
		{"those around it", "31Dec25 0 k=2; 31Jan 100; 10Feb self 150; 28Feb 300; 31Mar 900", "Feb 400 from 31Jan 10Feb 28Feb"},
		{"those that an estimate is scaled from", "31Dec25 0; 31Jan 310", "Mar 310 from 31Dec25 31Jan"},
		{"an opening taken a day late", "1Jan 0; 28Feb 590", "Jan 310 from 1Jan 28Feb"},
		{"after a rollover", "31Dec25 9900 digits=4; 31Jan 100; 28Feb 400", "Jan 200 from 31Dec25 31Jan; Feb 300 from 31Jan 28Feb"},
		{"held to an estimated opening", "31Dec25 estimated 500; 31Jan 400; 28Feb 800", "Feb 300 from 31Jan 28Feb"},
	})
}
