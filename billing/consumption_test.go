package billing_test

import (
	"fmt"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

// The rules of consumption have their tables in package metering. These are about what the contract gives it.
func TestWhatMeteringIsToldOfAContract(t *testing.T) {
	summer := csvFile("profile,month,share", []string{"summer,1,1", "summer,2,3", "summer,3,6", "summer,4,10", "summer,5,10", "summer,6,10",
		"summer,7,10", "summer,8,10", "summer,9,10", "summer,10,10", "summer,11,10", "summer,12,10"})
	check(t, months, nil, []example{
		{"the typical figure of the climate zone", steps{"set typical_by_zone: {B: {business_smc: 500}}",
			gasContract("annual=", "climate_zone=B"), uses(pdr), "run 2026-02-15"}, "periodic 2026-01 90"}, // 18% of 500
		{"its C", steps{gasContract(), uses(pdr, 100), "run 2026-02-01"}, "periodic 2026-01 102"},
		{"an imported profile", steps{contract("profile=summer"), summer, readings(pod, "reading", "2025-12-31,actual,0", "2026-02-28,actual,400"), "run 2026-03-01"},
			"periodic 2026-01 100 | periodic 2026-02 300"},
		{"an unknown profile holds", steps{contract("profile=none"), uses(pod, 400), "run 2026-02-01"}, "held 2026-01 missing_data"},
		{"the next holder's first day", steps{contract("end=2026-01-20"), contract("contract=C2", "start=2026-01-21"),
			readings(pod, "reading", "2025-12-31,actual,0", "2026-01-21,actual,420", "2026-01-31,actual,620"), "run 2026-02-01"},
			"closing 2026-01 420 | periodic 2026-01 200"},
	})
}

func TestAMeasuredMonthIsNotBilled(t *testing.T) {
	check(t, months, nil, []example{
		{"on its own last day", steps{contract(), uses(pod, 600), "run 2026-01-31"}, "nothing"},
		{"after a fall, though the months before are", steps{contract(), uses(pod, 600, -100), "run 2026-03-01"},
			"periodic 2026-01 600 | held 2026-02 register_backwards"},
		{"without PCS", steps{gasContract("pcs=", "plant=X"), uses(pdr, 100), "run 2026-02-01"}, "held 2026-01 missing_data"},
		{"without a business's kind of excise", steps{gasContract("excise="), uses(pdr, 0), "run 2026-02-01"}, "held 2026-01 missing_data"},
		{"without its offer", steps{contract("offer=none"), uses(pod, 400), "run 2026-02-01"}, "held 2026-01 missing_offer"},
		{"once the rates have run out", steps{"set estimate_after_days: 3", contract("start=2026-12-01"), readings(pod, "reading", "2026-11-30,actual,0"), "run 2027-02-03"},
			"periodic 2026-12 620 | held 2027-01 missing_rate"},
		{"in a gas tier that the table does not reach", steps{gasContract("used_calendar_year=199950"), uses(pdr, 100), "run 2026-02-01"}, "held 2026-01 missing_rate"},
	})
}

func TestKOutlastsTheContract(t *testing.T) {
	read := readings(pod, "reading,k", "2025-12-31,actual,1000,40", "2026-01-31,actual,1250,", "2026-02-28,actual,1500,")
	large := func(changes ...string) string { return contract(append(changes, "annual=120000")...) }
	check(t, months, steps{read}, []example{
		{"at a change of holder", steps{large("end=2026-01-31"), large("contract=C2", "start=2026-02-01"), "run 2026-03-05"}, "closing 2026-01 10000 | periodic 2026-02 10000"},
		{"and before bill_from", steps{large("bill_from=2026-02"), "run 2026-03-05"}, "periodic 2026-02 10000"},
		{"corrected there, it reopens the month",
			steps{large("bill_from=2026-02", "end=2026-02-28"), "run 2026-03-05", readings(pod, "reading,k", "2025-12-31,actual,1000,20"), "run 2026-03-06"},
			"correction 2026-02 5000 (was 10000, readings)"},
	})
}

func TestCurvesThatComeLate(t *testing.T) {
	const january, run = "curve 2026-01-01 2026-01-31 ", "run 2026-03-06"
	ends, twoMonths := contract("end=2026-02-28"), readings(pod, "reading", "2025-12-31,actual,0", "2026-02-28,actual,1000")
	checkAll(t, standing("energy", byMonth), steps{ends, twoMonths}, []example{
		{"leave the rest to the other month", steps{"run 2026-03-05", january + "28.8", run}, "2026-01 892.8, 2026-02 107.2"},
		{"before them too", steps{"run 2026-03-05", "curve 2026-02-01 2026-02-28 10", run}, "2026-01 720, 2026-02 280"},
		{"and so does a corrected one", steps{january + "28.8", "run 2026-03-05", january + "10", run}, "2026-01 310, 2026-02 690"},
		{"a curve billed before the reading", steps{january + "10", "run 2026-02-01", run}, "2026-01 310, 2026-02 690"},
		{"a rebill finds the same", steps{"run 2026-03-05", january + "10", "rebill 2026-03-06 2026-01", run}, "2026-01 310, 2026-02 690"},
	})
	const measured = "curve 2026-01-01 2026-01-30 "
	checkAll(t, standing("energy", byMonth), steps{contract("end=2026-01-31"), measured + "20", "curve 2026-01-31 2026-01-31 24 estimated", "run 2026-02-16"}, []example{
		{"count though one day is estimated", steps{measured + "10", run}, "2026-01 324"},
		{"in a rebill too", steps{measured + "10", "rebill 2026-03-06 2026-01"}, "2026-01 324"},
		{"and on an open contract", steps{contract(), measured + "10", "curve 2026-02-01 2026-02-28 10", run}, "2026-01 324, 2026-02 280"},
		{"that day measured at last", steps{"curve 2026-01-31 2026-01-31 4", run}, "2026-01 604"},
	})
}

func TestCurvesThatDifferFromTheRegisters(t *testing.T) {
	const january, run = "curve 2026-01-01 2026-01-31 ", "run 2026-02-01"
	twoMonths := readings(pod, "reading", "2025-12-31,actual,0", "2026-02-28,actual,900")
	for _, c := range []struct {
		name     string
		steps    steps
		warnings int
	}{
		{"by more than 2% and 5 kWh", steps{january + "20", uses(pod, 640), run}, 1},
		{"either way", steps{january + "20", uses(pod, 600), run}, 1},
		{"not by under 2%", steps{january + "20", uses(pod, 632), run}, 0},
		{"nor by 5 kWh", steps{january + "1", uses(pod, 36), run}, 0},
		{"but by 6", steps{january + "1", uses(pod, 37), run}, 1},
		{"over all the months between two readings", steps{"curve 2026-01-01 2026-02-28 20", twoMonths, "run 2026-03-01"}, 1},
		{"not where other days take the rest", steps{january + "20", twoMonths, "run 2026-03-01"}, 0},
		{"if the registers come after the bill", steps{january + "20", run, uses(pod, 700), "curve 2026-02-01 2026-02-28 20", "run 2026-03-01"}, 1},
		{"or after closing", steps{contract("end=2026-01-31"), january + "20", run, uses(pod, 700), "run 2026-02-02"}, 1},
		{"and not again with the next month", steps{january + "20", uses(pod, 640, 500), run, "run 2026-03-01"}, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := play(t, contract()).do(c.steps...).warnings; len(got) != c.warnings {
				t.Errorf("got %q, want %d warnings", got, c.warnings)
			}
		})
	}
}

