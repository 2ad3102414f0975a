package billing

import (
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

var (
	freeReactiveShare = dec.Must("0.33")
	reactiveAboveKW   = dec.Must("16.5")
)

// paysReactive reports whether reactive energy is due. The class follows the available power, which may be far above the committed one.
func (t *Terms) paysReactive() bool {
	class := t.TariffClass()
	return !t.isGas() && (class == "BTA6" || strings.HasPrefix(class, "MT") || t.voltage() == "MT")
}

// paidReactiveByKW is paysReactive for the inputs that lack ReactiveByBand.
func (t *Terms) paidReactiveByKW() bool {
	return t.Use == Business && t.PowerKW != nil && t.PowerKW.GreaterThan(reactiveAboveKW)
}

// paysReactive reports whether the month's reactive energy is due, by the rule that it was frozen with.
func (m *MonthInputs) paysReactive(t *Terms) bool {
	if m.ReactiveByBand {
		return t.paysReactive()
	}
	return t.paidReactiveByKW()
}

func (r *rating) reactiveCharge() {
	if !r.in.paysReactive(r.terms) {
		return
	}
	charge := func(code, label string, kvarh decimal.Decimal) {
		if !kvarh.IsPositive() {
			r.trace.dropLine()
			return
		}
		line := Line{Group: Network, Part: PartConsumption, Code: code, Label: label, Unit: string(tariffs.PerKvarh)}
		r.trace.fact("kvarh charged as "+code, r.in.Month, kvarh, "")
		r.add(line, kvarh, r.traced(r.value("reactive", r.terms.voltage(), tariffs.PerKvarh)), r.fixedVAT())
	}
	if r.in.Reactive != nil {
		charge("reactive", "Energia reattiva prelevata oltre il 33%", r.reactiveBeyondShare())
	}
	if r.in.Injected != nil {
		charge("reactive_injected", "Energia reattiva immessa in F3", *r.in.Injected)
	}
}

// reactiveBeyondShare returns the kvarh drawn that are not free. F1 and F2 count together where either energy has no bands.
func (r *rating) reactiveBeyondShare() decimal.Decimal {
	beyond := func(bands string, kvarh, kWh decimal.Decimal) decimal.Decimal {
		if r.trace != nil {
			r.trace.fact("reactive energy "+bands, r.in.Month, kvarh.String()+" kvarh less 33% of "+kWh.String()+" kWh", "")
		}
		return decimal.Max(decimal.Zero, kvarh.Sub(kWh.Mul(freeReactiveShare)))
	}
	used, both, f1 := r.used(), *r.in.Reactive, r.in.ReactiveF1
	if !r.in.ReactiveByBand || f1 == nil || len(used) == 1 {
		return beyond("F1 and F2", both, used[:min(2, len(used))].Total())
	}
	return beyond("F1", *f1, used.In(indices.F1)).Add(beyond("F2", both.Sub(*f1), used.In(indices.F2)))
}
