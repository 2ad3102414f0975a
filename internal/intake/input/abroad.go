package input

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/codes"
)

func country(c cell) (string, error) {
	s := c.code()
	if s == "ITALIA" || s == "ITALY" {
		return "IT", nil
	}
	// Regions hold former countries and reserved codes too, such as UK, which has no three letters.
	region, err := language.ParseRegion(s)
	if err != nil || len(s) != 2 || !region.IsCountry() || region.Canonicalize().String() != s || region.ISO3() == "ZZZ" {
		return "", fmt.Errorf("%.40q is not a country: expected its two letters of ISO 3166, such as CH, DE or GB", c.text)
	}
	return s, nil
}

// abroad returns the foreign country that the first of those columns gives in the cell's row, if any.
func (c cell) abroad(columns ...string) string {
	for _, name := range columns {
		for i, column := range c.in.columns {
			if column != nil && column.name == name && i < len(c.in.row.Cells) && c.in.row.Cells[i] != "" {
				if code, _ := country(cell{text: c.in.row.Cells[i]}); code != "IT" {
					return code
				}
				return ""
			}
		}
	}
	return ""
}

var (
	foreignVAT      = regexp.MustCompile(`^[A-Z0-9]{2,28}$`)
	foreignPostcode = regexp.MustCompile(`^[A-Z0-9][A-Z0-9 -]{1,11}$`)
	italianPostcode = regexp.MustCompile(`^(\d{5})?$`)
)

// buyerVATNumber reads an Italian number, or one of the row's country, without the country's letters.
func buyerVATNumber(c cell) (string, error) {
	abroad := c.abroad("country")
	if abroad == "" {
		return vatNumber(c)
	}
	s := strings.NewReplacer(".", "", "-", "").Replace(c.code())
	if abroad != "CH" { // a Swiss number itself begins with CHE
		s = strings.TrimPrefix(s, abroad)
	}
	if !foreignVAT.MatchString(s) {
		return "", fmt.Errorf("%.40q is not a foreign VAT number: expected up to 28 letters or digits", c.text)
	}
	return s, nil
}

// billingPostcode keeps a foreign one as it is written: 8001 has lost no zero.
func billingPostcode(c cell) (string, error) {
	if c.abroad("billing_country", "country") == "" {
		return postcode(c)
	}
	s := strings.ToUpper(withoutZeroDecimals(c.text))
	if !foreignPostcode.MatchString(s) {
		return "", fmt.Errorf("%.40q is not a postcode: expected up to 12 letters or digits", c.text)
	}
	return s, nil
}

// publicCode makes a parser of a CIG or a CUP.
func publicCode(name string, length int) func(cell) (string, error) {
	return func(c cell) (string, error) {
		if s := c.code(); len(s) == length && foreignVAT.MatchString(s) {
			return s, nil
		}
		return "", fmt.Errorf("%.40q is not a %s, which has %d letters or digits", c.text, name, length)
	}
}

// checkAddressee checks the columns that depend on a country, as the whole row has them.
func checkAddressee(r *tableReader, t *billing.Terms) {
	parts := []string{t.BillingAddress, t.BillingPostcode, t.BillingCity, t.BillingProvince}
	switch to := t.Addressee(); {
	case to.Country != "" && (t.BillingAddress == "" || t.BillingCity == ""):
		r.fail("billing_address", "an address in %s needs billing_address and billing_city", to.Country)
	case to.Country != "" && t.BillingProvince != "":
		r.warnOnce("billing_province is not used on an address abroad")
	case to.Country != "":
	case !italianPostcode.MatchString(t.BillingPostcode):
		r.fail("billing_postcode", "%q is not a postcode, which has 5 digits: for an address abroad, give billing_country", t.BillingPostcode)
	case slices.Contains(parts, "") && slices.Max(parts) != "":
		r.warnOnce("the billing address is incomplete: what it lacks is taken from the supply address")
	}
	if italian := t.Country == "" || t.Country == "IT"; italian && t.VATNumber != "" {
		if err := codes.CheckVATNumber(t.VATNumber); err != nil {
			r.fail("vat_number", "%s: for a foreign number, give country", err)
		} else if t.SDICode == "XXXXXXX" {
			r.warnOnce("the sdi_code XXXXXXX is for a buyer abroad: without a country, the SDI refuses the invoice")
		}
	}
	if strings.HasSuffix(strings.ToLower(t.PEC), "@pec.fatturapa.it") {
		r.warnOnce("a pec at pec.fatturapa.it is the SDI's own, and it refuses the invoice: give the customer's, or none")
	}
}
