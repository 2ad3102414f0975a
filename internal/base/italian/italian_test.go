package italian_test

import (
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/italian"
)

func TestNumbers(t *testing.T) {
	for _, c := range []struct{ in, full, atLeastTwo, two string }{
		{"0", "0", "0,00", "0,00"},
		{"0.000", "0", "0,00", "0,00"},
		{"-0.004", "-0,004", "-0,004", "0,00"},
		{"0.005", "0,005", "0,005", "0,01"},
		{"999.995", "999,995", "999,995", "1.000,00"},
		{"412.500", "412,5", "412,50", "412,50"},
		{"-1234567.891", "-1.234.567,891", "-1.234.567,891", "-1.234.567,89"},
		{"100000", "100.000", "100.000,00", "100.000,00"},
	} {
		d := dec.Must(c.in)
		got := [3]string{italian.Number(d), italian.AtLeast(d, 2), italian.Fixed(d, 2)}
		if want := [3]string{c.full, c.atLeastTwo, c.two}; got != want {
			t.Errorf("%s: got %q, want %q", c.in, got, want)
		}
	}
}

func TestANumberReadsBackAsItself(t *testing.T) {
	shape := regexp.MustCompile(`^-?(0|[1-9]\d{0,2}(\.\d{3})*)(,\d*[1-9])?$`)
	rapid.Check(t, func(t *rapid.T) {
		digits, _ := new(big.Int).SetString(rapid.StringMatching(`-?(\d{1,30}|9{1,25}|10{1,25})`).Draw(t, "digits"), 10)
		d := decimal.NewFromBigInt(digits, rapid.Int32Range(-30, 6).Draw(t, "exponent"))
		text := italian.Number(d)
		if back := dec.Must(strings.NewReplacer(".", "", ",", ".").Replace(text)); !shape.MatchString(text) || !back.Equal(d) {
			t.Fatalf("%s is written as %s", d, text)
		}
	})
}

func TestDaysAndMonths(t *testing.T) {
	day := civil.MustDay("2026-03-05")
	got := []string{
		italian.Day(day), italian.LongDay(day), italian.Month(civil.MustMonth("2025-12")), italian.ShortMonth(civil.MustMonth("2026-01")),
		italian.Day(0) + italian.LongDay(0) + italian.Month(0) + italian.ShortMonth(0),
	}
	if got, want := strings.Join(got, "|"), "05/03/2026|5 marzo 2026|dicembre 2025|gen|"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
