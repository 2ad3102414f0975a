package flows

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/codes"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// record reads the fields of one XML record. It keeps the first fault, so that
// a parser can read every field and check once.
type record struct {
	subject string // the point, for messages
	err     error
}

func (r *record) fail(at *element, column, format string, args ...any) {
	if r.err != nil {
		return
	}
	message := fmt.Sprintf(format, args...)
	if r.subject != "" {
		message = r.subject + ": " + message
	}
	r.err = faultAt(at.line, column, "%s", message)
}

// field parses the element of that name inside e. It returns nil if that is absent, empty or bad.
func field[T any](r *record, e *element, name string, parse func(string) (T, error)) *T {
	var first *element
	for _, found := range e.all(name) {
		switch {
		case found.text == "":
		case first == nil:
			first = found
		case found.text != first.text:
			r.fail(found, found.label(), "given twice, as %.40q and %.40q", first.text, found.text)
		}
	}
	if first == nil {
		return nil
	}
	value, err := parse(first.text)
	if err != nil {
		r.fail(first, first.label(), "%v", err)
		return nil
	}
	return &value
}

// required is field for a value that the record must have.
func required[T any](r *record, e *element, name string, parse func(string) (T, error)) T {
	value := field(r, e, name, parse)
	if value == nil {
		r.fail(e, name, "missing or empty in this %s", e.label())
	}
	return orZero(value)
}

func orZero[T any](value *T) (zero T) {
	if value == nil {
		return zero
	}
	return *value
}

const maxText = 100

func parseText(s string) (string, error) {
	if len(s) > maxText {
		return "", fmt.Errorf("%.40q is longer than %d characters", s, maxText)
	}
	return s, nil
}

func parseCode(s string) (string, error) { return parseText(strings.ToUpper(s)) }

var groupedThousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(\.\d{3})+,\d+$`)

// parseNumber reads a number written by a program: a lone comma or point is the decimal mark.
func parseNumber(s string) (decimal.Decimal, error) {
	plain := s
	if strings.Contains(s, ".") && groupedThousands.MatchString(s) {
		plain = strings.ReplaceAll(s, ".", "")
	}
	n, err := dec.Parse(strings.Replace(plain, ",", ".", 1))
	if err != nil {
		return n, fmt.Errorf("%.40q is not a number such as 12,5, of at most %d digits", s, dec.MaxDigits)
	}
	return n, nil
}

func parseRegister(s string) (decimal.Decimal, error) {
	n, err := parseNumber(s)
	if err == nil && n.IsNegative() {
		err = fmt.Errorf("%s is negative, which a meter cannot show", s)
	}
	return n, err
}

func parseFactor(s string) (decimal.Decimal, error) {
	n, err := parseNumber(s)
	if err == nil && !n.IsPositive() {
		err = fmt.Errorf("%s cannot multiply a reading: it must be above zero", s)
	}
	return n, err
}

func parseCount(s string) (int, error) {
	n, err := strconv.ParseUint(s, 10, 16)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a whole number such as 12", s)
	}
	return int(n), nil
}

const timeOfDay = `(?:[ T]\d\d?[:.]\d\d(?:[:.]\d\d)?)?$`

var (
	dayFirst   = regexp.MustCompile(`^(\d\d?)[/.-](\d\d?)[/.-](\d{4})` + timeOfDay)
	yearFirst  = regexp.MustCompile(`^(\d{4})[/-]?(\d\d)[/-]?(\d\d)` + timeOfDay)
	monthFirst = regexp.MustCompile(`^(\d\d?)/(\d{4})$`)
)

// parseDay reads 31/01/2026, 2026-01-31 and 20260131, and drops a time of day.
func parseDay(s string) (day civil.Day, err error) {
	valid := false
	if m := dayFirst.FindStringSubmatch(s); m != nil {
		day, valid = civil.ValidDate(atoi(m[3]), atoi(m[2]), atoi(m[1]))
	} else if m := yearFirst.FindStringSubmatch(s); m != nil {
		day, valid = civil.ValidDate(atoi(m[1]), atoi(m[2]), atoi(m[3]))
	}
	if !valid {
		return 0, fmt.Errorf("%.40q is not a day such as 31/01/2026 or 20260131", s)
	}
	return day, nil
}

func parseMonth(s string) (civil.Month, error) {
	if m := monthFirst.FindStringSubmatch(s); m != nil {
		if day, ok := civil.ValidDate(atoi(m[2]), atoi(m[1]), 1); ok {
			return day.Month(), nil
		}
	}
	return 0, fmt.Errorf("%.40q is not a month such as 01/2026", s)
}

// atoi is for digits that a pattern has matched.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func parseQuality(s string) (billing.Quality, error) {
	switch strings.ToUpper(s) {
	case "E":
		return billing.Actual, nil
	case "S":
		return billing.Estimated, nil
	case "A":
		return billing.Self, nil
	}
	return "", fmt.Errorf("%.40q is not E (actual), S (estimated) or A (self-read)", s)
}

func parseYesNo(s string) (bool, error) {
	switch strings.ToUpper(s) {
	case "S", "SI":
		return true, nil
	case "N", "NO":
		return false, nil
	}
	return false, fmt.Errorf("%.40q is not S or N", s)
}

func parsePOD(s string) (string, error) {
	s = strings.ToUpper(s)
	return s, codes.CheckPOD(s)
}

func parsePDR(s string) (string, error) { return s, codes.CheckPDR(s) }
