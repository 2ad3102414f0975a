package flows

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

const official = "official"

type parameter struct {
	row   int
	value decimal.Decimal
}

type atRow[T any] struct {
	row   int
	value T
}

// quarterValues turns a file's parameters into the rates and indices of its quarter.
type quarterValues struct {
	*reader
	parameters map[string]parameter
	first      civil.Month
	lacking    []string
	rates      []atRow[tariffs.Rate]
	indices    []atRow[indices.Value]
}

// get returns the named parameters, if the file has them all.
func (q *quarterValues) get(names ...string) (found []parameter, all bool) {
	for _, name := range names {
		if p, ok := q.parameters[name]; ok {
			found = append(found, p)
		} else if !slices.Contains(q.lacking, name) {
			q.lacking = append(q.lacking, name)
		}
	}
	return found, len(found) == len(names)
}

func (q *quarterValues) unknownTo(l layout) []string {
	known := l.names()
	return slices.DeleteFunc(slices.Sorted(maps.Keys(q.parameters)), func(name string) bool { return known[name] })
}

func (q *quarterValues) convert() error {
	l, power := powerLayout(), true
	if gas := gasLayout(); len(q.unknownTo(gas)) < len(q.unknownTo(l)) {
		l, power = gas, false
	}
	for _, s := range l.rates {
		if err := q.addRates(s); err != nil {
			return err
		}
	}
	if power {
		q.addIndices()
	}
	for _, plain := range l.indices {
		p, given := q.get(plain.parameter)
		for month := q.first; given && month < q.first+3; month++ {
			q.addIndex(p[0].row, plain.index, month, p[0].value, plain.unit)
		}
	}
	if len(q.rates)+len(q.indices) == 0 {
		return errors.New("none of its parameters gives a rate: import PO_Parametri_Mercato_Libero_E or _G")
	}
	for _, name := range q.unknownTo(l) {
		q.warn(q.parameters[name].row, "the parameter %.40q is not known and is not imported: check whether it is a new charge", name)
	}
	for _, twin := range l.twins {
		a, hasA := q.parameters[twin[0]]
		if b, hasB := q.parameters[twin[1]]; hasA && hasB && !a.value.Equal(b.value) {
			q.warn(a.row, "%s is %s and %s is %s, but there is one rate for both: %s is billed", twin[0], a.value, twin[1], b.value, b.value)
		}
	}
	if len(q.lacking) > 0 {
		q.warn(0, "the file lacks %s, so the rates and indices that depend on these are not imported", someOf(q.lacking))
	}
	q.warn(0, "the file has no %s: if you need them for %s to %s and `bolletta rates` lacks them, import a rates table", l.beyond, q.first, q.first+2)
	return nil
}

func (q *quarterValues) addRates(s rateSeries) error {
	var names []string
	for _, t := range s.tiers {
		names = append(names, t.parameter)
	}
	found, all := q.get(names...)
	if len(found) == 0 {
		return nil
	}
	// Imported rows hide every built-in tier, so some of them would leave a hole.
	if !all {
		return faultAt(found[0].row, "", "%s of %s needs all of %s, and the file has only some: download it again", s.component, s.class, strings.Join(names, ", "))
	}
	for i, p := range found {
		value := p.value
		if fraction := s.per == tariffs.Percent || s.per == tariffs.Ratio; fraction && (value.IsNegative() || !value.LessThan(one)) {
			return faultAt(p.row, "valore", "%s is %s, not a fraction such as 0.1: import the file as it was downloaded", names[i], value)
		}
		if s.per == tariffs.Percent {
			value = value.Shift(2)
		}
		if s.unlessZero {
			if value.IsZero() {
				continue
			}
			q.warn(p.row, "%s is no longer zero: for the months in which it is, import %s of %s per %s as 0 in a rates table, or they will be held", names[i], s.component, s.class, s.per)
		}
		q.rates = append(q.rates, atRow[tariffs.Rate]{p.row, tariffs.Rate{
			Component: s.component, Class: s.class, From: q.first, To: q.first + 2,
			Above: s.tiers[i].above, UpTo: s.tiers[i].upTo, Per: s.per, Value: value, Source: official,
		}})
	}
	return nil
}

func (q *quarterValues) addIndex(row int, index string, month civil.Month, value decimal.Decimal, unit indices.Unit) {
	v := indices.Value{Index: index, Month: month, Band: indices.F0, Value: value, Unit: unit, Source: official}
	q.indices = append(q.indices, atRow[indices.Value]{row, v})
}

// addIndices derives the indices. The file's dispatching and capacity include
// losses, as CDISPD does; formulas add the losses to TIDE and CAPACITY themselves.
func (q *quarterValues) addIndices() {
	const places = 6
	parts, hasParts := q.get(dispatching...)
	var terna, quarterSum decimal.Decimal
	for _, part := range parts {
		terna = terna.Add(part.value)
	}
	lambda, hasLambda := q.get("lambda")
	net := func(gross decimal.Decimal) decimal.Decimal { return gross.DivRound(one.Add(lambda[0].value), places) }
	months := 0
	for i := range 3 {
		add := func(row int, index string, value decimal.Decimal, unit indices.Unit) {
			q.addIndex(row, index, q.first+civil.Month(i), value, unit)
		}
		capacity, hasCapacity := q.get("cpty_mrkt_" + strconv.Itoa(i+1))
		if hasParts && hasLambda {
			add(parts[0].row, "TIDE", net(terna), indices.PerKWh)
		}
		if hasCapacity && hasLambda {
			add(capacity[0].row, "CAPACITY", net(capacity[0].value), indices.PerKWh)
		}
		if hasCapacity && hasParts {
			both := terna.Add(capacity[0].value)
			add(capacity[0].row, "CDISPD", both, indices.PerKWh)
			quarterSum, months = quarterSum.Add(both), months+1
		}
		if p, ok := q.get("cpty_mrkt_mt"); ok {
			add(p[0].row, "CAPACITY_TUTELA", p[0].value, indices.PerKWh)
		}
		if p, ok := q.get("dispbt_d"); ok {
			add(p[0].row, "DISPBT", p[0].value, indices.PerYear)
		}
	}
	// The file's own mean shows whether the parts are still the ones that are summed here.
	if stated, ok := q.parameters["cdispd"]; ok && months == 3 {
		if mean := quarterSum.DivRound(dec.Int(3), places); mean.Sub(stated.value).Abs().GreaterThan(dec.Must("0.000002")) {
			q.warn(stated.row, "cdispd is %s, but the three months' CDISPD average %s: check TIDE and CDISPD against Terna's figures before billing", stated.value, mean)
		}
	}
}

func (q *quarterValues) deliver() error {
	for _, rate := range q.rates {
		if err := give(q.reader, rate.row, q.sink.Rate, rate.value); err != nil {
			return err
		}
	}
	for _, index := range q.indices {
		if err := give(q.reader, index.row, q.sink.Index, index.value); err != nil {
			return err
		}
	}
	return nil
}
