package billing

import (
	"cmp"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/billing/internal/quantity"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

var powerComponents = []struct {
	code  string
	group Group
	label string
}{
	{"sigma1", Network, "Tariffa di rete"},
	{"sigma2", Network, "Tariffa di rete"},
	{"sigma3", Network, "Tariffa di rete"},
	{"dis", Network, "Distribuzione"},
	{"mis", Network, "Misura"},
	{"tras", Network, "Trasmissione"},
	{"uc3", Network, "Componente UC3"},
	{"uc6", Network, "Componente UC6"},
	{"mt_network", Network, "Rete in media tensione"},
	{"asos", System, "Componente ASOS"},
	{"arim", System, "Componente ARIM"},
	{"mt_system", System, "Oneri in media tensione"},
}

var quotaOf = map[tariffs.Per]string{
	tariffs.PerKWh: ", quota energia", tariffs.PerKWYear: ", quota potenza",
	tariffs.PerYear: ", quota fissa", tariffs.PerMonth: ", quota fissa",
}

type powerClass struct {
	name   string
	upToKW *decimal.Decimal
}

var businessClasses = map[string][]powerClass{
	"BT": {{"BTA1", new(dec.Must("1.5"))}, {"BTA2", new(dec.Int(3))}, {"BTA3", new(dec.Int(6))}, {"BTA4", new(dec.Int(10))}, {"BTA5", new(dec.Must("16.5"))}, {"BTA6", nil}},
	"MT": {{"MTA1", new(dec.Int(100))}, {"MTA2", new(dec.Int(500))}, {"MTA3", nil}},
}

var peakAboveKW = dec.Int(30)

func (t *Terms) voltage() string { return cmp.Or(t.Voltage, "BT") }

// TariffClass returns the class of a power contract's regulated rates.
func (t *Terms) TariffClass() string {
	if t.Tariff != "" {
		return t.Tariff
	}
	if t.Use == Business && t.PowerKW != nil {
		for _, class := range businessClasses[t.voltage()] {
			if class.upToKW == nil || !t.PowerKW.GreaterThan(*class.upToKW) {
				return class.name
			}
		}
	}
	return "home"
}

func (r *rating) losses() decimal.Decimal { return r.value("losses", r.terms.voltage(), tariffs.Ratio) }

func (r *rating) committedKW() decimal.Decimal {
	if r.terms.PowerKW == nil {
		r.fail(hold.For(MissingData, "the contract has no committed power: give it a power_kw"))
		return decimal.Zero
	}
	return *r.terms.PowerKW
}

func (r *Rules) billsPeak(t *Terms) bool {
	if t.BilledPower != "" {
		return t.BilledPower == PeakPower
	}
	return r.BillMeasuredPeak && (t.voltage() == "MT" || (t.PowerKW != nil && t.PowerKW.GreaterThan(peakAboveKW)))
}

func (r *rating) billedKW() decimal.Decimal {
	kW := r.committedKW()
	if r.in.PeakKW != nil && r.rules.billsPeak(r.terms) {
		r.trace.fact("peak kW", r.in.Month, r.in.PeakKW, "")
		return *r.in.PeakKW
	}
	if r.meanKW != nil {
		r.trace.fact("mean power_kw of the days supplied", r.in.Month, r.meanKW, "contract")
		return *r.meanKW
	}
	r.trace.fact("power_kw", 0, kW, "contract")
	return kW
}

// MeanKW returns the mean committed power that one of the document's months is billed on. It is nil
// if the power does not change within the month, or the measured peak is billed.
func (d *Document) MeanKW(m *MonthInputs) *decimal.Decimal {
	if in := &d.Inputs; m.Supplied() && (m.PeakKW == nil || !in.Rules.billsPeak(in.Contract.In(m.Month))) {
		return in.Contract.meanKW(m.From, m.To)
	}
	return nil
}

// meanKW returns the mean committed power of the days, to 3 decimals, or nil if it does not change among them.
func (c Contract) meanKW(from, to civil.Day) *decimal.Decimal {
	var sum decimal.Decimal
	until := to
	for i := c.rowOf(to.Month()); until >= from; i-- {
		since := max(c[i].ValidFromDay, from)
		if i == 0 {
			since = from
		}
		if c[i].PowerKW == nil || (since == from && until == to) {
			return nil
		}
		sum, until = sum.Add(c[i].PowerKW.Mul(dec.Int(until-since+1))), since-1
	}
	return new(sum.DivRound(dec.Int(to-from+1), 3))
}

// powerCharges adds the network tariff and the system charges.
func (r *rating) powerCharges() {
	r.committedKW()
	classes := []string{r.terms.TariffClass()}
	if r.terms.Use == NonResident && classes[0] == "home" {
		classes = append(classes, "nonresident")
	}
	known := false
	for _, component := range powerComponents {
		for _, class := range classes {
			for _, per := range r.book.rates.Units(component.code, class) {
				known = true
				line := Line{Group: component.group, Code: component.code, Label: component.label + quotaOf[per]}
				if per == tariffs.PerKWh {
					r.addKWhTiers(line, component.code, class, r.used().Total())
					continue
				}
				r.addYearly(line, per, func() decimal.Decimal { return r.traced(r.value(component.code, class, per)) })
			}
		}
	}
	if !known {
		r.fail(hold.For(MissingRate, "no rate is known for class %s: correct the contract's tariff, or import the class's rates", classes[0]))
	}
	r.reactiveCharge()
}

// traced notes that a unit price begins with this value.
func (r *rating) traced(value decimal.Decimal) decimal.Decimal {
	if r.trace != nil {
		r.trace.step("%s", value)
	}
	return value
}

// addKWhTiers adds a line for each tier that the month's quantity reaches.
func (r *rating) addKWhTiers(line Line, component, class string, quantity decimal.Decimal) {
	line.Part, line.Unit = PartConsumption, string(tariffs.PerKWh)
	for at := decimal.Zero; at.LessThan(quantity) && r.err == nil; {
		row := r.tier(component, class, tariffs.PerKWh, at)
		end := decimal.Min(quantity, dec.Or(row.UpTo, quantity))
		r.trace.consumption(r.in, indices.F0)
		r.add(line, end.Sub(at), r.traced(row.Value), r.fixedVAT())
		at = end
	}
}

// The excise law's figures: kWh in a month, and kW.
var (
	exemptKWh       = dec.Int(150)
	exemptUpToKW    = dec.Int(3)
	smallHomeKW     = dec.Must("1.5")
	largerHomeLimit = dec.Int(220)
	flatExciseAbove = dec.Int(1200000)
)

func (r *rating) powerExcise() {
	taxed := r.used().Total()
	line := Line{Group: Excise, Code: "excise", Class: "home", Label: "Accisa sull'energia elettrica"}
	if r.terms.Use != Business {
		if exempt := r.exemptKWh(taxed); exempt.IsPositive() {
			taxed = taxed.Sub(exempt)
			r.trace.fact("exempt kWh", r.in.Month, exempt, "")
		}
		if !taxed.IsPositive() {
			r.trace.dropLine()
		}
		r.addKWhTiers(line, "excise_power", line.Class, taxed)
		return
	}
	line.Class = "business"
	if !taxed.GreaterThan(flatExciseAbove) {
		r.addKWhTiers(line, "excise_power", line.Class, taxed)
		return
	}
	first := r.tier("excise_power", line.Class, tariffs.PerKWh, decimal.Zero)
	r.addKWhTiers(line, "excise_power", line.Class, dec.Or(first.UpTo, taxed))
	line.Code, line.Label, line.Part, line.Unit = "excise_flat", "Accisa in misura fissa", PartFixed, "month"
	r.trace.consumption(r.in, indices.F0)
	r.add(line, dec.Int(1), r.traced(r.tier("excise_power_flat", line.Class, tariffs.PerMonth, taxed).Value), r.fixedVAT())
}

// exemptKWh is the allowance of a resident, which shrinks by each kWh past a limit.
func (r *rating) exemptKWh(used decimal.Decimal) decimal.Decimal {
	kW := r.committedKW()
	if r.terms.Use != Resident || kW.GreaterThan(exemptUpToKW) {
		return decimal.Zero
	}
	bounds := quantity.ByBand{exemptKWh, exemptKWh}
	if kW.GreaterThan(smallHomeKW) {
		bounds[1] = largerHomeLimit
	}
	switch days := dec.Int(r.in.To - r.in.From + 1); {
	case r.rules.ExciseExemption == ExemptByDays:
		bounds = bounds.Each(func(kWh decimal.Decimal) decimal.Decimal {
			return kWh.Mul(dec.Int(12)).Mul(days).DivRound(dec.Int(365), r.places(0))
		})
	case r.rules.ScaleExciseExemption:
		bounds = bounds.Scaled(days, dec.Int(r.in.Month.Days()))
	}
	if r.trace != nil {
		r.trace.fact("setting excise_exemption", 0, cmp.Or(r.rules.ExciseExemption, ExemptByMonth), "")
		r.trace.fact("exempt at most", r.in.Month, bounds[0].String()+" kWh, less each kWh past "+bounds[1].String(), "")
	}
	over := decimal.Max(decimal.Zero, used.Sub(bounds[1]))
	return decimal.Min(used, decimal.Max(decimal.Zero, bounds[0].Sub(over)))
}
