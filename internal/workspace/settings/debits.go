package settings

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/codes"
)

// DebitFormat is the layout in which a bank takes direct debits.
type DebitFormat string

// The formats.
const (
	CBI     DebitFormat = "cbi"      // CBI 00.01.01 in its envelope
	CBIBare DebitFormat = "cbi_bare" // the same without it
	Pain008 DebitFormat = "pain.008" // ISO 20022 pain.008.001.08
)

// Debits is how direct debits are collected. They are off while Since is zero.
type Debits struct {
	CreditorID string      `json:"creditor_id"`
	CUC        string      `json:"cuc"`
	Since      civil.Day   `json:"since"`
	Format     DebitFormat `json:"format"`
	LeadDays   *int        `json:"lead_days"`
}

// Lead returns how many days before a collection the bank wants its file.
func (d *Debits) Lead() int { return *cmp.Or(d.LeadDays, new(3)) }

var cucPattern = regexp.MustCompile(`^[A-Z0-9]{8}$`)

func (f *faults) debits(s *Settings) {
	d := &s.Debits
	if *d == (Debits{}) {
		return
	}
	d.CreditorID, d.CUC, d.Format = strings.ToUpper(strings.ReplaceAll(d.CreditorID, " ", "")), strings.ToUpper(d.CUC), cmp.Or(d.Format, CBI)
	f.unless(d.CreditorID != "", "debits.creditor_id", "the SEPA creditor identifier that the bank gave")
	f.code("debits.creditor_id", d.CreditorID, codes.CheckCreditorID)
	f.unless(emptyOr(d.Format, CBI, CBIBare, Pain008), "debits.format", "cbi, cbi_bare or pain.008")
	f.unless(cucPattern.MatchString(d.CUC) || (d.CUC == "" && d.Format == Pain008), "debits.cuc", "the 8 letters and digits that the bank gave")
	f.unless(d.Lead() >= 1 && d.Lead() <= 10, "debits.lead_days", "a number of days from 1 to 10")
	f.unless(d.Since != 0, "debits.since", "the date of the first document to collect, so that the past never is")
	f.unless(s.PaymentsFrom != 0, "payments_from", "a date, since debits collect only what is known to be open")
	f.unless(d.Since == 0 || d.Since >= s.PaymentsFrom, "debits.since", "payments_from or later, since earlier documents count as paid")
	iban := s.Supplier.IBAN
	f.unless(iban != "", "supplier.iban", "the account that debits are paid into")
	f.unless(iban == "" || d.Format == Pain008 || strings.HasPrefix(iban, "IT") || strings.HasPrefix(iban, "SM"), "debits.format", "pain.008, since supplier.iban is not Italian")
}
