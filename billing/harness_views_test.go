package billing_test

import (
	"fmt"
	"slices"
	"strings"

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
