package night_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/night"
)

func TestAClockThatJumpsMustBeConfirmed(t *testing.T) {
	w := fixture.New(t)
	for _, c := range []struct {
		clock, date string
		stops       bool
	}{
		{"2026-01-01", "2025-06-01", false},
		{"2026-01-01", "", false}, // the first by the clock
		{"2026-04-01", "", false}, // 90 days on
		{"2026-07-01", "", true},
		{"2026-07-02", "", true},
		{"2026-07-02", "2026-05-01", false},
		{"2026-07-02", "", true}, // an earlier date confirmed nothing
		{"2026-07-02", "2026-07-02", false},
		{"2026-07-03", "", false},
	} {
		w.Now = func() time.Time { return civil.MustDay(c.clock).Time().Add(3 * time.Hour) }
		options := on(cmp.Or(c.date, c.clock))
		options.ByClock = c.date == ""
		_, err := night.Run(t.Context(), w, options)
		if (err != nil) != c.stops || (c.stops && !strings.Contains(fmt.Sprint(err), "run --date "+c.clock)) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
