package flows_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/tariffs"
)

const (
	paramsName   = "PO_Parametri_Mercato_Libero_E_20270215.csv"
	paramsHeader = "nome_parametro,valore,descrizione\n"
)

func rateLine(r *tariffs.Rate) string {
	return fmt.Sprintf("%s %s %v-%v %s/%s", r.Component, r.Class, r.Above, r.UpTo, r.Value, r.Per)
}

func (m *imported) paramLines() []string {
	var all []string
	for _, r := range m.rates {
		all = append(all, fmt.Sprintf("%s..%s %s", r.From, r.To, strings.ReplaceAll(rateLine(&r), "<nil>", "")))
	}
	for _, v := range m.values {
		all = append(all, fmt.Sprintf("%s %s %s %s", v.Month, v.Index, v.Value, v.Unit))
	}
	return all
}

func TestPowerParameters(t *testing.T) {
	m := read(t, paramsName, fixture(t, "parameters.csv"), input.Options{}).clean(t)
	same(t, m.paramLines(), strings.Split(strings.TrimSpace(fixture(t, "parameters.txt")), "\n")...)
	m.warns(t, `row 18: the parameter "nuovo" is not known`)
	m.warns(t, "the file lacks sigma2")
	m.warns(t, "no medium-voltage rates")
	if strings.Contains(lines(m.Warnings), "cdispd") {
		t.Errorf("cdispd agrees, yet:\n%s", lines(m.Warnings))
	}
}

func TestSalesComponentsBecomeIndices(t *testing.T) {
	for rows, want := range map[string][]string{
		"pcv_c,43.5,\npcv_a,50,\nrst,0.0005,\nrstg,0,": {"PCV 43.5 EUR/year", "PCV_BUSINESS 50 EUR/year", "RST 0.0005 EUR/kWh", "RSTG 0 EUR/kWh"},
		"qvd_f_d,55,\nqvd_f_nd,70,\nqvd_v_d,0.0079,\nqvd_v_nd,0.0081,\ncpr,0.01,\ngrad,0.02,": {
			"QVD 55 EUR/year", "QVD_BUSINESS 70 EUR/year", "QVD_VAR 0.0079 EUR/Smc", "QVD_VAR_BUSINESS 0.0081 EUR/Smc", "CPR 0.01 EUR/Smc", "GRAD 0.02 EUR/Smc",
		},
	} {
		var monthly []string
		for _, value := range want {
			monthly = append(monthly, "2027-01 "+value, "2027-02 "+value, "2027-03 "+value)
		}
		same(t, read(t, paramsName, paramsHeader+rows, input.Options{}).clean(t).paramLines(), monthly...)
	}
}

func TestParametersThatNeedALook(t *testing.T) {
	for message, row := range map[string]string{
		"dispbt_nd is 2 and dispbt_d is 1.5": "dispbt_nd,2.000000,",
		"arim_dnr_f is no longer zero":       "arim_dnr_f,3.000000,",
	} {
		read(t, paramsName, fixture(t, "parameters.csv")+row, input.Options{}).clean(t).warns(t, message)
	}
	changed := strings.Replace(fixture(t, "parameters.csv"), "msd,0.005", "msd,0.004", 1)
	read(t, paramsName, changed, input.Options{}).clean(t).warns(t, "cdispd is 0.0176, but the three months' CDISPD average 0.0166")
}

func TestQuarterOfParameters(t *testing.T) {
	content := paramsHeader + "qt,0.100000,\n"
	may := input.Options{Quarter: civil.MustMonth("2027-05")}
	same(t, read(t, "20200101/G_20271231 (1).csv", content, input.Options{}).clean(t).paramLines(), "2027-10..2027-12 qt gas - 0.1/Smc")
	same(t, read(t, paramsName, content, may).clean(t).paramLines(), "2027-04..2027-06 qt gas - 0.1/Smc")
	read(t, "20200101/parametri.csv", content, input.Options{}).refused(t, 0, "--quarter")
}

func TestParametersSavedByASpreadsheet(t *testing.T) {
	content := "Nome_Parametro;Valore;Descrizione\r\n\r\nQT;0,1;\r\nrs;7E-05;\r\ntau1_cc3_a1;1.134;\r\n"
	same(t, read(t, paramsName, content, input.Options{}).clean(t).paramLines(),
		"2027-01..2027-03 qt gas - 0.1/Smc", "2027-01..2027-03 rs gas - 0.00007/Smc", "2027-01..2027-03 tau1 area1/G65 - 1134/year")
}

func TestBadParametersImportNothing(t *testing.T) {
	for message, rows := range map[string]string{
		`row 3, column valore: "n.d." is not a number`: "qt,0.1,\nre,n.d.,",
		"qt is given twice":                            "qt,0.1,\nqt,0.2,",
		"--decimal":                                    "qt,1.234,",
		"needs all of tau3_f1_a1":                      "qt,0.1,\ntau3_f2_a1,0.1,",
		"lambda is 100000, not a fraction":             "lambda,100000,",
		"none of its parameters":                       "gamma,0.5,",
	} {
		m := read(t, paramsName, paramsHeader+rows, input.Options{})
		m.refused(t, 0, message)
		same(t, m.paramLines())
	}
}

func TestRealParametersReproduceTheBuiltInTables(t *testing.T) {
	for _, c := range []struct {
		name, quarter, components string
		indices                   int
	}{
		{"E_20251121", "2025-10", "sigma1 sigma2 sigma3 dis mis tras uc3 uc6 asos arim excise_power excise_power_flat losses vat", 27},
		{"G_20261008", "2026-10", "tau1 st vr tau3 rs ug1 qt ug2 re ug3 gs vat", 18},
	} {
		m := readReference(t, input.Options{}, "portale-offerte", "PO_Parametri_Mercato_Libero_"+c.name+".csv")
		first := civil.MustMonth(c.quarter)
		for month := first; month < first+3; month++ {
			var got, want []string
			for _, r := range tariffs.NewRates(nil, m.rates).InForce(month) {
				got = append(got, rateLine(r))
			}
			for _, r := range tariffs.NewRates(tariffs.BuiltInRates(), nil).InForce(month) {
				if slices.Contains(strings.Fields(c.components), r.Component) && r.Class != "MT" {
					want = append(want, rateLine(r))
				}
			}
			same(t, got, want...)
		}
		builtIn := indices.NewTable(indices.Regulated(), nil)
		for _, v := range m.values {
			if !indices.IsRegulated(v.Index) {
				t.Errorf("%s is not known as regulated", v.Index)
			}
			if !slices.ContainsFunc(indices.Regulated(), func(b indices.Value) bool { return b.Index == v.Index }) {
				continue
			}
			if want, err := builtIn.Lookup(v.Index, v.Month, v.Band, v.Unit); err != nil || !want.Value.Equal(v.Value) {
				t.Errorf("%s of %s is %s, and the built-in one %s (%v)", v.Index, v.Month, v.Value, want.Value, err)
			}
		}
		if len(m.values) != c.indices || len(m.Warnings) != 1 {
			t.Errorf("%s: %d indices, warnings:\n%s", c.name, len(m.values), lines(m.Warnings))
		}
	}
}
