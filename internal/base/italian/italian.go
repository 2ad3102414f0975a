// Package italian writes numbers, days and months as an Italian reader expects them.
package italian

import (
	"bytes"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Number writes d in full, as 1.234,5.
func Number(d decimal.Decimal) string { return AtLeast(d, 0) }

// Fixed rounds d to that many decimals, and writes them all.
func Fixed(d decimal.Decimal, places int) string {
	if int(-d.Exponent()) > places {
		d = d.Round(int32(places))
	}
	return AtLeast(d, places)
}

// AtLeast writes d with at least that many decimals, and more if it has them.
func AtLeast(d decimal.Decimal, places int) string {
	var buf [48]byte // a bill holds hundreds of numbers: this keeps each to one allocation
	return string(appendNumber(buf[:0], d, places, true))
}

// AppendPlain appends what AtLeast writes, without the points between thousands.
func AppendPlain(out []byte, d decimal.Decimal, places int) []byte {
	return appendNumber(out, d, places, false)
}

func appendNumber(out []byte, d decimal.Decimal, places int, thousands bool) []byte {
	var digits [48]byte
	whole, fraction := split(digits[:0], d)
	if d.Sign() < 0 {
		out = append(out, '-')
	}
	for i, digit := range whole {
		if thousands && i > 0 && (len(whole)-i)%3 == 0 {
			out = append(out, '.')
		}
		out = append(out, digit)
	}
	if len(fraction) > 0 || places > 0 {
		out = append(append(out, ','), fraction...)
		for range places - len(fraction) {
			out = append(out, '0')
		}
	}
	return out
}

// split returns the digits before and after the point, without sign or trailing zeros.
func split(buf []byte, d decimal.Decimal) (whole, fraction []byte) {
	if d.IsZero() {
		return append(buf, '0'), nil
	}
	exponent, length := int(d.Exponent()), d.NumDigits()
	// NumDigits may be one too many, so pad for the worst and trim afterwards.
	for range -exponent - length + 2 {
		buf = append(buf, '0')
	}
	if length <= 18 {
		n := d.CoefficientInt64()
		buf = strconv.AppendInt(buf, max(n, -n), 10)
	} else {
		buf = append(buf, d.Abs().Coefficient().String()...)
	}
	for range exponent {
		buf = append(buf, '0')
	}
	point := len(buf) + min(exponent, 0)
	whole, fraction = buf[:point], bytes.TrimRight(buf[point:], "0")
	for len(whole) > 1 && whole[0] == '0' {
		whole = whole[1:]
	}
	return whole, fraction
}

// Day writes 05/03/2026, and no day as the empty string.
func Day(d civil.Day) string {
	iso := d.String()
	if iso == "" {
		return ""
	}
	return iso[8:] + "/" + iso[5:7] + "/" + iso[:4]
}

// LongDay writes 5 marzo 2026, and no day as the empty string.
func LongDay(d civil.Day) string {
	if d == 0 {
		return ""
	}
	return strconv.Itoa(d.OfMonth()) + " " + Month(d.Month())
}

var monthNames = [12]string{
	"gennaio", "febbraio", "marzo", "aprile", "maggio", "giugno",
	"luglio", "agosto", "settembre", "ottobre", "novembre", "dicembre",
}

// Month writes marzo 2026, and no month as the empty string.
func Month(m civil.Month) string {
	if m <= 0 {
		return ""
	}
	return monthNames[m.OfYear()-1] + " " + strconv.Itoa(m.Year())
}

// ShortMonth writes mar, and no month as the empty string.
func ShortMonth(m civil.Month) string {
	if m <= 0 {
		return ""
	}
	return monthNames[m.OfYear()-1][:3]
}
