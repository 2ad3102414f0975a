package tariffs

import (
	"errors"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/dec"
)

func pun(string) (decimal.Decimal, error) { return dec.Must("0.12"), nil }

func TestFormulaValues(t *testing.T) {
	for text, want := range map[string]string{
		"0.129":                      "0.129",
		"010":                        "10", // not octal
		"-PUN + 1":                   "0.88",
		"PUN * (1 + 0.1) + 0.02":     "0.152",
		"100.03 / 12 * 6":            "50.015",
		"min(PUN, 0.2, 1 / 10)":      "0.1",
		"max(1 / -3, -1 / 4)":        "-0.25",
		"1 / 3 + 1 / 6 - PUN / 0.24": "0",
	} {
		f, err := ParseFormula(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		if got, err := f.Eval(pun); err != nil || !got.Equal(dec.Must(want)) {
			t.Errorf("%s = %s (%v), want %s", text, got, err, want)
		}
	}
}

func TestFormulaErrorsHaveTheirPlace(t *testing.T) {
	for text, position := range map[string]int{
		"PUN +": 6, "(PUN": 5, "PUN + 0,1": 8, "PUN % 2": 5, "1e9999": 1, "0x10": 1, "2 (PUN)": 3, "sqrt(PUN)": 5, "min(PUN)": 4,
		"PUN // 2": 6, "1 / 0": 3, `"a"`: 1, "a.b": 1, "min(PUN, 0,135)": 11, strings.Repeat("1+", 600) + "1": maxFormulaLength,
	} {
		var problem *FormulaError
		if _, err := ParseFormula(text); !errors.As(err, &problem) || problem.Position != position {
			t.Errorf("%.20s: got %v, want an error at character %d", text, err, position)
		}
	}
}

func TestFormulaWithItsValues(t *testing.T) {
	f, _ := ParseFormula("min(PUN * (1 + lambda), PUN_MAX)")
	if got, want := f.With(strings.ToLower), "min(pun * (1 + lambda), pun_max)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzFormula(f *testing.F) {
	for _, seed := range []string{"min(PUN * (1 + lambda) + 0.01, 0.135)", "1 / (PUN - PUN)", "\ufeffPUN", "-(-1)\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		formula, err := ParseFormula(text)
		if err != nil {
			return
		}
		value, err := formula.Eval(pun)
		filled, parseErr := ParseFormula(formula.With(func(string) string { return "(0.12)" }))
		if err != nil || parseErr != nil {
			return // a division by zero, or grown past the limit
		}
		if again, _ := filled.Eval(nil); !again.Equal(value) {
			t.Errorf("%q is %s, and with its values put in %s", text, value, again)
		}
	})
}
