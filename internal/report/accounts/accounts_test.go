package accounts_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
)

// The figures are worked out from the rates of early 2025 for a resident with 3 kW, who pays no excise
// up to 150 kWh a month: 98.6364 EUR a year and 0.045708 a kWh, then the offer's price, then 10% VAT.
//
//	a year of 0 kWh               98.6364 × 1.1                     = 108.50
//	of 600 kWh at 0.20            (98.6364 + 600 × 0.245708) × 1.1  = 270.67
//	of 1200 at 0.20, 0.25, 0.30   (98.6364 + 1200 × 0.245708) × 1.1 = 432.83, 498.83, 564.83
//	a month of 100 kWh at 0.20    (20 + 9.58 + 3.22) × 1.1          = 36.08

func offer(id, rest string) string {
	return fmt.Sprintf("offer: %s\nname: Esempio\ncommodity: power\n%s\n", id, rest)
}

// homes returns a table of contracts. Each row is a digit n, for contract Pn, and then the further columns.
func homes(headings string, rows ...string) string {
	table := "contract,point,name,tax_code,address,postcode,city,province,start,use,power_kw," + headings + "\n"
	for _, row := range rows {
		table += fmt.Sprintf("P%[1]c,IT001E0000000%[1]c,Cliente Esempio,XXXXXX00A02F205S,Via Esempio 2,20100,Milano,MI,2025-01-01,resident,3%s\n", row[0], row[1:])
	}
	return table
}

// lines collects results as text.
type lines []string

func (l *lines) add(cells ...any) { *l = append(*l, strings.TrimSpace(fmt.Sprintln(cells...))) }

func (l *lines) want(t *testing.T, want ...string) {
	t.Helper()
	if diff := cmp.Diff(lines(want), *l); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
	*l = nil
}

// threePlans has January and February billed at 100 kWh each, on the 1st of the next month.
func threePlans(t *testing.T, database string) *workspace.Workspace {
	w, readings := fixture.New(t, database), "point,date,kind,reading\n"
	for n := 1; n <= 3; n++ {
		for i, day := range []string{"2024-12-31", "2025-01-31", "2025-02-28"} {
			readings += fmt.Sprintf("IT001E0000000%d,%s,actual,%d\n", n, day, 100*i)
		}
	}
	fixture.Import(t, w, readings, offer("rata", "instalments: true\ncharges: [{code: energy, label: Energia, per: kWh, price: 0.2}]"),
		homes("offer,annual,profile,instalment,opening_balance,end", "1,rata,1200,,30,,", "2,rata,600,heating,50,5,", "3,rata,1200,,20,,2025-04-15"))
	fixture.Run(t, w, "2025-02-01")
	fixture.Run(t, w, "2025-03-01")
	return w
}

func TestCuscinetto(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := threePlans(t, database)
		var got lines
		list := func(limit int) {
			p, err := accounts.Cuscinetti(t.Context(), w, limit, func(s *accounts.Standing) {
				got.add(s.Contract, s.Balance, s.YearEnd, s.Settles, s.Expected)
			})
			fixture.Check(t, err)
			got.add(p.Debts, p.Credits, p.Balance, p.Expected)
		}
		list(0)
		got.want(t,
			"P3 -32.16 2025-04 true -56.26",  // a month and a half more of 20 − 432.83/12
			"P1 -12.16 2025-12 false -72.85", // ten more of 30 − 432.83/12
			"P2 32.84 2025-12 false 333.77",  // ten of 50 − 108.50/12, less the heating shares' 67% of 270.67 − 108.50
			"-44.32 32.84 -11.48 204.66")
		list(1)
		got.want(t, "P3 -32.16 2025-04 true -56.26", "-44.32 32.84 -11.48 -56.26")

		// February turns out to be 50 kWh: (10 + 8.89 + 1.61) × 1.1 = 22.55. March's 100 kWh carry the difference of 13.53.
		fixture.Import(t, w, "point,date,kind,reading\nIT001E00000002,2025-02-28,actual,150\nIT001E00000002,2025-03-31,actual,250\n")
		fixture.Run(t, w, "2025-04-01")
		s, err := accounts.StatementOf(t.Context(), w, "P2")
		fixture.Check(t, err)
		for _, m := range s.Movements {
			got.add(m.Period, m.Planned, m.Consumed, m.Amount, m.Owed, m.Buffer, m.Balance)
		}
		got.add(s.Opening, s.Balance)
		got.want(t,
			"2025-01 108 100 50.00 36.08 13.92 18.92",
			"2025-02 90 100 50.00 36.08 13.92 32.84",
			"2025-03 72 50 50.00 22.55 27.45 60.29",
			"5.00 60.29")
	})
}

