package tariffs

import (
	"encoding/json"
	"fmt"
	"iter"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/dec"
)

// OwnPrefix begins the name of each column that a supplier adds to its contracts.
const OwnPrefix = "x_"

var ownName = regexp.MustCompile(`^x_[\pL\d_]{1,58}$`)

// IsOwn reports whether the name begins as those of the supplier's own columns do, in either case.
func IsOwn(name string) bool {
	return len(name) >= len(OwnPrefix) && strings.EqualFold(name[:len(OwnPrefix)], OwnPrefix)
}

// OwnName returns the name of an own column as it is kept: in lower case.
func OwnName(written string) (string, error) {
	if name := strings.ToLower(written); ownName.MatchString(name) {
		return name, nil
	}
	return "", fmt.Errorf("%.60q cannot name a column of your own: write x_ and then letters, digits or _, as in x_spread", written)
}

// OwnValue is what an own column holds: Yes, No or a number. Empty is not given.
type OwnValue string

// The values that are no numbers.
const (
	Yes OwnValue = "yes"
	No  OwnValue = "no"
)

// OwnNumber returns the value that is that number.
func OwnNumber(n decimal.Decimal) OwnValue { return OwnValue(n.String()) }

// Number returns the value, if it is a number.
func (v OwnValue) Number() (n decimal.Decimal, ok bool) {
	n, err := dec.Parse(string(v))
	return n, err == nil
}

// YesNo returns the value, if it is yes or no. A file may write those as 1 and 0.
func (v OwnValue) YesNo() (yes, ok bool) {
	yes = v == Yes || v == "1"
	return yes, yes || v == No || v == "0"
}

// Own is the values of own columns, by name. It is kept as one text, so that a
// contract's row can be copied and compared with == as a whole.
type Own struct{ pairs string } // "name=value;" for each, in the order of the names

// IsZero reports whether no column has a value.
func (o Own) IsZero() bool { return o.pairs == "" }

// All gives the columns that have a value, in the order of their names.
func (o Own) All() iter.Seq2[string, OwnValue] {
	return func(yield func(string, OwnValue) bool) {
		for pair := range strings.SplitSeq(o.pairs, ";") {
			if name, value, found := strings.Cut(pair, "="); found && !yield(name, OwnValue(value)) {
				return
			}
		}
	}
}

// Get returns the column's value, whatever the case of its name.
func (o Own) Get(column string) OwnValue {
	for name, value := range o.All() {
		if strings.EqualFold(name, column) {
			return value
		}
	}
	return ""
}

// With returns the values with one column set, or emptied. The name must come from OwnName.
func (o Own) With(column string, value OwnValue) Own {
	values := maps.Collect(o.All())
	values[column] = value
	var pairs strings.Builder
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if values[name] != "" {
			pairs.WriteString(name + "=" + string(values[name]) + ";")
		}
	}
	return Own{pairs.String()}
}

// MarshalJSON writes an object with a text for each column.
func (o Own) MarshalJSON() ([]byte, error) { return json.Marshal(maps.Collect(o.All())) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (o *Own) UnmarshalJSON(text []byte) error {
	var values map[string]OwnValue
	if err := json.Unmarshal(text, &values); err != nil {
		return err
	}
	*o = Own{}
	for written, value := range values {
		name, err := OwnName(written)
		if err != nil {
			return err
		}
		if _, isNumber := value.Number(); !isNumber && value != Yes && value != No {
			return fmt.Errorf("%s is %.40q, which is neither a number nor yes or no", name, value)
		}
		*o = o.With(name, value)
	}
	return nil
}

// OwnColumns returns the own columns that the charge's formulas and conditions name, sorted.
func (c *Charge) OwnColumns() (names []string) {
	for _, r := range c.References() {
		names = append(names, strings.ToLower(r.Name))
	}
	for _, condition := range c.AllConditions() {
		names = append(names, condition.Column)
	}
	names = slices.DeleteFunc(names, func(name string) bool { return !IsOwn(name) })
	slices.Sort(names)
	return slices.Compact(names)
}

// OwnColumns returns the own columns that the offer's charges name, sorted.
func (o *Offer) OwnColumns() (names []string) {
	for i := range o.Charges {
		names = append(names, o.Charges[i].OwnColumns()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// OwnValue returns what an own column holds under the offer: the contract's value, else the default.
func (o *Offer) OwnValue(contract Own, column string) (value OwnValue, isDefault bool) {
	if value = contract.Get(column); value != "" {
		return value, false
	}
	return o.Defaults.Get(column), true
}

// OwnNumber returns what a formula sees of a value. Yes and no count as 1 and 0 only where the offer
// shows that it expects them, by a condition or a default: a spread of "yes" must not cost a euro.
func (o *Offer) OwnNumber(column string, value OwnValue) (n decimal.Decimal, ok bool) {
	if n, ok = value.Number(); ok || value == "" {
		return n, ok
	}
	if standard := o.Defaults.Get(column); standard != Yes && standard != No && !o.Asks(column) {
		return n, false
	}
	if value == Yes {
		return dec.Int(1), true
	}
	return decimal.Zero, true
}

// Asks reports whether a condition of the offer names the column.
func (o *Offer) Asks(column string) bool {
	return slices.ContainsFunc(o.Charges, func(c Charge) bool {
		return slices.ContainsFunc(c.AllConditions(), func(when Condition) bool { return strings.EqualFold(when.Column, column) })
	})
}
