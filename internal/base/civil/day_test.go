package civil

import (
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestDaysAgreeWithPackageTime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := time.Date(1990, time.January, rapid.IntRange(1, 40000).Draw(t, "day"), 0, 0, 0, 0, time.UTC)
		day, err := ParseDay(want.Format(time.DateOnly))
		if err != nil || day.String() != want.Format(time.DateOnly) || day.Weekday() != want.Weekday() || day.Month().String() != want.Format("2006-01") {
			t.Fatalf("%s read as %s, a %s (%v)", want, day, day.Weekday(), err)
		}
		if month := day.Month(); day < month.First() || day > month.Last() || (month.Last()+1).OfMonth() != 1 {
			t.Fatalf("%s is not within %s to %s", day, month.First(), month.Last())
		}
	})
}

func TestBadDaysAndMonths(t *testing.T) {
	for _, text := range []string{"", "2026-02-29", "2026-2-01", "2026-13-01", "0000-01-01", "2026-+1-01", "01/02/2026"} {
		if day, err := ParseDay(text); err == nil {
			t.Errorf("%q read as %s", text, day)
		}
	}
	for _, text := range []string{"", "2026-00", "2026-03..2026-02", "2026-01..", "2026-01-01"} {
		if months, err := ParseMonths(text); err == nil {
			t.Errorf("%q read as %s", text, months)
		}
	}
}

func TestTodayIsInItaly(t *testing.T) {
	if got := Today(time.Date(2026, time.July, 31, 22, 30, 0, 0, time.UTC)); got != MustDay("2026-08-01") {
		t.Errorf("got %s", got)
	}
}

func TestAddMonthsKeepsWithinTheMonth(t *testing.T) {
	if got := MustDay("2026-11-30").AddMonths(3); got != MustDay("2027-02-28") {
		t.Errorf("got %s", got)
	}
}
