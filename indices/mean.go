package indices

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// Gap is a month that has prices for some days only, and so has no mean.
type Gap struct {
	Index   string      `json:"index"`
	Month   civil.Month `json:"month"`
	Lacking []civil.Day `json:"lacking"`
}

// Days names the lacking days, with runs shortened to their ends.
func (g Gap) Days() string {
	var runs []string
	for i := 0; i < len(g.Lacking); i++ {
		first := g.Lacking[i]
		for i+1 < len(g.Lacking) && g.Lacking[i+1] == g.Lacking[i]+1 {
			i++
		}
		if last := g.Lacking[i]; last != first {
			runs = append(runs, first.String()+" to "+last.String())
		} else {
			runs = append(runs, first.String())
		}
	}
	return strings.Join(runs, ", ")
}

// Gaps returns the incomplete months that have no imported monthly value either.
func (t *Table) Gaps() []Gap {
	return slices.DeleteFunc(slices.Clone(t.gaps), func(g Gap) bool {
		_, known := t.values[key{g.Index, g.Month, F0}]
		return known
	})
}

func (t *Table) addMeans(days []Day) {
	if len(days) == 0 {
		return
	}
	t.days = make(map[dayKey]Day, len(days))
	months := map[key]bool{}
	for _, d := range days {
		// Hours are the means of their quarters, so the finer series stays whichever came first.
		if old, ok := t.days[dayKey{d.Index, d.Date}]; !ok || !averages(d, old) {
			t.days[dayKey{d.Index, d.Date}] = d
		}
		months[key{d.Index, d.Date.Month(), F0}] = true
		if len(d.Prices) > 1 {
			t.banded[d.Index] = true
		}
	}
	for k := range months {
		t.addMonth(k.index, k.month)
	}
	slices.SortFunc(t.gaps, func(a, b Gap) int { return cmp.Or(cmp.Compare(a.Index, b.Index), cmp.Compare(a.Month, b.Month)) })
}

// averages reports whether the hours only restate the quarters, to the precision at which they are published.
func averages(hours, quarters Day) bool {
	if len(quarters.Prices) != 4*len(hours.Prices) || hours.Unit != quarters.Unit {
		return false
	}
	tolerance := dec.Must("0.04")
	for h, price := range hours.Prices {
		if dec.Sum(quarters.Prices[4*h : 4*h+4]).Sub(price.Mul(dec.Int(4))).Abs().GreaterThan(tolerance) {
			return false
		}
	}
	return true
}

// addMonth adds the plain means of a month, or notes the days that it lacks.
func (t *Table) addMonth(index string, month civil.Month) {
	var sums [3]decimal.Decimal
	var counts [3]int
	var lacking []civil.Day
	var unit Unit
	timed := true
	for date := month.First(); date <= month.Last(); date++ {
		day, ok := t.days[dayKey{index, date}]
		if unit = cmp.Or(unit, day.Unit); !ok || day.Unit != unit {
			lacking = append(lacking, date)
			continue
		}
		if len(day.Prices) == 1 {
			sums[0], counts[0], timed = sums[0].Add(day.Prices[0].Mul(dec.Int(96))), counts[0]+96, false
			continue
		}
		bands := QuarterBands(date)
		for q, band := range bands {
			sums[band] = sums[band].Add(day.Prices[q*len(day.Prices)/len(bands)])
			counts[band]++
		}
	}
	if len(lacking) > 0 {
		t.gaps = append(t.gaps, Gap{index, month, lacking})
		return
	}
	mean := func(band Band, sum decimal.Decimal, count int) {
		t.add(Value{index, month, band, dec.Div(sum, dec.Int(count)), unit, "mean of the month's prices"})
		if v := t.values[key{index, month, band}]; unit != PerMWh {
			v.Value = v.Value.Round(6) // EUR/MWh is rounded once, when it is converted
			t.add(v)
		}
	}
	mean(F0, dec.Sum(sums[:]), counts[0]+counts[1]+counts[2])
	if timed {
		for i, band := range timeBands {
			mean(band, sums[i], counts[i])
		}
	}
}

// Weighted returns the index in each of F1, F2 and F3, weighted by a load curve
// that gives the quarter-hours of each day from first on. An index that is the
// same in every band has no hours, and gives no values.
func (t *Table) Weighted(index string, first civil.Day, curve [][]int64) ([]Value, error) {
	if !t.banded[index] && index != "PUN" { // PUN has hours even where only its monthly mean was imported
		return nil, nil
	}
	var costs [3]decimal.Decimal
	var loads [3]int64
	for i, quarters := range curve {
		date := first + civil.Day(i)
		day := t.days[dayKey{index, date}]
		if len(day.Prices) < 2 || (day.Unit != PerMWh && day.Unit != PerKWh) {
			return nil, fmt.Errorf("index %s has no hourly prices for %s", index, date)
		}
		bands := QuarterBands(date)
		for q, band := range bands {
			cost := day.Prices[q*len(day.Prices)/len(bands)].Mul(dec.Int(quarters[q]))
			if day.Unit == PerMWh {
				cost = fromMWh(cost, PerKWh)
			}
			costs[band], loads[band] = costs[band].Add(cost), loads[band]+quarters[q]
		}
	}
	var values []Value
	for i, band := range timeBands {
		if loads[i] != 0 {
			values = append(values, Value{index, first.Month(), band, costs[i].DivRound(dec.Int(loads[i]), 16), PerKWh, "weighted by the load curve"})
		}
	}
	return values, nil
}
