package input

import (
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/files/table"
)

func readingsLayout() *layout {
	var v billing.Reading
	register := optional(notNegative)
	validated := field("validated, validata, validato", &v.Unvalidated, func(c cell) (bool, error) {
		yes, err := yesNo(c)
		return !yes, err
	})
	validated.show = func() any {
		if v.Unvalidated {
			return "no"
		}
		return nil
	}
	constant := optional(within("0.001", "100000", "a meter constant such as 1 or 25"))
	return &layout{
		kind: Readings,
		columns: []column{
			field(pointNames, &v.Point, point),
			field("date*, data, data lettura, giorno, data della lettura, data rilevazione, data misura", &v.Date, day),
			field("kind*, tipo, tipo lettura, tipo dato, tipologia, tipologia lettura, tipo di lettura", &v.Kind, oneOf[billing.Quality](
				"actual, effettiva, E, reale, rilevata", "self, autolettura, A", "estimated, stimata, S, stima")),
			numeric("reading, lettura, segnante, valore lettura, lettura contatore", &v.Total, register),
			numeric("f1, lettura F1, fascia F1", &v.F1, register),
			numeric("f2, lettura F2, fascia F2", &v.F2, register),
			numeric("f3, lettura F3, fascia F3", &v.F3, register),
			numeric("converter, convertitore, correttore, lettura convertitore", &v.Converter, register),
			validated,
			field("meter, matricola, contatore, misuratore, matricola contatore, matricola misuratore", &v.Meter, identifier),
			numeric("k, costante, costante K", &v.K, constant),
			numeric("reactive_k, costante reattiva", &v.ReactiveK, constant),
			numeric("c, coefficiente C, coeff. C", &v.C, optional(volumeCoefficient)),
			field("digits, cifre, numero cifre", &v.Digits, whole(3, 12)),
			field("event, evento", &v.Event, oneOf[billing.Event]("removed, rimosso, rimozione, smontaggio", "installed, installato, installazione, posa")),
			field("cancelled, canceled, annullata, annullato", &v.Cancelled, yesNo),
			numeric("peak_kw, picco, potenza massima", &v.PeakKW, register),
			numeric("reactive_f1, reattiva F1", &v.ReactiveF1, register),
			numeric("reactive_f2, reattiva F2", &v.ReactiveF2, register),
			numeric("reactive_injected_f3, reattiva immessa F3", &v.InjectedF3, register),
		},
		anyOf: []string{"reading", "f1", "f2", "f3", "converter", "cancelled"},
		load:  loadInto(&v),
		reset: func() { v = billing.Reading{} },
		check: func(r *tableReader) {
			switch {
			case v.Cancelled:
			case table.IsDigits(v.Point):
				checkGasReading(r, &v)
			default:
				checkPowerReading(r, &v)
			}
		},
		send: func(r *tableReader) error { return r.sink.Reading(r.row.Number, v) },
	}
}

func isZero(dial *decimal.Decimal) bool { return dial != nil && dial.IsZero() }

// isBlank reports whether the dial is not given, or is filled with 0.
func isBlank(dial *decimal.Decimal) bool { return dial == nil || dial.IsZero() }

func checkGasReading(r *tableReader, v *billing.Reading) {
	switch {
	case !isBlank(v.F1) || !isBlank(v.F2) || !isBlank(v.F3):
		r.fail("f1", "%s is a gas point, which has no bands: put its register under reading", v.Point)
	case v.Total == nil && v.Converter == nil:
		r.fail("reading", "the row has no register: give reading, converter or both")
	case isZero(v.Converter) && !isBlank(v.Total):
		r.warnOnce("the converter is 0 beside a meter that is not: unless it moves on from there, the meter is billed with C")
	}
	v.F1, v.F2, v.F3 = nil, nil, nil
}

func checkPowerReading(r *tableReader, v *billing.Reading) {
	const advice = "give reading, or all of f1, f2 and f3"
	some, all := v.F1 != nil || v.F2 != nil || v.F3 != nil, v.F1 != nil && v.F2 != nil && v.F3 != nil
	switch {
	case !isBlank(v.Converter):
		r.fail("converter", "%s is a power point, which has no converter: %s", v.Point, advice)
	case some && v.Total != nil && isBlank(v.F1) && isBlank(v.F2) && isBlank(v.F3):
		// Three zeros are kept: they tell the engine what the same zeros mean in the meter's other readings.
		if !all {
			v.F1, v.F2, v.F3 = nil, nil, nil
		}
		if !v.Total.IsZero() {
			r.warnOnce("the bands are 0 beside a register that is not, and are taken as not read")
		}
	case all:
		if !isBlank(v.Total) && v.F2.IsZero() && v.F3.IsZero() {
			r.warnOnce("all the energy is in f1, and is billed so: if the meter has a single register, leave the bands empty")
		}
		v.Total = nil
	case some:
		lacking := "f3"
		if v.F1 == nil {
			lacking = "f1"
		} else if v.F2 == nil {
			lacking = "f2"
		}
		r.fail(lacking, "this band has no register and another has: %s", advice)
	case v.Total == nil:
		r.fail("reading", "the row has no register: %s", advice)
	}
	v.Converter = nil
}
