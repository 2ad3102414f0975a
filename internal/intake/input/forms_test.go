package input_test

import (
	"encoding/csv"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/intake/input"
)

var update = flag.Bool("update", false, "write the golden files again")

func samples(t testing.TB, patterns ...string) (paths []string) {
	for _, pattern := range patterns {
		found, _ := filepath.Glob(pattern)
		if len(found) == 0 {
			t.Fatalf("no file matches %s", pattern)
		}
		paths = append(paths, found...)
	}
	return paths
}

func TestValuesOfEveryKind(t *testing.T) {
	got := ""
	for _, path := range samples(t, "testdata/*.csv", "testdata/*.yaml") {
		result, values := read(t, contentOf(t, path), input.Options{})
		got += "# " + filepath.Base(path) + ": " + string(result.Kind) + "\n" + lines(result.Problems) + values
	}
	const golden = "testdata/values.golden"
	if *update {
		if err := os.WriteFile(golden, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(contentOf(t, golden), got); diff != "" {
		t.Error(diff)
	}
}

var (
	isoDay    = regexp.MustCompile(`^(\d{4})-(\d\d)-(\d\d)$`)
	isoMonth  = regexp.MustCompile(`^(\d{4})-(\d\d)$`)
	numeral   = regexp.MustCompile(`^-?\d+(\.\d+)?$`)
	thousands = regexp.MustCompile(`^(-?[1-9]\d{0,2})(\d{3}),`)
	italian   = map[string]string{
		"contract": "Contratto", "name": "Ragione sociale", "vat_number": "P.IVA", "tax_code": "Codice Fiscale", "postcode": "C.A.P.",
		"city": "CITTA'", "point": "POD/PDR", "date": "DATA", "kind": "Tipo", "reading": "Lettura (kWh)", "month": "Mese", "value": "Valore",
		"unit": "Unità di misura", "amount": "Importo (€)", "actual": "Effettiva", "self": "A", "yes": "Sì", "business": "Altri usi", "EUR/MWh": "€/MWh",
	}
	monthNames = strings.Fields("- gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre")
)

// inItalian writes a cell as an Italian spreadsheet saves it, leading zeros dropped.
func inItalian(cell string) string {
	if word, ok := italian[cell]; ok {
		return word
	}
	if parts := isoMonth.FindStringSubmatch(cell); parts != nil {
		month, _ := strconv.Atoi(parts[2])
		return monthNames[month] + " " + parts[1]
	}
	if n, err := strconv.Atoi(cell); err == nil {
		return strconv.Itoa(n)
	}
	if numeral.MatchString(cell) {
		return thousands.ReplaceAllString(strings.Replace(cell, ".", ",", 1), "$1.$2,")
	}
	return isoDay.ReplaceAllString(cell, "$3/$2/$1")
}

func asText(t *testing.T, rows [][]string, separator rune, in encoding.Encoding, change func(string) string) string {
	var file strings.Builder
	file.WriteString("Estrazione del 5 marzo, più tardi\r\n\r\n")
	w := csv.NewWriter(&file)
	w.Comma, w.UseCRLF = separator, true
	for _, row := range rows {
		var cells []string
		for _, cell := range row {
			cells = append(cells, change(cell))
		}
		if err := w.WriteAll([][]string{cells, make([]string, len(row))}); err != nil {
			t.Fatal(err)
		}
	}
	text, err := in.NewEncoder().String(file.String())
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// asWorkbook types each cell as a spreadsheet would, and puts the table on the named sheets, after a cover.
func asWorkbook(t *testing.T, rows [][]string, sheets ...string) string {
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	book := excelize.NewFile()
	must(book.SetCellValue("Sheet1", "A1", "Copertina"))
	for _, sheet := range sheets {
		_, err := book.NewSheet(sheet)
		must(err)
		for i, row := range rows {
			var cells []any
			for _, cell := range row {
				if n, err := strconv.ParseFloat(cell, 64); err == nil {
					cells = append(cells, n)
				} else if day, err := time.Parse(time.DateOnly, isoMonth.ReplaceAllString(cell, "$0-01")); err == nil {
					cells = append(cells, day)
				} else {
					cells = append(cells, cell)
				}
			}
			must(book.SetSheetRow(sheet, "B"+strconv.Itoa(i+3), &cells))
		}
	}
	file, err := book.WriteToBuffer()
	must(err)
	return file.String()
}

// formsOf returns a clean table as people save it, by the name of the form.
func formsOf(t *testing.T, clean string) map[string]string {
	rows, err := csv.NewReader(strings.NewReader(clean)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	spaced := func(cell string) string { return " " + cell + "\u00A0" }
	return map[string]string{
		"xlsx":                 asWorkbook(t, rows, "Dati"),
		"Italian Windows-1252": asText(t, rows, ';', charmap.Windows1252, inItalian),
		"Italian with a mark":  asText(t, rows, ';', unicode.UTF8BOM, inItalian),
		"Italian UTF-16, tabs": asText(t, rows, '\t', unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), inItalian),
		"UTF-16 with no mark":  asText(t, rows, ',', unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), spaced),
		"two files joined":     clean + "\uFEFF" + strings.Join(rows[0], ",") + "\n",
	}
}

func TestEveryFormGivesTheSameValues(t *testing.T) {
	for _, path := range samples(t, "testdata/*.csv") {
		clean := contentOf(t, path)
		want := readClean(t, clean)
		for form, content := range formsOf(t, clean) {
			t.Run(path+"/"+form, func(t *testing.T) {
				if diff := cmp.Diff(want, readClean(t, content)); diff != "" {
					t.Error(diff)
				}
			})
		}
	}
}

func TestEveryFormGivesTheSameDocuments(t *testing.T) {
	files := map[string][]string{}
	for _, path := range samples(t, fixture.Testdata("cases", "bill-offers", "*.csv")) {
		files["clean"] = append(files["clean"], contentOf(t, path))
		for form, content := range formsOf(t, contentOf(t, path)) {
			files[form] = append(files[form], content)
		}
	}
	digest := func(form string) string {
		w := fixture.New(t)
		for _, path := range samples(t, fixture.Testdata("cases", "bill-offers", "*.yaml")) {
			offer := contentOf(t, path)
			if form != "clean" {
				offer = "\uFEFF" + strings.ReplaceAll(offer, "\n", "\r\n")
			}
			fixture.Import(t, w, offer)
		}
		fixture.Import(t, w, files[form]...)
		_, summary := fixture.Bill(t, w, biller.Job{Date: civil.MustDay("2026-08-05")})
		if summary.Documents != 8 {
			t.Errorf("%s: %d documents, want 8", form, summary.Documents)
		}
		return summary.Digest
	}
	want := digest("clean")
	for form := range files {
		if digest(form) != want {
			t.Errorf("%s gives other documents than the clean files", form)
		}
	}
}

func TestAWorkbookHoldsOneTable(t *testing.T) {
	rows := [][]string{{"from", "percent"}, {"2026-01-01", "2.125"}}
	result, _ := read(t, asWorkbook(t, rows, "Uno"), input.Options{})
	wantText(t, lines(result.Warnings), `sheet "Sheet1" was not read`)
	result, _ = read(t, asWorkbook(t, rows, "Uno", "Due"), input.Options{})
	wantText(t, lines(result.Problems), `sheets "Uno" and "Due" each hold a table`)
}

func TestTheDecimalMarkIsDecidedForTheFile(t *testing.T) {
	for _, c := range []struct{ separator, first, second, flag, want string }{
		{",", "1.500", "7", "", "1.5"},
		{",", "1.500", "7", "comma", "1500"},
		{",", "1.500", `"1.234,5"`, "", "1500"},
		{",", "1.500", `"4,5"`, "", ""},
		{",", `"1,500"`, "7", "", ""},
		{",", `"1,500"`, "7.5", "", "1500"},
		{";", "1,500", "7", "", "1.5"},
		{";", "1.500", "7", "", ""},
		{";", "1.500", "7", "point", "1.5"},
		{";", "1.500", "7,5", "", "1500"},
		{";", "1.500", "0.039528", "", "1.5"},
		{"\t", "1,500", "7", "", ""},
	} {
		file := strings.ReplaceAll("point|date|kind|reading\nIT001E00000001|2026-01-31|E|"+c.first+"\nIT001E00000001|2026-02-28|E|"+c.second, "|", c.separator)
		result, values := read(t, file, input.Options{Decimal: c.flag})
		if c.want == "" {
			wantText(t, lines(result.Problems), "row 2, column reading: "+strings.Trim(c.first, `"`)+" is ambiguous", "--decimal point or --decimal comma")
		} else {
			wantText(t, values, `2026-01-31","kind":"actual","reading":"`+c.want+`"`)
		}
	}
}

func wantText(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("want %q in:\n%s", part, got)
		}
	}
}
