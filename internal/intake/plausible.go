package intake

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// The ranges here are far wider than any figure ever published, 2022 included.
// They are to catch cents for euros, MWh for kWh and a point taken for thousands.

// bounds is a range, both ends included.
type bounds struct{ least, most decimal.Decimal }

func between(least, most string) bounds { return bounds{dec.Must(least), dec.Must(most)} }

func (b bounds) hold(n decimal.Decimal) bool { return !n.LessThan(b.least) && !n.GreaterThan(b.most) }

var (
	// anyIndex is for an index of which only the unit is known.
	anyIndex = map[indices.Unit]bounds{
		indices.PerKWh: between("-2", "2"), indices.PerMWh: between("-2000", "2000"),
		indices.PerSmc: between("-5", "5"), indices.PerYear: between("-2000", "2000"),
	}
	// marketIndex is for the price of power or gas over a day or a month, which is never near zero.
	marketIndex = map[indices.Unit]bounds{
		indices.PerKWh: between("0.003", "2"), indices.PerMWh: between("3", "2000"), indices.PerSmc: between("0.02", "5"),
	}
	markets = []string{"PUN", "PSV", "TTF"}
	// hourlyPrice, in EUR/MWh, is around the limits of the day-ahead auction.
	hourlyPrice = between("-1000", "5000")
	// vatRate is for any but 0, which has its Natura code. Italy has had none outside 4 to 22.
	vatRate = between("4", "30")
	// taxes are set by law in round figures, and a tenfold one is a year's for a month's.
	taxes = map[string]bounds{"vat": vatRate, "tv_licence": between("3", "30")}

	onceExtra, dailyExtra = between("-10000", "10000"), between("-50", "50")
)

// doubt says what is expected of a figure, if it is not that.
func (b bounds) doubt(n decimal.Decimal) string {
	if b.hold(n) {
		return ""
	}
	return fmt.Sprintf("from %s to %s", b.least, b.most)
}

// regulated is what a regulated figure may be in one unit, either side of zero.
// Up to small it is never too large, however low the built-in figures are.
var regulated = map[string]struct{ small, most decimal.Decimal }{
	"EUR/kWh": {dec.Must("0.005"), dec.Must("0.25")}, "EUR/kvarh": {dec.Must("0.005"), dec.Must("0.25")},
	"EUR/Smc":  {dec.Must("0.05"), dec.Must("1")},
	"EUR/year": {dec.Int(50), dec.Int(20_000)}, "EUR/month": {dec.Int(5), dec.Int(20_000)},
	"EUR/kW-year": {dec.Int(5), dec.Int(300)},
}

// A regulated figure may be this many times the largest built-in one of its name, or this part of the smallest.
var timesBuiltIn, partOfBuiltIn = dec.Int(25), dec.Must("0.005")

// series names the figures that are compared. Without a class it is those of every class.
type series struct{ name, class, unit string }

// builtIn has the sizes of the built-in figures that are not zero.
var builtIn = sync.OnceValue(func() map[series]bounds {
	all := map[series]bounds{}
	add := func(s series, value decimal.Decimal) {
		size := value.Abs()
		if b, seen := all[s]; seen && !size.IsZero() {
			all[s] = bounds{decimal.Min(b.least, size), decimal.Max(b.most, size)}
		} else if !size.IsZero() {
			all[s] = bounds{size, size}
		}
	}
	for _, r := range tariffs.BuiltInRates() {
		add(series{r.Component, r.Class, "EUR/" + string(r.Per)}, r.Value)
		add(series{r.Component, "", "EUR/" + string(r.Per)}, r.Value)
	}
	for _, v := range indices.Regulated() {
		add(series{v.Index, "", string(v.Unit)}, v.Value)
	}
	return all
})

// doubtRegulated says what is expected of the figure, if it is not that.
func doubtRegulated(s series, value decimal.Decimal) string {
	if expected, isTax := taxes[s.name]; isTax {
		return expected.doubt(value)
	}
	limit, ranged := regulated[s.unit] // ratios are checked as they are read
	if !ranged || value.IsZero() {
		return ""
	}
	expected := bounds{most: limit.most}
	known, found := builtIn()[s]
	everyClass, foundAny := builtIn()[series{s.name, "", s.unit}]
	if !found {
		known = everyClass
	}
	if foundAny {
		expected = bounds{everyClass.least.Mul(partOfBuiltIn), decimal.Min(limit.most, decimal.Max(limit.small, known.most.Mul(timesBuiltIn)))}
	}
	if expected.hold(value.Abs()) {
		return ""
	}
	return fmt.Sprintf("a size from %s to %s %s", expected.least, expected.most, s.unit)
}

