package table

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// ErrMonthFirst is the error for a day such as 02/28/2026.
var ErrMonthFirst = errors.New("has the month before the day")

// A spreadsheet's day numbers count from this day. Only those of 1982 to 2099 are
// taken as days, so that a year or a reading in the wrong column is refused.
var serialZero = civil.Date(1899, time.December, 30)

const firstSerial, lastSerial = 30000, 73050

var clock = regexp.MustCompile(`(?i)(?:T|,? )\d{1,2}(?::\d\d(?::\d\d(?:[.,]\d+)?)?|\.\d\d\.\d\d)(?: ?[AP]M)?(?: ?(?:Z|UTC|[+-]\d\d:?\d\d))?$`)

// ParseDay reads 2026-03-05, 05/03/2026, 5.3.26, 20260305, "5 marzo 2026" or a
// spreadsheet's day number. A time of day after it is dropped.
func ParseDay(s string) (civil.Day, error) {
	if len(s) == 10 && s[4] == '-' {
		if day, err := civil.ParseDay(s); err == nil {
			return day, nil
		}
	}
	text := s
	if len(s) > 10 && len(s) < 60 {
		if instant, err := time.Parse(time.RFC3339, s); err == nil && civil.Today(instant) != civil.Date(instant.Date()) {
			return 0, fmt.Errorf("%s falls on another day in Italy: write only the day, as 2026-03-05", s)
		}
		if at := clock.FindStringIndex(s); at != nil {
			text = s[:at[0]]
		}
	}
	var buffer [4]string
	year, month, day := dayParts(text, dateWords(buffer[:0], text))
	if found, ok := civil.ValidDate(year, month, day); ok {
		return found, nil
	}
	if _, ok := civil.ValidDate(year, day, month); ok && !IsDigits(text[:4]) {
		return 0, fmt.Errorf("%s %w: write it as 2026-03-05 or 05/03/2026", s, ErrMonthFirst)
	}
	return 0, fmt.Errorf("%.40q is not a day: write it as 2026-03-05 or 05/03/2026", s)
}

func dayParts(s string, words []string) (year, month, day int) {
	switch {
	case len(s) >= 8 && IsDigits(s[:8]) && endsWhole(s[8:]):
		return number(s[:4]), number(s[4:6]), number(s[6:8])
	case len(s) >= 5 && IsDigits(s[:5]) && (len(s) == 5 || (s[5] == '.' || s[5] == ',') && IsDigits(s[6:])):
		if serial := number(s[:5]); serial >= firstSerial && serial <= lastSerial {
			y, m, d := (serialZero + civil.Day(serial)).Time().Date()
			return y, int(m), d
		}
	case len(words) != 3:
	case len(words[0]) == 4 && IsDigits(words[0]):
		return number(words[0]), MonthOfYear(words[1]), number(words[2])
	case !IsDigits(words[0]):
		return fullYear(words[2]), MonthOfYear(words[0]), number(words[1])
	case IsDigits(words[1]):
		return fullYear(words[2]), number(words[1]), number(words[0])
	default:
		return fullYear(words[2]), MonthOfYear(words[1]), number(words[0])
	}
	return 0, 0, 0
}

// endsWhole allows the .0 that a program adds to digits that it took for a number.
func endsWhole(rest string) bool { return rest == "" || rest == ".0" || rest == ",0" }

// ParseMonth reads 2026-02, 02/2026, 202602, "febbraio 2026", feb-26, or the
// month's first or last day, which is what a spreadsheet makes of a month.
func ParseMonth(s string) (civil.Month, error) {
	year, month := 0, 0
	switch words := dateWords(nil, s); {
	case len(s) >= 6 && IsDigits(s[:6]) && endsWhole(s[6:]):
		year, month = number(s[:4]), number(s[4:6])
	case len(words) != 2:
	case len(words[0]) == 4 && IsDigits(words[0]):
		year, month = number(words[0]), MonthOfYear(words[1])
	case len(words[1]) == 4 || !IsDigits(words[0]):
		year, month = fullYear(words[1]), MonthOfYear(words[0])
	}
	if first, ok := civil.ValidDate(year, month, 1); ok {
		return first.Month(), nil
	}
	day, err := ParseDay(s)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a month: write it as 2026-02 or 02/2026", s)
	}
	if day != day.Month().First() && day != day.Month().Last() {
		return 0, fmt.Errorf("%s is a day within a month, and a whole month is expected: write it as %s", s, day.Month())
	}
	return day.Month(), nil
}

// dateWords appends the first four words of a date: one more than any date has.
func dateWords(words []string, s string) []string {
	for word := range strings.FieldsFuncSeq(s, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("-/.,°–", r) }) {
		if words = append(words, word); len(words) == 4 {
			break
		}
	}
	return words
}

var monthNames = [][]string{
	{"gennaio", "january"}, {"febbraio", "february"}, {"marzo", "march"}, {"aprile", "april"}, {"maggio", "may"}, {"giugno", "june"},
	{"luglio", "july"}, {"agosto", "august"}, {"settembre", "september"}, {"ottobre", "october"}, {"novembre", "november"}, {"dicembre", "december"},
}

// MonthOfYear reads 1 to 12, or a month's Italian or English name, whole or shortened. Anything else is 0.
func MonthOfYear(s string) int {
	if n := number(s); n >= 1 && n <= 12 {
		return n
	}
	s = strings.ToLower(s)
	begins := func(name string) bool { return len(s) >= 3 && strings.HasPrefix(name, s) }
	return 1 + slices.IndexFunc(monthNames, func(names []string) bool { return slices.ContainsFunc(names, begins) })
}

func fullYear(s string) int {
	switch n := number(s); {
	case len(s) != 2 || !IsDigits(s):
		return n
	case n < 70:
		return 2000 + n
	default:
		return 1900 + n
	}
}

// number returns what up to five digits spell, or 0.
func number(s string) int {
	if len(s) > 5 || !IsDigits(s) {
		return 0
	}
	n, _ := strconv.Atoi(s)
	return n
}
