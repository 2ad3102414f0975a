package billing_test

import (
	"fmt"
	"testing"

	"github.com/bolletta/bolletta/billing"
)

func grouped(rows ...string) string {
	return csvFile("extra,contract,from,per,price,label,group,vat,vat_nature", rows)
}

var outsideTheSupply = eachLine([]string{"deposit", "cmor", "service"}, func(l billing.Line) string {
	return fmt.Sprintf("%s %s VAT %s%s", l.Code, l.Amount, l.VAT, l.VATNature)
})

func TestTheGroupsOfExtras(t *testing.T) {
	check(t, outsideTheSupply, steps{noRegulatedCharges, contract(), uses(pod, 100)}, []example{
		{"a deposit", steps{grouped("X,C1,2026-01-01,once,100,Voce,deposit,,"), "run 2026-02-01"}, "X 100.00 VAT 0N1"},
		{"CMOR", steps{grouped("X,C1,2026-01-01,once,100,Voce,cmor,,"), "run 2026-02-01"}, "X 100.00 VAT 0N2.2"},
		{"a service", steps{grouped("X,C1,2026-01-01,once,100,Voce,service,,"), "run 2026-02-01"}, "X 100.00 VAT 22"},
	})
}

// 3,650.00 earn 0.16 a day in 2026, and 0.20 in 2025.
func TestADepositIsReturned(t *testing.T) {
	const run = "run 2026-03-01"
	ends, deposit := contract("end=2026-02-28"), grouped("X,C1,2026-01-01,once,3650,Voce,deposit,,")
	check(t, outsideTheSupply, steps{noRegulatedCharges, contract(), uses(pod, 100, 100, 100), deposit, "run 2026-02-01"}, []example{
		{"not while the supply goes on", steps{run}, "no line"},
		{"by the closing invoice, with 58 days of interest", steps{ends, run}, "deposit -3650.00 VAT 0N1; deposit_interest -9.28 VAT 0N1"},
		{"once", steps{ends, run, "run 2026-04-01"}, "nothing"},
		{"at each year's rate", steps{grouped("Y,C1,2025-12-21,once,3650,Voce,deposit,,"), "run 2026-02-02", ends, run}, "deposit -7300.00 VAT 0N1; deposit_interest -20.72 VAT 0N1"},
		{"for longer, if the end moves", steps{ends, run, contract("end=2026-03-31"), "run 2026-04-01"}, "deposit_interest -4.96 VAT 0N1"},
		{"and is taken again if the end is removed", steps{ends, run, contract(), "run 2026-04-01"}, "deposit 3650.00 VAT 0N1; deposit_interest 9.28 VAT 0N1"},
		{"under its own Natura", steps{grouped("X,C1,2026-01-01,once,3650,Voce,deposit,0,N2.2"), ends, run},
			"X -3650.00 VAT 0N1; X 3650.00 VAT 0N2.2; deposit -3650.00 VAT 0N2.2; deposit_interest -9.28 VAT 0N2.2"},
	})
	check(t, instalment, append(plan, uses(pod, 800, 1000), deposit), []example{
		{"it passes through an instalment", steps{"run 2026-02-01"}, "110.00 - 88.00 = 22.00, balance 22.00, pays 3760.00"},
		{"both ways", steps{"run 2026-02-01", onPlan("end=2026-02-28"), run}, "88.00 - 110.00 = -22.00, balance 0.00, pays -3571.28"},
	})
}

func TestADepositIsTakenOver(t *testing.T) {
	const run = "run 2026-02-01"
	takenOver := contract("start=2025-06-01", "bill_from=2026-01")
	check(t, outsideTheSupply, steps{noRegulatedCharges, contract(), uses(pod, 100), grouped("X,C1,2025-12-21,once,3650,Voce,deposit,,")}, []example{
		{"it is not charged again", steps{takenOver, run}, "no line"},
		{"it is returned", steps{contract("start=2025-06-01", "bill_from=2026-01", "end=2026-01-31"), run}, "deposit -3650.00 VAT 0N1; deposit_interest -6.96 VAT 0N1"},
		{"one from bill_from on is charged", steps{takenOver, grouped("X,C1,2026-01-01,once,100,Voce,deposit,,"), run}, "X 100.00 VAT 0N1"},
		{"so is one of a supply that no other system billed", steps{contract("start=2026-01-01", "bill_from=2026-01"), run}, "no line | X 3650.00 VAT 0N1"},
	})
}

func TestADepositWithVATIsRefused(t *testing.T) {
	if err := play(t).imported.read(grouped("X,C1,2026-01-01,once,100,Voce,deposit,22,")); err == nil {
		t.Error("it would be returned without its VAT")
	}
}
