package verify_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/bolletta/bolletta/internal/audit"
	"github.com/bolletta/bolletta/internal/audit/diff"
	"github.com/bolletta/bolletta/internal/audit/explain"
	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/files/docjson"
)

func TestFilesAsPeopleHandThemIn(t *testing.T) {
	file, err := os.ReadFile(played(t, "correct-prices").Path("out/2026/03/2026-000005.json"))
	fixture.Check(t, err)
	original, err := docjson.Decode(file)
	fixture.Check(t, err)
	var generic any
	fixture.Check(t, json.Unmarshal(file, &generic))
	sorted, err := json.MarshalIndent(generic, "", "\t")
	fixture.Check(t, err)
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(file)
	fixture.Check(t, err)
	edit := func(old, now string) []byte { return bytes.Replace(file, []byte(old), []byte(now), 1) }
	for name, c := range map[string]struct {
		text  []byte
		fault string
	}{
		"one line":     {docjson.OneLine(file), ""},
		"sorted keys":  {sorted, ""},
		"BOM and CRLF": {append([]byte("\ufeff"), bytes.ReplaceAll(file, []byte("\n"), []byte("\r\n"))...), ""},
		"UTF-16":       {wide, ""},
		"amount":       {edit(`"total":"-51.00"`, `"total":"-50.00"`), "total is -50.00, not -51.00"},
		"repeated key": {edit(`"total":`, `"total":"1.00","total":`), "total is 1.00"},
		"added field":  {edit(`"total":`, `"paid":true,"total":`), "paid is true"},
		"lost zero":    {edit(`"tv_licence":"0.00",`, ``), "tv_licence is none"},
		"exponent":     {edit(`"power_kw":"10"`, `"power_kw":"1e999999999"`), "exponent"},
		"null offer":   {edit(`"offers":[`, `"offers":[null,`), "not a bolletta document"},
		"no rates":     {edit(`"rates":`, `"x":`), "cannot be computed again"},
		"truncated":    {file[:len(file)/2], "not a bolletta document"},
		"empty":        {nil, "not a bolletta document"},
		"other JSON":   {[]byte(`{"name":"x"}`), "not a bolletta document"},
		"PDF":          {[]byte("%PDF-1.4"), "this is a PDF"},
	} {
		path := filepath.Join(t.TempDir(), "copy.json")
		fixture.Check(t, os.WriteFile(path, c.text, 0o600))
		report, err := verify.Files(t.Context(), []string{path}, 0)
		fixture.Check(t, err)
		if report.Sound() != (c.fault == "") || !strings.Contains(printed(report), c.fault) {
			t.Errorf("%s: want %q, got\n%s", name, c.fault, printed(report))
		}
		if doc, err := audit.ReadFile(path); err == nil {
			_, unexplained := explain.Document(doc)
			if diffs := diff.Documents(original, doc, false); c.fault == "" && (len(diffs) > 0 || unexplained != nil) {
				t.Errorf("%s: %v, %v", name, diffs, unexplained)
			}
		}
	}
}