func TestAnEstimateDatedEnd(t *testing.T) {
	closing := func(register string) string { return readings(pod, "reading", "2026-04-30,estimated,"+register) }
	ends, closed := contract("end=2026-04-30"), "run 2026-05-20"
	const tenADay = "2026-01 310, 2026-02 280, 2026-03 310, 2026-04 300"
	// January to March stand billed at the declared 20 kWh a day.
	given := steps{contract(), uses(pod), "run 2026-04-20"}
	checkAll(t, standing("energy", byMonth), given, []example{
		{"recalculates the standing estimates", steps{ends, closing("1200"), closed}, tenADay},
		{"upwards too", steps{ends, closing("3600"), closed}, "2026-01 930, 2026-02 840, 2026-03 930, 2026-04 900"},
		{"without waiting for a better reading", steps{ends, closing("1200"), "run 2026-05-01"}, tenADay},
		{"if the end comes after it", steps{closing("1200"), closed, ends, "run 2026-05-21"}, tenADay},
		{"if it comes after the closing invoice", steps{ends, closed, closing("1200"), "run 2026-05-21"}, tenADay},
		{"if it is corrected", steps{ends, closing("400"), closed, closing("1200"), "run 2026-05-21"}, tenADay},
		{"until a real one replaces it", steps{ends, closing("400"), closed, readings(pod, "reading", "2026-04-30,actual,1200"), "run 2026-05-21"}, tenADay},
		{"on a bill for two months", steps{contract("end=2026-04-30", "bill_every=2"), closing("1200"), closed}, tenADay},
	})
	check(t, func(doc *billing.Document) string { return fmt.Sprint(doc.Kind, " ", doc.Type) }, given, []example{
		{"may make the closing invoice a credit", steps{ends, closing("400"), closed}, "closing credit_note"},
	})
}

