package input

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/dec"
	"github.com/bolletta/bolletta/internal/table"
)

var euroSigns = strings.NewReplacer("€", "", "EUR", "")

// digits returns the cell without a euro sign.
func (c cell) digits() string {
	if !strings.Contains(c.text, "€") && !strings.Contains(c.text, "EUR") {
		return c.text
	}
	return strings.TrimSpace(euroSigns.Replace(c.text))
}

func (c cell) markFor(text string) table.Mark {
	if c.typed {
		return table.Point
	}
	if !c.in.marked && table.Ambiguous(text) {
		c.in.findMark(text)
	}
	return c.in.mark
}

func number(c cell) (decimal.Decimal, error) {
	text := c.digits()
	return table.ParseNumber(text, c.markFor(text))
}

// unambiguous writes a number so that it reads the same away from the rest of its file.
func (c cell) unambiguous() string {
	if !table.Ambiguous(c.text) {
		return c.text
	}
	at := len(c.text) - 4
	switch c.markFor(c.text) {
	case table.NoMark:
		return c.text
	case table.Mark(c.text[at]):
		return c.text + "0"
	}
	return c.text[:at] + c.text[at+1:]
}

// findMark reads the whole file for its decimal mark. That is put off until a
// number such as 1.234 needs it, which in most files none does.
func (r *tableReader) findMark(needed string) {
	r.marked = true
	proved := map[table.Mark]bool{} // by a number that can be read in one way only
	commas := false                 // some number is written like 1,234
	err := r.table.Each(func(row *table.Row) error {
		for i, c := range r.columns {
			if c == nil || !c.numeric || i >= len(row.Cells) || row.IsTyped(i) || !strings.ContainsAny(row.Cells[i], ".,") {
				continue
			}
			text := strings.TrimRight(cell{text: row.Cells[i]}.digits(), " %")
			if table.Ambiguous(text) {
				commas = commas || strings.Contains(text, ",")
			} else if mark := table.MarkOf(text); !proved[mark] {
				_, err := table.ParseNumber(text, mark)
				proved[mark] = err == nil
			}
		}
		return nil
	})
	switch separator := r.table.Separator; {
	case err != nil, proved[table.Point] && proved[table.Comma]: // the error is met again by the main reading
	case proved[table.Point], !proved[table.Comma] && separator == ',' && !commas:
		r.mark = table.Point
	case proved[table.Comma], separator == ';' && commas:
		r.mark = table.Comma
	}
	if r.mark == table.Point && r.table.Separator == ';' || r.mark == table.Comma && r.table.Separator == ',' {
		n, _ := table.ParseNumber(needed, r.mark)
		r.result.warn(r.at("", fmt.Sprintf("%s is read as %s, because the file's other numbers have a decimal %q: --decimal says otherwise", needed, n, r.mark)))
	}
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

var mostMoney = decimal.New(1, 12)

func money(c cell) (decimal.Decimal, error) {
	n, err := number(c)
	switch {
	case err != nil:
	case !n.Equal(n.Round(2)):
		err = fmt.Errorf("%s has more than 2 decimals: expected euros and cents", n)
	case n.Abs().GreaterThanOrEqual(mostMoney):
		err = errors.New("the amount is a thousand billion euros or more: is this the right column?")
	}
	return n, err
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
