package yamlfile_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/files/yamlfile"
)

type party struct {
	Name string `json:"name,omitempty"`
	VAT  string `json:"vat_number,omitempty"`
}

type rules struct {
	Days int `json:"days,omitempty"`
}

type settings struct {
	rules
	Supplier *party                     `json:"supplier,omitempty"`
	On       bool                       `json:"on,omitempty"`
	Wait     time.Duration              `json:"wait,omitempty"`
	From     civil.Month                `json:"from,omitzero"`
	Typical  map[string]decimal.Decimal `json:"typical,omitempty"`
	Notes    []string                   `json:"notes,omitempty"`
}

var laughs = "a: &a [x,x,x,x,x,x,x,x,x,x]\nb: &b [*a,*a,*a,*a,*a,*a,*a,*a,*a,*a]\nc: &c [*b,*b,*b,*b,*b,*b,*b,*b,*b,*b]\nd: [*c,*c,*c,*c,*c,*c,*c,*c,*c,*c]"

// files gives what each decodes to, or "!" and a part of its error.
var files = map[string]string{
	"# nothing\n": `{"days":15}`,
	"days:\n":     `{"days":15}`,
	"\uFEFF---\r\nDays: 010\r\non: sì\r\nwait: 2s\r\nfrom: 2026-02\r\n": `{"days":10,"on":true,"wait":2000000000,"from":"2026-02"}`,
	"\xFF\xFEd\x00a\x00y\x00s\x00:\x00 \x003\x00":                       `{"days":3}`,
	"supplier:\n  name: Forl\xEC\n  vat_number: 01234567897":            `{"days":15,"supplier":{"name":"Forlì","vat_number":"01234567897"}}`,
	"typical:\n  a: 0,129\n  b: 0.12345678901234567891":                 `{"days":15,"typical":{"a":"0.129","b":"0.12345678901234567891"}}`,
	"typical: {a: 0,129, b: 2,5,c: 3, d: 1,5}":                          `{"days":15,"typical":{"a":"0.129","b":"2.5","c":"3","d":"1.5"}}`,
	"typical: {<<: {a: 1, b: 2}, b: 3}":                                 `{"days":15,"typical":{"a":"1","b":"3"}}`,
	"notes: [&a 1.50, *a, 0x10, 1_000, no]":                             `{"days":15,"notes":["1.50","1.50","0x10","1_000","no"]}`,
	"notes: |\n  one\n":                                                 `{"days":15,"notes":["one"]}`,

	"supplier:\n  nmae: x":                  `!line 2, column 3: unknown key "nmae": did you mean name?`,
	"days: x\non: maybe":                    "!12\nline 2, column 5: on: \"maybe\" is neither",
	"typical: {a: 2.700}":                   "!typical.a: 2.700 is ambiguous",
	"typical: {a: 1, 5}\nsupplier: {x}":     "!put quotes around",
	"wait: 5":                               "!such as 30s",
	"days: 1\nDAYS: 2":                      "!line 2, column 1: the key \"DAYS\" is given twice",
	"supplier:\n\tname: x":                  "!not tabs",
	"days: 1\n---\ndays: 2":                 "!second document",
	"days: &a [*a]":                         "!no anchor",
	"just words":                            "!expected keys",
	laughs:                                  "!more than 10000 values",
	strings.Repeat("[", 5000):               "!nested more than 32",
	strings.Repeat("- ", 5000):              "!nested more than 32",
	strings.Repeat("#", yamlfile.MaxSize+1): "!at most 256 KiB",
}

func TestDecode(t *testing.T) {
	for file, want := range files {
		s := settings{rules: rules{Days: 15}}
		err := yamlfile.Decode([]byte(file), &s)
		got, _ := json.Marshal(s)
		part, fails := strings.CutPrefix(want, "!")
		if fails != (err != nil) || fails && !strings.Contains(err.Error(), part) || !fails && string(got) != want {
			t.Errorf("%.80q: got %s, %v; want %s", file, got, err, want)
		}
	}
}

func TestDefaultsAreKeptAndNotChanged(t *testing.T) {
	defaults := settings{Supplier: &party{Name: "x"}, Typical: map[string]decimal.Decimal{"a": decimal.NewFromInt(1)}}
	s := defaults
	if err := yamlfile.Decode([]byte("supplier: {vat_number: 1}\ntypical: {b: 2}"), &s); err != nil {
		t.Fatal(err)
	}
	if *s.Supplier != (party{"x", "1"}) || len(s.Typical) != 2 || defaults.Supplier.VAT != "" || len(defaults.Typical) != 1 {
		t.Errorf("got %+v from %+v", s, defaults)
	}
}

func FuzzDecode(f *testing.F) {
	for file := range files {
		f.Add(file[:min(len(file), 200)])
	}
	f.Fuzz(func(t *testing.T, file string) {
		err := yamlfile.Decode([]byte(file), new(settings))
		if _, ok := errors.AsType[*yamlfile.Error](err); err != nil && !ok {
			t.Errorf("got %T: %v", err, err)
		}
	})
}
