package templates

import (
	"encoding/json"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/pdftest"
	"github.com/bolletta/bolletta/tariffs"
)

func TestTheOfferBoxSpellsOutAFormula(t *testing.T) {
	for charge, says := range map[string][]string{
		`"per": "kWh", "price": "x_base + x_spread"`: {"Prezzo fisso", "base + spread", "base = 0,1; spread = 0,012"},
		`"per": "kWh", "price": "lag(PUN, 1)"`:       {"Prezzo variabile", "PUN di dic 2025 = 0,131457"},
		`"per": "kWh", "price": "last_quarter(PUN)"`: {"Prezzo variabile", "PUN medio ott–dic 2025", "= 0,131457"},
		`"per": "once", "price": "-50"`:              {"-50 € una tantum"},
	} {
		t.Run(charge, func(t *testing.T) {
			s := newStory(t, "luce", "2026-01-01")
			offer := s.market.Offers["luce"]
			offer.Charges, s.terms.Own = nil, tariffs.Own{}.With("x_spread", "0.012")
			if err := json.Unmarshal([]byte(`{"defaults": {"x_base": "0.1"}, "charges": [{"code": "a", "label": "Voce", `+charge+`}]}`), offer); err != nil {
				t.Fatal(err)
			}
			wantPrinted(t, pdftest.Write(t, printed(t, printerWith(t, Style{}), s.monthly(1, 200))).Text(t), says...)
		})
	}
}
