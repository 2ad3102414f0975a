package tariffs_test

import (
	"testing"

	"github.com/bolletta/bolletta/tariffs"
)

func TestDivisionsComeLastAndKeep24Places(t *testing.T) {
	for text, want := range map[string]string{
		"1 / 3 * 3": "1",
		"1 / 3":     "0.333333333333333333333333",
		"2 / 3":     "0.666666666666666666666667",
		"-2 / 3":    "-0.666666666666666666666667",
	} {
		formula, err := tariffs.ParseFormula(text)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := formula.Eval(nil); err != nil || got.String() != want {
			t.Errorf("%s = %s (%v), want %s", text, got, err, want)
		}
	}
}
