package billing_test

import (
	"fmt"
	"log"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/tariffs"
)

// This prices a home's January with the built-in rates, and no workspace.
func Example() {
	january, err := billing.ParseMonth("2026-01")
	if err != nil {
		log.Fatal(err)
	}
	price, err := tariffs.ParseFormula("PUN + 0.02")
	if err != nil {
		log.Fatal(err)
	}
	number := func(s string) *decimal.Decimal { return new(decimal.RequireFromString(s)) }

	market := &billing.Market{
		Rules: billing.DefaultRules(),
		Rates: tariffs.NewRates(tariffs.BuiltInRates(), nil),
		Indices: indices.NewTable([]indices.Value{
			{Index: "PUN", Month: january, Band: indices.F0, Value: *number("130"), Unit: indices.PerMWh},
		}, nil),
		Offers: map[string]*tariffs.Offer{"luce": {
			ID: "luce", Commodity: tariffs.Power, PaymentDays: 20,
			Charges: []tariffs.Charge{{Code: "energy", Label: "Energia", Per: tariffs.PerKWh, Price: price}},
		}},
	}
	account := billing.Account{
		Contract: billing.Contract{{
			Contract: "C1", Point: "IT001E00000001", Offer: "luce", Start: january.First(),
			Use: billing.Resident, PowerKW: number("3"),
		}},
		Readings: []billing.Reading{ // a reading closes its day
			{Date: january.First() - 1, Kind: billing.Actual, Registers: billing.Registers{Total: number("1000")}},
			{Date: january.Last(), Kind: billing.Actual, Registers: billing.Registers{Total: number("1200")}},
		},
	}

	result, err := billing.Next(market, account, billing.Request{
		Date:   january.Last() + 1,
		Number: func(n int) string { return fmt.Sprintf("2026-%06d", n+1) },
	})
	if err != nil {
		log.Fatal(err)
	}
	if result.Hold != nil {
		log.Fatal(result.Hold)
	}
	for _, doc := range result.Documents {
		for _, line := range doc.Lines {
			fmt.Println(line.Code, line.Quantity, line.Unit, line.Amount)
		}
		fmt.Println("VAT", doc.Tax())
		fmt.Println(doc.Number, "asks", doc.ToPay, "by", doc.DueDate)
	}
	// Output:
	// energy 200 kWh 30.00
	// sigma1 1 month 1.92
	// sigma2 3 kW 5.88
	// sigma3 200 kWh 2.38
	// uc3 200 kWh 0.55
	// uc6 3 kW 0.05
	// uc6 200 kWh 0.01
	// asos 200 kWh 5.73
	// arim 200 kWh 0.33
	// excise 50 kWh 1.14
	// VAT 4.80
	// 2026-000001 asks 52.79 by 2026-02-21
}
