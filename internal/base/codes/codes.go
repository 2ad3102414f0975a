// Package codes checks Italian tax codes, VAT numbers, IBANs and supply point
// codes. Each check expects capitals and no spaces.
package codes

import (
	"fmt"
	"regexp"
	"strings"
)

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func allDigits(s string) bool { return strings.Trim(s, "0123456789") == "" }

// VATCheckDigit returns the digit that completes the first ten of a VAT number.
func VATCheckDigit(first10 string) byte {
	sum := 0
	for i := range len(first10) {
		n := int(first10[i] - '0')
		if i%2 == 1 {
			n = n*2%10 + n/5
		}
		sum += n
	}
	return byte('0' + (10-sum%10)%10)
}

// CheckVATNumber checks a partita IVA, without its IT prefix.
func CheckVATNumber(s string) error {
	if len(s) != 11 || !allDigits(s) || s == "00000000000" {
		return fmt.Errorf("%.40q is not a VAT number, which has 11 digits", s)
	}
	if s[10] != VATCheckDigit(s[:10]) {
		return fmt.Errorf("%s has a wrong check digit: look for a mistyped or swapped digit", s)
	}
	return nil
}

// oddValues is what A to Z, and 0 to 9 like A to J, count for in a tax code's odd places.
var oddValues = [26]int{1, 0, 5, 7, 9, 13, 15, 17, 19, 21, 2, 4, 18, 20, 11, 3, 6, 8, 12, 14, 16, 10, 22, 25, 24, 23}

// TaxCodeCheckLetter returns the letter that completes the first 15 characters of a person's tax code.
func TaxCodeCheckLetter(first15 string) byte {
	sum := 0
	for i := range len(first15) {
		n := int(first15[i]-'A') % len(oddValues)
		if isDigit(first15[i]) {
			n = int(first15[i] - '0')
		}
		if i%2 == 0 {
			n = oddValues[n]
		}
		sum += n
	}
	return byte('A' + sum%26)
}

// Where two people would share a code (omocodia), its digits become the letters L to V, O left out.
var personalCode = regexp.MustCompile(`^[A-Z]{6}[0-9LMNP-V]{2}[ABCDEHLMPRST][0-9LMNP-V]{2}[A-Z][0-9LMNP-V]{3}[A-Z]$`)

// CheckTaxCode checks a codice fiscale: a person's 16 characters or a company's 11 digits.
func CheckTaxCode(s string) error {
	switch {
	case len(s) == 11 && allDigits(s):
		return CheckVATNumber(s)
	case !personalCode.MatchString(s):
		return fmt.Errorf("%.40q is not a tax code: expected 16 characters such as XXXXXX00A02F205S, or 11 digits", s)
	case s[15] != TaxCodeCheckLetter(s[:15]):
		return fmt.Errorf("%s has a wrong check letter: look for a mistyped or swapped character", s)
	}
	return nil
}

// IBANCheckDigits returns the two digits that go between a country and its account number.
func IBANCheckDigits(country, account string) string {
	rest := 0
	for _, c := range []byte(account + country + "00") {
		if isDigit(c) {
			rest = (rest*10 + int(c-'0')) % 97
		} else {
			rest = (rest*100 + int(c-'A') + 10) % 97
		}
	}
	return fmt.Sprintf("%02d", 98-rest)
}

var ibanShape = regexp.MustCompile(`^[A-Z]{2}[0-9]{2}[A-Z0-9]{11,30}$`)

// CheckIBAN checks an IBAN of any country.
func CheckIBAN(s string) error {
	switch {
	case !ibanShape.MatchString(s):
		return fmt.Errorf("%.40q is not an IBAN: expected a country, two check digits and the account, such as IT60X0542811101000000123456", s)
	case (s[:2] == "IT" || s[:2] == "SM") && len(s) != 27:
		return fmt.Errorf("%s has %d characters, and an Italian IBAN has 27", s, len(s))
	case s[2:4] != IBANCheckDigits(s[:2], s[4:]):
		return fmt.Errorf("%s has wrong check digits: look for a mistyped or swapped character", s)
	}
	return nil
}

// CheckPOD checks the shape of a power supply point: IT, the distributor's three
// digits, E, eight digits or letters, and perhaps one more.
func CheckPOD(s string) error {
	ok := (len(s) == 14 || len(s) == 15) && s[:2] == "IT" && isDigit(s[2]) && isDigit(s[3]) && isDigit(s[4]) && s[5] == 'E'
	for i := 6; ok && i < len(s); i++ {
		ok = isDigit(s[i]) || s[i] >= 'A' && s[i] <= 'Z'
	}
	if !ok {
		return fmt.Errorf("%.40q is not a POD: expected 14 or 15 characters such as IT001E00000001", s)
	}
	return nil
}

// CheckPDR checks the shape of a gas supply point: 14 digits.
func CheckPDR(s string) error {
	if len(s) != 14 || !allDigits(s) {
		return fmt.Errorf("%.40q is not a PDR: expected 14 digits such as 00880000000001", s)
	}
	return nil
}

// CheckPoint checks a PDR if s begins with a digit, and otherwise a POD.
func CheckPoint(s string) error {
	if s != "" && isDigit(s[0]) {
		return CheckPDR(s)
	}
	return CheckPOD(s)
}

// Natures are the Natura codes that explain a VAT rate of 0. The SDI refuses a bare N2, N3 or N6.
var Natures = strings.Fields("N1 N2.1 N2.2 N3.1 N3.2 N3.3 N3.4 N3.5 N3.6 N4 N5 N6.1 N6.2 N6.3 N6.4 N6.5 N6.6 N6.7 N6.8 N6.9 N7")
