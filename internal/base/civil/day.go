// Package civil has days and months as calendar values. They are not instants,
// so no time zone can move a billing period.
package civil

import (
	"database/sql/driver"
	"fmt"
	"time"
	_ "time/tzdata" // the binary must know Europe/Rome on any machine
)

// Day is a calendar day. Days compare and subtract as integers; zero means no day.
type Day int32

// Never is later than any real day.
const Never Day = 3652059 // 9999-12-31

const unixEpoch = 719163 // 1970-01-01, counting 0001-01-01 as 1

// Rome is the zone of Italian clock time.
var Rome = func() *time.Location {
	zone, err := time.LoadLocation("Europe/Rome")
	if err != nil {
		panic(err) // unreachable: the zone database is built in
	}
	return zone
}()

// Date returns that day. Like time.Date it carries over: 30 February is in March.
func Date(year int, month time.Month, day int) Day {
	return Day(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix()/86400 + unixEpoch)
}

// ValidDate returns that day, if it exists and lies between 1900 and 9999.
func ValidDate(year, month, day int) (Day, bool) {
	if year < 1900 || year > 9999 || month < 1 || month > 12 || day < 1 || day > MonthOf(year, time.Month(month)).Days() {
		return 0, false
	}
	return Date(year, time.Month(month), day), true
}

// Today returns the day in Italy at the instant now.
func Today(now time.Time) Day { return Date(now.In(Rome).Date()) }

// ParseDay reads a day written as 2026-03-05.
func ParseDay(s string) (Day, error) {
	if len(s) == 10 && s[4] == '-' && s[7] == '-' {
		if d, ok := ValidDate(digits(s[:4]), digits(s[5:7]), digits(s[8:])); ok {
			return d, nil
		}
	}
	return 0, fmt.Errorf("%q is not a day: write it as 2026-03-05", s)
}

// MustDay is ParseDay for days written in the source.
func MustDay(s string) Day {
	d, err := ParseDay(s)
	if err != nil {
		panic(err)
	}
	return d
}

// digits returns the number that s spells, or -1.
func digits(s string) int {
	n := 0
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return -1
		}
		n = n*10 + int(s[i]-'0')
	}
	return n
}

// Time returns midnight UTC of the day, for formatting.
func (d Day) Time() time.Time { return time.Unix(int64(d-unixEpoch)*86400, 0).UTC() }

// Month returns the month that holds the day.
func (d Day) Month() Month {
	year, month, _ := d.Time().Date()
	return MonthOf(year, month)
}

// Year returns the calendar year.
func (d Day) Year() int { return d.Time().Year() }

// OfMonth returns the day of the month, from 1.
func (d Day) OfMonth() int { return d.Time().Day() }

// Weekday returns the day of the week.
func (d Day) Weekday() time.Weekday { return time.Weekday(d % 7) }

// AddMonths returns the same day n months later, or that month's last day if it is shorter.
func (d Day) AddMonths(n int) Day {
	m := d.Month() + Month(n)
	return min(m.First()+Day(d.OfMonth()-1), m.Last())
}

// String returns the day as 2026-03-05, and no day as the empty string.
func (d Day) String() string {
	text, _ := d.MarshalText()
	return string(text)
}

// MarshalText writes the day as String does.
func (d Day) MarshalText() ([]byte, error) {
	if d == 0 {
		return nil, nil
	}
	year, month, day := d.Time().Date()
	return append(MonthOf(year, month).appendTo(make([]byte, 0, 10)), '-', byte('0'+day/10), byte('0'+day%10)), nil
}

// UnmarshalText reads what MarshalText writes.
func (d *Day) UnmarshalText(text []byte) error { return scan(d, text, ParseDay) }

// Value stores the day as text, which sorts by date.
func (d Day) Value() (driver.Value, error) { return d.String(), nil }

// Scan reads what Value stores.
func (d *Day) Scan(src any) error { return scan(d, src, ParseDay) }

func scan[T Day | Month](to *T, src any, parse func(string) (T, error)) (err error) {
	var text string
	switch src := src.(type) {
	case nil:
	case string:
		text = src
	case []byte:
		text = string(src)
	default:
		return fmt.Errorf("%v is not a date written as text", src)
	}
	if *to = 0; text != "" {
		*to, err = parse(text)
	}
	return err
}
