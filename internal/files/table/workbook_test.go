package table_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
)

const headerRow = `<row r="1"><c r="A1" t="s"><v>0</v></c></row>`

// workbook packs a sheet. Styles 1 to 3 are a date, a percentage and a custom date.
func workbook(t testing.TB, properties, rows string) string {
	return pack(t, map[string]string{
		"xl/workbook.xml":            `<workbook>` + properties + `<sheets><sheet name="Dati" r:id="r1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="r1" Target="worksheets/s.xml"/></Relationships>`,
		"xl/sharedStrings.xml":       `<sst><si><t>a</t></si><si><r><t>For</t></r> <r><t>lì_x000D_</t></r><rPh><t>no</t></rPh></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="mmm\-yy"/><numFmt numFmtId="165" formatCode="0 &quot;days&quot;;[Red]0"/></numFmts>` +
			`<cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="9"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
		"xl/worksheets/s.xml": `<worksheet><sheetData>` + headerRow + rows + `</sheetData></worksheet>`,
	})
}

func pack(t testing.TB, parts map[string]string) string {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, content := range parts {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		if err == nil {
			_, err = io.WriteString(part, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

var sheets = map[string]string{
	`<row r="4"><c r="B4" t="s"><v>1</v></c><c r="D4" t="inlineStr"><is><t> x </t></is></c></row>`:                     "4:|Forlì||x",
	`<row><c><v>0.10000000000000001</v></c><c><v>8.80000000001E+11</v></c><c t="b"><v>1</v></c></row>`:                 "2:0.1|880000000001|true",
	`<row><c s="1"><v>46086.5</v></c><c s="2"><v>0.22</v></c><c s="3"><v>46054</v></c><c s="4"><v>46054</v></c></row>`: "2:2026-03-05|22%|2026-02-01|46054",
	`<row><c><f>1+1</f><v>2</v></c><c t="e"><v>#N/A</v></c></row><row><c><f>1+1</f></c></row><row><c s="1"/></row>`:    "2:2|#N/A 3:#N/Aa formu",

	`<row><c t="b"><v>true</v></c><c t="b"><v> True </v></c><c t="b"><v>false</v></c></row>`:                               "2:true|true|false",
	`<row><c t="d"><v>2026-03-05T00:00:00.0000000+09:00</v></c><c t="d"><v>2026-03-05Z</v></c></row>`:                      "2:2026-03-05|2026-03-05",
	`<row><c><v>+1.</v></c><c t="n"><v> .5e1 </v></c><c><v> </v></c><c s="1"><v>46085.999999999</v></c></row>`:             "2:1|5||2026-03-05",
	`<row><c t="str"><v>_x0041__xD83D__xDE00__x005F_x0041_</v></c><c t="str"><v><![CDATA[<]]>&#65;<!-- -->b</v></c></row>`: "2:A😀_x0041_|<Ab",
	`<row><c t="inlineStr"><v>old</v><is><r><t>n</t></r><r><t>ew</t></r></is></c><c><is><t>007</t></is></c></row>`:         "2:new|007",
	`<row><c><v>1</v><extLst><ext><v>2</v></ext></extLst></c></row>`:                                                       "2:1",
	`<row><c r="c2"><v>3</v></c><c r="A2"><v>1</v></c><c><v>2</v></c></row>`:                                               "2:1|2|3",

	`<row><c r="A2"><v>1</v></c><c r="A2"><v>2</v></c></row>`: "!two cells A2",
	`<row><c t="b"><v>2</v></c></row>`:                        "!damaged",
	`<row><c r="XFD2"><v>1</v></c></row>`:                     "!more than 500 cells",
	`<row><c t="s"><v>7</v></c></row>`:                        "!damaged",
	`<row><c><v>Inf</v></c></row>`:                            "!damaged",
	`<row><c><v>1</v>`:                                        "!damaged",
}

func TestRowsOfAWorkbook(t *testing.T) {
	for in, want := range sheets {
		got, err := rowsOf(workbook(t, "", in))
		expect(t, in, printed(got), err, want)
	}
	got, err := rowsOf(workbook(t, `<workbookPr date1904="1"/>`, `<row><c s="1"><v>44624</v></c></row>`))
	expect(t, "a day counted from 1904", printed(got), err, "2:2026-03-05")
	got, err = rowsOf(workbook(t, "", `<row><c><v>`+strings.Repeat("1", 2<<20)+`</v></c></row>`))
	expect(t, "a huge cell", printed(got), err, "!64 KiB")
}

func TestAPartThatUnpacksTooLargeIsRefusedUnread(t *testing.T) {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml"})
	_, large := archive.CreateRaw(&zip.FileHeader{Name: "xl/_rels/workbook.xml.rels", Method: zip.Deflate, UncompressedSize64: 1 << 30})
	if err := errors.Join(err, large, archive.Close()); err != nil {
		t.Fatal(err)
	}
	got, err := rowsOf(file.String())
	expect(t, "a large part", printed(got), err, "!unpacks to more than 16 MiB")
}

func FuzzSheet(f *testing.F) {
	for in := range sheets {
		f.Add(in)
	}
	f.Fuzz(func(t *testing.T, in string) {
		_, err := rowsOf(workbook(t, "", in))
		checkRefusal(t, err)
	})
}

func TestWhichResultsOfFormulasAreBelieved(t *testing.T) {
	const (
		excel, pending, libre = `<calcPr calcId="191029"/>`, `<calcPr calcId="124519" fullCalcOnLoad="true"/>`, `<calcPr refMode="A1"/>`
		zero, other, refused  = `<c><f>B9*2</f><v>0</v></c>`, `<c><f>B8*2</f><v>4</v></c>`, "2:#N/Aa formu"
	)
	for _, c := range []struct{ name, properties, cells, want string }{
		{"0 that Excel saved", excel, zero, "2:0"},
		{"0 in a workbook that asks to be calculated", pending, zero, refused},
		{"another result there", pending, other, "2:4"},
		{"0 among other results", libre, zero + other, "2:0|4"},
		{"0 in every formula", libre, zero, refused},
		{"0 that is the sum", libre, `<c><f>(2-1)*0.5-1/2</f><v>0</v></c>`, "2:0"},
		{"0 that is not", libre, `<c><f>1/2</f><v>0</v></c>`, refused},
		{"an empty text", excel, `<c t="str"><f>""</f><v/></c><c><v>1</v></c>`, "2:|1"},
		{"no text at all", excel, `<c t="str"><f>""</f></c>`, refused},
		{"a shared formula", pending, `<c><f t="shared" si="0"/><v>0</v></c>`, refused},
		{"the rest of an array", pending, `<c><f t="array" ref="A2:A3">B2:B3</f><v>0</v></c></row><row><c><v>0</v></c></row><row><c><v>0</v></c>`, refused + " 3:#N/Aa formu 4:0"},
	} {
		got, err := rowsOf(workbook(t, c.properties, "<row>"+c.cells+"</row>"))
		expect(t, c.name, printed(got), err, c.want)
	}
}

// The same cells, as testdata/make.py has each program write them.
const (
	writtenValues = "2:Forlì & <C>|00880|880000000001|0.3 3:2026-03-05|true|false|22% 4:_x0041_||0.00007|-1.234 "
	noResults     = "5:sum|#N/Aa formu 6:zero|#N/Aa formu 7:text|#N/Aa formu"
)

func TestOtherProgramsWorkbooks(t *testing.T) {
	for name, formulas := range map[string]string{
		"xlsxwriter": noResults, "xlsxwriter-inline-1904-manual": noResults, "openpyxl": noResults, "openpyxl-iso-dates": noResults,
		"libreoffice":                 "5:sum|150 6:zero|0 7:text|",
		"libreoffice-from-xlsxwriter": "5:sum|#N/Aa formu 6:zero|0 7:text|#N/Aa formu",
	} {
		content, err := os.ReadFile("testdata/" + name + ".xlsx")
		if err != nil {
			t.Fatal(err)
		}
		got, err := rowsOf(string(content))
		expect(t, name, printed(got), err, writtenValues+formulas)
	}
}

func TestExcelizesWorkbook(t *testing.T) {
	const sheet = "Sheet1"
	book := excelize.NewFile()
	percent, err := book.NewStyle(&excelize.Style{NumFmt: 9})
	for cell, row := range map[string][]any{
		"A1": {"a"},
		"A2": {" Forlì & <C> ", "00880", 880000000001, 0.30000000000000004},
		"A3": {time.Date(2026, 3, 5, 0, 0, 0, 0, time.UTC), true, false, 0.22},
		"A4": {"_x005F_x0041_", nil, 7e-05, -1.234},
		"A5": {"sum"}, "A6": {"zero"}, "A7": {"text"},
	} {
		err = errors.Join(err, book.SetSheetRow(sheet, cell, &row))
	}
	var file strings.Builder
	err = errors.Join(err, book.SetCellStyle(sheet, "D3", "D3", percent), book.SetCellFormula(sheet, "B5", "100+50"),
		book.SetCellFormula(sheet, "B6", "1-1"), book.SetCellFormula(sheet, "B7", `IF(1=1,"","x")`), book.Write(&file))
	if err != nil {
		t.Fatal(err)
	}
	got, err := rowsOf(file.String())
	expect(t, "excelize", printed(got), err, writtenValues+noResults)
}

// The Open XML SDK prefixes its elements, links by absolute paths and lets its user leave out references.
func TestPartsAreFoundByTheirLinks(t *testing.T) {
	const ns = ` xmlns:x="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	texts, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(
		`<?xml version="1.0" encoding="utf-16"?><x:sst` + ns + `><x:si/><x:si><x:t>a</x:t></x:si></x:sst>`)
	if err != nil {
		t.Fatal(err)
	}
	got, err := rowsOf(pack(t, map[string]string{
		"_rels/.rels":  `<Relationships><Relationship Type="r/officeDocument" Target="/xl/book2.xml"/></Relationships>`,
		`xl\book2.xml`: "\uFEFF<x:workbook" + ns + `><x:sheets><x:sheet name="Dati" r:id="R1"/></x:sheets></x:workbook>`,
		"xl/_rels/book2.xml.rels": `<Relationships><Relationship Id="R1" Target="../Il%20foglio.xml"/>` +
			`<Relationship Type="r/styles" Target="/xl/styles2.xml"/><Relationship Type="r/sharedStrings" Target="texts.xml"/></Relationships>`,
		"xl/texts.xml":   texts,
		"xl/styles2.xml": `<x:styleSheet` + ns + `><x:cellXfs><x:xf/><x:xf numFmtId="10"/></x:cellXfs></x:styleSheet>`,
		"il foglio.xml": `<x:worksheet` + ns + `><x:sheetData><x:row><x:c t="s"><x:v>1</x:v></x:c></x:row>` +
			`<x:row><x:c s="1"><x:v>0.22</x:v></x:c><x:c t="d"><x:v>2026-03-05T00:00:00.000</x:v></x:c></x:row></x:sheetData></x:worksheet>`,
	}))
	expect(t, "unusual parts", printed(got), err, "2:22%|2026-03-05")
}
