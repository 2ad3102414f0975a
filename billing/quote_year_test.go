package billing

import (
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/tariffs"
)

func TestAYearOfGasAtOnceCostsWhatItsMonthsDo(t *testing.T) {
	market := &Market{Rules: DefaultRules(), Rates: tariffs.NewRates(tariffs.BuiltInRates(), nil)}
	rapid.Check(t, func(t *rapid.T) {
		one := func(label string, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, label) }
		from := civil.MustMonth("2026-01") + civil.Month(rapid.IntRange(0, 11).Draw(t, "from"))
		annual := decimal.New(rapid.Int64Range(0, 199_999_999).Draw(t, "annual"), -3)
		terms := Terms{
			Point: "00880000000001", Start: from.First(), Use: Use(one("use", "resident", "business")), Excise: one("excise", "domestic", "non_domestic"),
			Province: one("province", "MI", "NA", "PA", "RM"), Profile: one("profile", "flat", "heating"), MunicipalFee: new(dec.Must(one("fee", "0", "7.13"))),
		}
		q := quoter{book: market.book(), rules: &market.Rules, contract: Contract{terms}, offer: &tariffs.Offer{}, pricesOf: civil.MustMonth("2026-07"), pcs: new(dec.Must("0.039528"))}
		byMonth, err := q.quote(annual, from)
		q.gasAtOnce = true
		atOnce, errAtOnce := q.quote(annual, from)
		if err != nil || errAtOnce != nil || !atOnce.Total.Equal(byMonth.Total) || !atOnce.Excise.Equal(byMonth.Excise) || !atOnce.VAT.Equal(byMonth.VAT) || !atOnce.BeforeTaxes.Equal(byMonth.BeforeTaxes) {
			t.Fatalf("at once %v (%v), by month %v (%v)", atOnce, errAtOnce, byMonth, err)
		}
	})
}
