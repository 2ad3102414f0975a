package settings

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/codes"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

var (
	// A prefix goes into file names, and into FatturaPA's 20 characters of ASCII.
	prefixPattern   = regexp.MustCompile(`^([A-Za-z0-9][A-Za-z0-9_-]{0,6})?$`)
	postcodePattern = regexp.MustCompile(`^[0-9]{5}$`)
	areaPattern     = regexp.MustCompile(`^area[0-9]+$`)
)

type faults []error

func (f *faults) unless(ok bool, key, expected string) {
	if !ok {
		*f = append(*f, fmt.Errorf("%s: expected %s", key, expected))
	}
}

func (f *faults) code(key, value string, check func(string) error) {
	if value == "" {
		return
	}
	if err := check(value); err != nil {
		*f = append(*f, fmt.Errorf("%s: %w", key, err))
	}
}

func (s *Settings) check() error {
	var f faults
	f.supplier(&s.Supplier)
	f.einvoice(&s.EInvoice, &s.Supplier)
	f.rules(&s.Rules)
	f.debits(s)
	f.mail(&s.Mail)
	f.unless(prefixPattern.MatchString(s.Numbering.Prefix), "numbering.prefix", "up to 7 letters, digits, - or _")
	f.unless(s.Numbering.First >= 1 && s.Numbering.First < 1e8, "numbering.first", "a number from 1 to 99999999")
	f.unless(s.Log.Format == "text" || s.Log.Format == "json", "log.format", "text or json")
	f.unless(s.Decimal == "" || s.Decimal == "point" || s.Decimal == "comma", "decimal", "point or comma")
	f.unless(s.InboxSettle >= 0 && s.LockWait >= 0, "inbox_settle, lock_wait", "a time such as 30s")
	f.unless(!dec.Or(s.Brake.PricePercent, decimal.Zero).IsNegative(), "brake.price_percent", "a percentage of 0 or more")
	f.unless(!dec.Or(s.Brake.HeldPercent, decimal.Zero).IsNegative(), "brake.held_percent", "a percentage of 0 or more")
	return errors.Join(f...)
}

func (f *faults) supplier(s *billing.Supplier) {
	s.VATNumber = strings.TrimPrefix(strings.ToUpper(s.VATNumber), "IT")
	s.Province, s.IBAN = strings.ToUpper(s.Province), strings.ToUpper(strings.ReplaceAll(s.IBAN, " ", ""))
	f.unless(s.Name != "", "supplier.name", "the supplier's name")
	f.unless(s.VATNumber != "", "supplier.vat_number", "the supplier's VAT number")
	f.unless(s.Address != "", "supplier.address", "a street address")
	f.unless(postcodePattern.MatchString(s.Postcode), "supplier.postcode", "five digits")
	f.unless(s.City != "", "supplier.city", "a city")
	_, known := tariffs.ProvinceOf(s.Province)
	f.unless(known, "supplier.province", "a province's two letters, such as MI")
	f.code("supplier.vat_number", s.VATNumber, codes.CheckVATNumber)
	f.code("supplier.tax_code", s.TaxCode, codes.CheckTaxCode)
	f.code("supplier.iban", s.IBAN, codes.CheckIBAN)
	f.printed(s)
}

func (f *faults) rules(r *billing.Rules) {
	one := dec.Int(1)
	f.unless(r.EstimateAfterDays >= 1 && r.EstimateAfterDays <= 3660, "estimate_after_days", "a number of days from 1 to 3660")
	f.unless(!r.ImplausibleTimes.LessThan(one), "implausible_times", "1 or more")
	f.unless(!r.ExtraordinaryTimes.LessThan(one), "extraordinary_times", "1 or more")
	f.unless(!decimal.Min(r.ImplausibleKWh, r.ImplausibleSmc).IsNegative(), "implausible_kwh, implausible_smc", "0 or more")
	f.unless(len(r.HeatingShares) == 12 && dec.Sum(r.HeatingShares).Equal(dec.Int(100)) && !slices.ContainsFunc(r.HeatingShares, decimal.Decimal.IsNegative),
		"heating_shares", "twelve percentages that add up to 100")
	f.unless(areaPattern.MatchString(r.SardiniaGasArea), "sardinia_gas_area", "the class of a gas area's rates, such as area6")
	f.unless(emptyOr(r.PartMonth, billing.PartOfYear, billing.PartOfMonth), "part_month", "year or month")
	f.unless(emptyOr(r.TVLicenceBy, billing.TVByIssue, billing.TVByPeriod), "tv_licence_by", "issue or period")
	f.unless(emptyOr(r.ExciseExemption, billing.ExemptByMonth, billing.ExemptByDays), "excise_exemption", "month or days")
	f.unless(r.ScaleExciseExemption || r.ExciseExemption != billing.ExemptByDays, "scale_excise_exemption", "yes, since excise_exemption: days counts the days supplied")
	c := r.ClosingIndemnity
	f.unless(!decimal.Min(c.First, c.Step, c.Most).IsNegative(), "closing_indemnity", "amounts of 0 or more")
	f.typical("typical", r.Typical)
	for _, zone := range slices.Sorted(maps.Keys(r.TypicalByZone)) {
		f.unless(len(zone) == 1 && zone >= "A" && zone <= "F", "typical_by_zone."+zone, "a climate zone from A to F")
		f.typical("typical_by_zone."+zone, r.TypicalByZone[zone])
	}
	for _, nature := range [][2]string{{"interest_nature", r.InterestNature}, {"indemnity_nature", r.IndemnityNature}, {"tv_licence_nature", r.TVLicenceNature}} {
		f.unless(slices.Contains(codes.Natures, nature[1]), nature[0], "a Natura code such as N1 or N2.2")
	}
}

func emptyOr[T ~string](value T, choices ...T) bool {
	return value == "" || slices.Contains(choices, value)
}

func (f *faults) typical(key string, use billing.TypicalUse) {
	for _, figure := range []*decimal.Decimal{use.HomeKWh, use.HomeSmc, use.BusinessKWh, use.BusinessSmc} {
		f.unless(figure == nil || figure.IsPositive(), key, "yearly figures above 0")
	}
}
