package templates

import (
	"testing"

	"github.com/bolletta/bolletta/billing"
)

func TestTheTownOfAnAddress(t *testing.T) {
	for want, terms := range map[string]billing.Terms{
		"20100 Milano (MI)":      {Country: "CH"},
		"8001 Zurigo - SVIZZERA": {BillingAddress: "Musterweg 1", BillingPostcode: "8001", BillingCity: "Zurigo", BillingCountry: "CH"},
		"Dublino - IRLANDA":      {BillingAddress: "1 Sample Road", BillingCity: "Dublino", Country: "IE"},
	} {
		terms.Postcode, terms.City, terms.Province = "20100", "Milano", "MI"
		if got := townOf(new(terms.Addressee())); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
