package civil

import (
	"database/sql/driver"
	"fmt"
	"strings"
	"time"
)

// Month is a calendar month. Months compare and subtract as integers; zero means no month.
type Month int32

// MonthOf returns that month of that year.
func MonthOf(year int, month time.Month) Month { return Month(year*12 + int(month) - 1) }

// ParseMonth reads a month written as 2026-02.
func ParseMonth(s string) (Month, error) {
	if len(s) == 7 && s[4] == '-' {
		if year, month := digits(s[:4]), digits(s[5:]); year >= 1900 && month >= 1 && month <= 12 {
			return MonthOf(year, time.Month(month)), nil
		}
	}
	return 0, fmt.Errorf("%q is not a month: write it as 2026-02", s)
}

// MustMonth is ParseMonth for months written in the source.
func MustMonth(s string) Month {
	m, err := ParseMonth(s)
	if err != nil {
		panic(err)
	}
	return m
}

// Year returns the calendar year.
func (m Month) Year() int { return int(m) / 12 }

// OfYear returns the month of the year.
func (m Month) OfYear() time.Month { return time.Month(m%12 + 1) }

// First returns the month's first day.
func (m Month) First() Day { return Date(m.Year(), m.OfYear(), 1) }

// Last returns the month's last day.
func (m Month) Last() Day { return (m + 1).First() - 1 }

// Days returns the month's length.
func (m Month) Days() int { return int((m + 1).First() - m.First()) }

// String returns the month as 2026-02, and no month as the empty string.
func (m Month) String() string {
	text, _ := m.MarshalText()
	return string(text)
}

func (m Month) appendTo(b []byte) []byte {
	y, n := m.Year(), int(m.OfYear())
	return append(b, byte('0'+y/1000), byte('0'+y/100%10), byte('0'+y/10%10), byte('0'+y%10), '-', byte('0'+n/10), byte('0'+n%10))
}

// MarshalText writes the month as String does.
func (m Month) MarshalText() ([]byte, error) {
	if m == 0 {
		return nil, nil
	}
	return m.appendTo(make([]byte, 0, 7)), nil
}

// UnmarshalText reads what MarshalText writes.
func (m *Month) UnmarshalText(text []byte) error { return scan(m, text, ParseMonth) }

// Value stores the month as text, which sorts by date.
func (m Month) Value() (driver.Value, error) { return m.String(), nil }

// Scan reads what Value stores.
func (m *Month) Scan(src any) error { return scan(m, src, ParseMonth) }

// Months is a range of months, both ends included. A zero end is open.
type Months struct {
	From Month `json:"from,omitzero"`
	To   Month `json:"to,omitzero"`
}

// ParseMonths reads 2026-02 or 2026-01..2026-03.
func ParseMonths(s string) (Months, error) {
	first, last, isRange := strings.Cut(s, "..")
	if !isRange {
		last = first
	}
	from, err := ParseMonth(first)
	if err != nil {
		return Months{}, err
	}
	to, err := ParseMonth(last)
	if err == nil && to < from {
		err = fmt.Errorf("%q ends before it begins: put the earlier month first", s)
	}
	return Months{from, to}, err
}

// Contains reports whether m is in the range.
func (r Months) Contains(m Month) bool { return m >= r.From && (r.To == 0 || m <= r.To) }

// With returns the smallest closed range that holds r and m. The zero range holds nothing yet.
func (r Months) With(m Month) Months {
	if r == (Months{}) {
		return Months{m, m}
	}
	return Months{min(r.From, m), max(r.To, m)}
}

// String writes the range as ParseMonths reads it.
func (r Months) String() string {
	if r.From == r.To {
		return r.From.String()
	}
	return r.From.String() + ".." + r.To.String()
}
