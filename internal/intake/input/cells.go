package input

import (
	"errors"
	"fmt"
	"net/mail"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/codes"
	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/tariffs"
)

// cell is a cell that is not empty.
type cell struct {
	text  string
	typed bool         // a workbook holds it as a number
	in    *tableReader // nil for a value of an offer
}

// The longest texts, in characters.
const (
	maxID   = 60
	maxText = 200
	maxNote = 2000
)

var spreadsheetErrors = strings.Fields("#N/A #N/D #REF! #RIF! #VALUE! #VALORE! #DIV/0! #NAME? #NOME? #NUM! #NULL! #NULLO! " +
	"#SPILL! #CALC! #FIELD! #BLOCKED! #CONNECT! #BUSY! #UNKNOWN! #GETTING_DATA")

func checkText(s string, most int) error {
	switch {
	case utf8.RuneCountInString(s) > most:
		return fmt.Errorf("%.20q... is longer than %d characters: shorten it", s, most)
	case strings.ContainsFunc(s, func(r rune) bool { return unicode.IsControl(r) || r == utf8.RuneError }):
		return fmt.Errorf("%.40q holds a control character or a damaged letter: type it again, and save the file as UTF-8", s)
	case strings.HasPrefix(s, "#") && slices.Contains(spreadsheetErrors, s):
		return fmt.Errorf("%s is a spreadsheet's error: mend the formula behind it", s)
	}
	return nil
}

func text(c cell) (string, error) { return c.text, checkText(c.text, maxText) }

var formattedNumber = regexp.MustCompile(`^(\d+[.,]00?|[1-9]\d{0,2}([., ]\d{3})+)$`)

func identifier(c cell) (string, error) {
	if table.Scientific(c.text) && strings.Contains(c.text, "+") {
		return "", errShortened(c.text)
	}
	if c.in != nil && strings.ContainsAny(c.text, "., ") && formattedNumber.MatchString(c.text) {
		c.in.warnOnce("the code %s looks like a number that a spreadsheet has formatted, and may not match the same code in other files: it is kept as written", c.text)
	}
	return c.text, checkText(c.text, maxID)
}

func errShortened(s string) error {
	return fmt.Errorf("%.40s is a code that a spreadsheet took for a number, and has lost digits: format the column as text, and enter or export it again", s)
}

func yesNo(c cell) (bool, error) { return table.ParseYesNo(c.text) }

// dayOrder is what a file's days show of the order of day and month.
type dayOrder struct {
	monthFirst int  // a row with a day such as 02/28/2026
	dayFirst   bool // some day is written like 28/02/2026
}

func day(c cell) (civil.Day, error) {
	d, err := table.ParseDay(c.text)
	switch order := &c.in.order; {
	case err == nil:
		order.dayFirst = order.dayFirst || !table.IsDigits(c.text[:3]) && d.OfMonth() > 12
	case errors.Is(err, table.ErrMonthFirst) && order.monthFirst == 0:
		order.monthFirst = c.in.row.Number
	}
	return d, err
}

func month(c cell) (civil.Month, error) { return table.ParseMonth(c.text) }

// oneOf makes a parser of a few words. Each choice is a list with commas: the
// value itself, then other words for it.
func oneOf[V ~string](choices ...string) func(cell) (V, error) {
	values := map[string]V{}
	var names []string
	for _, choice := range choices {
		words := strings.Split(choice, ", ")
		names = append(names, words[0])
		for _, word := range words {
			values[word], values[table.Fold(word)] = V(words[0]), V(words[0])
		}
	}
	return func(c cell) (V, error) {
		v, ok := values[c.text]
		if !ok {
			v, ok = values[table.Fold(strings.ReplaceAll(c.text, "€", "EUR"))]
		}
		if !ok {
			return "", fmt.Errorf("%.40q is not known here: %s", c.text, table.Suggest(c.text, names))
		}
		return v, nil
	}
}

// code returns the cell in capitals, without spaces.
func (c cell) code() string { return strings.ToUpper(strings.ReplaceAll(c.text, " ", "")) }

// padded gives back the leading zeros, at most lost of them, that a spreadsheet
// dropped from a code of that many digits.
func padded(s string, digits, lost int) (string, error) {
	if len(s) == digits && table.IsDigits(s) {
		return s, nil
	}
	if table.Scientific(s) {
		n, err := table.ParseNumber(s, table.NoMark)
		if err != nil {
			return "", errShortened(s)
		}
		s = n.String()
	}
	// A code that still begins with a zero has lost something else.
	if s = withoutZeroDecimals(s); table.IsDigits(s) && (s[0] != '0' || s == "0") && len(s) < digits && len(s) >= digits-lost {
		s = strings.Repeat("0", digits-len(s)) + s
	}
	return s, nil
}

func checked(s string, digits, lost int, check func(string) error) (string, error) {
	s, err := padded(s, digits, lost)
	if err != nil {
		return "", err
	}
	return s, check(s)
}

// point reads a POD or a PDR. A PDR begins with its distributor's four digits, which are never all zero.
func point(c cell) (string, error) { return checked(c.code(), 14, 3, codes.CheckPoint) }

func vatNumber(c cell) (string, error) {
	return checked(strings.TrimPrefix(c.code(), "IT"), 11, 6, codes.CheckVATNumber)
}

func taxCode(c cell) (string, error) { return checked(c.code(), 11, 6, codes.CheckTaxCode) }

func postcode(c cell) (string, error) {
	return checked(c.code(), 5, 3, func(s string) error {
		if len(s) != 5 || !table.IsDigits(s) {
			return fmt.Errorf("%.40q is not a postcode, which has 5 digits", s)
		}
		return nil
	})
}

var sdiShape = regexp.MustCompile(`^[A-Z0-9]{6,7}$`)

func sdiCode(c cell) (string, error) {
	s := c.code()
	if withoutZeroDecimals(s) == "0" {
		return "0000000", nil
	}
	if !sdiShape.MatchString(s) {
		return "", fmt.Errorf("%.40q is not an SDI code: expected 7 letters or digits, or 6 for a public body", c.text)
	}
	return s, nil
}

func iban(c cell) (string, error) { return c.code(), codes.CheckIBAN(c.code()) }

func province(c cell) (string, error) {
	s := strings.Trim(c.code(), "()")
	if _, ok := tariffs.ProvinceOf(s); !ok {
		return "", fmt.Errorf("%.40q is not a province: expected its two letters, such as MI", c.text)
	}
	return s, nil
}

// pec is stricter than email: FatturaPA takes only ASCII there, and an issued document cannot be mended.
func pec(c cell) (string, error) {
	if strings.ContainsFunc(c.text, func(r rune) bool { return r <= ' ' || r > '~' || r == '"' }) {
		return "", fmt.Errorf("%.60q has characters that a PEC address cannot have: expected one such as nome@example.com", c.text)
	}
	return email(c)
}

func email(c cell) (string, error) {
	address, err := mail.ParseAddress(c.text)
	if err != nil || address.Address != c.text || !strings.Contains(c.text[strings.LastIndex(c.text, "@"):], ".") {
		return "", fmt.Errorf("%.60q is not one e-mail address such as nome@example.com", c.text)
	}
	return text(c)
}
