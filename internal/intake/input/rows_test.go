package input_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/intake/input"
)

// contract returns a table of one good contract, with the cells given as column=value.
func contract(changes ...string) string {
	header := strings.Split("contract,name,vat_number,address,postcode,city,province,point,offer,start,use,power_kw", ",")
	row := strings.Split("P1,Esempio,01234567897,Via Uno 1,20100,Milano,MI,IT001E00000001,luce,2026-02-01,business,6", ",")
next:
	for _, change := range changes {
		column, value, _ := strings.Cut(change, "=")
		for i := range header {
			if header[i] == column {
				row[i] = value
				continue next
			}
		}
		header, row = append(header, column), append(row, value)
	}
	return strings.Join(header, ";") + "\n" + strings.Join(row, ";") + "\n"
}

const (
	readings = "point,date,kind,reading,f1,f2,f3,converter,cancelled\n"
	rates    = "component,class,from,to,above,up_to,per,value\n"
	extras   = "extra,contract,from,to,per,price,label,vat,vat_nature\n"
	payments = "payment,invoice,date,amount\n"
)

func TestBadRows(t *testing.T) {
	for file, want := range map[string]string{
		contract("vat_number=01234567890"):              "row 2, column vat_number: 01234567890 has a wrong check digit",
		contract("vat_number="):                         "neither a tax_code nor a vat_number",
		contract("tax_code=XXXXXX00A02F205T"):           "wrong check letter",
		contract("iban=IT61X0542811101000000123456"):    "wrong check digits",
		contract("point=8,8E+11"):                       "has lost digits",
		contract("point=0088000000001"):                 "not a PDR",
		contract("pdr=00880000000001"):                  "both a POD and a PDR",
		contract("power_kw=0"):                          "needs its committed kW",
		contract("end=31/01/2026"):                      "before it starts",
		contract("end=2026-03-31", "bill_from=2026-04"): "after the supply ends",
		contract("pcs=39,5"):                            "looks like MJ/Smc, and the PCS is in GJ/Smc: write 0.0395",
		contract("c=1027235"):                           "not plausible",
		contract("province=Milano"):                     "not a province",
		contract("use=bussiness"):                       "did you mean business?",
		contract("sdi_code=ABC"):                        "not an SDI code",
		contract("pec=josé@example.com"):                "PEC address",
		contract("email=nome at example.com"):           "e-mail address",
		contract("bill_every=3"):                        "from 1 to 2",
		contract("name=#N/A"):                           "spreadsheet's error",
		contract("name=" + strings.Repeat("x", 201)):    "longer than 200",
		contract("city="):                               "column city: the cell is empty",

		readings + "IT001E00000001,2026-01-31,E,-1,,,,,":    "negative",
		readings + "IT001E00000001,2026-01-31,E,,1,,3,,":    "column f2: this band has no register",
		readings + "IT001E00000001,2026-01-31,E,,,,,,":      "no register",
		readings + "IT001E00000001,2026-01-31,E,1,,,,1,":    "no converter",
		readings + "00880000000001,2026-01-31,E,,1,2,3,,":   "no bands",
		readings + "00880000000001,2026-01-31,E,520,1,,,,,": "if 520,1 is one number",
		readings + "00880000000001,2026-01-31,E,1,,,,,,x":   `cell 10 holds "x" and has no heading`,

		rates + "assos,BTA1,2026-01,,,,kWh,1":                               "did you mean asos?",
		rates + "asos,BTA7,2026-01,,,,kWh,1":                                "no contract pays asos",
		rates + "qt,gas,2026-01,,,,year,1":                                  "not billed per year",
		rates + "ug2,gas,2026-01,,120,120,Smc,1":                            "not above its start",
		rates + "ug2,gas,2026-02,2026-01,,,Smc,1":                           "before it begins",
		rates + "losses,BT,2026-01,,,,ratio,10":                             "write 10% as 0.1",
		rates + "ug2,gas,2026-01,,,120,Smc,1\nug2,gas,2026-03,,100,,Smc,1":  "row 3: this rate and that of row 2 would both apply in 2026-03",
		extras + "X,P1,2026-01-01,,once,15,x,0,":                            "needs a Natura",
		extras + "X,P1,2026-01-01,,once,15,x,,N1":                           "only with a VAT rate of 0",
		extras + "X,P1,2026-01-01,,once,15,x,0,N2":                          "not a Natura code",
		extras + "X,P1,2026-01-01,,once,15,x,0.22,":                         "write 22% as 22",
		extras + "X,P1,2026-01-01,,once,0.155,x,,":                          "more than 2 decimals",
		payments + "B,2026-000001,2026-01-01,1.500":                         "more than 2 decimals",
		payments + "B,2026-000001,2026-01-01,1\nB,2026-000001,2026-01-01,2": "row 3: payment B is also on row 2",
		"index,date,bid,offer,unit\nPSV,2026-01-01,35,,EUR/MWh":             "both bid and offer",
		"index,month,value,unit\nPSV DA,2026-01,35,EUR/MWh":                 "a formula could not name",
		"POD;Data;Tipo;Lettura\nIT001E00000001;30/02/2026;effettiva;1":      "row 2, column Data",
	} {
		result, _ := read(t, file, input.Options{})
		if wantText(t, lines(result.Problems), want); result.Bad != 1 {
			t.Errorf("%d bad rows in:\n%s", result.Bad, file)
		}
	}
}

