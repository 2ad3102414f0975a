package settings

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

// longestURL keeps the QR code coarse enough for a phone to read from paper.
const longestURL = 150

// printed checks what the supplier gives only for the bill.
func (f *faults) printed(s *billing.Supplier) {
	if s.DetailsURL != "" {
		address := strings.ReplaceAll(s.DetailsURL, "{number}", "2026-000001")
		u, err := url.Parse(address)
		f.unless(err == nil && (u.Scheme == "https" || u.Scheme == "http") && u.Host != "" && len(address) <= longestURL &&
			!strings.ContainsFunc(address, func(r rune) bool { return r <= ' ' || r > '~' || r == '{' || r == '}' }),
			"supplier.details_url", fmt.Sprintf("a web address of up to %d plain characters, such as https://www.example.com/bollette/{number}", longestURL))
	}
	for i, mix := range s.FuelMix {
		key, shares := fmt.Sprintf("supplier.fuel_mix, item %d", i+1), mix.Shares()
		f.unless(slices.Contains([]billing.MixOf{billing.MixOfSupplier, billing.MixOfNation, billing.MixOfOffer}, mix.Of), key, "of: supplier, national or offer")
		f.unless((mix.Of == billing.MixOfOffer) == (mix.Offer != ""), key, "the offer's id under offer, with of: offer and only then")
		f.unless(mix.Year >= 2000 && mix.Year <= 2999, key, "a year, such as 2025")
		// Published shares are rounded one by one.
		f.unless(dec.Sum(shares[:]).Sub(dec.Int(100)).Abs().LessThanOrEqual(dec.Must("0.5")) && !slices.ContainsFunc(shares[:], decimal.Decimal.IsNegative),
			key, "percentages that add up to 100")
		f.unless(!slices.ContainsFunc(s.FuelMix[:i], func(m billing.FuelMix) bool { return m.Of == mix.Of && m.Offer == mix.Offer && m.Year == mix.Year }),
			key, "each mix once for a year")
	}
	for i, m := range s.Messages {
		key := fmt.Sprintf("supplier.messages, item %d", i+1)
		f.unless(m.From != 0 && m.From <= m.To, key, "the first and last day of issue, under from and to")
		f.unless(strings.TrimSpace(m.Text) != "", key, "a text")
		f.unless(m.Commodity == "" || m.Commodity == tariffs.Power || m.Commodity == tariffs.Gas, key, "commodity: power or gas")
		f.unless(m.For == "" || m.For == "home" || m.For == "business", key, "for: home or business")
	}
}
