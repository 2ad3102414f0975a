package indices_test

import (
	"strings"
	"testing"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// hourBands writes the band of each hour of the day as 1, 2 or 3.
func hourBands(day string) string {
	var hours strings.Builder
	for q, band := range indices.QuarterBands(civil.MustDay(day)) {
		if q%4 == 0 {
			hours.WriteByte(byte('1' + band))
		}
	}
	return hours.String()
}

func TestBandsOfADay(t *testing.T) {
	const (
		working  = "333333321111111111122223"
		saturday = "333333322222222222222223"
		rest     = "333333333333333333333333"
	)
	for want, days := range map[string][]string{
		working:    {"2026-01-02", "2026-04-03", "2026-04-07", "2027-10-04", "2026-12-24", "2026-12-31"},
		saturday:   {"2026-01-03", "2026-04-04"},
		rest[1:]:   {"2026-03-29"},
		rest + "3": {"2026-10-25"},
		rest: {
			"2026-01-04", "2026-01-01", "2026-01-06", "2026-04-25", "2026-05-01", "2026-06-02", "2026-08-15",
			"2027-11-01", "2026-12-08", "2026-12-25", "2026-12-26",
			// Easter Mondays, with an early and a late one
			"2024-04-01", "2025-04-21", "2026-04-06", "2027-03-29", "2008-03-24", "2038-04-26", "2049-04-19",
		},
	} {
		for _, day := range days {
			if got := hourBands(day); got != want {
				t.Errorf("%s has bands %s, want %s", day, got, want)
			}
		}
	}
}

func TestHoursInJanuary2026(t *testing.T) {
	var quarters [3]int
	for day := january.First(); day <= january.Last(); day++ {
		for _, band := range indices.QuarterBands(day) {
			quarters[band]++
		}
	}
	if want := [3]int{4 * 220, 4 * 180, 4 * 344}; quarters != want {
		t.Errorf("got %v quarter-hours, want %v", quarters, want)
	}
}

func TestClockChangesOnTheLastSundaysOfMarchAndOctober(t *testing.T) {
	changes := map[string]int{"2025-03-30": 92, "2025-10-26": 100, "2026-03-29": 92, "2026-10-25": 100, "2027-03-28": 92, "2027-10-31": 100}
	for day := civil.MustDay("2025-01-01"); day.Year() < 2028; day++ {
		want, changed := changes[day.String()]
		if !changed {
			want = 96
		}
		if got := indices.QuartersIn(day); got != want {
			t.Errorf("%s has %d quarter-hours, want %d", day, got, want)
		}
	}
}
