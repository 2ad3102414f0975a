package tariffs_test

import (
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/tariffs"
)

// A class needs each of its components in every month, so one missing row would hold all its contracts.
func TestWhatTheBuiltInRatesCover(t *testing.T) {
	rows := tariffs.BuiltInRates()
	rates := tariffs.NewRates(rows, nil)
	for _, c := range []struct {
		from, to string
		classes  []string
	}{
		{"2025-01", "2026-12", []string{"home", "nonresident", "business", "BTA1", "BTA2", "BTA3", "BTA4", "BTA5", "BTA6"}},
		{"2025-01", "2026-09", []string{"MTA1", "MTA2", "MTA3"}},
		{"2025-10", "2026-12", []string{"gas", "gas_business", "area1", "area2", "area3", "area4", "area5", "area6", "area1/G6", "area3/G40", "area6/G65"}},
	} {
		for _, class := range c.classes {
			known := false
			for _, row := range rows {
				if row.Class != class {
					continue
				}
				known = true
				for month := civil.MustMonth(c.from); month <= civil.MustMonth(c.to); month++ {
					if len(rates.Tiers(row.Component, class, row.Per, month)) == 0 {
						t.Fatalf("%s lacks %s per %s in %s", class, row.Component, row.Per, month)
					}
				}
			}
			if !known {
				t.Errorf("%s has no rates", class)
			}
		}
	}
}
