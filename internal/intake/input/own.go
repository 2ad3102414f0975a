package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/files/yamlfile"
	"github.com/bolletta/bolletta/tariffs"
)

// addOwnColumns gives the layout a column for each heading that is the supplier's own, and returns their places by heading.
func (r *tableReader) addOwnColumns() (places map[string]int, problems []Problem) {
	places = map[string]int{}
	for _, heading := range r.table.Header.Cells {
		if r.layout.own == nil || !tariffs.IsOwn(heading) {
			continue
		}
		name, err := tariffs.OwnName(strings.TrimSpace(unitSuffix.ReplaceAllString(heading, "")))
		if err != nil {
			problems = append(problems, Problem{r.table.Header.Number, fmt.Sprintf("%.40s", heading), err.Error()})
			continue
		}
		places[heading], r.layout.columns = len(r.layout.columns), append(r.layout.columns, ownColumn(name, r.layout.own))
	}
	return places, problems
}

// ownColumn is one of the supplier's own columns of a contract.
func ownColumn(name string, to *tariffs.Own) column {
	save := func() func() {
		value := to.Get(name)
		return func() { *to = to.With(name, value) }
	}
	return column{name: name, numeric: true, save: save, set: func(c cell) error {
		value, err := ownValue(c.text, func() (decimal.Decimal, error) { return number(c) })
		*to = to.With(name, value)
		return err
	}}
}

// ownCells returns a cell for each own column that has a value.
func ownCells(own tariffs.Own) (cells []Cell) {
	for name, value := range own.All() {
		if n, isNumber := value.Number(); isNumber {
			cells = append(cells, Cell{name, n})
		} else {
			cells = append(cells, Cell{name, string(value)})
		}
	}
	return cells
}

// ownValue reads a text that is a number, or else yes or no.
func ownValue(text string, number func() (decimal.Decimal, error)) (tariffs.OwnValue, error) {
	n, notNumber := number()
	switch yes, notWord := table.ParseYesNo(text); {
	case notNumber == nil:
		_, err := dec.Parse(n.String()) // written out, it may have too many digits
		return tariffs.OwnNumber(n), err
	case notWord == nil && yes:
		return tariffs.Yes, nil
	case notWord == nil:
		return tariffs.No, nil
	case strings.ContainsAny(text, "0123456789"):
		return "", notNumber
	}
	return "", fmt.Errorf("%.40q is neither a number nor yes or no", text)
}

// ParseOwn reads name=value, as a command gives one of the supplier's own columns.
func ParseOwn(text string) (name string, value tariffs.OwnValue, err error) {
	name, written, found := strings.Cut(text, "=")
	if !found {
		return "", "", errors.New("expected a column and its value, as in x_spread=0.012")
	}
	if name, err = tariffs.OwnName(strings.TrimSpace(name)); err != nil {
		return "", "", err
	}
	written = strings.TrimSpace(written)
	value, err = ownValue(written, func() (decimal.Decimal, error) { return table.ParseNumber(written, table.NoMark) })
	return name, value, err
}

// readDefaults comes after the charges, which say what each column is for.
func (r *offerReader) readDefaults(n *yamlfile.Node, o *tariffs.Offer) error {
	if n.Kind != yamlfile.Map {
		return errors.New("expected a value for each column, as in {x_spread: 0.012, x_green: no}")
	}
	used := o.OwnColumns()
	for _, pair := range n.Pairs {
		name, err := tariffs.OwnName(pair.Key.Text)
		if err != nil {
			return pair.Key.Errorf("defaults: %v", err)
		}
		value, err := scalar(func(c cell) (tariffs.OwnValue, error) { return ownValue(c.text, pair.Value.Decimal) })(pair.Value)
		switch _, isYesNo := value.YesNo(); {
		case err != nil:
			return pair.Value.Errorf("defaults: %s: %v", name, err)
		case o.Defaults.Get(name) != "":
			return pair.Key.Errorf("defaults: %s has two values: keep one", name)
		case o.Asks(name) && !isYesNo:
			return pair.Value.Errorf("defaults: %s is %s, and a charge's when needs yes or no", name, value)
		case !slices.Contains(used, name) && len(r.result.Problems) == 0:
			r.result.warn(placed(pair.Key.Errorf("defaults: no charge names %s, so it has no effect: correct the name, or remove it", name)))
		}
		o.Defaults = o.Defaults.With(name, value)
	}
	return nil
}

func readWhen(n *yamlfile.Node, c *tariffs.Charge) error {
	items := n.Items
	if n.Kind != yamlfile.List {
		items = []*yamlfile.Node{n}
	}
	for _, item := range items {
		when, err := scalar(condition)(item)
		if err != nil {
			return item.Errorf("when: %v", err)
		}
		if slices.ContainsFunc(c.Conditions, func(other tariffs.Condition) bool { return other.Column == when.Column }) {
			return item.Errorf("when: %s is named twice: keep one", when.Column)
		}
		c.Conditions = append(c.Conditions, when)
	}
	switch {
	case len(c.Conditions) == 0:
		return errors.New("the list is empty: name a yes/no column, or remove the key")
	case len(c.Conditions) == 1 && !c.Conditions[0].Not:
		c.When, c.Conditions = c.Conditions[0].Column, nil
	}
	return nil
}

// condition reads the name of a yes/no column of the contracts, perhaps after "not".
func condition(c cell) (when tariffs.Condition, err error) {
	if word, rest, found := strings.Cut(c.text, " "); found && (strings.EqualFold(word, "not") || strings.EqualFold(word, "non")) {
		when.Not, c.text = true, rest
	}
	if tariffs.IsOwn(c.text) {
		when.Column, err = tariffs.OwnName(c.text)
		return when, err
	}
	var choices []string
	for _, column := range contractsLayout().columns {
		if _, known := new(billing.Terms).Flag(column.name); known {
			choices = append(choices, strings.Join(append([]string{column.name}, column.aliases...), ", "))
		}
	}
	when.Column, err = oneOf[string](choices...)(c)
	return when, err
}
