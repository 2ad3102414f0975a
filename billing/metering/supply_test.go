package metering_test

import (
	"testing"

	"github.com/bolletta/bolletta/internal/base/dec"
)

func TestImplausibleIsOverFiveTimesAndOverTheMargin(t *testing.T) {
	for _, c := range []struct {
		facts, january string
		want           bool
	}{
		{"annual 7300", "3100", false}, // 620 expected
		{"annual 7300", "3100.001", true},
		{"annual 365", "1031", false}, // 31 expected
		{"annual 365", "1031.001", true},
		{"annual 7300; end 20Jan", "2000.001", true},
		{"annual 10000; " + heating, "9000", false},
	} {
		s := tell(t, c.facts)
		from, to := s.supplied("Jan")
		if _, got := s.supply.Implausible(dec.Must(c.january), from, to); got != c.want {
			t.Errorf("%s, %s in January: implausible is %t", c.facts, c.january, got)
		}
	}
}
