package store_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/workspace"
)

const paymentColumns = "payment,invoice,contract,customer,date,amount,cancelled\n"

// ofOneCustomer writes a contract of customer K, with its opening reading.
func ofOneCustomer(id, point, start, dayBefore string) []string {
	return []string{
		"contract,customer,name,vat_number,address,postcode,city,province,point,offer,start,use,power_kw,annual\n" +
			id + ",K,Esempio,00000010157,Via Uno,20100,Milano,MI," + point + ",luce," + start + ",business,6,2400\n",
		"point,date,kind,reading\n" + point + "," + dayBefore + ",actual,0\n",
	}
}

// twoAccounts has billed A for January (document 1), and then A and B for February (2 and 3).
func twoAccounts(t *testing.T, database string) *workspace.Workspace {
	w := fixture.New(t, database, "payments_from: 2026-01-01")
	fixture.Import(t, w, "offer: luce\nname: Luce\ncommodity: power\ncharges:\n  - {code: energy, label: Energia, per: kWh, price: 0.1}\n")
	fixture.Import(t, w, append(ofOneCustomer("A", "IT001E00000001", "2026-01-01", "2025-12-31"), ofOneCustomer("B", "IT001E00000002", "2026-02-01", "2026-01-31")...)...)
	fixture.Run(t, w, "2026-02-16")
	fixture.Run(t, w, "2026-03-16")
	return w
}

// posted writes the payments on the accounts, each with the last digit of its document.
func posted(t *testing.T, w *workspace.Workspace) string {
	var all []string
	for _, contract := range []string{"A", "B"} {
		h, err := w.Store.History(t.Context(), contract)
		fixture.Check(t, err)
		for _, p := range h.Payments {
			all = append(all, fmt.Sprintf("%s: %s%s %s", p.ID, contract, strings.TrimPrefix(p.Invoice, "2026-00000"), p.Amount.StringFixed(2)))
		}
	}
	return strings.Join(all, ", ")
}

func TestPaymentsFindTheirAccounts(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := twoAccounts(t, database)
		docs := fixture.Documents(t, w)
		whole := docs[0].ToPay.Plus(docs[1].ToPay).Plus(docs[2].ToPay)
		shared := fmt.Sprintf("P: A1 %s, P: A2 %s, P: B3 %s", docs[0].ToPay, docs[1].ToPay, docs[2].ToPay)
		for _, step := range []struct{ name, rows, want string }{
			{"by invoice", "P,2026-000003,,,2026-03-20,10,", "P: B3 10.00"},
			{"replaced by one by contract", "P,,A,,2026-03-20,20,", "P: A 20.00"},
			{"by one that matches nothing", "P,2026-000099,,,2026-03-20,20,", ""},
			{"by customer", "P,,,K,2026-03-20," + whole.String() + ",", shared},
			{"what is over goes to the newest contract", "Q,,,K,2026-03-21,5,", shared + ", Q: B 5.00"},
			{"withdrawn", "P,,,K,2026-03-20,1,yes", "Q: B 5.00"},
			{"imported again, it keeps its shares", "Q,,,K,2026-03-21,5,", "Q: B 5.00"},
			{"a return undoes them", "R,,,K,2026-03-22,-5,", "Q: B 5.00, R: B -5.00"},
		} {
			fixture.Import(t, w, paymentColumns+step.rows+"\n")
			if got := posted(t, w); got != step.want {
				t.Errorf("%s:\ngot  %s\nwant %s", step.name, got, step.want)
			}
		}
	})
}

func TestAPaymentWaitsForWhatItNames(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := fixture.New(t, database)
		fixture.Import(t, w, paymentColumns+"P,2026-000001,,,2026-01-20,10,\nQ,,A,,2026-01-21,20,\nR,,,K,2026-01-22,30,\n")
		fixture.Import(t, w, append(ofOneCustomer("A", "IT001E00000001", "2026-01-01", "2025-12-31"),
			"offer: luce\nname: Luce\ncommodity: power\ncharges:\n  - {code: energy, label: Energia, per: kWh, price: 0.1}\n")...)
		fixture.Run(t, w, "2026-02-16")
		if got, want := posted(t, w), "Q: A 20.00, R: A 30.00, P: A1 10.00"; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	})
}

func TestARunReadsOnlyWhatFollowsTheCheckpoint(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := twoAccounts(t, database)
		fixture.Import(t, w, paymentColumns+"OLD,,A,,2026-02-20,10,\n")
		fixture.Run(t, w, "2026-06-16") // bills three months, and leaves a checkpoint on 15 April
		for _, step := range []struct{ row, want string }{
			{"NEW,,,K,2026-06-17,10,", "through 2026-04-15: 3 documents, 1 payments"},
			{"NEW,,A,,2026-06-18,20,", "through 2026-04-15: 3 documents, 1 payments"},
			{"OLD,,A,,2026-06-18,10,", "through : 5 documents, 2 payments"},
		} {
			fixture.Import(t, w, paymentColumns+step.row+"\n")
			known, err := w.Store.AccountsToBill(t.Context(), []string{"A"})
			fixture.Check(t, err)
			h, through := known[0].Postings, ""
			if h.Checkpoint != nil {
				through = h.Checkpoint.Through.String()
			}
			if got := fmt.Sprintf("through %s: %d documents, %d payments", through, len(h.Documents), len(h.Payments)); got != step.want {
				t.Errorf("after %s: got %s, want %s", step.row, got, step.want)
			}
		}
	})
}
