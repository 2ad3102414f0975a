package billing_test

import (
	"testing"
)

func TestWhatReopensABilledMonth(t *testing.T) {
	read := func(rows ...string) string { return readings(pdr, "reading", rows...) }
	const march = "run 2026-03-01"
	check(t, months, steps{gasContract("c=1"), uses(pdr, 100, 100), "run 2026-02-01"}, []example{
		{"a changed reading", steps{read("2026-01-31,actual,90"), march}, "periodic 2026-01 90 (was 100, readings), 2026-02 110"},
		// Without it, January has 18 of the two months' 33 shares.
		{"a cancelled reading", steps{readings(pdr, "reading,cancelled", "2026-01-31,actual,,yes"), march},
			"periodic 2026-01 109.091 (was 100, readings), 2026-02 90.909"},
		{"not a reading that changes nothing", steps{read("2026-01-15,actual,30"), march}, "periodic 2026-02 100"},
		{"the months whose tiers a reading moves",
			steps{march, read("2025-12-31,actual,10", "2026-03-31,actual,300"), "run 2026-04-01"},
			"periodic 2026-01 90 (was 100, readings), 2026-02 100 (was 100, tiers), 2026-03 100"},
		{"an extra", steps{extras("X,C1,2026-01-10,,once,15,Voce,,"), march}, "periodic 2026-01 100 (was 100, extras), 2026-02 100"},
		{"a later start", steps{gasContract("c=1", "start=2026-01-11"), read("2026-01-10,actual,30"), march}, "periodic 2026-01 70 (was 100, dates), 2026-02 100"},
		{"an earlier start",
			steps{gasContract("c=1", "start=2025-12-01"), read("2025-11-30,actual,0"), march}, "periodic 2025-12 0 (was 0, dates), 2026-02 100"},
		{"not a new C", steps{gasContract("c=1.1"), march}, "periodic 2026-02 110"},
		{"but a corrected reading takes the new C too",
			steps{gasContract("c=1.1"), read("2026-01-31,actual,90"), march}, "periodic 2026-01 99 (was 100, readings), 2026-02 121"},
		{"a new holder's estimated opening",
			steps{gasContract("c=1", "end=2026-01-20"), gasContract("c=1", "contract=C2", "start=2026-01-21"), read("2026-01-20,estimated,40"), march},
			"closing 2026-01 40 (was 100, dates) | periodic 2026-01 60 | periodic 2026-02 100"},
		{"after closing, on a correction",
			steps{gasContract("c=1", "end=2026-02-28"), march, read("2026-02-28,actual,210"), "run 2026-03-02"}, "correction 2026-02 110 (was 100, readings)"},
	})
}

func TestAnEstimateStands(t *testing.T) {
	read := func(rows ...string) string { return readings(pod, "reading", rows...) }
	// January is billed on the distributor's estimate of 600 kWh.
	check(t, months, steps{contract(), read("2025-12-31,actual,0", "2026-01-31,estimated,600"), "run 2026-02-15"}, []example{
		{"until a real reading comes", steps{read("2026-02-28,actual,590"), "run 2026-03-01"}, "periodic 2026-01 310 (was 600, readings), 2026-02 280"},
		{"the next estimated month catches up",
			steps{read("2026-01-31,estimated,700", "2026-02-28,estimated,1000"), "run 2026-03-15"}, "periodic 2026-02 400"},
		{"and is never negative", steps{read("2026-01-31,estimated,100", "2026-02-28,estimated,200"), "run 2026-03-15"}, "periodic 2026-02 0"},
		{"a rebill keeps its quantity",
			steps{read("2026-01-31,estimated,700"), offer("code: energy, per: kWh, price: 0.2"), "rebill 2026-02-16 2026-01"},
			"correction 2026-01 600 (was 600, rebill)"},
		{"unless its days move",
			steps{read("2026-01-31,estimated,310"), contract("end=2026-01-20"), "run 2026-02-16"}, "closing 2026-01 200 (was 600, dates)"},
	})
}

