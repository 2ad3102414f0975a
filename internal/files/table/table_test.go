package table_test

import (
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

// checkRefusal fails on an error that does not blame the content, since memory always reads.
func checkRefusal(t *testing.T, err error) {
	if _, ok := errors.AsType[*table.FormatError](err); err != nil && !ok {
		t.Errorf("got %T: %v", err, err)
	}
}

func TestTotals(t *testing.T) {
	for row, want := range map[string]bool{
		"Totale|||1.234,50 €": true, "|TOTALI:|3|-4": true, "Totale (3 righe)|12": true, "Grand total": true, "12|Totale": true,
		"Totale|IT001E00000001|12": false, "TotalEnergies|12": false, "TOTALE-1|12": false, "||12": false,
	} {
		if got := (&table.Row{Cells: strings.Split(row, "|")}).IsTotals(); got != want {
			t.Errorf("%s: got %v", row, got)
		}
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
