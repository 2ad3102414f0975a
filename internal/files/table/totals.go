package table

import (
	"regexp"
	"slices"
	"strings"
)

// TotalsNote says what becomes of a row for which IsTotals holds.
const TotalsNote = "the row is a total of the others, and is skipped"

var totalsLabel = regexp.MustCompile(`(?i)^((sub-?|grand )?total[eis]?|tot|somma|sum)([ :.]|$)`)

// IsTotals reports whether the row has a label such as "Totale" and, beside it, only numbers.
func (r *Row) IsTotals() bool {
	labelled := false
	for i, text := range r.Cells {
		switch {
		case strings.Trim(text, "0123456789.,+-()€% ") == "", slices.Contains(r.Uncalculated, i):
		case labelled || !totalsLabel.MatchString(text):
			return false
		default:
			labelled = true
		}
	}
	return labelled
}
