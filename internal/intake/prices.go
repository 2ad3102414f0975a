package intake

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

func indexMonths(p *store.Prices) (months civil.Months) {
	for _, v := range p.Indices {
		months = months.With(v.Month)
	}
	for _, d := range p.Days {
		months = months.With(d.Date.Month())
	}
	return months
}

// doubts returns what is wrong with prices that were read well. All but an offer's units are let in by --force.
func (im *importer) doubts(added *store.Prices) []input.Problem {
	if im.options.Force {
		return im.wrongUnits(added)
	}
	return slices.Concat(implausible(added), im.jumps(added), im.wrongUnits(added))
}

// jumps finds a PUN or PSV that is three times, or a third of, the month before: nearly always a wrong unit.
func (im *importer) jumps(added *store.Prices) (problems []input.Problem) {
	months := indexMonths(added)
	if months.From == 0 {
		return nil
	}
	near := civil.Months{From: months.From - 1, To: months.To}
	days := slices.DeleteFunc(slices.Concat(im.prices.Days, added.Days), func(d indices.Day) bool { return !near.Contains(d.Date.Month()) })
	table := indices.NewTable(slices.Concat(im.prices.Indices, added.Indices), days)
	for _, v := range table.Values() {
		unit, market := map[string]indices.Unit{"PUN": indices.PerKWh, "PSV": indices.PerSmc}[strings.ToUpper(v.Index[:min(3, len(v.Index))])]
		if !market || !months.Contains(v.Month) || !gives(added, v) {
			continue
		}
		now, err := v.In(unit)
		if err != nil {
			continue // a run holds the contracts that need it, and names the unit
		}
		before, err := table.Lookup(v.Index, v.Month-1, v.Band, unit)
		three := dec.Int(3)
		if err == nil && before.Value.IsPositive() && (!now.Value.LessThan(before.Value.Mul(three)) || !now.Value.Mul(three).GreaterThan(before.Value)) {
			problems = append(problems, input.Problem{Message: fmt.Sprintf(
				"%s %s for %s comes to %s %s, against %s the month before: check the unit, or import with --force if it is right",
				v.Index, v.Band, v.Month, now.Text(), now.Unit, before.Text())})
		}
	}
	return problems
}

func gives(added *store.Prices, v indices.Value) bool {
	return slices.ContainsFunc(added.Indices, func(a indices.Value) bool { return a.Index == v.Index && a.Month == v.Month && a.Band == v.Band }) ||
		slices.ContainsFunc(added.Days, func(d indices.Day) bool { return d.Index == v.Index && d.Date.Month() == v.Month })
}

// rateChanges says how the added rates differ from those that were in force in their first month, or else the month before.
func rateChanges(stored, added *store.Prices) (changes []string) {
	if len(added.Rates) == 0 {
		return nil
	}
	before := tariffs.NewRates(tariffs.BuiltInRates(), stored.Rates)
	same := 0
	for i := range added.Rates {
		r := &added.Rates[i]
		rows := before.Tiers(r.Component, r.Class, r.Per, r.From)
		if len(rows) == 0 {
			rows = before.Tiers(r.Component, r.Class, r.Per, r.From-1)
		}
		name := fmt.Sprintf("%s %s per %s%s from %s", r.Component, r.Class, r.Per, strings.TrimRight(" "+r.Tier(), " "), r.From)
		switch at := slices.IndexFunc(rows, r.SharesTier); {
		case at < 0:
			changes = append(changes, fmt.Sprintf("%s: %s (new)", name, r.Value))
		case rows[at].Value.Equal(r.Value):
			same++
		default:
			changes = append(changes, fmt.Sprintf("%s: %s to %s", name, rows[at].Value, r.Value))
		}
	}
	return append(changes, fmt.Sprintf("%d of %d rates change", len(added.Rates)-same, len(added.Rates)))
}
