package tariffs

import (
	"cmp"
	"slices"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Series names the rows that give one rate, over its months and tiers.
type Series struct {
	Component, Class string
	Per              Per
}

// Compare orders series by component, class and unit.
func (s Series) Compare(other Series) int {
	return cmp.Or(cmp.Compare(s.Component, other.Component), cmp.Compare(s.Class, other.Class), cmp.Compare(s.Per, other.Per))
}

// Lacking returns the tiers of the series that have no value in the month, lowest first. Each is
// its last row before the month, cut to the last month that it was in force; it has no months if there is none.
func (t *Rates) Lacking(s Series, month civil.Month) (lacking []Rate) {
	const lookBack = 120 // months
	known := t.Tiers(s.Component, s.Class, s.Per, month)
	for before := month - 1; before >= month-lookBack; before-- {
		for _, row := range t.Tiers(s.Component, s.Class, s.Per, before) {
			if !slices.ContainsFunc(known, row.SharesTier) {
				last := *row
				last.To = before
				known, lacking = append(known, row), append(lacking, last)
			}
		}
	}
	if len(known) == 0 {
		return []Rate{{Component: s.Component, Class: s.Class, Per: s.Per}}
	}
	slices.SortFunc(lacking, func(a, b Rate) int { return a.Floor().Cmp(b.Floor()) })
	return lacking
}
