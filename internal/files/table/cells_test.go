package table_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/files/table"
)

// expect compares a value with want or, if want begins with "!", an error with the rest of it.
func expect(t *testing.T, in string, got fmt.Stringer, err error, want string) {
	t.Helper()
	part, fails := strings.CutPrefix(want, "!")
	if fails != (err != nil) || fails && !strings.Contains(err.Error(), part) || !fails && got.String() != want {
		t.Errorf("%q: got %v, %v; want %s", in, got, err, want)
	}
}

var numbers = map[string]string{
	"12": "12", "0,129": "0.129", "0.129": "0.129", "1234.567": "1234.567", "1.027235": "1.027235", ",5": "0.5",
	"1.234,5": "1234.5", "1,234.5": "1234.5", "1.234.567": "1234567", "1 234,5": "1234.5", "1'234.50": "1234.5",
	"-3,5": "-3.5", "−3": "-3", "+3": "3", "7E-05": "0.00007", "1,25E+2": "125", "000120": "120",
	"1.234": "!ambiguous", "-1,234": "!ambiguous", "8,8E+11": "!lost digits", "1e9999": "!30 digits", "1e-9999": "!30 digits",
	"1.23.4": "!not a number", "12.34,5": "!not a number", "1 2": "!not a number", "5.": "!not a number", "-": "!not a number",
	"": "!not a number", "NaN": "!not a number", "--1": "!not a number", strings.Repeat("9", 31): "!30 digits",
}

func TestNumbers(t *testing.T) {
	for in, want := range numbers {
		n, err := table.ParseNumber(in, table.NoMark)
		expect(t, in, n, err, want)
	}
	for mark, want := range map[table.Mark]string{table.Point: "1.234", table.Comma: "1234"} {
		n, err := table.ParseNumber("1.234", mark)
		expect(t, "1.234", n, err, want)
	}
}

var sameDay = []string{
	"2026-03-05", "05/03/2026", "5/3/26", "5.3.2026", "05-03-2026", "2026/3/5", "20260305", "46086", "46086,5", "5 marzo 2026", "5-MAR-26",
	"March 5, 2026", "05/03/2026 00:00:00", "05/03/2026 23.59.59", "2026-03-05T10:00:00+01:00", "2026-03-05T00:00:00.000Z",
}

func TestDays(t *testing.T) {
	days := map[string]string{
		"30/02/2026": "!not a day", "02/28/2026": "!month before the day", "2026-28-02": "!not a day", "2026": "!not a day",
		"5412": "!not a day", "2026-03": "!not a day", "2026-03-05T23:00:00Z": "!another day in Italy", "1/2/3/2026": "!not a day",
	}
	for _, in := range sameDay {
		days[in] = "2026-03-05"
	}
	for in, want := range days {
		day, err := table.ParseDay(in)
		expect(t, in, day, err, want)
	}
}

func TestMonths(t *testing.T) {
	months := map[string]string{"2026-13": "!not a month", "02/26": "!not a month", "15/02/2026": "!within a month", "2": "!not a month"}
	for _, in := range []string{"2026-02", "2/2026", "202602", "Febbraio 2026", "feb-26", "01/02/2026", "2026-02-28", "46054"} {
		months[in] = "2026-02"
	}
	for in, want := range months {
		month, err := table.ParseMonth(in)
		expect(t, in, month, err, want)
	}
}

func FuzzNumber(f *testing.F) {
	for in := range numbers {
		f.Add(in)
	}
	f.Fuzz(func(t *testing.T, in string) {
		n, err := table.ParseNumber(in, table.Point)
		if err != nil {
			return
		}
		swapped := strings.NewReplacer(".", ",", ",", ".").Replace(in)
		if other, err := table.ParseNumber(swapped, table.Comma); err != nil || !other.Equal(n) || len(n.String()) > 40 {
			t.Errorf("%q is %s, but %q is %s, %v", in, n, swapped, other, err)
		}
	})
}

func FuzzDay(f *testing.F) {
	for _, in := range sameDay {
		f.Add(in)
	}
	f.Fuzz(func(t *testing.T, in string) {
		if day, err := table.ParseDay(in); err == nil {
			again, err := table.ParseDay(day.String())
			expect(t, in, again, err, day.String())
		}
		if month, err := table.ParseMonth(in); err == nil {
			again, err := table.ParseMonth(month.String())
			expect(t, in, again, err, month.String())
		}
	})
}
