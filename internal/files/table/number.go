package table

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/dec"
)

// Mark is the character that begins a number's decimals.
type Mark byte

// The marks.
const (
	NoMark Mark = 0
	Point  Mark = '.'
	Comma  Mark = ','
)

func (m Mark) other() Mark { return Point + Comma - m }

// ErrAmbiguous is the error for a number such as 1.234 when the mark is not known.
var ErrAmbiguous = errors.New("ambiguous")

// Ambiguous reports whether s is written like 1.234 or 1,234, which may have
// three decimals or none.
func Ambiguous(s string) bool {
	s = strings.TrimLeft(s, "+-")
	at := len(s) - 4
	return at >= 1 && at <= 3 && (s[at] == '.' || s[at] == ',') && s[0] != '0' && IsDigits(s[:at]) && IsDigits(s[at+1:])
}

// MarkOf returns the decimal mark that the form of a number proves, if any.
func MarkOf(s string) Mark {
	last := strings.LastIndexAny(s, ".,")
	if last < 0 || Ambiguous(s) {
		return NoMark
	}
	if strings.IndexByte(s, s[last]) < last {
		return Mark(s[last]).other() // only thousands are marked twice
	}
	return Mark(s[last])
}

// ParseNumber reads a number with either decimal mark, with or without marks
// for thousands. The mark matters only if the number is Ambiguous.
func ParseNumber(s string, mark Mark) (decimal.Decimal, error) {
	if Ambiguous(s) {
		if mark == NoMark {
			return decimal.Zero, fmt.Errorf("%s is %w: it may be %s or have three decimals", s, ErrAmbiguous, s[:len(s)-4]+s[len(s)-3:])
		}
	} else {
		mark = MarkOf(s)
	}
	if n, ok := parseShort(s, mark); ok {
		return n, nil
	}
	if len(s) > 3*dec.MaxDigits {
		return decimal.Zero, fmt.Errorf("%.40q is too long for a number, which has at most %d digits", s, dec.MaxDigits)
	}
	if Scientific(s) {
		return parseScientific(s)
	}
	plain, ok := ungroup(s, mark)
	if !ok {
		return decimal.Zero, fmt.Errorf("%.40q is not a number such as 1234.5 or 1.234,5", s)
	}
	return dec.Parse(plain)
}

// parseShort reads the usual case, digits and at most one mark, without building a string.
func parseShort(s string, mark Mark) (decimal.Decimal, bool) {
	if s == "" || len(s) > 18 {
		return decimal.Decimal{}, false
	}
	var n int64
	exponent := 0
	for i := range len(s) {
		switch c := s[i]; {
		case c >= '0' && c <= '9':
			n = n*10 + int64(c-'0')
		case mark != NoMark && c == byte(mark) && exponent == 0 && i < len(s)-1:
			exponent = i + 1 - len(s)
		default:
			return decimal.Decimal{}, false
		}
	}
	return decimal.New(n, int32(exponent)), true
}

var grouped = regexp.MustCompile(`^[1-9]\d{0,2}((\.\d{3})+|(,\d{3})+|( \d{3})+|('\d{3})+|(’\d{3})+)$`)

// ungroup rewrites a number with a decimal point and no marks for thousands.
func ungroup(s string, mark Mark) (string, bool) {
	sign := ""
	if s = strings.Replace(s, "−", "-", 1); strings.HasPrefix(s, "-") || strings.HasPrefix(s, "+") {
		sign, s = s[:1], strings.TrimLeft(s[1:], " ")
	}
	whole, decimals, marked := strings.Cut(s, string(rune(mark)))
	if marked && (mark == NoMark || !IsDigits(decimals)) {
		return "", false
	}
	if !IsDigits(whole) && (whole != "" || !marked) {
		if !grouped.MatchString(whole) {
			return "", false
		}
		whole = Fold(whole)
	}
	if marked {
		whole += "." + decimals
	}
	return sign + whole, true
}

var scientific = regexp.MustCompile(`^([+-]?\d(?:[.,]\d+)?)[eE]([+-]?\d+)$`)

// Scientific reports whether s is written like 8,8E+11.
func Scientific(s string) bool {
	return len(s) > 2 && (s[0] <= '9') && strings.ContainsAny(s, "eE") && scientific.MatchString(s)
}

// parseScientific takes 7E-05, as spreadsheets write a small rate, but not 8,8E+11, which has lost digits.
func parseScientific(s string) (decimal.Decimal, error) {
	parts := scientific.FindStringSubmatch(s)
	n, err := dec.Parse(strings.Replace(parts[1], ",", ".", 1))
	if err != nil {
		return n, err
	}
	power, err := strconv.Atoi(parts[2])
	if err != nil || power > dec.MaxDigits || power < -dec.MaxDigits-int(n.Exponent()) {
		return decimal.Zero, fmt.Errorf("%.40q has more than %d digits", s, dec.MaxDigits)
	}
	if n = n.Shift(int32(power)); n.Exponent() > 0 {
		return decimal.Zero, fmt.Errorf("%s was shortened by a spreadsheet and has lost digits: format the column as text, and enter or export it again", s)
	}
	return n, nil
}