func TestEveryRolloverIsNamed(t *testing.T) {
	read := func(rows ...string) string { return readings(pod, "reading,digits", rows...) }
	named := func(doc *billing.Document) string { return fmt.Sprint(len(doc.Rollovers())) }
	check(t, named, steps{contract(), read("2025-12-31,actual,9900,4")}, []example{
		{"with its month, and not the next", steps{read("2026-01-31,actual,100,", "2026-02-28,actual,400,"), "run 2026-03-01"}, "1 | 0"},
		{"by a self-reading", steps{read("2026-01-31,self,100,"), "run 2026-02-01"}, "1"},
		{"by a reading after the month", steps{read("2026-02-03,actual,100,"), "run 2026-02-03"}, "1"},
		{"in a month that is recalculated", steps{"run 2026-02-15", read("2026-01-31,actual,100,", "2026-02-28,actual,400,"), "run 2026-03-01"}, "1"},
		{"at a meter change", steps{readings(pod, "reading,event", "2026-01-10,actual,100,removed", "2026-01-10,actual,0,installed", "2026-01-31,actual,300,"), "run 2026-02-01"}, "1"},
		{"none without a fall", steps{read("2026-01-31,actual,9999,"), "run 2026-02-01"}, "0"},
	})
}

func TestTheNextRealReadingCorrectsSharedBands(t *testing.T) {
	read := func(rows ...string) string { return readings(pod, "f1,f2,f3", rows...) }
	given := steps{contract(), offer("code: e, per: kWh, bands: [F1, F2, F3], price: {F1: 0.3, F2: 0.2, F3: 0.1}"),
		read("2025-12-31,actual,0,0,0", "2026-01-31,actual,300,200,100"), readings(pod, "reading", "2026-02-28,self,900"), "run 2026-03-01"}
	checkAll(t, standing("e", byBand), given, []example{
		{"until then they stand", nil, "F1 450, F2 300, F3 150"},
		{"each band comes to its register", steps{read("2026-03-31,actual,600,500,400"), "run 2026-04-01"}, "F1 600, F2 500, F3 400"},
		{"even one that was given too much", steps{read("2026-03-31,actual,350,500,400"), "run 2026-04-01"}, "F1 350, F2 500, F3 400"},
		{"a reading of the same day", steps{read("2026-02-28,actual,400,300,200", "2026-03-31,actual,600,500,400"), "run 2026-04-01"}, "F1 600, F2 500, F3 400"},
	})
}
