package console

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// fieldKind is what a field takes. The zero kind is any text.
type fieldKind string

const (
	dayField      fieldKind = "day"
	monthField    fieldKind = "month"
	numberField   fieldKind = "number"
	quantityField fieldKind = "quantity" // a number that often runs into thousands
	wholeField    fieldKind = "whole"
	moneyField    fieldKind = "money"
	yesNoField    fieldKind = "yesno"
	choiceField   fieldKind = "choice"
	ownField      fieldKind = "own" // one of the supplier's own columns: a number, yes or no
)

const yes, no = "yes", "no"

// mayBeThousands matches 1.250, which a browser sends as it was typed in any language.
var mayBeThousands = regexp.MustCompile(`^[1-9]\d{0,2}\.\d{3}$`)

// field is one input of a form. Its label is the text field.NAME, and one for the importer has its column's name.
type field struct {
	Name     string
	Kind     fieldKind
	Required bool
	Choices  []string // each is worded as NAME.CHOICE, if there is such a text
	Initial  string   // as a file would have it

	Value  string // as entered, or else Initial
	Wrong  bool
	idle   bool // it only qualifies others, which were left empty
	stored bool // Initial is from the database, and may be another by the time the form is sent
}

// Changed reports whether the user has altered the field.
func (f *field) Changed() bool { return f.Value != f.Initial }

// Given reports whether the field says anything.
func (f *field) Given() bool { return f.Value != "" && (f.Kind != yesNoField || f.Value != no) }

func (f *field) answers() bool { return f.Value == yes || f.Value == no }

// These three are for a field that has passed its check.
func (f *field) day() civil.Day       { return civil.MustDay(f.Value) }
func (f *field) money() billing.Money { return billing.Euro(dec.Must(f.Value)) }
func (f *field) whole() int           { return int(dec.Must(f.Value).IntPart()) }

// check complains of a value that is not of its kind. Whether it makes sense is for the command to say.
func (v *visit) check(f *field) {
	problems, label := len(v.problems), v.lang.word("field", f.Name)
	number, notNumber := dec.Parse(f.Value)
	_, notWhole := strconv.ParseInt(f.Value, 10, 32)
	switch {
	case f.Value == "" && f.Required:
		v.complain("Fill in “%s”.", label)
	case f.Value == "", f.Kind == "", !f.Changed():
	case f.Kind == dayField:
		v.day(f.Name)
	case f.Kind == monthField:
		v.month(f.Name)
	case f.Kind == ownField && notNumber != nil && !f.answers():
		v.complain("“%s” takes a number such as 0.012, yes or no.", label)
	case f.Kind == yesNoField && !f.answers(), f.Kind == choiceField && !slices.Contains(f.Choices, f.Value):
		v.complain("“%s” is not among the choices for “%s”.", f.Value, label)
	case f.Kind == yesNoField, f.Kind == choiceField, f.Kind == ownField:
	case notNumber != nil:
		v.complain("“%s” is not a number: write it as 1234.5.", f.Value)
	case f.Kind == wholeField && notWhole != nil:
		v.complain("“%s” is not a whole number.", f.Value)
	case f.Kind == quantityField && mayBeThousands.MatchString(f.Value):
		v.complain("“%s” may mean thousands or decimals: leave out the separator, or add a 0 after the decimals.", f.Value)
	case f.Kind == moneyField && number.Exponent() < -2: // 1.500 may well mean fifteen hundred
		v.complain("“%s” has more than two decimals: write euros and cents, without a thousands separator.", f.Value)
	}
	f.Wrong = len(v.problems) > problems
}

// entered writes a field's value as the pages write such values.
func (l *language) entered(f *field) string {
	switch {
	case f.Value == "":
		return l.t("(empty)")
	case f.Kind == dayField:
		return l.day(f.day())
	case f.Kind == moneyField:
		return l.euro(f.money())
	case f.Kind == numberField, f.Kind == quantityField, f.Kind == ownField && !f.answers():
		return l.number(dec.Must(f.Value))
	case f.Kind == yesNoField, f.Kind == ownField:
		return l.word("answer", f.Value)
	case f.Kind == choiceField:
		return l.word(f.Name, f.Value)
	}
	return f.Value
}
