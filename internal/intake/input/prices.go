package input

import (
	"fmt"
	"go/token"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

const (
	indexNames  = "index*, indice"
	monthNames  = "month*, mese, periodo, anno mese, mese anno"
	unitNames   = "unit*, unità, unità di misura, UM"
	sourceNames = "source, fonte"
)

var (
	band = oneOf[indices.Band]("F0, mono, monoraria", "F1", "F2", "F3", "F23, F2+F3")
	unit = oneOf[indices.Unit]("EUR/kWh, euro/kWh", "EUR/Smc, euro/Smc", "EUR/MWh, euro/MWh", "EUR/year, EUR/anno, euro/anno")
)

// knownIndices are spelt in capitals wherever they are named. Other names keep their case.
var knownIndices = strings.Fields("PUN PSV TIDE CAPACITY CDISPD CAPACITY_TUTELA DISPBT")

func spellIndex(name string) string {
	for _, known := range knownIndices {
		if strings.EqualFold(name, known) {
			return known
		}
	}
	return name
}

func indexName(c cell) (string, error) {
	if !token.IsIdentifier(c.text) || strings.EqualFold(c.text, tariffs.Lambda) {
		return "", fmt.Errorf("a formula could not name the index %.40q: use a letter, then letters, digits or _, and not lambda", c.text)
	}
	return spellIndex(c.text), checkText(c.text, maxID)
}

func indicesLayout() *layout {
	var v indices.Value
	return &layout{
		kind: Indices,
		columns: []column{
			field(indexNames, &v.Index, indexName),
			field(monthNames, &v.Month, month),
			field("band, fascia", &v.Band, band),
			numeric("value*, valore, prezzo", &v.Value, number),
			field(unitNames, &v.Unit, unit),
			field(sourceNames, &v.Source, text),
		},
		reset: func() { v = indices.Value{Band: indices.F0} },
		key:   func() (string, any) { return fmt.Sprintf("%s %s %s", v.Index, v.Month, v.Band), v },
		send:  func(r *tableReader) error { return r.sink.Index(r.row.Number, v) },
	}
}

func quotesLayout() *layout {
	var d indices.Day
	var value, bid, offer *decimal.Decimal
	return &layout{
		kind: DailyQuotes,
		columns: []column{
			field(indexNames, &d.Index, indexName),
			field("date*, data, giorno", &d.Date, day),
			numeric("value, valore, prezzo", &value, optional(number)),
			numeric("bid, denaro", &bid, optional(number)),
			numeric("offer, ask, lettera", &offer, optional(number)),
			field(unitNames, &d.Unit, unit),
			field(sourceNames, new(string), text),
		},
		anyOf: []string{"value", "bid", "offer"},
		reset: func() { d, value, bid, offer = indices.Day{}, nil, nil, nil },
		check: func(r *tableReader) {
			switch {
			case value != nil:
				d.Prices = []decimal.Decimal{*value}
			case bid != nil && offer != nil:
				d.Prices = []decimal.Decimal{bid.Add(*offer).Mul(dec.Must("0.5"))}
			default:
				r.fail("", "the day has no price: give value, or both bid and offer")
			}
		},
		key:  func() (string, any) { return fmt.Sprintf("%s %s", d.Index, d.Date), d },
		send: func(r *tableReader) error { return r.sink.IndexDay(r.row.Number, d) },
	}
}

func pcsLayout() *layout {
	var p billing.PlantPCS
	return &layout{
		kind: PCS,
		columns: []column{
			field("plant*, impianto, REMI", &p.Plant, identifier),
			field(monthNames, &p.Month, month),
			numeric("pcs*, potere calorifico", &p.PCS, calorificValue),
		},
		reset: func() { p = billing.PlantPCS{} },
		key:   func() (string, any) { return fmt.Sprintf("plant %s in %s", p.Plant, p.Month), p },
		send:  func(r *tableReader) error { return r.sink.PCS(r.row.Number, p) },
	}
}

func ecbLayout() *layout {
	var e tariffs.ECBRate
	return &layout{
		kind: ECBRates,
		columns: []column{
			field("from*, dal, da, decorrenza", &e.From, day),
			numeric("percent*, percentuale, tasso, tasso BCE", &e.Percent, percentage("-5", "30", "a yearly percentage such as 2.15")),
			field(sourceNames, new(string), text),
		},
		reset: func() { e = tariffs.ECBRate{} },
		key:   func() (string, any) { return "the rate from " + e.From.String(), e },
		send:  func(r *tableReader) error { return r.sink.ECBRate(r.row.Number, e) },
	}
}
