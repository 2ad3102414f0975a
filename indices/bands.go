// Package indices holds the market and regulated indices that offer formulas
// name, and the calendar of the F1, F2 and F3 bands.
package indices

import (
	"time"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Band is a time band of electricity consumption.
type Band string

// The bands. F0 is every hour, F23 is F2 and F3 together.
const (
	F0  Band = "F0"
	F1  Band = "F1"
	F2  Band = "F2"
	F3  Band = "F3"
	F23 Band = "F23"
)

// timeBands are the bands that divide a day.
var timeBands = [3]Band{F1, F2, F3}

// holidays are F3 all day, as is Easter Monday. The list is the regulator's and
// not the civil calendar's: 4 October, a public holiday from 2026, is not on it.
var holidays = []struct {
	month time.Month
	day   int
}{
	{time.January, 1}, {time.January, 6}, {time.April, 25}, {time.May, 1}, {time.June, 2},
	{time.August, 15}, {time.November, 1}, {time.December, 8}, {time.December, 25}, {time.December, 26},
}

// QuartersIn returns how many quarter-hours the day has in Italy: 96, or 92 and 100 when the clock changes.
func QuartersIn(day civil.Day) int {
	year, month, n := day.Time().Date()
	midnight := time.Date(year, month, n, 0, 0, 0, 0, civil.Rome)
	return int(midnight.AddDate(0, 0, 1).Sub(midnight) / (15 * time.Minute))
}

// QuarterBands returns the band of each quarter-hour of the day, as 0 for F1, 1 for F2 and 2 for F3.
func QuarterBands(day civil.Day) []int {
	// The clock changes only on Sundays, which are F3 throughout, so on every
	// other day elapsed time is clock time.
	bands := make([]int, QuartersIn(day))
	weekday := day.Weekday()
	rest := weekday == time.Sunday || isHoliday(day)
	for q := range bands {
		switch hour := q / 4; {
		case rest || hour < 7 || hour >= 23:
			bands[q] = 2
		case weekday == time.Saturday || hour < 8 || hour >= 19:
			bands[q] = 1
		}
	}
	return bands
}

func isHoliday(day civil.Day) bool {
	year, month, n := day.Time().Date()
	for _, h := range holidays {
		if h.month == month && h.day == n {
			return true
		}
	}
	return day == civil.Easter(year)+1
}
