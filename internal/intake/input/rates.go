package input

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/tariffs"
)

// component is what the engine asks of one component of the rates.
type component struct {
	classes []string
	units   []tariffs.Per
}

var components = sync.OnceValue(func() map[string]*component {
	all := map[string]*component{}
	for _, rate := range tariffs.BuiltInRates() {
		if all[rate.Component] == nil {
			all[rate.Component] = &component{}
		}
		c := all[rate.Component]
		if !slices.Contains(c.classes, rate.Class) {
			c.classes = append(c.classes, rate.Class)
		}
		if !slices.Contains(c.units, rate.Per) {
			c.units = append(c.units, rate.Per)
		}
	}
	return all
})

var perWords = []string{"kWh, EUR/kWh", "Smc, EUR/Smc", "month, mese, EUR/month, EUR/mese", "year, anno, EUR/year, EUR/anno", "kW-year, kW-anno, EUR/kW/anno"}

// maxRatesOfSeries bounds the search for overlaps, which compares each row with the earlier ones.
const maxRatesOfSeries = 5000

// rateRow is a rate that the file has given already.
type rateRow struct {
	number int
	rate   tariffs.Rate
}

func ratesLayout() *layout {
	var v tariffs.Rate
	percent := false
	earlier := map[string][]rateRow{}
	series := func() string { return fmt.Sprintf("%s of %s per %s", v.Component, v.Class, v.Per) }
	return &layout{
		kind: Rates,
		columns: []column{
			field("component*, componente", &v.Component, oneOf[string](slices.Sorted(maps.Keys(components()))...)),
			field("class*, classe", &v.Class, identifier),
			field("from*, dal, da", &v.From, month),
			field("to, al, a", &v.To, month),
			numeric("above, oltre", &v.Above, optional(notNegative)),
			numeric("up_to, fino a", &v.UpTo, optional(notNegative)),
			field("per*, unità", &v.Per, oneOf[tariffs.Per](append([]string{"kvarh", "ratio", "percent, percentuale"}, perWords...)...)),
			numeric("value*, valore", &v.Value, func(c cell) (decimal.Decimal, error) {
				c.text, percent = strings.CutSuffix(c.text, "%")
				c.text = strings.TrimSpace(c.text)
				return number(c)
			}),
			field(sourceNames, &v.Source, text),
			// These only guide whoever fills in the file of `rates --missing`.
			field("last_value", new(string), text),
			field("last_month", new(string), text),
		},
		reset: func() { v = tariffs.Rate{Source: "imported"} },
		check: func(r *tableReader) {
			if percent && v.Per == tariffs.Ratio {
				v.Value = v.Value.Shift(-2)
			} else if percent && v.Per != tariffs.Percent {
				r.fail("value", "a rate per %s is in euros, not a percentage", v.Per)
			}
			checkRate(r, &v)
			checkOverlap(r, &v, earlier[series()])
		},
		key: func() (string, any) {
			return fmt.Sprintf("%s from %s above %s", series(), v.From, v.Floor()), v
		},
		send: func(r *tableReader) error {
			earlier[series()] = append(earlier[series()], rateRow{r.row.Number, v})
			return r.sink.Rate(r.row.Number, v)
		},
	}
}

func checkRate(r *tableReader, v *tariffs.Rate) {
	known := components()[v.Component]
	if class, ok := spellClass(v.Class, v.Component, known.classes); ok {
		v.Class = class
	} else {
		r.fail("class", "no contract pays %s under the class %q: %s", v.Component, v.Class, table.Suggest(v.Class, known.classes))
	}
	units := known.units
	if isPowerCharge(v.Component) {
		units = powerUnits
	}
	if !slices.Contains(units, v.Per) {
		r.fail("per", "%s is not billed per %s: expected one of %v", v.Component, v.Per, units)
	}
	if v.To != 0 && v.To < v.From {
		r.fail("to", "the rate ends in %s, before it begins in %s", v.To, v.From)
	}
	if v.UpTo != nil && !v.UpTo.GreaterThan(v.Floor()) {
		r.fail("up_to", "the tier ends at %s, which is not above its start at %s", v.UpTo, v.Floor())
	}
	switch {
	case v.Per == tariffs.Ratio && (v.Value.IsNegative() || v.Value.GreaterThanOrEqual(dec.Int(1))):
		r.fail("value", "%s is not a ratio from 0 to below 1: write 10%% as 0.1", v.Value)
	case v.Per == tariffs.Percent && (v.Value.LessThan(dec.Int(1)) || v.Value.GreaterThan(dec.Int(100))):
		r.fail("value", "%s is not a percentage from 1 to 100: write 22%% as 22", v.Value)
	}
}

var powerUnits = []tariffs.Per{tariffs.PerKWh, tariffs.PerYear, tariffs.PerKWYear}

// isPowerCharge reports whether the component is a network or system charge
// on power, which any class may come to pay, in any of powerUnits.
func isPowerCharge(component string) bool {
	return slices.Contains([]string{"sigma1", "sigma2", "sigma3", "dis", "mis", "tras", "uc3", "uc6", "mt_network", "asos", "arim", "mt_system"}, component)
}

var regionPart = oneOf[string]("A", "B", "C", "D", "E", "F", "mezzogiorno")

// spellClass returns the class as the engine asks for it, if it ever does.
func spellClass(class, component string, classes []string) (string, bool) {
	if isPowerCharge(component) {
		classes = append([]string{"nonresident"}, powerClasses...)
	}
	if strings.HasPrefix(component, "surcharge_") {
		// A region may bring in a rate of its own for a climate zone.
		if region, part, found := strings.Cut(class, "/"); found {
			region, known := spellClass(region, "", classes)
			part, err := regionPart(cell{text: part})
			return region + "/" + part, known && err == nil
		}
	}
	folded := table.Fold(class)
	i := slices.IndexFunc(classes, func(known string) bool { return table.Fold(known) == folded })
	if i < 0 {
		return "", false
	}
	return classes[i], true
}

func checkOverlap(r *tableReader, v *tariffs.Rate, earlier []rateRow) {
	if len(earlier) >= maxRatesOfSeries {
		r.fail("", "the file has more than %d rows for this component, class and unit", maxRatesOfSeries)
		return
	}
	for _, e := range earlier {
		sameKey := e.rate.From == v.From && e.rate.Floor().Equal(v.Floor()) // left to the check of repeated keys
		if !sameKey && (e.rate.Covers(v.From) || v.Covers(e.rate.From)) && v.SharesTier(&e.rate) {
			r.fail("", "this rate and that of row %d would both apply in %s: end one with to, or part their tiers", e.number, max(v.From, e.rate.From))
			return
		}
	}
}