func TestWhatIsMendedOrFilledIn(t *testing.T) {
	for file, want := range map[string]string{
		contract("vat_number=it 01234567897", "province=mi"):   `"customer":"P1","name":"Esempio","vat_number":"01234567897"`,
		contract("point=880000000001", "power_kw="):            `"point":"00880000000001"`,
		contract("meter_class=g 2,5", "sdi_code=0"):            `"meter_class":"G2.5","sdi_code":"0000000"`,
		contract("opening_balance=(€ 1.234,50)", "# zona=x"):   `"opening_balance":"-1234.5"`,
		readings + "it001e00000001,2026-01-31,E,6,1,2,3,,":     `IT001E00000001 {"date":"2026-01-31","kind":"actual","f1":"1"`,
		readings + "IT001E00000001,2026-01-31,S,,,,,,sì":       `"kind":"estimated","cancelled":true`,
		rates + "LOSSES,bt,2026-01,,,,ratio,10%":               `"component":"losses","class":"BT","from":"2026-01","per":"ratio","value":"0.1","source":"imported"`,
		rates + "surcharge_domestic,veneto/f,2026-01,,,,smc,0": `"class":"Veneto/F"`,
	} {
		wantText(t, readClean(t, file), want)
	}
}

func TestWarnings(t *testing.T) {
	for file, want := range map[string]string{
		contract("contract=34.512"):                        "kept as written",
		contract("billing_city=Roma"):                      "billing address is incomplete",
		contract("annual=2.700", "pcs=0.039528"):           "2.700 is read as 2.7",
		contract("city=Forl\xEC"):                          "read as Windows-1252",
		readings + "IT001E00000001,2026-01-31,E,6":         "4 cells and the header 9",
		payments + "B,1,2026-01-01,1\nB,1,01/01/2026,1.00": "repeats row 2, and counts once",
	} {
		result, _ := read(t, file, input.Options{})
		if wantText(t, lines(result.Warnings), want); result.Good != 1 || result.Bad != 0 {
			t.Errorf("got %+v", result)
		}
	}
}

func TestProblemsOfTheWholeFile(t *testing.T) {
	for file, want := range map[string]string{
		contract("anual=1"):                        "row 1, column anual: a table of contracts has no such column: did you mean annual?",
		contract("colour=red"):                     "put # before its name",
		contract("comune=Roma"):                    "both the column city",
		"point,date,kind,letura\n":                 "did you mean reading?",
		"point,date,reading\n":                     "lacks the column kind",
		"point,date,kind\n":                        "needs one of the columns reading",
		"nome,colore\nx,y\n":                       "expected an offer, or a table of contracts",
		"supplier:\n  name: Esempio\n":             "settings file",
		`{"format": 1, "commodity": "gas"}`:        "this is JSON",
		"":                                         "empty",
		payments + "A,1,3/5/2026,1\nB,1,3/25/26,1": "the file writes the month before the day (see row 3)",
	} {
		result, _ := read(t, file, input.Options{})
		if wantText(t, lines(result.Problems), want); result.Bad != 0 {
			t.Errorf("%d bad rows in:\n%s", result.Bad, file)
		}
	}
}

