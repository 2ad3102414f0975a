package billing_test

import (
	"fmt"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

func evenShares() (rows string) {
	for month := range 12 {
		rows += fmt.Sprintf("even,%d,8.33\n", month+1)
	}
	return rows
}

func TestQuote(t *testing.T) {
	const plain = "120.00 + 0.00 + 26.40 = 146.40" // 1,200 kWh at 0.1
	for _, c := range []struct {
		name         string
		steps        steps
		annual, want string // before taxes + excise + VAT = total
	}{
		{"is twelve whole months", steps{contract("start=2026-01-20", "end=2026-03-10")}, "1200", plain},
		{"at the first month's indices",
			steps{offer("code: e, per: kWh, price: PUN"), index("PUN,2026-01,,0.1,EUR/kWh", "PUN,2026-02,,0.9,EUR/kWh")}, "1200", plain},
		{"and rates", steps{rates("tras,BTA3,2026-02,,kWh,0.9")}, "1200", plain},
		{"with each month's own charges", steps{offer("code: fee, per: month, price: 10, months: 1-3")}, "1200", "30.00 + 0.00 + 6.60 = 36.60"},
		{"a sum billed once counts once", steps{contract("start=2026-01-20"), offer("code: fee, per: once, price: 10, months: 1-2")}, "1200", "20.00 + 0.00 + 4.40 = 24.40"},
		{"and not at all if its month is past", steps{contract("start=2025-12-20"), once("")}, "1200", "0.00 + 0.00 + 0.00 = 0.00"},
		{"a service counts, at its own VAT", steps{offer("code: fee, per: month, price: 10, group: service, vat: 5")}, "1200", "120.00 + 0.00 + 6.00 = 126.00"},
		{"a lag is held constant too",
			steps{offer(`code: e, per: kWh, price: "lag(PUN, 1)"`), index("PUN,2025-12,,0.1,EUR/kWh", "PUN,2026-01,,0.9,EUR/kWh")}, "1200", plain},
		{"a monthly threshold fills each month", steps{offer("code: e, per: kWh, price: 1, above: 90, thresholds: month")}, "1200", plain},
		{"a profile that misses 100 by a rounding is scaled to it",
			steps{contract("profile=even"), "profile,month,share\n" + evenShares()}, "120000", "12000.00 + 0.00 + 2640.00 = 14640.00"},
		{"flat is twelfths", steps{offer("code: e, per: kWh, price: 1, until: 2026-01")}, "1200", "100.00 + 0.00 + 22.00 = 122.00"},
		{"another profile has its shares",
			steps{contract("profile=heating"), offer("code: e, per: kWh, price: 1, until: 2026-01")}, "1000", "180.00 + 0.00 + 39.60 = 219.60"},
		{"the bands take 33, 31 and 36%",
			steps{offer("code: e, per: kWh, bands: [F1, F2, F3], price: {F1: 1, F2: 0.1, F3: 0.01}")}, "1000", "364.60 + 0.00 + 80.21 = 444.81"},
		{"a threshold fills once, from zero", steps{contract("used_supply_year=500"), tiered}, "1200", "220.00 + 0.00 + 48.40 = 268.40"},
		{"each result is rounded by itself, and nothing before",
			steps{offer("code: e, per: kWh, price: 0.004"), rates("excise_power,business,2026-01,,kWh,0.004")}, "1", "0.00 + 0.00 + 0.00 = 0.01"},
		{"extras and the TV licence are left out",
			steps{contract("use=resident", "tariff=BTA3", "tv_licence=yes"), extras("X,C1,2026-01-10,,once,15,Voce,,")}, "1200", "120.00 + 0.00 + 12.00 = 132.00"},
		// Fixed: 69.24 − 21.63, at 22%. By the Smc: 0.5 + 0.037625 + 0.096819 + 0.040616 and 0.044 of excise, at 10%.
		{"PCS defaults to 0.03852", steps{gasContract("pcs=")}, "100", "115.12 + 4.40 + 17.66 = 137.18"},
	} {
		t.Run(c.name, func(t *testing.T) {
			o, january := play(t, noRegulatedCharges, contract()).do(c.steps...), civil.MustMonth("2026-01")
			q, err := billing.QuoteYear(o.market(), o.account("C1").Contract, dec.Must(c.annual), january, january)
			o.must(err)
			expect(t, fmt.Sprintf("%s + %s + %s = %s", q.BeforeTaxes, q.Excise, q.VAT, q.Total), c.want)
		})
	}
}
