package intake

import (
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// figure reads "PUN 0.1 EUR/kWh", a day's "PUN 0 120 EUR/MWh", or a rate's "asos/home 0.03 kWh".
func figure(text string) *store.Prices {
	words := strings.Fields(text)
	name, unit := words[0], words[len(words)-1]
	var values []decimal.Decimal
	for _, word := range words[1 : len(words)-1] {
		values = append(values, dec.Must(word))
	}
	if component, class, isRate := strings.Cut(name, "/"); isRate {
		return &store.Prices{Rates: []tariffs.Rate{{Component: component, Class: class, Per: tariffs.Per(unit), Value: values[0]}}}
	}
	if len(values) > 1 {
		return &store.Prices{Days: []indices.Day{{Index: name, Unit: indices.Unit(unit), Prices: values}}}
	}
	return &store.Prices{Indices: []indices.Value{{Index: name, Unit: indices.Unit(unit), Value: values[0]}}}
}

func TestWhatIsPlausible(t *testing.T) {
	for want, figures := range map[int][]string{
		0: {
			"PUN 0.543 EUR/kWh", "PUN 21.8 EUR/MWh", "PUN -10 0 870 EUR/MWh", "PSV 2.5 EUR/Smc", "PSV 5.5 EUR/MWh", "CDISPD 38.4641 EUR/MWh",
			"DISPBT -18.26 EUR/year", "QVD 55.39 EUR/year", "QVD_V 0.007946 EUR/Smc", "PCV 118 EUR/year", "RST 0.000572 EUR/kWh", "GRAD 0 EUR/Smc",
			"asos/home 0 kWh", "asos/home 0.08 kWh", "ug2/all -0.35 Smc", "reactive/BT 0.0421 kvarh", "sigma1/BTA1 12 year", "vat/standard 22 percent",
			"vat/standard 5 percent", "tv_licence/home 7 month",
		},
		1: {
			"PUN 157038 EUR/MWh", "PUN 15.7 EUR/kWh", "PUN 0.157 EUR/MWh", "PUN 0 EUR/kWh", "PUN -0.15 EUR/kWh", "PUN 0.15 EUR/year", "PSV 35.2 EUR/Smc",
			"PUN 0.12 0.13 EUR/MWh", "PUN -6000 6500 EUR/MWh", "CDISPD 38.4641 EUR/kWh", "CDISPD 0.038 EUR/MWh", "TIDE 0.9 EUR/kWh", "MINE 12 EUR/kWh",
			"asos/home 3.1515 kWh", "arim/home 0.1481 kWh", "sigma1/home 2304 year", "sigma2/home 23.52 year", "sigma2/home 2352 kW-year", "reactive/BT 1.088 kvarh", "qt/all 0.0001 Smc",
			"vat/standard 2.2 percent", "vat/reduced 100 percent", "tv_licence/home 90 month", "tv_licence/home 0.9 month", "tv_licence/home -9 month",
		},
	} {
		for _, text := range figures {
			if got := implausible(figure(text)); len(got) != want {
				t.Errorf("%s: %v", text, got)
			}
		}
	}
	if got := implausible(&store.Prices{Rates: tariffs.BuiltInRates(), Indices: indices.Regulated()}); got != nil {
		t.Errorf("built in: %v", got)
	}
}
