package indices_test

import (
	"strings"
	"testing"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

var january = civil.MustMonth("2026-01")

func monthly(index string, band indices.Band, value string, unit indices.Unit) indices.Value {
	return indices.Value{Index: index, Month: january, Band: band, Value: dec.Must(value), Unit: unit}
}

// expect checks a lookup: want is the value, or a part of the error.
func expect(t *testing.T, table *indices.Table, index string, month civil.Month, band indices.Band, unit indices.Unit, want string) {
	t.Helper()
	v, err := table.Lookup(index, month, band, unit)
	if err != nil && !strings.Contains(err.Error(), " "+want) || err == nil && v.Value.String() != want {
		t.Errorf("%s %s in %s: got %s, %v; want %s", index, band, month, v.Value, err, want)
	}
}

func TestUnits(t *testing.T) {
	table := indices.NewTable([]indices.Value{
		monthly("MWH", indices.F0, "37.7465", indices.PerMWh),
		monthly("KWH", indices.F0, "0.12345678", indices.PerKWh),
		monthly("FEE", indices.F0, "1.2311", indices.PerYear),
	}, nil)
	expect(t, table, "MWH", january, indices.F0, indices.PerKWh, "0.037747")
	expect(t, table, "MWH", january, indices.F0, indices.PerSmc, "0.403888")
	expect(t, table, "KWH", january, indices.F0, indices.PerKWh, "0.12345678")
	expect(t, table, "KWH", january, indices.F0, indices.PerSmc, "is in EUR/kWh, and the offer needs EUR/Smc")
	expect(t, table, "FEE", january, indices.F0, indices.PerKWh, "1.2311")
}

func TestF23IsBlendedUnlessImported(t *testing.T) {
	values := []indices.Value{monthly("PUN", indices.F2, "0.137405", indices.PerKWh)}
	expect(t, indices.NewTable(values, nil), "PUN", january, indices.F23, indices.PerKWh, "PUN F3 has no value")
	values = append(values, monthly("PUN", indices.F3, "118.292", indices.PerMWh))
	expect(t, indices.NewTable(values, nil), "PUN", january, indices.F23, indices.PerKWh, "0.127084")
	values = append(values, monthly("PUN", indices.F23, "0.13", indices.PerKWh))
	expect(t, indices.NewTable(values, nil), "PUN", january, indices.F23, indices.PerKWh, "0.13")
}

func TestOnlyAnIndexWithoutBandsServesEveryBand(t *testing.T) {
	values := []indices.Value{monthly("PUN", indices.F0, "0.1", indices.PerKWh)}
	expect(t, indices.NewTable(values, nil), "PUN", january, indices.F1, indices.PerKWh, "0.1")
	expect(t, indices.NewTable(values, nil), "PUN", january+1, indices.F0, indices.PerKWh, "has no value for 2026-02")
	banded := monthly("PUN", indices.F1, "0.2", indices.PerKWh)
	banded.Month++
	expect(t, indices.NewTable(append(values, banded), nil), "PUN", january, indices.F1, indices.PerKWh, "PUN F1 has no value for 2026-01")
}

func TestImportedValueReplacesTheBuiltInOne(t *testing.T) {
	builtIn := indices.Regulated()
	if table := indices.NewTable(builtIn, nil); len(table.Values()) != len(builtIn) {
		t.Errorf("%d built-in rows give %d values: some are repeated", len(builtIn), len(table.Values()))
	}
	expect(t, indices.NewTable(builtIn, nil), "TIDE", january, indices.F2, indices.PerKWh, "0.010659")
	table := indices.NewTable(append(builtIn, monthly("TIDE", indices.F0, "0.02", indices.PerKWh)), nil)
	expect(t, table, "TIDE", january, indices.F2, indices.PerKWh, "0.02")
}