func TestAnEstimateThatBindsIsMeasuredAgainLikeARealReading(t *testing.T) {
	read := func(rows ...string) string { return readings(pdr, "reading,event", rows...) }
	changed := read("2026-01-31,estimated,100,removed", "2026-01-31,estimated,0,installed", "2026-02-28,estimated,50,")
	check(t, months, steps{gasContract("c=1"), read("2025-12-31,actual,0,")}, []example{
		{"a rebill gives a corrected c to the month that it closes",
			steps{gasContract("c=1", "end=2026-01-31"), read("2026-01-31,estimated,100,"), "run 2026-02-15", gasContract("c=2", "end=2026-01-31"), "rebill 2026-02-16 2026-01"},
			"correction 2026-01 200 (was 100, rebill)"},
		{"and to the month before a change of meter",
			steps{changed, "run 2026-02-15", gasContract("c=2"), "rebill 2026-02-16 2026-01"}, "correction 2026-01 200 (was 100, rebill)"},
		{"so the next estimate does not catch up with it", steps{changed, "run 2026-02-15", gasContract("c=2"), "run 2026-03-15"}, "periodic 2026-02 100"},
	})
}

func TestPricesWaitForARebill(t *testing.T) {
	given := steps{contract(), offer("code: e, per: kWh, price: PUN"), index("PUN,2026-01,,0.1,EUR/kWh", "PUN,2026-02,,0.1,EUR/kWh", "PUN,2026-03,,0.1,EUR/kWh"),
		uses(pod, 600, 600, 600), "run 2026-03-01"}
	const march, january, february = "periodic 2026-03 600", "2026-01 600 (was 600, rebill)", "2026-02 600 (was 600, rebill)"
	for _, c := range []struct {
		name     string
		change   steps
		rebilled string
	}{
		{"an index", steps{index("PUN,2026-01,,0.2,EUR/kWh")}, "correction " + january},
		{"a rate", steps{rates("tras,BTA3,2026-02,2026-02,kWh,0.02")}, "correction " + february},
		{"the offer", steps{offer("code: e, per: kWh, price: 0.1, up_to: 700")}, "correction " + february},
		{"a contract row", steps{contract("power_kw=5")}, "correction " + january + ", " + february},
		{"another offer from a billed month",
			steps{renamed("next", offer("code: e, per: kWh, price: 0.1, up_to: 100")), contract("offer=next", "valid_from=2026-02")}, "correction " + february},
		{"thresholds to be confirmed", steps{offer("code: e, per: kWh, price: 0.1, up_to: 700") + "confirm_thresholds: yearly\n"}, "nothing"},
		{"a price, with a peak that is not billed",
			steps{index("PUN,2026-01,,0.2,EUR/kWh"), readings(pod, "reading,peak_kw", "2026-01-31,actual,600,5")}, "correction " + january},
		{"a name", steps{contract("name=Altro")}, "nothing"},
	} {
		t.Run(c.name, func(t *testing.T) {
			o := play(t, given...).do(c.change...)
			expect(t, o.do("run 2026-04-01").outcome(months), march)
			expect(t, o.do("rebill 2026-04-02 2026-01..2026-02").outcome(months), c.rebilled)
		})
	}
}

func TestThresholdsFollowACorrectedStart(t *testing.T) {
	read := func(rows ...string) string { return readings(pod, "reading", rows...) }
	from := func(start string, more ...string) string { return contract(append(more, "start="+start)...) }
	// The threshold is 700 kWh, and 2,200 are used by the end of May.
	given := steps{tiered, from("2026-01-02"), read("2026-01-02,actual,0", "2026-01-31,actual,500", "2026-02-28,actual,900",
		"2026-03-31,actual,1400", "2026-04-30,actual,1800", "2026-05-31,actual,2200")}
	const march, april, may = "run 2026-04-05", "run 2026-05-05", "run 2026-06-05"
	checkAll(t, standing("high", byPrice), given, []example{
		{"when a reading then lowers the first month", steps{march, from("2026-01-03"), april, read("2026-01-02,actual,300"), may}, "at 0.3: 1200"},
		{"or comes with it", steps{march, from("2026-01-03"), read("2026-01-02,actual,300"), may}, "at 0.3: 1200"},
		{"when the start itself moves the total", steps{march, from("2026-01-11"), read("2026-01-10,actual,300"), may}, "at 0.3: 1200"},
		{"into another month", steps{march, from("2026-02-01"), may}, "at 0.3: 1000"},
		{"into an earlier one", steps{march, from("2025-12-01"), read("2025-11-30,actual,0", "2026-01-02,actual,100"), may}, "at 0.3: 1500"},
		{"after closing", steps{from("2026-01-02", "end=2026-05-31"), may, from("2026-01-03", "end=2026-05-31"), may, read("2026-01-02,actual,300"), may}, "at 0.3: 1200"},
		{"when they are confirmed", steps{tiered + "confirm_thresholds: yearly\n", march, from("2026-01-03"), april, from("2026-01-03", "end=2026-05-31"), may}, "at 0.3: 1500"},
	})
}
