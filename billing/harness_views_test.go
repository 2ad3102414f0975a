package billing_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
)

// lines shows the lines with those codes or of those groups, as "code band: quantity x price".
func lines(of ...string) view {
	return eachLine(of, func(l billing.Line) string {
		return fmt.Sprintf("%s: %s x %s", strings.TrimSpace(l.Code+" "+string(l.Band)), l.Quantity, l.UnitPrice)
	})
}

func eachLine(of []string, show func(billing.Line) string) view {
	return func(doc *billing.Document) string {
		var parts []string
		for _, l := range doc.Lines {
			if slices.Contains(of, l.Code) || slices.Contains(of, string(l.Group)) {
				parts = append(parts, show(l))
			}
		}
		if parts == nil {
			return "no line"
		}
		return strings.Join(parts, "; ")
	}
}

// months shows the document's kind and each month that it bills or recalculates, with its consumption.
func months(doc *billing.Document) string {
	var parts []string
	for _, m := range doc.Inputs.Months {
		part := fmt.Sprintf("%s %s", m.Month, m.Total())
		if m.Billed != nil {
			part += fmt.Sprintf(" (was %s, %s)", m.Billed.Quantity, m.Billed.Cause)
		}
		parts = append(parts, part)
	}
	return fmt.Sprintf("%s %s", doc.Kind, strings.Join(parts, ", "))
}

// standing shows the quantity that stands billed on the lines with that code, summed by what key gives.
func standing(code string, key func(billing.Line) string) func([]*billing.Document) string {
	return func(docs []*billing.Document) string {
		sums := map[string]decimal.Decimal{}
		for _, doc := range docs {
			for _, l := range doc.Lines {
				if l.Code == code {
					sums[key(l)] = sums[key(l)].Add(l.Quantity)
				}
			}
		}
		var parts []string
		for _, name := range slices.Sorted(maps.Keys(sums)) {
			if !sums[name].IsZero() {
				parts = append(parts, fmt.Sprintf("%s %s", name, sums[name]))
			}
		}
		return strings.Join(parts, ", ")
	}
}

func byMonth(l billing.Line) string { return l.Month.String() }
func byBand(l billing.Line) string  { return string(l.Band) }
func byPrice(l billing.Line) string { return "at " + l.UnitPrice.String() + ":" }
