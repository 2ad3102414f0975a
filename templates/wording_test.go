package templates

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"

	"github.com/bolletta/bolletta/internal/devkit/pdftest"
)

// leakedKey matches a key of the wording, or a placeholder, in a bill's text.
var leakedKey = regexp.MustCompile(`\b(service|market|title|document|front|point|faults|units?|scontrino|review|band|use|voltage|readings?|consumption|method|cause|group|when|offer|mix|excise|quota|energy)\.[a-zA-Z_]+|\{\w+\}`)

func TestWordingIsOverridden(t *testing.T) {
	doc := sampleBills(t)["ordinary"]
	doc.Inputs.Supplier.Name = "{address} & figli"
	p := printerWith(t, Style{Wording: map[string]string{
		"scontrino.title": "Il conto in breve", "footer.page": "{pages} fogli, questo è il {page}", "notices.copy": "",
	}})
	text := pdftest.Write(t, printed(t, p, doc)).Text(t)
	wantPrinted(t, text, "Il conto in breve", "4 fogli, questo è il 2", "{address} & figli · "+doc.Inputs.Supplier.Address)
	if strings.Contains(text, "Pagina 2") || strings.Contains(text, "copia della fattura") {
		t.Error("a replaced text is still printed")
	}
}

func TestABadStyleIsExplained(t *testing.T) {
	for want, style := range map[string]Style{
		`colour: "green" is not a colour`:                               {Colour: "green"},
		`colour: "#0B6E4" is not a colour`:                              {Colour: "#0B6E4"},
		"logo: not a PNG or JPEG":                                       {Logo: []byte("<svg/>")},
		`"scontrino.titel": the nearest is "scontrino.title"`:           {Wording: map[string]string{"scontrino.titel": "x"}},
		"front.due: unknown placeholder {data}: this text takes {date}": {Wording: map[string]string{"front.due": "Entro {data}"}},
		"to_pay: unknown placeholder {amount}: this text takes none":    {Wording: map[string]string{"to_pay": "{amount}"}},
		"front.due: a brace is not matched":                             {Wording: map[string]string{"front.due": "Entro {date"}},
	} {
		if _, err := NewPrinter(style); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTheReleasedWordingLoads(t *testing.T) {
	file, err := os.ReadFile("../testdata/released/wording.yaml")
	if err != nil {
		t.Fatal(err)
	}
	var style Style
	if err := yaml.Unmarshal(file, &style.Wording); err != nil {
		t.Fatal(err)
	}
	text := pdftest.Write(t, printed(t, printerWith(t, style), sampleBills(t)["home"])).Text(t)
	wantPrinted(t, text, "di cui spesa per la vendita di energia elettrica", "Caratteristiche tecniche della fornitura", "Consumi degli ultimi 18 mesi")
	if got := style.Retired(); !slices.Equal(got, retiredKeys) {
		t.Errorf("retired: %v", got)
	}
}

func TestASupplierNamesItsOwnIndices(t *testing.T) {
	b, err := printerWith(t, Style{Wording: map[string]string{"name.x_spread": "margine", "name.P_ING": "prezzo all’ingrosso"}}).newBill(sampleBills(t)["ordinary"])
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"X_Spread": "margine", "P_ING": "prezzo all’ingrosso", "x_quota_verde": "quota verde", "CAPACITY_TUTELA": "capacità (tutela)"} {
		if got := b.inItalian(name); got != want {
			t.Errorf("%s is %q", name, got)
		}
	}
}

// The keys are strings, which the compiler cannot check.
func TestTheCodeAndTheWordingHaveTheSameKeys(t *testing.T) {
	var texts map[string]string
	if err := yaml.Unmarshal(DefaultWording(), &texts); err != nil {
		t.Fatal(err)
	}
	printerWith(t, Style{Wording: texts})

	files, _ := filepath.Glob("bill*.go")
	literal, used := regexp.MustCompile(`"(to_pay|period|[a-z_]+\.[a-zA-Z_.]*)"`), map[string]bool{namePrefix: true}
	for _, file := range files {
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range literal.FindAllStringSubmatch(string(source), -1) {
			key := match[1]
			if _, known := texts[key]; !known && !strings.HasSuffix(key, ".") && !strings.HasSuffix(file, "_test.go") {
				t.Errorf("%s uses %s, which has no text", file, key)
			}
			used[key] = true
		}
	}
	for key := range texts {
		if !used[key] && !used[key[:strings.LastIndex(key, ".")+1]] {
			t.Errorf("nothing prints %s", key)
		}
	}
}
