package audit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// MonthOf returns the month if the document bills or changes it, else nil.
func MonthOf(doc *billing.Document, month civil.Month) *billing.MonthInputs {
	if i := slices.IndexFunc(doc.Inputs.Months, func(m billing.MonthInputs) bool { return m.Month == month }); i >= 0 {
		return &doc.Inputs.Months[i]
	}
	return nil
}

// DayOf returns the day that the reading closes.
func DayOf(r *billing.UsedReading) civil.Day { return cmp.Or(r.StandsFor, r.Date) }

// Counted returns the registers as they count.
func Counted(r *billing.UsedReading) *billing.Registers { return cmp.Or(r.Counted, &r.Registers) }

// ReadingsBehind returns the readings from the one that opens the month to the one that closes it, if any does.
func ReadingsBehind(doc *billing.Document, month *billing.MonthInputs) []billing.UsedReading {
	all := doc.Inputs.Readings
	from := func(day civil.Day) int {
		i, _ := slices.BinarySearchFunc(all, day, func(r billing.UsedReading, day civil.Day) int { return cmp.Compare(DayOf(&r), day) })
		return i
	}
	end := min(from(month.To)+1, len(all))
	return all[min(max(0, from(month.From)-1), end):end]
}

// Dials writes a meter's registers, those of the three bands as F1/F2/F3.
func Dials(r *billing.Registers) string {
	var parts []string
	add := func(name string, dial *decimal.Decimal) {
		if dial != nil {
			parts = append(parts, name+dial.String())
		}
	}
	if r.F1 != nil && r.F2 != nil && r.F3 != nil {
		parts = append(parts, fmt.Sprintf("%s/%s/%s", r.F1, r.F2, r.F3))
	}
	add("", r.Total)
	add("converter ", r.Converter)
	add("kvarh F1 ", r.ReactiveF1)
	add("kvarh F2 ", r.ReactiveF2)
	add("kvarh injected ", r.InjectedF3)
	return strings.Join(parts, " ")
}

// LineName names a line as a person reads it.
func LineName(l *billing.Line) string {
	if l.Band == "" || l.Band == indices.F0 {
		return l.Label
	}
	return l.Label + " " + string(l.Band)
}
