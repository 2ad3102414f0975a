package tariffs_test

import (
	"testing"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/tariffs"
)

func TestCheckUnit(t *testing.T) {
	const yearly, energy = indices.PerYear, indices.PerKWh
	for _, c := range []struct {
		per     tariffs.Per
		formula string
		unit    indices.Unit // of I
		sound   bool
	}{
		{tariffs.PerKWh, "I * (1 + lambda)", energy, true},
		{tariffs.PerKWh, "PUN + I", yearly, false},
		{tariffs.PerKWh, "-I * (1 + lambda) / 12", yearly, false},
		{tariffs.PerKWh, "min(lag(I, 1), 0.2)", yearly, false},
		{tariffs.PerSmc, "I * x_share", yearly, false},
		{tariffs.PerKWh, "I / 2700", yearly, true},
		{tariffs.PerKWh, "I / 2700 + I", yearly, false},
		{tariffs.PerKWh, "I / x_annual", yearly, true},
		{tariffs.PerKWh, "0.1 * I / lag(I, 12)", yearly, true},
		{tariffs.PerYear, "I", yearly, true},
		{tariffs.PerKWYear, "I", yearly, true},
		{tariffs.Once, "-I / 2", yearly, true},
		{tariffs.PerMonth, "I / 12", yearly, true},
		{tariffs.PerMonth, "(I + 10) * 1.1 * (1 / 12)", yearly, true},
		{tariffs.PerMonth, "I + 10 / 12", yearly, false},
		{tariffs.PerYear, "I * (1 + lambda)", energy, false},
		{tariffs.PerMonth, "5 + I", indices.PerMWh, false},
		{tariffs.PerMonth, "-50 * I", energy, true},
		{tariffs.Once, "-x_free * I", energy, true},
	} {
		price, err := tariffs.ParseFormula(c.formula)
		if err != nil {
			t.Fatal(err)
		}
		charge := tariffs.Charge{Per: c.per, Price: price}
		if err := charge.CheckUnit("I", c.unit); (err == nil) != c.sound {
			t.Errorf("%s per %s, with I in %s: got %v", c.formula, c.per, c.unit, err)
		}
	}
}