func TestBalanceAndOverdue(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w, date := threePlans(t, database), civil.MustDay("2025-03-25")
		// Documents 1 to 3 fall due on 21 February and 4 to 6 on 21 March. P1 pays in part, P2 too much, and P3 after the date.
		fixture.Import(t, w, "payment,invoice,date,amount\nA,2025-000001,2025-02-10,12.50\nB,2025-000002,2025-02-10,110\nC,2025-000003,2025-03-26,20\n")
		var got lines
		for _, contract := range []string{"P1", "P2", "P3"} {
			b, err := accounts.BalanceOf(t.Context(), w, contract, date)
			fixture.Check(t, err)
			got.add(b.Asked, b.Paid, b.Open, b.Overdue, b.Credit)
		}
		got.want(t, "60.00 12.50 47.50 47.50 0.00", "100.00 110.00 0.00 0.00 10.00", "40.00 0.00 40.00 40.00 0.00")

		a, err := accounts.Overdue(t.Context(), w, date, 3, func(d *accounts.Debt) { got.add(d.Number, d.Open, d.DaysLate, d.Over15Days) })
		fixture.Check(t, err)
		got.add(a.Ages[0].Open, a.Ages[1].Open, a.Ages[2].Open, a.Documents, a.Open)
		got.want(t, "2025-000001 17.50 32 true", "2025-000003 20.00 32 true", "2025-000004 30.00 4 false", "50.00 0.00 37.50 4 87.50")
	})
}

func TestRenewals(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := fixture.New(t, database)
		fixture.Import(t, w,
			offer("rising", `term: 6
charges:
  - {code: energy, label: Energia, per: kWh, price: 0.2, months: 1-6}
  - {code: energy-later, label: Energia, per: kWh, price: 0.3, months: 7-}`),
			offer("other", "charges: [{code: energy, label: Energia, per: kWh, price: 0.25}]"),
			homes("offer,annual,valid_from,billing_address",
				"1,rising,1200,,",
				"2,rising,1200,,", "2,rising,1200,2025-05,Via Nuova 9",
				"3,rising,1200,,", "3,other,1200,2025-07,",
				"4,rising,1200,,", "4,other,1200,2025-08,",
				"5,rising,,,"))
		var got lines
		_, err := accounts.Renewals(t.Context(), w, accounts.RenewalFilter{Date: civil.MustDay("2025-03-10"), Months: 4, All: true}, func(r *accounts.Renewal) {
			got.add(r.Contract, r.Expires, r.NoticeBy, r.Notice, r.NextOffer, r.Present, r.Following, r.Unknown)
		})
		fixture.Check(t, err)
		got.want(t,
			"P1 2025-06-30 2025-04-01 due rising 432.83 564.83",
			"P2 2025-06-30 2025-04-01 due rising 432.83 564.83", // a new address is no notice
			"P3 2025-06-30 2025-04-01 given other 432.83 498.83",
			"P4 2025-06-30 2025-04-01 due rising 432.83 564.83", // July is still at the higher price
			"P5 2025-06-30 2025-04-01 due rising <nil> <nil> fewer than twelve months are billed: give the contract an annual")
	})
}
