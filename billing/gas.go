package billing

import (
	"cmp"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

var (
	standardPCS = tariffs.StandardPCS()
	reducedSmc  = dec.Int(480) // of a calendar year, at the reduced VAT rate
)

// component names the rows of a gas rate.
type component struct{ name, class string }

func (r *rating) byPCS(price decimal.Decimal) decimal.Decimal {
	r.trace.fact("PCS", r.in.Month, r.in.PCS, "")
	r.trace.step(" × %s / %s", r.in.PCS, standardPCS)
	return dec.Div(price.Mul(*r.in.PCS), standardPCS)
}

func (r *rating) province() tariffs.Province {
	province, ok := tariffs.ProvinceOf(r.terms.Province)
	if !ok {
		r.fail(hold.For(MissingData, "%q is not a province: correct the contract's province", r.terms.Province))
	}
	if province.Region == "Sardegna" {
		province.GasArea = r.rules.SardiniaGasArea
	}
	return province
}

func (r *rating) meterGroup() string {
	size, err := dec.Parse(strings.TrimPrefix(cmp.Or(r.terms.MeterClass, "G4"), "G"))
	switch {
	case err != nil:
		r.fail(hold.For(MissingData, "%q is not a meter class such as G4: correct the contract's meter_class", r.terms.MeterClass))
	case size.GreaterThan(dec.Int(40)):
		return "G65"
	case size.GreaterThan(dec.Int(6)):
		return "G40"
	}
	return "G6"
}

// gasCharges adds the network tariff and the system charges.
func (r *rating) gasCharges() {
	area := r.province().GasArea
	r.addGasYearly(Network, "Distribuzione e misura, quota fissa", component{"tau1", area + "/" + r.meterGroup()}, component{"st", area}, component{"vr", area})
	r.addGasTiers(Line{Group: Network, Label: "Distribuzione, quota variabile"}, false, component{"tau3", area}, component{"rs", "gas"}, component{"ug1", "gas"})
	r.addGasTiers(Line{Group: Network, Label: "Trasporto"}, true, component{"qt", "gas"})
	r.municipalFee()

	r.addGasYearly(System, "Oneri di sistema, quota fissa", component{"ug2", "gas"})
	system := []component{{"re", "gas"}, {"ug2", "gas"}, {"ug3", "gas"}}
	if r.terms.Use == Business {
		system = append(system, component{"gs", "gas_business"})
	}
	r.addGasTiers(Line{Group: System, Label: "Oneri di sistema, quota variabile"}, false, system...)
}

// municipalFee adds the canoni comunali: what the town asks of the distributor for its concession, where that is passed on.
func (r *rating) municipalFee() {
	fee := r.terms.MunicipalFee
	if fee == nil || fee.IsZero() {
		return
	}
	r.trace.fact("municipal_fee", 0, fee, "contract")
	r.addYearly(Line{Group: Network, Code: "municipal_fee", Label: "Canoni comunali"}, tariffs.PerYear, func() decimal.Decimal { return r.traced(*fee) })
}

func (r *rating) exciseKind() string {
	if r.terms.Excise == "" && r.terms.Use == Business {
		r.fail(hold.For(MissingData, "a business must say which gas excise it pays: give the contract an excise of domestic or non_domestic"))
	}
	return cmp.Or(r.terms.Excise, "domestic")
}

func (r *rating) gasTaxes() {
	kind := r.exciseKind()
	excise := r.mostSpecific("excise_gas", kind)
	r.addGasTiers(Line{Group: Excise, Code: "excise", Class: excise.class, Label: "Accisa sul gas naturale"}, false, excise)
	surcharge := r.mostSpecific("surcharge_"+kind, r.province().Region)
	r.addGasTiers(Line{Group: Excise, Code: "surcharge", Class: surcharge.class, Label: "Addizionale regionale"}, false, surcharge)
}

func (r *rating) mostSpecific(name, class string) component {
	exists := func(suffix string) bool { return len(r.book.rates.Units(name, class+"/"+suffix)) > 0 }
	switch {
	case r.terms.ClimateZone != "" && exists(r.terms.ClimateZone):
		class += "/" + r.terms.ClimateZone
	case r.terms.mezzogiorno() && exists("mezzogiorno"):
		class += "/mezzogiorno"
	}
	return component{name, class}
}

func codeOf(parts []component) string {
	code := parts[0].name
	for _, part := range parts[1:] {
		code += "+" + part.name
	}
	return code
}

func (r *rating) sum(parts []component, per tariffs.Per, at decimal.Decimal) decimal.Decimal {
	values := make([]decimal.Decimal, len(parts))
	for i, part := range parts {
		values[i] = r.tier(part.name, part.class, per, at).Value
	}
	r.trace.sum(values)
	return dec.Sum(values)
}

func (r *rating) addGasYearly(group Group, label string, parts ...component) {
	r.addYearly(Line{Group: group, Code: codeOf(parts), Label: label}, tariffs.PerYear, func() decimal.Decimal {
		return r.sum(parts, tariffs.PerYear, decimal.Zero)
	})
}

func (r *rating) addGasTiers(line Line, byPCS bool, parts ...component) {
	line.Code = cmp.Or(line.Code, codeOf(parts))
	var cuts []decimal.Decimal
	for _, part := range parts {
		for _, row := range r.book.rates.Tiers(part.name, part.class, tariffs.PerSmc, r.pricesOf) {
			if row.UpTo != nil {
				cuts = append(cuts, *row.UpTo)
			}
		}
	}
	r.addStretches(line, decimal.Zero, r.used().Total(), cuts, func(at decimal.Decimal) decimal.Decimal {
		price := r.sum(parts, tariffs.PerSmc, at)
		if byPCS {
			return r.byPCS(price)
		}
		return price
	})
}

// addStretches prices a part of the month's gas, counted from the month's
// start. It makes one line for each stretch of the calendar year's total over
// which price and VAT stay the same; they may change only at the cuts.
func (r *rating) addStretches(line Line, from, to decimal.Decimal, cuts []decimal.Decimal, price func(at decimal.Decimal) decimal.Decimal) {
	line.Part, line.Unit = PartConsumption, string(tariffs.PerSmc)
	domestic := r.exciseKind() == "domestic"
	cuts = append(cuts, reducedSmc)
	first := len(r.lines)
	for at, last := r.calendarYear.Add(from), r.calendarYear.Add(to); at.LessThan(last) && r.err == nil; {
		end := last
		for _, cut := range cuts {
			if cut.GreaterThan(at) && cut.LessThan(end) {
				end = cut
			}
		}
		r.trace.consumption(r.in, indices.F0)
		r.trace.fact("calendar year's total before", r.in.Month, &r.calendarYear, "")
		quantity, unitPrice, vat := end.Sub(at), r.round(price(at), pricePlaces), r.vat(domestic && at.LessThan(reducedSmc))
		if n := len(r.lines) - 1; n >= first && r.lines[n].UnitPrice.Equal(unitPrice) && r.lines[n].VAT.Equal(vat) {
			quantity, r.lines = quantity.Add(r.lines[n].Quantity), r.lines[:n]
			r.trace.joinLine()
		}
		r.add(line, quantity, unitPrice, vat)
		at = end
	}
}
