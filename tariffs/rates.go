package tariffs

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// Rate is one row of the regulated charges and taxes. A zero To and a nil UpTo are open.
type Rate struct {
	Component string           `json:"component"`
	Class     string           `json:"class"`
	From      civil.Month      `json:"from"`
	To        civil.Month      `json:"to,omitzero"`
	Above     *decimal.Decimal `json:"above,omitempty"`
	UpTo      *decimal.Decimal `json:"up_to,omitempty"`
	Per       Per              `json:"per"`
	Value     decimal.Decimal  `json:"value"`
	Source    string           `json:"source,omitempty"`
}

// Unconfirmed is the source of a figure that rests on one secondary source, or was derived.
const Unconfirmed = "unconfirmed"

// Covers reports whether the row is in force in the month.
func (r *Rate) Covers(month civil.Month) bool {
	return civil.Months{From: r.From, To: r.To}.Contains(month)
}

// Floor returns where the row's tier begins.
func (r *Rate) Floor() decimal.Decimal { return dec.Or(r.Above, decimal.Zero) }

// SharesTier reports whether the two rows' tiers overlap.
func (r *Rate) SharesTier(other *Rate) bool {
	return (r.UpTo == nil || other.Floor().LessThan(*r.UpTo)) && (other.UpTo == nil || r.Floor().LessThan(*other.UpTo))
}

type rateKey struct {
	component, class string
}

// series is the rows of one component, class and unit.
type series struct {
	per      Per
	builtIn  []*Rate
	imported []*Rate // oldest first
}

// Rates answers which rows are in force. It is safe for concurrent use.
type Rates struct {
	series map[rateKey][]*series
}

// NewRates builds a table. In the months that they cover, imported rows hide
// all built-in rows of the same component, class and unit, and those earlier
// imported rows whose tier they overlap.
func NewRates(builtIn, imported []Rate) *Rates {
	t := &Rates{series: make(map[rateKey][]*series)}
	for i := range builtIn {
		s := t.seriesOf(&builtIn[i])
		s.builtIn = append(s.builtIn, &builtIn[i])
	}
	for i := range imported {
		s := t.seriesOf(&imported[i])
		s.imported = append(s.imported, &imported[i])
	}
	return t
}

func (t *Rates) seriesOf(r *Rate) *series {
	key := rateKey{r.Component, r.Class}
	all := t.series[key]
	i, found := slices.BinarySearchFunc(all, r.Per, func(s *series, per Per) int { return cmp.Compare(s.per, per) })
	if !found {
		all = slices.Insert(all, i, &series{per: r.Per})
		t.series[key] = all
	}
	return all[i]
}

// Units returns what the class pays the component per, in any month.
func (t *Rates) Units(component, class string) []Per {
	var units []Per
	for _, s := range t.series[rateKey{component, class}] {
		units = append(units, s.per)
	}
	return units
}

// Tiers returns the rows in force in the month, lowest tier first.
func (t *Rates) Tiers(component, class string, per Per, month civil.Month) []*Rate {
	for _, s := range t.series[rateKey{component, class}] {
		if s.per == per {
			return s.inForce(month)
		}
	}
	return nil
}

func (s *series) inForce(month civil.Month) []*Rate {
	var rows []*Rate
	for _, r := range s.imported {
		if r.Covers(month) {
			rows = append(slices.DeleteFunc(rows, r.SharesTier), r)
		}
	}
	if len(rows) == 0 {
		for _, r := range s.builtIn {
			if r.Covers(month) {
				rows = append(rows, r)
			}
		}
	}
	slices.SortFunc(rows, func(a, b *Rate) int { return a.Floor().Cmp(b.Floor()) })
	return rows
}

// InForce returns every row in force in the month, by component, class, unit and tier.
func (t *Rates) InForce(month civil.Month) []*Rate {
	var rows []*Rate
	for _, all := range t.series {
		for _, s := range all {
			rows = append(rows, s.inForce(month)...)
		}
	}
	slices.SortStableFunc(rows, func(a, b *Rate) int {
		return cmp.Or(cmp.Compare(a.Component, b.Component), cmp.Compare(a.Class, b.Class))
	})
	return rows
}

// Tier describes the row's tier, such as "120 to 480". It is empty for a row without one.
func (r *Rate) Tier() string {
	switch {
	case r.UpTo != nil:
		return r.Floor().String() + " to " + r.UpTo.String()
	case r.Above != nil:
		return "above " + r.Above.String()
	}
	return ""
}
