package settings

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/codes"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

// EInvoice is how FatturaPA files are handed over.
type EInvoice struct {
	Folder       string    `json:"folder"`
	Since        civil.Day `json:"since"`
	FirstCounter string    `json:"first_counter"` // as in a file's name
}

// LeastCounter returns FirstCounter as a number, or zero.
func (e *EInvoice) LeastCounter() int64 {
	counter, _ := strconv.ParseInt(e.FirstCounter, 36, 64) // it has been checked
	return counter
}

var (
	counterPattern = regexp.MustCompile(`^[0-9A-Za-z]{0,5}$`)
	regimePattern  = regexp.MustCompile(`^(RF(0[124-9]|1[0-9]|2[01]))?$`)
	reaPattern     = regexp.MustCompile(`^[0-9A-Za-z-]{1,20}$`)
)

func (f *faults) einvoice(e *EInvoice, s *billing.Supplier) {
	f.unless(e.Folder == "" || e.Since != 0, "einvoice.since", "the date of the first invoice to hand over, so that the past is not sent")
	f.unless(!strings.Contains(e.Folder, "://"), "einvoice.folder", "a folder, not a URL")
	f.unless(counterPattern.MatchString(e.FirstCounter), "einvoice.first_counter", "up to five letters or digits, as in a file's name")
	s.Regime = strings.ToUpper(s.Regime)
	f.unless(regimePattern.MatchString(s.Regime), "supplier.regime", "a tax regime such as RF01")
	if r := s.REA; r != nil {
		r.Office = strings.ToUpper(r.Office)
		_, known := tariffs.ProvinceOf(r.Office)
		f.unless(known, "supplier.rea.office", "a province's two letters, such as MI")
		f.unless(reaPattern.MatchString(r.Number), "supplier.rea.number", "up to 20 letters or digits")
		f.unless(r.Capital == nil || (r.Capital.IsPositive() && r.Capital.LessThan(dec.Must("100000000000"))), "supplier.rea.capital", "the paid-up capital in euros")
		f.unless(r.Capital != nil || !r.SoleShareholder, "supplier.rea.capital", "the paid-up capital, since there is a sole_shareholder")
	}
	for _, nature := range slices.Sorted(maps.Keys(s.LegalReferences)) {
		f.unless(slices.Contains(codes.Natures, nature) && utf8.RuneCountInString(s.LegalReferences[nature]) <= 100,
			"supplier.legal_references."+nature, "a Natura code such as N2.2, with up to 100 characters")
	}
}
