package tariffs

import (
	_ "embed"
	"encoding/csv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

var (
	//go:embed data/rates.csv
	ratesCSV string
	//go:embed data/ecb-rate.csv
	ecbCSV string
	//go:embed data/legal-interest.csv
	legalCSV string
	//go:embed data/provinces.csv
	provincesCSV string
)

// builtInRows panics on a bad table: the tables are part of the source, and tests read them.
func builtInRows(table string) [][]string {
	rows, err := csv.NewReader(strings.NewReader(table)).ReadAll()
	if err != nil {
		panic(err)
	}
	return rows[1:]
}

// BuiltInRates returns the regulated charges and taxes that ship with the program.
func BuiltInRates() []Rate {
	bound := func(s string) *decimal.Decimal {
		if s == "" {
			return nil
		}
		return new(dec.Must(s))
	}
	var rates []Rate
	for _, r := range builtInRows(ratesCSV) {
		rate := Rate{
			Component: r[0], Class: r[1], From: civil.MustMonth(r[2]), Above: bound(r[4]), UpTo: bound(r[5]),
			Per: Per(r[6]), Value: dec.Must(r[7]), Source: r[8],
		}
		if r[3] != "" {
			rate.To = civil.MustMonth(r[3])
		}
		rates = append(rates, rate)
	}
	return rates
}

// ECBRate is the European Central Bank's main refinancing rate from a day on.
type ECBRate struct {
	From    civil.Day       `json:"from"`
	Percent decimal.Decimal `json:"percent"`
}

// ECBKnownOn is the last day on which the built-in ECB rates are known to have stood. Move it when their table is checked.
var ECBKnownOn = civil.MustDay("2026-11-01")

// BuiltInECBRates returns the ECB rates that ship with the program, oldest first.
func BuiltInECBRates() []ECBRate { return yearlyRates(ecbCSV) }

// BuiltInLegalInterest returns the legal rates of interest that ship with the program, oldest first and in the same form.
func BuiltInLegalInterest() []ECBRate { return yearlyRates(legalCSV) }

func yearlyRates(table string) []ECBRate {
	var rates []ECBRate
	for _, r := range builtInRows(table) {
		rates = append(rates, ECBRate{civil.MustDay(r[0]), dec.Must(r[1])})
	}
	return rates
}

// Province is where a supply point lies, as far as gas tariffs and taxes care.
type Province struct {
	Region      string
	GasArea     string // the class of the area's rates, such as area2
	Mezzogiorno bool
}

var provinces = func() map[string]Province {
	all := map[string]Province{}
	for _, r := range builtInRows(provincesCSV) {
		for code := range strings.FieldsSeq(r[3]) {
			all[code] = Province{Region: r[0], GasArea: r[1], Mezzogiorno: r[2] == "yes"}
		}
	}
	return all
}()

// ProvinceOf returns the province with that two-letter code.
func ProvinceOf(code string) (Province, bool) {
	p, ok := provinces[code]
	return p, ok
}
