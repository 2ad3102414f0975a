package billing_test

import (
	"slices"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

func TestTariffClass(t *testing.T) {
	for _, c := range []struct{ use, voltage, kW, want string }{
		{"resident", "BT", "3", "home"}, {"nonresident", "BT", "20", "home"},
		{"business", "BT", "1.5", "BTA1"}, {"business", "BT", "1.6", "BTA2"},
		{"business", "BT", "3", "BTA2"}, {"business", "BT", "3.1", "BTA3"},
		{"business", "BT", "6", "BTA3"}, {"business", "BT", "6.1", "BTA4"},
		{"business", "BT", "10", "BTA4"}, {"business", "BT", "10.1", "BTA5"},
		{"business", "BT", "16.5", "BTA5"}, {"business", "BT", "16.6", "BTA6"},
		{"business", "MT", "100", "MTA1"}, {"business", "MT", "101", "MTA2"},
		{"business", "MT", "500", "MTA2"}, {"business", "MT", "501", "MTA3"},
	} {
		terms := play(t, contract("use="+c.use, "voltage="+c.voltage, "power_kw="+c.kW)).account("C1").Contract[0]
		if got := terms.TariffClass(); got != c.want {
			t.Errorf("%s in %s with %s kW: got %s, want %s", c.use, c.voltage, c.kW, got, c.want)
		}
	}
}

// The prices are the built-in rates of January 2026, the yearly ones divided by 12.
func TestPowerNetworkCharges(t *testing.T) {
	check(t, lines("network"), steps{uses(pod, 100)}, []example{
		{"a home", steps{contract("use=resident", "power_kw=3"), "run 2026-02-01"},
			"sigma1: 1 x 1.92; sigma2: 3 x 1.96; sigma3: 100 x 0.0119; uc3: 100 x 0.00276; uc6: 3 x 0.01656667; uc6: 100 x 0.00007"},
		{"a business in BT", steps{contract(), "run 2026-02-01"},
			"dis: 6 x 2.88933333; dis: 100 x 0.00068; dis: 1 x 0.44559167; mis: 1 x 1.820575; tras: 100 x 0.0119; uc3: 100 x 0.00276; uc6: 100 x 0.00007; uc6: 1 x 0.1402"},
		{"in MT", steps{contract("voltage=MT", "power_kw=100"), "run 2026-02-01"},
			"mt_network: 100 x 2.99895833; mt_network: 100 x 0.01176; mt_network: 1 x 64.07765"},
	})
}

func TestPowerSystemCharges(t *testing.T) {
	check(t, lines("system"), steps{uses(pod, 100)}, []example{
		{"a resident", steps{contract("use=resident"), "run 2026-02-01"}, "asos: 100 x 0.028657; arim: 100 x 0.001638"},
		{"a non-resident pays a fixed part too", steps{contract("use=nonresident"), "run 2026-02-01"}, "asos: 100 x 0.028657; asos: 1 x 7.396; arim: 100 x 0.001638"},
		{"the contract's tariff wins over its use", steps{contract("tariff=home"), "run 2026-02-01"}, "asos: 100 x 0.028657; arim: 100 x 0.001638"},
		{"in MT", steps{contract("voltage=MT", "power_kw=80"), "run 2026-02-01"}, "mt_system: 80 x 1.5541; mt_system: 100 x 0.044176; mt_system: 1 x 45.577725"},
	})
}

func TestThePowerThatIsBilled(t *testing.T) {
	peak := readings(pod, "reading,peak_kw", "2025-12-31,actual,0,70", "2026-01-31,actual,500,21.5")
	check(t, lines("sales"), steps{offer("code: p, per: kW-year, price: 12"), peak}, []example{
		{"up to 30 kW, the committed power", steps{contract("power_kw=30"), "run 2026-02-01"}, "p: 30 x 1"},
		{"above, the month's peak", steps{contract("power_kw=31"), "run 2026-02-01"}, "p: 21.5 x 1"},
		{"in MT, always", steps{contract("power_kw=30", "voltage=MT"), "run 2026-02-01"}, "p: 21.5 x 1"},
		{"unless it is not known", steps{contract("power_kw=31"), uses(pod, 500), "run 2026-02-01"}, "p: 31 x 1"},
		{"or that is turned off", steps{"set bill_measured_peak: no", contract("power_kw=31"), "run 2026-02-01"}, "p: 31 x 1"},
		{"billed_power asks for the peak at any size", steps{contract("power_kw=22", "billed_power=peak"), "run 2026-02-01"}, "p: 21.5 x 1"},
		{"whatever the setting", steps{"set bill_measured_peak: no", contract("billed_power=peak"), "run 2026-02-01"}, "p: 21.5 x 1"},
		{"or for the committed power", steps{contract("power_kw=200", "voltage=MT", "billed_power=committed"), "run 2026-02-01"}, "p: 200 x 1"},
		{"the peak wins over a change of power", steps{contract("billed_power=peak"), contract("billed_power=peak", "valid_from=2026-01-20", "power_kw=30"), "run 2026-02-01"}, "p: 21.5 x 1"},
		{"without a peak, the committed power stands in", steps{contract("billed_power=peak"), uses(pod, 500), "run 2026-02-01"}, "p: 6 x 1"},
		{"until the peak comes", steps{contract("billed_power=peak"), uses(pod, 500), "run 2026-02-01", peak, "run 2026-03-15"}, "p: -6 x 1; p: 21.5 x 1; p: 6 x 1"},
		{"a changed billed_power waits for a rebill, even if the month is looked at again",
			steps{contract(), "run 2026-02-01", contract("billed_power=peak"), readings(pod, "reading", "2026-01-15,actual,200"), "run 2026-03-15"}, "p: 6 x 1"},
		{"which takes the peak", steps{contract(), "run 2026-02-01", contract("billed_power=peak"), "rebill 2026-02-02 2026-01"}, "p: -6 x 1; p: 21.5 x 1"},
	})
}

func TestPowerExcise(t *testing.T) {
	resident := func(kW string, kWh int) steps {
		return steps{contract("use=resident", "power_kw="+kW), uses(pod, kWh), "run 2026-02-01"}
	}
	business := func(kWh int) steps { return steps{contract("annual=9000000"), uses(pod, kWh), "run 2026-02-01"} }
	byDays := steps{"set excise_exemption: days"}
	halfOfApril := steps{contract("use=resident", "power_kw=3", "start=2026-04-16"),
		readings(pod, "reading", "2026-04-15,actual,0", "2026-04-30,actual,120"), "run 2026-05-01"}
	check(t, lines("excise"), nil, []example{
		{"a resident with 3 kW is exempt on 150 kWh", resident("3", 150), "no line"},
		{"and keeps them up to 220", resident("3", 220), "excise: 70 x 0.0227"},
		{"then loses one for each kWh more", resident("3", 230), "excise: 90 x 0.0227"},
		{"and has none from 370", resident("3", 400), "excise: 400 x 0.0227"},
		{"with 1.5 kW the loss begins at 150", resident("1.5", 160), "excise: 20 x 0.0227"},
		{"above 3 kW nothing is exempt", resident("3.5", 100), "excise: 100 x 0.0227"},
		{"nor in a second home", steps{contract("use=nonresident", "power_kw=3"), uses(pod, 100), "run 2026-02-01"}, "excise: 100 x 0.0227"},
		{"in half a month the figures are 75 and 110", halfOfApril, "excise: 55 x 0.0227"},
		{"unless that is turned off", slices.Concat(steps{"set scale_excise_exemption: no"}, halfOfApril), "no line"},
		{"by days, January's figures are 153 and 224", slices.Concat(byDays, resident("3", 230)), "excise: 83 x 0.0227"},
		{"and with 1.5 kW both are 153", slices.Concat(byDays, resident("1.5", 160)), "excise: 14 x 0.0227"},
		{"February's are 138 and 203, also on a two-month invoice",
			slices.Concat(byDays, steps{contract("use=resident", "power_kw=3", "bill_every=2"), uses(pod, 200, 210), "run 2026-03-01"}), "excise: 47 x 0.0227; excise: 79 x 0.0227"},
		{"and those of 15 days 74 and 108", slices.Concat(byDays, halfOfApril), "excise: 58 x 0.0227"},
		{"a business pays by tiers", business(1200000), "excise: 200000 x 0.0125; excise: 1000000 x 0.0075"},
		{"above 1,200,000 kWh a flat sum replaces the second", business(1200001), "excise: 200000 x 0.0125; excise_flat: 1 x 4820"},
		{"the tiers are the month's", steps{contract("annual=9000000"), uses(pod, 150000, 150000), "run 2026-03-01"},
			"excise: 150000 x 0.0125 | excise: 150000 x 0.0125"},
	})
}

func TestPowerThatChangesWithinAMonth(t *testing.T) {
	from := func(day, kW string, more ...string) string {
		return contract(append(more, "valid_from="+day, "power_kw="+kW)...)
	}
	const run = "run 2026-03-01"
	january := steps{contract(), offer("code: p, per: kW-year, price: 4380"), uses(pod, 100, 100, 100), "run 2026-02-01"} // 365 a month, 12 a day
	check(t, lines("sales"), january, []example{
		{"is the mean kW of the days, and then the new power", steps{from("2026-02-15", "10"), "run 2026-04-01"}, "p: 8 x 365 | p: 10 x 365"},
		{"downwards too", steps{from("2026-02-08", "2"), run}, "p: 3 x 365"},
		{"twice in a month", steps{from("2026-02-08", "10"), from("2026-02-22", "2"), run}, "p: 7 x 365"},
		{"after a row for that month", steps{from("2026-02", "4"), from("2026-02-15", "10"), run}, "p: 7 x 365"},
		{"of the days supplied", steps{from("2026-02-15", "12", "end=2026-02-21"), run}, "p: 8 x 252"},
		{"not if the supply ends before it", steps{from("2026-02-15", "12", "end=2026-02-10"), run}, "p: 6 x 120"},
		{"a first day means the whole month", steps{from("2026-02-01", "10"), run}, "p: 10 x 365"},
		{"and so does a last day", steps{from("2026-02-28", "10"), run}, "p: 10 x 365"},
		{"a billed month waits for a rebill", steps{run, from("2026-02-15", "10"), "run 2026-04-01"}, "p: 10 x 365"},
		{"which takes the mean", steps{run, from("2026-02-15", "10"), "rebill 2026-03-02 2026-01..2026-02"}, "p: -6 x 365; p: 8 x 365"},
	})
	byClass := rates("dis,BTA3,2026-02,,kW-year,36", "dis,BTA4,2026-02,,kW-year,48")
	perKW := func(doc *billing.Document) string {
		i := slices.IndexFunc(doc.Lines, func(l billing.Line) bool { return l.Code == "dis" && l.Unit == "kW" })
		return doc.Lines[i].Quantity.String() + " x " + doc.Lines[i].UnitPrice.String()
	}
	check(t, perKW, slices.Concat(january, steps{byClass}), []example{
		{"the class is that of the last day", steps{from("2026-02", "3"), from("2026-02-22", "7"), run}, "4 x 4"},
		{"whatever the mean", steps{from("2026-02", "10"), from("2026-02-22", "6"), run}, "9 x 3"},
	})
	home := func(first, then string) steps {
		return steps{contract("use=resident", "power_kw="+first), from("2026-01-20", then, "use=resident"), uses(pod, 100), "run 2026-02-01"}
	}
	check(t, lines("excise"), nil, []example{
		{"and so is the excise", home("3", "4.5"), "excise: 100 x 0.0227"},
		{"with its exemption", home("6", "3"), "no line"},
	})
}

// With 150 kWh in every month, only those of under 365 / 12 days are taxed: twice 2.05 kWh in four months, and twice 11.92 in February.
func TestAQuoteCountsTheExemptionByDays(t *testing.T) {
	o := play(t, "set excise_exemption: days", contract("use=resident", "power_kw=1.5"))
	january := civil.MustMonth("2026-01")
	quote, err := billing.QuoteYear(o.market(), o.account("C1").Contract, dec.Int(1800), january, january)
	o.must(err)
	expect(t, quote.Excise.String(), "0.91")
}
