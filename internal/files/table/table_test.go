package table_test

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/bolletta/bolletta/internal/files/table"
)

// rowsOf prints the rows below a header that holds the cell "a".
func rowsOf(content string) (string, error) {
	found, err := table.Find(strings.NewReader(content), int64(len(content)), func(cells []string) int {
		if slices.Contains(cells, "a") {
			return len(cells)
		}
		return 0
	})
	if err != nil {
		return "", err
	}
	var rows []string
	err = found.Each(func(row *table.Row) error {
		rows = append(rows, fmt.Sprintf("%d:%s%.7s", row.Number, strings.Join(row.Cells, "|"), row.Fault))
		return nil
	})
	return strings.Join(rows, " "), err
}

type printed string

func (p printed) String() string { return string(p) }

var texts = map[string]string{
	"a,b\n1,2": "2:1|2",
	"sep=;\rTitolo\r\ra;b\r;\r 1,5 ; x  y\r\x1A": "6:1,5|x y",
	"a\tb\r\n\t\"x\ty\"\r\n":                     "2:|x y",
	"a,b\n \"x,\"\"y\"\"\" ,2\n":                 `2:x,"y"|2`,
	"a,b\nBar \"Sport\",\"Sole\" S.r.l.\n":       `2:Bar "Sport"|"Sole" S.r.l.`,
	"a,b\n\"two\nlines\",1\n2,3\n":               "2:two lines|1 4:2|3",
	"a,b\n\"open,1\n2,3\n\"x\",4\n":              "2:open|1a quote 3:2|3 4:x|4",
	"a,b\n=\"0088\",'0088\n'=1+1,'t Hof\n":       "2:0088|0088 3:=1+1|'t Hof",
	"a,b\nForl\xEC,\x80\n":                       "2:Forlì|€",
	"a,b\nForl\xEC,Forlì\n":                      "2:Forlì|Forlì",
	"\uFEFFa,b\nForli\u0300\u00A0,\u200B1\n":     "2:Forlì|1",
	"\x00a\x00,\x00b\x00\n\x00\xEC":              "2:ì",
	"a,b\n1,2\n" + strings.Repeat("x", 70000):    "!longer than 64 KiB",
	"a,b\n" + strings.Repeat(",", 600):           "!more than 500 cells",
	" \n\n":                                      "!empty",
	"Service unavailable":                        "!begins \"Service unavailable\"",
	"\n<!DOCTYPE html><html>":                    "!HTML page",
	"<?xml version='1.0'?><Fattura/>":            "!root element <Fattura>",
	"%PDF-1.4":                                   "!a PDF",
	"\xD0\xCF\x11\xE0\xA1":                       "!.xls",
	"\x01\x00\x00\x00\x00\x07":                   "!binary data",
	"PK\x03\x04 cut short":                       "!damaged",
}

func TestRowsOfText(t *testing.T) {
	for in, want := range texts {
		got, err := rowsOf(in)
		expect(t, in[:min(len(in), 60)], printed(got), err, want)
	}
}

func TestReadsWhatEncodingCSVWrites(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cells := rapid.SliceOfN(rapid.StringMatching(`[xè",;@ \n]{0,6}`), 2, 2).Draw(t, "cells")
		var file strings.Builder
		w := csv.NewWriter(&file)
		w.Comma = rapid.SampledFrom([]rune(",;\t")).Draw(t, "separator")
		if err := w.WriteAll([][]string{{"a", "b", "c"}, {table.Guard(cells[0]), table.Guard(cells[1]), "z"}}); err != nil {
			t.Fatal(err)
		}
		want := "2:" + table.Clean(cells[0]) + "|" + table.Clean(cells[1]) + "|z"
		if got, err := rowsOf(file.String()); got != want || err != nil {
			t.Fatalf("%q: got %q, %v; want %q", file.String(), got, err, want)
		}
	})
}

func TestAnAccentAcrossTwoReadsIsStillUTF8(t *testing.T) {
	content := "x" + strings.Repeat("è", 40000)
	if got, err := table.DetectEncoding(strings.NewReader(content), int64(len(content))); got != table.UTF8 || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}

const headerRow = `<row r="1"><c r="A1" t="s"><v>0</v></c></row>`

// workbook packs a sheet. Styles 1 to 3 are a date, a percentage and a custom date.
func workbook(t testing.TB, properties, rows string) string {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, content := range map[string]string{
		"xl/workbook.xml":            `<workbook>` + properties + `<sheets><sheet name="Dati" r:id="r1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="r1" Target="worksheets/s.xml"/></Relationships>`,
		"xl/sharedStrings.xml":       `<sst><si><t>a</t></si><si><r><t>For</t></r> <r><t>lì_x000D_</t></r><rPh><t>no</t></rPh></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="mmm\-yy"/><numFmt numFmtId="165" formatCode="0 &quot;days&quot;;[Red]0"/></numFmts>` +
			`<cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="9"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
		"xl/worksheets/s.xml": `<worksheet><sheetData>` + headerRow + rows + `</sheetData></worksheet>`,
	} {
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
	`<row><c><f>1+1</f><v>2</v></c><c t="e"><v>#N/A</v></c></row><row><c><f>1+1</f></c></row><row><c s="1"/></row>`:    "2:2|#N/A 3:a formu",
	`<row><c r="XFD2"><v>1</v></c></row>`: "!more than 500 cells",
	`<row><c t="s"><v>7</v></c></row>`:    "!damaged",
	`<row><c><v>Inf</v></c></row>`:        "!damaged",
	`<row><c><v>1</v>`:                    "!damaged",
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
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: 1 << 30})
	if err := errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	got, err := rowsOf(file.String())
	expect(t, "a large part", printed(got), err, "!unpacks to more than 16 MiB")
}

// checkRefusal fails on an error that does not blame the content, since memory always reads.
func checkRefusal(t *testing.T, err error) {
	if _, ok := errors.AsType[*table.FormatError](err); err != nil && !ok {
		t.Errorf("got %T: %v", err, err)
	}
}

func FuzzText(f *testing.F) {
	for in := range texts {
		f.Add(in[:min(len(in), 100)])
	}
	f.Fuzz(func(t *testing.T, in string) {
		_, err := rowsOf(in)
		checkRefusal(t, err)
		text, _ := table.Text(strings.NewReader(in), int64(len(in)))
		if decoded, err := io.ReadAll(text); err != nil || !utf8.Valid(decoded) {
			t.Errorf("decoded to %q, %v", decoded, err)
		}
	})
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
