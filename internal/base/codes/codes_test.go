package codes_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/bolletta/bolletta/internal/base/codes"
)

func TestChecks(t *testing.T) {
	for _, c := range []struct {
		check func(string) error
		code  string
		want  string // part of the error
	}{
		{codes.CheckVATNumber, "01234567897", ""},
		{codes.CheckVATNumber, "00000010157", ""},
		{codes.CheckVATNumber, "01234567890", "check digit"},
		{codes.CheckVATNumber, "00000000000", "not a VAT number"},
		{codes.CheckVATNumber, "0123A567897", "11 digits"},
		{codes.CheckTaxCode, "XXXXXX00A02F205S", ""},
		{codes.CheckTaxCode, "XXXXXX00A06F205C", ""},
		{codes.CheckTaxCode, "XXXXXX00A02F20RN", ""}, // omocodia: R counts 8 where 5 counted 13
		{codes.CheckTaxCode, "01234567897", ""},
		{codes.CheckTaxCode, "XXXXXX00A02F205T", "check letter"},
		{codes.CheckTaxCode, "XXXXXX00Z02F205S", "not a tax code"},
		{codes.CheckIBAN, "IT60X0542811101000000123456", ""},
		{codes.CheckIBAN, "GB82WEST12345698765432", ""},
		{codes.CheckIBAN, "IT60X0542811101000000123465", "check digits"},
		{codes.CheckIBAN, "IT60X054281110100000012345", "has 27"},
		{codes.CheckIBAN, "", "not an IBAN"},
		{codes.CheckPoint, "IT001E00000001", ""},
		{codes.CheckPoint, "IT001E000000012", ""},
		{codes.CheckPoint, "00880000000001", ""},
		{codes.CheckPoint, "IT001E0000001", "not a POD"},
		{codes.CheckPoint, "IT001X00000001", "not a POD"},
		{codes.CheckPoint, "0088000000001", "not a PDR"},
		{codes.CheckPoint, "", "not a POD"},
	} {
		if err := c.check(c.code); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.code, err, c.want)
		}
	}
}

func TestOneWrongDigitIsFound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		digits := rapid.StringMatching(`[1-9][0-9]{9}`).Draw(t, "digits")
		person := "XXXXXX" + digits[:2] + "A" + digits[2:4] + "F" + digits[4:7]
		account := "X" + digits + digits + "00"
		for code, check := range map[string]func(string) error{
			digits + string(codes.VATCheckDigit(digits)):          codes.CheckVATNumber,
			person + string(codes.TaxCodeCheckLetter(person)):     codes.CheckTaxCode,
			"IT" + codes.IBANCheckDigits("IT", account) + account: codes.CheckIBAN,
		} {
			if err := check(code); err != nil {
				t.Fatal(err)
			}
			for i := range code {
				if wrong := []byte(code); code[i] <= '9' {
					if wrong[i] = '0' + (code[i]-'0'+3)%10; check(string(wrong)) == nil {
						t.Fatalf("%s passes, as well as %s", wrong, code)
					}
				}
			}
		}
	})
}
