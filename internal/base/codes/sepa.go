package codes

import (
	"fmt"
	"regexp"
	"strings"
)

var (
	creditorShape = regexp.MustCompile(`^[A-Z]{2}[0-9]{2}[A-Z0-9]{4,31}$`)
	sepaIDShape   = regexp.MustCompile(`^[a-zA-Z0-9/?:().,'+ -]{1,35}$`)
)

// CheckCreditorID checks a SEPA creditor identifier. Its check digits leave out the three characters that follow them.
func CheckCreditorID(s string) error {
	switch {
	case !creditorShape.MatchString(s):
		return fmt.Errorf("%.40q is not a creditor identifier such as IT91ZZZ0000001234567897", s)
	case s[2:4] != IBANCheckDigits(s[:2], s[7:]):
		return fmt.Errorf("%s has wrong check digits: look for a mistyped or swapped character", s)
	}
	return nil
}

// CheckMandateID checks that a mandate's reference can go to a bank as it is.
func CheckMandateID(s string) error {
	if !sepaIDShape.MatchString(s) || strings.Contains("/"+s+"/", "//") {
		return fmt.Errorf("%.40q is not a mandate's reference: expected up to 35 of a-z A-Z 0-9 / - ? : ( ) . , ' + and the space, with no / at either end or doubled", s)
	}
	return nil
}
