package billing

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/metering"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

// Notices returns what an operator should know about a document, although it did not stop it.
func (d *Document) Notices() []string {
	notices := metering.Warnings(d.Inputs.Readings, d.Inputs.SetAside, d.firstDayMeasured())
	say := func(format string, args ...any) { notices = append(notices, fmt.Sprintf(format, args...)) }
	if d.Instalment != nil && d.Instalment.ForecastLacking {
		say("next year's instalment could not be forecast: a rate or an index that it needs is not known")
	}
	for i := range d.Inputs.Months {
		m := &d.Inputs.Months[i]
		if t := d.Inputs.Contract.In(m.Month); t.BilledPower == PeakPower && !t.isGas() && m.Supplied() && m.PeakKW == nil && m.Quality != Estimated {
			say("%s has no measured peak, so the committed power is billed: import its reading with peak_kw, and it is recalculated", m.Month)
		}
	}
	if at := slices.IndexFunc(d.Lines, isAbsurdlyDear); at >= 0 {
		line := &d.Lines[at]
		say("charge %s costs %s EUR/%s, far above any market: if its formula or a contract's value is in another unit, correct that and rebill %s", line.Code, line.UnitPrice, line.Unit, line.Month)
	}
	if d.TimeBarred != nil {
		say("%s EUR is more than two years past its billing deadline: the customer may refuse it", d.TimeBarred)
	}
	return notices
}

// dearest is several times the highest price that the market has seen, in EUR.
var dearest = map[string]decimal.Decimal{string(tariffs.PerKWh): dec.Int(3), string(tariffs.PerSmc): dec.Int(10)}

func isAbsurdlyDear(l Line) bool {
	most, perUnit := dearest[l.Unit]
	return perUnit && l.Group == Sales && l.Reverses == "" && l.UnitPrice.Abs().GreaterThan(most)
}

// Unconfirmed names the rates and indices used whose figures rest on one secondary source, or were derived.
func (d *Document) Unconfirmed() []string {
	var names []string
	for i := range d.Inputs.Rates {
		if r := &d.Inputs.Rates[i]; r.Source == tariffs.Unconfirmed {
			names = append(names, r.Component)
		}
	}
	for i := range d.Inputs.Indices {
		if v := &d.Inputs.Indices[i]; v.Source == tariffs.Unconfirmed {
			names = append(names, v.Index)
		}
	}
	return names
}

// Rollovers describes each turn of a dial that the document's months assume.
func (d *Document) Rollovers() []string {
	return metering.Rollovers(d.Inputs.Readings, d.firstDayMeasured())
}

// firstDayMeasured leaves out the readings that a document froze only to estimate from, and all those of a reissue.
func (d *Document) firstDayMeasured() civil.Day {
	if len(d.Inputs.Months) == 0 || d.Inputs.Reissue != nil {
		return civil.Never
	}
	return d.Inputs.Months[0].Month.First()
}
