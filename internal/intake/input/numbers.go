package input

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/files/table"
)

var euroSigns = strings.NewReplacer("€", "", "EUR", "")

// digits returns the cell without a euro sign, and with the minus of an
// accountant's (12,50) or 12,50- in front.
func (c cell) digits() string {
	s := c.text
	if strings.Contains(s, "€") || strings.Contains(s, "EUR") {
		s = strings.TrimSpace(euroSigns.Replace(s))
	}
	switch {
	case len(s) < 2:
	case s[0] == '(' && s[len(s)-1] == ')':
		return "-" + strings.TrimSpace(s[1:len(s)-1])
	case s[len(s)-1] == '-':
		return "-" + strings.TrimSpace(s[:len(s)-1])
	}
	return strings.Replace(s, "- ", "-", 1)
}

func number(c cell) (decimal.Decimal, error) {
	text := c.digits()
	return table.ParseNumber(text, c.markFor(text))
}

// optional makes a parser for a value that may be missing.
func optional[V any](parse func(cell) (V, error)) func(cell) (*V, error) {
	return func(c cell) (*V, error) {
		v, err := parse(c)
		return &v, err
	}
}

func notNegative(c cell) (decimal.Decimal, error) {
	n, err := number(c)
	if err == nil && n.IsNegative() {
		err = fmt.Errorf("%s is negative: expected 0 or more", c.text)
	}
	return n, err
}

// within makes a parser that refuses what is implausible for the thing named.
func within(least, most, what string) func(cell) (decimal.Decimal, error) {
	low, high := dec.Must(least), dec.Must(most)
	return func(c cell) (decimal.Decimal, error) {
		n, err := number(c)
		if err == nil && (n.LessThan(low) || n.GreaterThan(high)) {
			err = fmt.Errorf("%s is not plausible: expected %s, from %s to %s", n, what, least, most)
		}
		return n, err
	}
}

// percentage is within, for a number that may be followed by %.
func percentage(least, most, what string) func(cell) (decimal.Decimal, error) {
	parse := within(least, most, what)
	return func(c cell) (decimal.Decimal, error) {
		if text := strings.TrimRight(c.text, " %"); text != "" {
			c.text = text
		}
		return parse(c)
	}
}

var (
	volumeCoefficient = within("0.5", "100", "a volume coefficient such as 1.027235")
	plausiblePCS      = within("0.02", "0.12", "GJ/Smc such as 0.03852")
)

func calorificValue(c cell) (decimal.Decimal, error) {
	n, err := plausiblePCS(c)
	if n.GreaterThan(dec.Int(20)) && n.LessThan(dec.Int(120)) {
		err = fmt.Errorf("%s looks like MJ/Smc, and the PCS is in GJ/Smc: write %s", n, n.Shift(-3))
	}
	return n, err
}

var euros = within("-1000000000", "1000000000", "euros")

func money(c cell) (decimal.Decimal, error) {
	n, err := euros(c)
	if err == nil {
		err = checkCents(n)
	}
	return n, err
}

// checkCents refuses 1.500 too: whoever wrote it is unlikely to have meant a euro and a half.
func checkCents(n decimal.Decimal) error {
	written := n.StringFixed(max(0, -n.Exponent()))
	if !n.Equal(n.Round(2)) || table.Ambiguous(written) {
		return fmt.Errorf("%s has more than 2 decimals: expected euros and cents, such as 1500 or 1.50", written)
	}
	return nil
}

func whole(least, most int) func(cell) (int, error) {
	return func(c cell) (int, error) {
		n, err := strconv.Atoi(withoutZeroDecimals(c.text))
		if err != nil || n < least || n > most {
			return 0, fmt.Errorf("%.40q is not a whole number from %d to %d", c.text, least, most)
		}
		return n, nil
	}
}

// withoutZeroDecimals undoes the 20100.0 that a program makes of a code taken for a number.
func withoutZeroDecimals(s string) string {
	for _, suffix := range []string{".0", ",0", ".00", ",00"} {
		if digits, found := strings.CutSuffix(s, suffix); found && table.IsDigits(digits) {
			return digits
		}
	}
	return s
}
