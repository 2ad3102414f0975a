package indices_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

const hourly, quarterly = 4, 1

// pun prices a month in EUR/MWh, in steps of so many quarter-hours.
func pun(month civil.Month, step int, price func(day civil.Day, quarter int) int) []indices.Day {
	var days []indices.Day
	for date := month.First(); date <= month.Last(); date++ {
		day := indices.Day{Index: "PUN", Date: date, Unit: indices.PerMWh}
		for q := 0; q < indices.QuartersIn(date); q += step {
			day.Prices = append(day.Prices, dec.Int(price(date, q)))
		}
		days = append(days, day)
	}
	return days
}

func byBand(day civil.Day, quarter int) int {
	return []int{150, 160, 0}[indices.QuarterBands(day)[quarter]]
}

func TestMeansByBand(t *testing.T) {
	for _, step := range []int{hourly, quarterly} {
		table := indices.NewTable(nil, pun(january, step, byBand))
		// F0 is (220 × 150 + 180 × 160) / 744.
		for band, want := range map[indices.Band]string{indices.F0: "0.083065", indices.F1: "0.15", indices.F2: "0.16", indices.F3: "0", indices.F23: "0.0736"} {
			expect(t, table, "PUN", january, band, indices.PerKWh, want)
		}
	}
}

func TestMeanCountsTheHoursThatAClockChangeLeaves(t *testing.T) {
	for name, hours := range map[string]int{"2026-03": 743, "2026-10": 745} {
		month := civil.MustMonth(name)
		days := pun(month, hourly, func(day civil.Day, quarter int) int {
			if n := indices.QuartersIn(day); n != 96 && quarter == n-4 {
				return 100 * hours
			}
			return 0
		})
		expect(t, indices.NewTable(nil, days), "PUN", month, indices.F0, indices.PerKWh, "0.1")
	}
}

func TestIncompleteMonthHasNoMeanUntilOneIsImported(t *testing.T) {
	days := slices.DeleteFunc(pun(january, hourly, byBand), func(d indices.Day) bool {
		return slices.Contains([]int{2, 10, 11, 12, 31}, d.Date.OfMonth())
	})
	const lacking = "2026-01-02, 2026-01-10 to 2026-01-12, 2026-01-31"
	table := indices.NewTable(nil, days)
	expect(t, table, "PUN", january, indices.F1, indices.PerKWh, "lacks the prices of "+lacking)
	if gaps := table.Gaps(); len(gaps) != 1 || gaps[0].Month != january || gaps[0].Days() != lacking {
		t.Errorf("gaps are %v", gaps)
	}
	table = indices.NewTable([]indices.Value{monthly("PUN", indices.F0, "0.2", indices.PerKWh)}, days)
	expect(t, table, "PUN", january, indices.F0, indices.PerKWh, "0.2")
	if gaps := table.Gaps(); len(gaps) != 0 {
		t.Errorf("gaps are %v", gaps)
	}
}

func TestMonthlyValueWinsOverTheMean(t *testing.T) {
	table := indices.NewTable([]indices.Value{monthly("PUN", indices.F1, "0.2", indices.PerKWh)}, pun(january, hourly, byBand))
	expect(t, table, "PUN", january, indices.F1, indices.PerKWh, "0.2")
	expect(t, table, "PUN", january, indices.F2, indices.PerKWh, "0.16")
}

func TestDailyQuotesGiveOneMeanForEveryBand(t *testing.T) {
	quotes := func(unit indices.Unit) (days []indices.Day) {
		for date := january.First(); date <= january.Last(); date++ {
			days = append(days, indices.Day{Index: "PSV", Date: date, Unit: unit, Prices: []decimal.Decimal{dec.Int(30)}})
		}
		days[3].Prices[0] = dec.Int(40)
		return days
	}
	expect(t, indices.NewTable(nil, quotes(indices.PerMWh)), "PSV", january, indices.F1, indices.PerSmc, "0.324452")
	expect(t, indices.NewTable(nil, quotes(indices.PerSmc)), "PSV", january, indices.F0, indices.PerSmc, "30.322581")
	mixed := append(quotes(indices.PerMWh), quotes(indices.PerSmc)[30])
	expect(t, indices.NewTable(nil, mixed), "PSV", january, indices.F0, indices.PerSmc, "lacks the prices of 2026-01-31")
}

// weighted prices a curve of Friday 2 January that has load only in the given quarter-hours.
func weighted(table *indices.Table, index string, loads map[int]int64) string {
	curve := make([]int64, 96)
	for q, load := range loads {
		curve[q] = load
	}
	values, err := table.Weighted(index, january.First()+1, [][]int64{curve})
	if err != nil {
		return err.Error()
	}
	var parts []string
	for _, v := range values {
		parts = append(parts, fmt.Sprint(v.Band, " ", v.Value))
	}
	return strings.Join(parts, ", ")
}

func TestWeighted(t *testing.T) {
	rising := func(_ civil.Day, quarter int) int { return 100 + quarter }
	flat := func(civil.Day, int) int { return 100 }
	// These quarters average 100 in every hour.
	zigzag := func(_ civil.Day, quarter int) int { return 90 + quarter%2*20 }
	loads := map[int]int64{1: 5, 32: 1, 41: 3}
	for name, c := range map[string]struct {
		days []indices.Day
		want string
	}{
		"quarters":             {pun(january, quarterly, rising), "F1 0.13875, F3 0.101"},
		"hours":                {pun(january, hourly, rising), "F1 0.138, F3 0.1"},
		"hours, then quarters": {append(pun(january, hourly, flat), pun(january, quarterly, zigzag)...), "F1 0.105, F3 0.11"},
		"quarters, then hours": {append(pun(january, quarterly, zigzag), pun(january, hourly, flat)...), "F1 0.105, F3 0.11"},
		"corrected hours":      {append(pun(january, quarterly, zigzag), pun(january, hourly, rising)...), "F1 0.138, F3 0.1"},
		"a day lacking":        {pun(january, hourly, flat)[2:], "index PUN has no hourly prices for 2026-01-02"},
	} {
		if got := weighted(indices.NewTable(nil, c.days), "PUN", loads); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
	if got := weighted(indices.NewTable(indices.Regulated(), nil), "TIDE", loads); got != "" {
		t.Errorf("an index without bands was weighted: %s", got)
	}
}
