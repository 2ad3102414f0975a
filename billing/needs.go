package billing

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

// RatesNeeded returns the regulated rates and taxes that a month under the row can be billed with, whether
// or not they have a value. It rates a month that has some of everything, so it cannot disagree with a bill.
func (m *Market) RatesNeeded(t *Terms, month civil.Month) []tariffs.Series {
	some := dec.Int(1000) // past the excise exemption, and the gas at reduced VAT
	in := &MonthInputs{PCS: &standardPCS, ReactiveByBand: true}
	in.Month, in.From, in.To, in.Quantities, in.Injected = month, month.First(), month.Last(), []decimal.Decimal{some}, &some
	needs := []tariffs.Series{}
	r := &rating{book: m.book(), rules: &m.Rules, terms: t, in: in, pricesOf: month, needs: &needs}
	if r.regulatedCharges(); !t.isGas() {
		r.losses()
	}
	if t.TVLicence && !t.isGas() {
		needs = append(needs, tvLicenceRate)
	}
	slices.SortFunc(needs, tariffs.Series.Compare)
	return slices.Compact(needs)
}
