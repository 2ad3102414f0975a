package status_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/report/status"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/tariffs"
)

const offer = `offer: o
name: Variabile
commodity: power
charges:
  - {code: energy, label: Energia, per: kWh, price: PUN + CDISPD}
  - {code: later, label: Poi, per: kWh, price: ETS2, from: 2028-01}
`

func contract(id, columns, values string) string {
	return "contract,name,vat_number,address,postcode,city,province,point,offer,start,use,annual,power_kw," + columns + "\nC" + id +
		",Bar Inventato,00000010157,Via Finta 1,20100,Milano,MI,IT001E0000000" + id + ",o,2026-01-01,business,3600,10," + values + "\n"
}

func supplier(t *testing.T, contract string) *workspace.Workspace {
	w := fixture.New(t)
	fixture.Import(t, w, offer, contract, "index,month,value,unit\nPUN,2026-01,120,EUR/MWh\n", "point,date,kind,reading\nIT001E00000001,2025-12-31,actual,0\n")
	return w
}

func on(t *testing.T, w *workspace.Workspace, date string) *status.Status {
	t.Helper()
	s, err := status.Of(t.Context(), w, civil.MustDay(date))
	fixture.Check(t, err)
	return s
}

func TestDeadlines(t *testing.T) {
	for name, c := range map[string]struct{ column, value, run, deadline string }{
		"never billed":     {"end", "", "", "2026-03-17"},
		"January billed":   {"end", "", "2026-02-20", "2026-04-14"},
		"February held":    {"end", "", "2026-03-20", "2026-04-14"},
		"ended":            {"end", "2026-01-20", "", "2026-02-23"},
		"every two months": {"bill_every", "2", "2026-02-20", "2026-04-14"},
	} {
		w := supplier(t, contract("1", c.column, c.value))
		if c.run != "" {
			fixture.Run(t, w, c.run)
		}
		for days, want := range map[civil.Day][2]int{-11: {0, 0}, -10: {1, 0}, 0: {1, 0}, 1: {0, 1}} {
			if s := on(t, w, (civil.MustDay(c.deadline) + days).String()); [2]int{s.Nearing, s.Late} != want {
				t.Errorf("%s, %d days from the deadline: %d nearing, %d late", name, days, s.Nearing, s.Late)
			}
		}
	}
}

func TestAClosedContractIsNeverLate(t *testing.T) {
	w := supplier(t, contract("1", "end", "2026-01-20"))
	fixture.Run(t, w, "2026-02-20")
	if s := on(t, w, "2027-06-01"); s.Documents != 1 || len(s.Warnings()) > 0 {
		t.Errorf("%d documents, %q", s.Documents, s.Warnings())
	}
}

func TestOnlyWhatIsNeededRunsOut(t *testing.T) {
	w := supplier(t, contract("1", "voltage", "BT"))
	warned := func(date string) (got []string) {
		for _, e := range on(t, w, date).Expiries {
			if e.Warning {
				got = append(got, e.String())
			}
		}
		return got
	}
	const pun = "index PUN: known through 2026-01"
	for date, want := range map[string][]string{
		"2026-02-28": nil,
		"2026-03-01": {pun},
		"2026-11-30": {pun},
		"2026-12-01": {pun, "index CDISPD: known through 2026-12", "rates arim, asos, dis, mis, tras, uc3, uc6: known through 2026-12"},
	} {
		if diff := cmp.Diff(want, warned(date)); diff != "" {
			t.Errorf("%s: %s", date, diff)
		}
	}
	fixture.Import(t, w, contract("2", "voltage", "MT"))
	if got := warned("2026-12-01"); !slices.ContainsFunc(got, func(s string) bool { return strings.Contains(s, "mt_network, mt_system, reactive, ") }) {
		t.Error(got)
	}
}

func TestAStaleECBRateIsWarnedOf(t *testing.T) {
	w := supplier(t, contract("1", "voltage", "BT"))
	month := tariffs.ECBKnownOn.Month() + 5
	check := func(when string, day civil.Day, want bool) {
		t.Helper()
		if got := strings.Join(on(t, w, day.String()).Warnings(), "\n"); strings.Contains(got, "interest rate ECB") != want {
			t.Errorf("%s: %s", when, got)
		}
	}
	check("while all bills count as paid", month.First(), false)
	fixture.Import(t, w, "payment,contract,date,amount\nP,C1,2026-02-01,10\n")
	check("after four months", month.First()-1, false)
	check("in the fifth", month.First(), true)
	fixture.Import(t, w, "from,percent\n"+month.First().String()+",2.65\n")
	check("once it is confirmed", month.First(), false)
}
