package flows_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/bolletta/bolletta/internal/intake/input"
)

func TestOtherKindsAreRefusedByName(t *testing.T) {
	for file, want := range map[string]string{
		"pod;data_lettura;lettura_f1;tipo_flusso;annomese_riferimento;ea1\n":                     "Portale Consumi",
		"PDR;ANNOMESE_RIFERIMENTO;DATA LETTURA;DATA RICEZIONE;FLUSSO;MOTIVAZIONE;LETTURA\n":      "Portale Consumi",
		"denominazione,codice_fiscale,p_iva,nome_offerta,cod_offerta,p_fix_f,provincia,comune\n": "PLACET",
		"<ListaOfferteMercatoLibero><offerta/></ListaOfferteMercatoLibero>":                      "catalogue of offers",
		"Data;Ora;€/MWh\n01/02/2026;1;99,0\n":                                                    "only a sheet named MGP-PUNPUN",
	} {
		read(t, "20260201_20260201_PUN.csv", file, input.Options{}).refused(t, 0, want)
	}
}

// results is a download of GME's results page for one day, with every cell a text.
func results(t *testing.T, sheet, header string, rows int) *imported {
	book := excelize.NewFile()
	err := errors.Join(book.SetSheetName("Sheet1", sheet), book.SetSheetRow(sheet, "A1", new(strings.Fields(header))))
	for n := 1; n <= rows; n++ {
		row := strings.NewReplacer("Data", "01/02/2026", "Ora", fmt.Sprint((n-1)*24/rows+1), "Periodo", fmt.Sprint(n), "€/MWh", "120,500000").Replace(header)
		err = errors.Join(err, book.SetSheetRow(sheet, fmt.Sprint("A", n+1), new(strings.Fields(row))))
	}
	var file strings.Builder
	if err := errors.Join(err, book.Write(&file)); err != nil {
		t.Fatal(err)
	}
	return read(t, "20260201_20260201_PUN.xlsx", file.String(), input.Options{})
}

func TestTheResultsPageGivesOnlyThePUN(t *testing.T) {
	for header, rows := range map[string]int{"Data Ora €/MWh": 24, "Data Ora Periodo €/MWh": 96} {
		if days := results(t, "MGP-PUNPUN", header, rows).clean(t).days; len(days) != 1 || len(days[0].Prices) != rows || days[0].Prices[0].String() != "120.5" {
			t.Errorf("%s: got %v", header, days)
		}
	}
	results(t, "MGP-PrezziZonali-Nord", "Data Ora €/MWh", 24).refused(t, 0, "prices of one zone")
	results(t, "Foglio1", "Data Ora €/MWh", 24).refused(t, 0, "only a sheet named")
	results(t, "MGP-PUNPUN", "Data €/MWh", 1).refused(t, 0, "cannot give the bands")
}

func TestZerosInAPowerFlowHideNoRegister(t *testing.T) {
	for measure, want := range map[string]string{
		"<EaM>4215</EaM><EaF1>0</EaF1><EaF2>0</EaF2><EaF3>0</EaF3>":                          "reading:4215,f1:0,f2:0,f3:0",
		"<Trattamento>M</Trattamento><EaM>0</EaM><EaF1>1</EaF1><EaF2>2</EaF2><EaF3>3</EaF3>": "f1:1,f2:2,f3:3",
	} {
		m := readXML(t, `<FlussoMisure CodFlusso="PNO"><DatiPod><Pod>`+pod+`</Pod><MeseAnno>02/2026</MeseAnno><Misura><TipoDato>E</TipoDato>`+measure+`</Misura></DatiPod></FlussoMisure>`)
		same(t, m.clean(t).readingLines(), pod+" date:2026-02-28,kind:actual,"+want)
	}
}
