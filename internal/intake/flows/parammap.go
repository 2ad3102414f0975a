package flows

import (
	"fmt"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

// rateSeries says which parameters give a component's rows for one class and unit.
type rateSeries struct {
	component, class string
	per              tariffs.Per
	tiers            []tier
	unlessZero       bool // the engine has no such row, and needs none while it is zero
}

type tier struct {
	parameter   string
	above, upTo *decimal.Decimal
}

func flat(component, class string, per tariffs.Per, parameter string) rateSeries {
	return rateSeries{component: component, class: class, per: per, tiers: []tier{{parameter: parameter}}}
}

// plainIndex is a parameter that is an index as it stands, for each month of the quarter.
type plainIndex struct {
	index, parameter string
	unit             indices.Unit
}

// layout is what one of the two parameter files holds.
type layout struct {
	rates   []rateSeries
	indices []plainIndex
	// twins are parameters that the engine takes to equal another, as they always have.
	twins [][2]string
	// others give indices by a calculation, or belong to the protected services and are not billed here.
	others []string
	// beyond is what a run needs and the file does not have.
	beyond string
}

// dispatching are the parts of Terna's dispatching charge.
var dispatching = []string{"msd", "modeol", "uniess", "terna", "capprod", "interr"}

func powerLayout() layout {
	const kWh, year, kW = tariffs.PerKWh, tariffs.PerYear, tariffs.PerKWYear
	exciseStep, flatAbove := new(dec.Int(200_000)), new(dec.Int(1_200_000))
	rates := []rateSeries{
		flat("sigma1", "home", year, "sigma1"),
		flat("sigma2", "home", kW, "sigma2"),
		flat("sigma3", "home", kWh, "sigma3"),
		flat("uc3", "home", kWh, "uc3"),
		flat("uc6", "home", kWh, "uc6p_d"),
		flat("uc6", "home", kW, "uc6s_d"),
		flat("asos", "home", kWh, "asos_dr"),
		flat("arim", "home", kWh, "arim_dr"),
		flat("asos", "nonresident", year, "asos_dnr_f"),
		{component: "arim", class: "nonresident", per: year, tiers: []tier{{parameter: "arim_dnr_f"}}, unlessZero: true},
		flat("excise_power", "home", kWh, "acc_c_r_l"),
		{component: "excise_power", class: "business", per: kWh, tiers: []tier{{"acc_a_l_l", new(dec.Int(0)), exciseStep}, {"acc_a_l_h", exciseStep, nil}}},
		{component: "excise_power_flat", class: "business", per: tariffs.PerMonth, tiers: []tier{{"acc_a_h_h", flatAbove, nil}}},
		flat("losses", "BT", tariffs.Ratio, "lambda"),
		flat("vat", "reduced", tariffs.Percent, "iva_c"),
		flat("vat", "standard", tariffs.Percent, "iva_a"),
	}
	for n := 1; n <= 6; n++ {
		class, b := "BTA"+strconv.Itoa(n), "_b"+strconv.Itoa(n)
		for _, c := range [][2]string{{"dis", "dis" + b}, {"asos", "asos_nd" + b}, {"arim", "arim_nd" + b}} {
			rates = append(rates, flat(c[0], class, kWh, c[1]+"_c"), flat(c[0], class, year, c[1]+"_f"), flat(c[0], class, kW, c[1]+"_p"))
		}
		rates = append(rates, flat("mis", class, year, "mis"), flat("tras", class, kWh, "tras"), flat("uc3", class, kWh, "uc3"),
			flat("uc6", class, kWh, "uc6p_nd"), flat("uc6", class, year, "uc6s_nd"))
	}
	return layout{
		rates: rates,
		indices: []plainIndex{
			{"PCV", "pcv_c", indices.PerYear}, {"PCV_BUSINESS", "pcv_a", indices.PerYear},
			{"RST", "rst", indices.PerKWh}, {"RSTG", "rstg", indices.PerKWh},
		},
		twins: [][2]string{
			{"asos_dnr_v", "asos_dr"}, {"arim_dnr_v", "arim_dr"}, {"dispbt_nd", "dispbt_d"},
			{"acc_c_nr", "acc_c_r_l"}, {"acc_c_r_h", "acc_c_r_l"}, {"acc_a_h_l", "acc_a_l_l"},
		},
		others: append([]string{
			"cpty_mrkt_1", "cpty_mrkt_2", "cpty_mrkt_3", "cpty_mrkt_mt", "cdispd", "dispbt_d",
			"cpstgd", "csed", "gamma",
		}, dispatching...),
		beyond: "medium-voltage rates and losses, the reactive rate or the TV licence",
	}
}

// gasTiers spreads six parameters over the yearly Smc at which the network's tiers change.
func gasTiers(component, class, pattern string) rateSeries {
	bounds := []int{0, 120, 480, 1560, 5000, 80_000, 200_000}
	s := rateSeries{component: component, class: class, per: tariffs.PerSmc}
	for n := 1; n < len(bounds); n++ {
		s.tiers = append(s.tiers, tier{fmt.Sprintf(pattern, n), new(dec.Int(bounds[n-1])), new(dec.Int(bounds[n]))})
	}
	return s
}

func gasLayout() layout {
	const smc, year = tariffs.PerSmc, tariffs.PerYear
	rates := []rateSeries{
		flat("gs", "gas_business", smc, "gs"),
		flat("ug2", "gas", year, "ug2s"),
		gasTiers("ug2", "gas", "ug2p_d_f%d"),
		flat("vat", "reduced", tariffs.Percent, "iva_f1"),
		flat("vat", "standard", tariffs.Percent, "iva_f3"),
	}
	for _, component := range []string{"qt", "re", "rs", "ug1", "ug3"} {
		rates = append(rates, flat(component, "gas", smc, component))
	}
	twins := [][2]string{{"iva_f2", "iva_f1"}, {"iva_f4", "iva_f3"}, {"iva_ui", "iva_f3"}}
	for _, n := range []string{"1", "2", "3", "4", "5", "6"} {
		area := "area" + n
		rates = append(rates,
			flat("st", area, year, "st_a"+n),
			flat("vr", area, year, "vr_a"+n),
			flat("tau1", area+"/G6", year, "tau1_cc1_a"+n),
			flat("tau1", area+"/G40", year, "tau1_cc2_a"+n),
			flat("tau1", area+"/G65", year, "tau1_cc3_a"+n),
			gasTiers("tau3", area, "tau3_f%d_a"+n))
		twins = append(twins, [2]string{"ug2p_nd_f" + n, "ug2p_d_f" + n})
	}
	return layout{
		rates: rates,
		twins: twins,
		indices: []plainIndex{
			{"QVD", "qvd_f_d", indices.PerYear}, {"QVD_BUSINESS", "qvd_f_nd", indices.PerYear},
			{"QVD_VAR", "qvd_v_d", indices.PerSmc}, {"QVD_VAR_BUSINESS", "qvd_v_nd", indices.PerSmc},
			{"CPR", "cpr", indices.PerSmc}, {"GRAD", "grad", indices.PerSmc},
		},
		beyond: "gas excise, regional surcharges or rates above 200,000 Smc a year",
	}
}

// names returns every parameter that the layout accounts for.
func (l layout) names() map[string]bool {
	names := map[string]bool{}
	for _, s := range l.rates {
		for _, t := range s.tiers {
			names[t.parameter] = true
		}
	}
	for _, index := range l.indices {
		names[index.parameter] = true
	}
	for _, twin := range l.twins {
		names[twin[0]] = true
	}
	for _, name := range l.others {
		names[name] = true
	}
	return names
}