// doubtIndex is doubtRegulated for the mean of any index.
func doubtIndex(v indices.Value) string {
	if perKWh, err := v.In(indices.PerKWh); err == nil {
		if s := (series{v.Index, "", string(perKWh.Unit)}); !builtIn()[s].most.IsZero() {
			return doubtRegulated(s, perKWh.Value)
		}
	}
	expected, ranged := anyIndex[v.Unit]
	if slices.Contains(markets, v.Index) {
		expected, ranged = marketIndex[v.Unit]
	}
	if !ranged {
		return "a price of energy"
	}
	return expected.doubt(v.Value)
}

func doubtVAT(rate *decimal.Decimal) string {
	if rate == nil || rate.IsZero() {
		return ""
	}
	return vatRate.doubt(*rate)
}

func notPlausible(expected, format string, args ...any) string {
	return fmt.Sprintf(format, args...) + ", which is not plausible: expected " + expected + ". Check the unit and the decimal mark"
}

func unlessForced(doubt string) string { return doubt + ", or import with --force if it is right" }

// implausible finds the indices, rates and offers' VAT rates that are absurd for their unit.
func implausible(added *store.Prices) (problems []input.Problem) {
	doubt := func(expected, format string, args ...any) {
		if expected != "" && len(problems) < input.MaxProblems {
			problems = append(problems, input.Problem{Message: unlessForced(notPlausible(expected, format, args...))})
		}
	}
	for _, v := range added.Indices {
		doubt(doubtIndex(v), "%s %s for %s is %s %s", v.Index, v.Band, v.Month, v.Value, v.Unit)
	}
	for _, d := range added.Days {
		mean := dec.Sum(d.Prices).DivRound(dec.Int(int64(max(1, len(d.Prices)))), 6)
		if expected := doubtIndex(indices.Value{Index: d.Index, Value: mean, Unit: d.Unit}); expected != "" {
			doubt(expected, "%s on %s is %s %s", d.Index, d.Date, mean, d.Unit)
		} else if at := slices.IndexFunc(d.Prices, func(p decimal.Decimal) bool { return !hourlyPrice.hold(p) }); at >= 0 {
			doubt(hourlyPrice.doubt(d.Prices[at]), "price %d of %s on %s is %s %s", at+1, d.Index, d.Date, d.Prices[at], d.Unit)
		}
	}
	for _, r := range added.Rates {
		// In a unit of its own it would be billed beside the rate that it was meant to replace.
		if units := builtInRates().Units(r.Component, r.Class); len(units) > 0 && !slices.Contains(units, r.Per) {
			doubt(fmt.Sprint("one of ", units), "%s of %s from %s is per %s", r.Component, r.Class, r.From, r.Per)
		}
		s := series{r.Component, r.Class, "EUR/" + string(r.Per)}
		doubt(doubtRegulated(s, r.Value), "%s of %s from %s is %s %s", r.Component, r.Class, r.From, r.Value, strings.Replace(s.unit, "EUR/percent", "%", 1))
	}
	for _, offer := range added.Offers {
		for _, c := range offer.Charges {
			doubt(doubtVAT(c.VAT), "the VAT of charge %s is %s%%", c.Code, c.VAT)
		}
	}
	return problems
}

// extrasWatch notes the extras that are absurd on their way into the store.
type extrasWatch struct {
	*store.Import
	absurd []store.Conflict
}

// judge returns them as bad rows. Forced, they are only warned of.
func (w *extrasWatch) judge(force bool, result *input.Result) (bad []store.Conflict) {
	for _, c := range w.absurd {
		if force {
			result.Warnings = append(result.Warnings, input.Problem{Row: c.Row, Column: c.Column, Message: c.Message})
		} else {
			bad = append(bad, store.Conflict{Row: c.Row, Column: c.Column, Message: unlessForced(c.Message)})
		}
	}
	return bad
}

// Extra stores the extra, absurd or not.
func (w *extrasWatch) Extra(row int, e billing.Extra) error {
	doubt := func(column, expected, format string, args ...any) {
		if expected != "" {
			w.absurd = append(w.absurd, store.Conflict{Row: row, Column: column, Message: notPlausible(expected, format, args...)})
		}
	}
	if e.Daily {
		doubt("price", dailyExtra.doubt(e.Price), "extra %s is %s EUR a day", e.ID, e.Price)
	} else {
		doubt("price", onceExtra.doubt(e.Price), "extra %s is %s EUR", e.ID, e.Price)
	}
	doubt("vat", doubtVAT(e.VAT), "the VAT of extra %s is %s%%", e.ID, e.VAT)
	return w.Import.Extra(row, e)
}

var builtInRates = sync.OnceValue(func() *tariffs.Rates { return tariffs.NewRates(tariffs.BuiltInRates(), nil) })
