package export

import (
	"bytes"
	"errors"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/bolletta/bolletta/internal/base/dec"
)

func TestCSVSuitsAnItalianExcel(t *testing.T) {
	var out bytes.Buffer
	s, err := newSheet(CSV, "x", []any{"a"}, &out)
	err = errors.Join(err, s.row([]any{"=1+1", " @A1", "0012", "12345678901", "12", "", "a;\"b\"\n=1", dec.Must("-1.5")}), s.finish())
	if want := "\uFEFFa\r\n'=1+1;' @A1;\"0012\t\";\"12345678901\t\";12;;\"a;\"\"b\"\"\n=1\";-1,5\r\n"; err != nil || out.String() != want {
		t.Fatalf("got %q, %v; want %q", &out, err, want)
	}
}

func TestFullWorksheetContinues(t *testing.T) {
	var out bytes.Buffer
	b, err := newWorkbook("x", []any{"a", "b"}, &out)
	b.mostRows = 2
	if err := errors.Join(err, b.row([]any{"one", 1}), b.row([]any{"=1+1", dec.Must("0.1")}), b.finish(), b.Close()); err != nil {
		t.Fatal(err)
	}
	file, err := excelize.OpenReader(&out)
	if err != nil {
		t.Fatal(err)
	}
	if rows, err := file.GetRows("x 2"); fmt.Sprint(rows) != "[[a b] [=1+1 0.1]]" {
		t.Fatalf("the second worksheet has %v, %v", rows, err)
	}
}
