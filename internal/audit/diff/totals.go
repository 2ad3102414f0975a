package diff

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/text"
)

// Totals adds up differences by their cause. Its zero value is ready.
type Totals struct {
	Count  int           // of all kinds
	Amount billing.Money // of the lines, before VAT

	byInputs map[string]*CauseTotal
}

// CauseTotal is what one cause, or several acting on the same lines, came to before VAT.
type CauseTotal struct {
	Cause  string        `json:"cause"` // with its values, if they are the same everywhere
	Lines  int           `json:"lines"`
	Amount billing.Money `json:"difference"`
}

// Add counts a difference.
func (t *Totals) Add(d *Difference) {
	if t.Count++; d.Kind == InDocument {
		return
	}
	// Each meter has its own readings and each contract its own extras: naming them all would be no summary.
	var inputs []string
	for _, c := range d.Causes {
		if word, _, _ := strings.Cut(c.Input, " "); word == "reading" || word == "extra" {
			c.Input = word + "s"
		}
		inputs = append(inputs, c.Input)
	}
	key, cause := strings.Join(slices.Compact(inputs), "; "), d.Causes.String()
	if t.byInputs == nil {
		t.byInputs = map[string]*CauseTotal{}
	}
	total := t.byInputs[key]
	if total == nil {
		total = &CauseTotal{Cause: cause}
		t.byInputs[key] = total
	} else if total.Cause != cause {
		total.Cause = key
	}
	total.Lines++
	total.Amount, t.Amount = total.Amount.Plus(*d.Amount), t.Amount.Plus(*d.Amount)
}

// ByCause returns the totals, the largest first.
func (t *Totals) ByCause() []*CauseTotal {
	totals := slices.AppendSeq([]*CauseTotal{}, maps.Values(t.byInputs))
	slices.SortFunc(totals, func(a, b *CauseTotal) int {
		return cmp.Or(b.Amount.Decimal().Abs().Cmp(a.Amount.Decimal().Abs()), cmp.Compare(a.Cause, b.Cause))
	})
	return totals
}

// Print writes the totals by cause, if any line differs.
func (t *Totals) Print(w io.Writer) {
	if len(t.byInputs) == 0 {
		return
	}
	fmt.Fprintln(w)
	table := text.NewTable(w, ">DIFFERENCE", ">LINES", "CAUSE")
	for _, total := range t.ByCause() {
		table.Row(total.Amount, total.Lines, total.Cause)
	}
	table.Row(t.Amount, "", "in all, before VAT")
	table.End()
}
