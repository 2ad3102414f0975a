package input_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/bolletta/bolletta/internal/intake/input"
)

func TestOtherLayoutsGiveTheSameValues(t *testing.T) {
	const bands = "index,month,band,value,unit\nPUN,2026-02,F1,0.13,EUR/kWh\nPUN,2026-02,F23,0.11,EUR/kWh\n"
	for file, plain := range map[string]string{
		"AnnoMese;PUN F1(€/KWh);PUN F23(€ / K Wh)\n202602.0;0.13;0.11\n":                                                                                    bands,
		"index,month,unit,F0,F1,F2+F3,note\npun,2026-02,EUR/kWh,,0.13,0.11,x\n":                                                                             bands,
		"Mese;PUN Index GME F1;PUN_F23;Unità\nfebbraio 2026;0,13;0,11;€/kWh\n":                                                                              bands,
		"Indice;Mese;Prezzo F1 [euro/kWh];Fascia F23 €/kWh\nPUN;02/2026;0,13;0,11\n":                                                                        bands,
		"AnnoMese;PUN (€/kWh);PSV (€/Smc);Pfor (€/Smc)\n202602;0,13;0,4;\n":                                                                                 "index,month,value,unit\nPUN,2026-02,0.13,EUR/kWh\nPSV,2026-02,0.4,EUR/Smc\n",
		readings + "00880000000001,2026-01-31,E,7,0,0,0,,\n":                                                                                                readings + "00880000000001,2026-01-31,E,7,,,,,\n",
		readings + "IT001E00000001,2026-01-31,E,7,0,,,0,\n":                                                                                                 readings + "IT001E00000001,2026-01-31,E,7,,,,,\n",
		readings + "IT001E00000001,2026-01-31,E,7,,,,,\nTotale,,,7,0,0,0,,\n":                                                                               readings + "IT001E00000001,2026-01-31,E,7,,,,,\n",
		strings.NewReplacer("contract", "N. contratto", "offer", "Codice offerta", "start", "Data attivazione", "use", "Tipologia uso").Replace(contract()): contract(),
	} {
		if got, want := readClean(t, file), readClean(t, plain); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", file, got, want)
		}
	}
}

func TestWhatIsSaidOfALayout(t *testing.T) {
	for file, want := range map[string]string{
		"Mese;PUN F1;PUN F2\n202602;0,1;0,1\n":                      "lacks the column unit",
		"Mese;F1 (€/kWh)\n202602;0,1\n":                             "lacks the column index",
		"Mese;PUN (€/kWh);PUN F0 (€/MWh)\n":                         "keep one",
		"Mese;PUN (€/GJ)\n202602;0,1\n":                             "is not known here",
		"Mese;PUN (€/kWh);UM\n202602;0,1;EUR/MWh\n":                 "the row says otherwise",
		"Mese;PUN (€/kWh)\n202602;0,1\n202602;0,2\n":                "also on row 2",
		"Indice;Mese;Valore (€/kWh)\nPUN;202602;0,1\n":              "names the columns of a known table",
		readings + "IT001E00000001,2026-01-31,E,7,,,,,\nTOTALE,,,7": "row 3: the row is a total",
		"plant,month,pcs,note\nTotale,,0.04,checked\n":              "the row is a total",
		readings + "IT001E00000001,2026-01-31,E,7,0,0,0,,":          "taken as not read",
		readings + "IT001E00000001,2026-01-31,E,7,7,0,0,,":          "all the energy is in f1",
		readings + "00880000000001,2026-01-31,E,7,,,,0,":            "the converter is 0",
	} {
		result, _ := read(t, file, input.Options{})
		if got := lines(append(result.Problems, result.Warnings...)); !strings.Contains(got, want) {
			t.Errorf("%s\ngot  %s\nwant %s", file, got, want)
		}
	}
}

func TestAMarkThatTheFileContradictsIsWarnedOf(t *testing.T) {
	result, _ := read(t, readings+"IT001E00000001,2026-01-31,E,4.215,,,,,\n", input.Options{Decimal: "comma"})
	if got := lines(result.Warnings); !strings.Contains(got, "4.215 is read as 4215") {
		t.Error(got)
	}
}

func TestNothingIsStoredBelowAnOpenQuote(t *testing.T) {
	const good = "IT001E00000001,2026-01-31,E,7,,,,,\n"
	for allOrNothing, want := range map[bool]int{true: 0, false: 1} {
		result, _ := read(t, readings+`"`+good+good+"x"+good, input.Options{AllOrNothing: allOrNothing})
		if result.Good != want || result.Bad != 2 {
			t.Errorf("all or nothing %v: %d good, %d bad", allOrNothing, result.Good, result.Bad)
		}
	}
}

func TestOnlyAFormulaThatIsReadNeedsAResult(t *testing.T) {
	book := excelize.NewFile()
	var err error
	for cell, row := range map[string]string{"A1": "plant,month,pcs,#check", "A2": "P,2026-01,0.039", "A3": "P,2026-02", "A4": "Totale"} {
		err = errors.Join(err, book.SetSheetRow("Sheet1", cell, new(strings.Split(row, ","))))
	}
	for _, cell := range []string{"D2", "C3", "C4"} {
		err = errors.Join(err, book.SetCellFormula("Sheet1", cell, "C2"))
	}
	var file strings.Builder
	if err := errors.Join(err, book.Write(&file)); err != nil {
		t.Fatal(err)
	}
	result, _ := read(t, file.String(), input.Options{})
	if got := lines(result.Problems); result.Good != 1 || result.Bad != 1 || !strings.Contains(got, "row 3, column pcs: a formula was never calculated") {
		t.Errorf("%d good, %d bad: %s", result.Good, result.Bad, got)
	}
}
