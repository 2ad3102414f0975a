package billing_test

import "testing"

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
