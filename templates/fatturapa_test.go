package templates

import (
	"os"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/files/docjson"
)

func TestFatturaPAEdges(t *testing.T) {
	text, err := os.ReadFile("../testdata/golden/power-home.json")
	if err != nil {
		t.Fatal(err)
	}
	for want, change := range map[string]func(*billing.Document){
		">Stefanescu &amp; D&#39;Alì EUR<":  func(d *billing.Document) { d.Customer.Name = "Ștefănescu &\nD’Alì €" },
		">" + strings.Repeat("è", 80) + "<": func(d *billing.Document) { d.Customer.Name = strings.Repeat("è", 99) },
		`versione="FPA12"`:                  func(d *billing.Document) { d.Customer.SDICode = "ABC123" },
		"<PECDestinatario>a@example.com<":   func(d *billing.Document) { d.Customer.SDICode, d.Customer.PEC = "", "a@example.com" },
		"(0,123456789 ":                     func(d *billing.Document) { d.Lines[0].Quantity = dec.Must("0.123456789") },
		"Nessun importo": func(d *billing.Document) {
			d.Lines, d.VAT, d.Inputs.TVLicence, d.Total, d.TVLicence = nil, nil, nil, billing.Money{}, billing.Money{}
		},
		"check 00423": func(d *billing.Document) { d.Lines[0].UnitPrice = dec.Int(99) },
		"check 00421": func(d *billing.Document) { d.VAT[0].Tax = billing.Money{} },
		"check 00417": func(d *billing.Document) { d.Customer.TaxCode, d.Customer.VATNumber = "", "" },
		"_00010.xml":  func(*billing.Document) {},
	} {
		doc, err := docjson.Decode(text)
		if err != nil {
			t.Fatal(err)
		}
		change(doc)
		name, file, err := FatturaPA(doc, 36)
		got := name + string(file)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("no %q in %.300s", want, got)
		}
	}
}