func TestAProfileIsGoodOrBadAsAWhole(t *testing.T) {
	good := contentOf(t, "testdata/profiles.csv")
	_, rows, _ := strings.Cut(strings.ReplaceAll(good, "montagna", "mare"), "\n")
	for bad, want := range map[string]string{
		strings.Replace(rows, "18.5", "18", 1): "row 14: the shares of profile mare add up to 99.5",
		strings.Replace(rows, "14.5", "x", 1):  "no good row for month 2",
	} {
		var mend strings.Builder
		result, _ := read(t, good+bad, input.Options{BadRows: &mend})
		if wantText(t, lines(result.Problems), want); result.Good != 1 || result.Bad != 12 || strings.Count(mend.String(), ",mare,") != 12 {
			t.Errorf("got %+v and\n%s", result, &mend)
		}
	}
}

func TestBadRowsCanBeMendedAndImportedAgain(t *testing.T) {
	const file = "Letture\nPOD;data;tipo;lettura;matricola\n" +
		"IT001E00000001;31/01/2026;E;10,5;\nIT001E00000002;31/01/2026;boh;1.234;=A1\nIT001E00000003;31/01/2026;E;7;\n"
	var mend strings.Builder
	result, _ := read(t, file, input.Options{BadRows: &mend, Refused: map[int]input.Problem{5: {Column: "point", Message: "taken"}}})
	if result.Good != 1 || result.Bad != 2 {
		t.Fatalf("got %+v", result)
	}
	wantText(t, mend.String(), "\uFEFFproblem;POD;", ";boh;1234;'=A1\n", "row 5, column POD: taken;IT001E00000003;")
	wantText(t, readClean(t, strings.ReplaceAll(mend.String(), ";boh;", ";E;")), `"reading":"1234","meter":"=A1"`, `"reading":"7"`)
}

func TestAllBadRowsAreCountedAndTheFirstListed(t *testing.T) {
	result, _ := read(t, payments+strings.Repeat("B,1,never,x\n", 1500), input.Options{})
	if result.Bad != 1500 || len(result.Problems) != input.MaxProblems {
		t.Errorf("got %d bad rows and %d problems", result.Bad, len(result.Problems))
	}
}

type brokenDisk struct{}

func (brokenDisk) ReadAt([]byte, int64) (int, error) { return 0, io.ErrClosedPipe }

func TestErrorsOfTheSinkAndTheDiskAreReturned(t *testing.T) {
	full := errors.New("full")
	for _, path := range samples(t, "testdata/*.csv", "testdata/*.yaml") {
		result, err := input.Read(fileOf(contentOf(t, path)), input.Options{}, sink(func(int, any) error { return full }))
		if !errors.Is(err, full) || result.Good != 0 {
			t.Errorf("%s: got %+v, %v", path, result, err)
		}
	}
	if _, err := input.Read(input.File{Size: 10, Data: brokenDisk{}}, input.Options{}, nil); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	for _, path := range samples(f, "testdata/*.csv", "testdata/*.yaml") {
		f.Add(contentOf(f, path))
	}
	f.Fuzz(func(t *testing.T, file string) {
		result, values := read(t, file, input.Options{BadRows: io.Discard})
		if result.Good != strings.Count(values, "\n") || result.Bad > 0 && len(result.Problems) == 0 ||
			result.Good+len(result.Problems)+len(result.Warnings) == 0 {
			t.Errorf("got %+v for\n%s", result, values)
		}
	})
}

func BenchmarkMillionReadings(b *testing.B) {
	const rows = 1_000_000
	var file strings.Builder
	file.WriteString("point,date,kind,f1,f2,f3,reading\n")
	for i := range rows {
		fmt.Fprintf(&file, "IT001E%08d,2026-07-31,actual,%d,%d.125,%d,\n", i, i%9000, i%7000, i%5000)
	}
	for b.Loop() {
		result, err := input.Read(fileOf(file.String()), input.Options{}, sink(func(int, any) error { return nil }))
		if err != nil || result.Good != rows {
			b.Fatal(result, err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
}
