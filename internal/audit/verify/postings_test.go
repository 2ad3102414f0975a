package verify_test

import (
	"database/sql"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// withAccounts returns a workspace in which P1 has payments, a write-off, a plan and a checkpoint, P2 an adjusted cuscinetto, and P3 is void.
func withAccounts(t *testing.T) *workspace.Workspace {
	t.Helper()
	w, ctx, day := fixture.New(t, fixture.OnSQLite), t.Context(), civil.MustDay("2026-03-06")
	const row = ",Cliente Esempio,XXXXXX00A02F205S,Via Esempio 1,20100,Milano,MI,resident,2400,3,2026-01-01\n"
	fixture.ImportFiles(t, w, fixture.Testdata("account", "offer.yaml"), fixture.Testdata("account", "instalments.yaml"), fixture.Testdata("account", "contract.csv"), fixture.Testdata("account", "readings.csv"))
	fixture.Import(t, w, "contract,point,offer,name,tax_code,address,postcode,city,province,use,annual,power_kw,start\nP2,IT001E00000002,rata"+row+"P3,IT001E00000003,flat"+row,
		"point,date,kind,reading\nIT001E00000003,2025-12-31,actual,0\nIT001E00000003,2026-01-31,actual,100\n")
	fixture.Run(t, w, "2026-02-05")
	fixture.Run(t, w, "2026-03-05")
	fixture.Import(t, w, "payment,invoice,customer,date,amount\nA,2026-000001,,2026-02-20,30\nB,,K1,2026-03-06,110\n")
	_, err := biller.Adjust(ctx, w, "P1", account.Decision{Kind: account.Adjustment, Date: day, Amount: billing.Euro(dec.Int(-5)), Reason: "Abbuono"})
	fixture.Check(t, err)
	_, _, err = biller.PlanPayment(ctx, w, "2026-000004", 2, "Accordo", day)
	fixture.Check(t, err)
	_, err = biller.Adjust(ctx, w, "P2", account.Decision{Kind: account.Cuscinetto, Date: day, Amount: billing.Euro(dec.Int(-25)), Reason: "Accordo"})
	fixture.Check(t, err)
	_, err = biller.Void(ctx, w, "P3", "Ripensamento", day, false)
	fixture.Check(t, err)
	fixture.Run(t, w, "2026-05-05")
	return w
}

func TestVerifyNamesEachFaultOfAnAccount(t *testing.T) {
	w := withAccounts(t)
	checkSound(t, w)
	db, _ := tablesOf(t, w)
	edit := func(table, old, now string) string {
		return "UPDATE " + table + " SET body = replace(body, '" + old + "', '" + now + "')"
	}
	for name, c := range map[string]struct {
		harm  string
		check verify.Check
		says  string
	}{
		"posting changed": {edit("postings", `"asks":"129.79"`, `"asks":"1.00"`), verify.CheckPostings, "asks is 1.00, not 129.79"},
		"posting damaged": {"UPDATE postings SET body = 'x'", verify.CheckPostings, "posting is damaged"},
		"posting lost":    {"DELETE FROM postings WHERE ordinal = 2", verify.CheckPostings, "posting is missing"},
		"posting added":   {"INSERT INTO postings VALUES ('NOBODY', '2026-01-01', 1, '{}')", verify.CheckPostings, "no document makes"},
		"payment changed": {"UPDATE matched_payments SET cents = 1 WHERE payment = 'A'", verify.CheckPostings, "has 1 cents of payment A"},
		"payment damaged": {"UPDATE matched_payments SET paid_on = 'x' WHERE payment = 'A'", verify.CheckPostings, "not as that was imported"},
		"payment moved":   {"UPDATE matched_payments SET contract = 'P2' WHERE payment = 'A'", verify.CheckPostings, "lacks 3000 cents of payment A"},
		"share changed":   {"UPDATE payment_shares SET cents = cents + 1 WHERE position = 0", verify.CheckPostings, "come to 11001 cents, not 11000"},
		"share moved":     {"UPDATE payment_shares SET contract = 'P2'", verify.CheckPostings, "a document of another"},
		"shares lost":     {"DELETE FROM payment_shares; DELETE FROM matched_payments WHERE payment = 'B'", verify.CheckPostings, "has no shares"},

		"made void":         {"UPDATE accounts SET void = 1", verify.CheckDecisions, "void = 1"},
		"no longer void":    {"UPDATE accounts SET void = 0", verify.CheckDecisions, "void = 0"},
		"void undecided":    {"DELETE FROM decisions WHERE contract = 'P3'", verify.CheckDecisions, "no decision does"},
		"void unnoted":      {edit("decisions", `"cuscinetto"`, `"void"`), verify.CheckDecisions, "is not cancelled"},
		"decision lost":     {"DELETE FROM decisions WHERE contract = 'P1' AND ordinal = 2", verify.CheckPostings, "(plan 2026-000004"},
		"earlier one lost":  {"DELETE FROM decisions WHERE contract = 'P1' AND ordinal = 1", verify.CheckDecisions, "0 come before it"},
		"decision damaged":  {"UPDATE decisions SET body = 'x'", verify.CheckDecisions, "damaged"},
		"amount changed":    {edit("decisions", `"-5.00"`, `"-50.00"`), verify.CheckDecisions, "not what its command recorded"},
		"reason changed":    {edit("decisions", "Abbuono", "Altro"), verify.CheckDecisions, "not what its command recorded"},
		"kind unknown":      {edit("decisions", `"plan"`, `"gift"`), verify.CheckDecisions, "no known kind"},
		"another's invoice": {edit("decisions", `"invoice":"2026-000004"`, `"invoice":"2026-000002"`), verify.CheckDecisions, "not the contract's"},
		"plan out of order": {edit("decisions", "2026-04-25", "2026-01-25"), verify.CheckDecisions, "out of order"},
		"move changed":      {edit("decisions", `"-25.00"`, `"-26.00"`), verify.CheckDecisions, "moves the cuscinetto by 25.00"},

		"checkpoint damaged": {"UPDATE checkpoints SET body = 'null'", verify.CheckBalance, "damaged"},
		"checkpoint's day":   {"UPDATE checkpoints SET through = '2026-04-30'", verify.CheckBalance, "damaged"},
		"checkpoint's due":   {edit("checkpoints", "2026-02-25", "2026-02-26"), verify.CheckBalance, "does not give what the whole history does"},
		"checkpoint's debt":  {edit("checkpoints", `"open":"99.79"`, `"open":"109.79"`), verify.CheckBalance, "by its checkpoint, 384.30 is open and 0.00 in credit, but 519.30 was asked"},
		"open and in credit": {
			edit("checkpoints", `"book":{`, `"book":{"credits":[{"kind":"other","amount":"1.00"}],`), verify.CheckBalance, "has both",
		},
	} {
		t.Run(name, func(t *testing.T) {
			statements, _ := pastTheGuards(t, db, "decisions", c.harm)
			statements, _ = pastTheGuards(t, db, "payment_shares", statements)
			report := verified(t, harmed(t, w, statements), verify.Options{})
			if !slices.ContainsFunc(report.Faults, func(f verify.Fault) bool { return f.Check == c.check && strings.Contains(f.Message, c.says) }) {
				t.Errorf("no fault of %s says %q:\n%s", c.check, c.says, printed(report))
			}
		})
	}
}

// harmed returns the workspace with a copy of its database, on which the statements have run.
func harmed(t *testing.T, w *workspace.Workspace, statements string) *workspace.Workspace {
	t.Helper()
	exec := func(path, statements string, args ...any) {
		db, err := sql.Open("sqlite3", path)
		fixture.Check(t, err)
		defer db.Close()
		_, err = db.Exec(statements, args...)
		fixture.Check(t, err)
	}
	path := t.TempDir() + "/harmed.db"
	exec(w.Path("bolletta.db"), "VACUUM INTO ?", path)
	exec(path, statements)
	copied := fixture.Open(t, w.Dir, store.Options{ReadOnly: true})
	fixture.Check(t, copied.Store.Close())
	var err error
	copied.Store, err = store.Open(t.Context(), path, store.Options{ReadOnly: true})
	fixture.Check(t, err)
	return copied
}
