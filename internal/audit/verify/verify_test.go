package verify_test

import (
	"bytes"
	"crypto/sha256"
	"database/sql"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit/diff"
	"github.com/bolletta/bolletta/internal/audit/explain"
	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func verified(t *testing.T, w *workspace.Workspace, options verify.Options) *verify.Report {
	t.Helper()
	report, err := verify.Workspace(t.Context(), w, options)
	fixture.Check(t, err)
	return report
}

func printed(r *verify.Report) string {
	var out strings.Builder
	r.Print(&out)
	return out.String()
}

func played(t *testing.T, name string) *workspace.Workspace {
	t.Helper()
	w, cases := fixture.New(t), fixture.Cases(t)
	cases[slices.IndexFunc(cases, func(c fixture.Case) bool { return c.Name == name })].Play(t, w)
	return w
}

// checkSound verifies the workspace, and explains every document to the cent and every correction by its causes.
func checkSound(t *testing.T, w *workspace.Workspace) {
	t.Helper()
	docs := fixture.Documents(t, w)
	if report := verified(t, w, verify.Options{}); !report.Sound() || report.Documents != len(docs) || report.Unwritten != 0 {
		t.Fatalf("of %d documents:\n%s", len(docs), printed(report))
	}
	for _, doc := range docs {
		e, err := explain.Issued(t.Context(), w.Store, doc.Number)
		fixture.Check(t, err)
		var sum, want billing.Money
		for _, step := range e.Sums {
			if !step.Subtotal {
				sum = sum.Plus(step.Amount)
			}
		}
		if !sum.Equal(doc.ToPay) || e.Fault != "" {
			t.Errorf("%s: the steps come to %s, not %s. %s", doc.Number, sum, doc.ToPay, e.Fault)
		}
		if doc.Inputs.Reissue != nil {
			continue
		}
		diffs, err := diff.Correction(doc, diff.FetchFrom(t.Context(), w.Store))
		fixture.Check(t, err)
		var totals diff.Totals
		for _, d := range diffs {
			totals.Add(&d)
			if cause := d.Causes.String(); cause == "" || strings.Contains(cause, "does not follow") || strings.Contains(cause, "settings") {
				t.Errorf("%s, %s: the cause is %q", doc.Number, d.What, cause)
			}
		}
		for _, r := range doc.Recalculated {
			want = want.Plus(r.Amount).Minus(r.BilledAmount)
		}
		if !totals.Amount.Equal(want) {
			t.Errorf("%s: the differences come to %s, not %s", doc.Number, totals.Amount, want)
		}
	}
}

func TestCasesAreSoundAlsoWhenReissued(t *testing.T) {
	for _, c := range fixture.Cases(t) {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			w := fixture.New(t)
			c.Play(t, w)
			if docs := fixture.Documents(t, w); len(docs) > 0 {
				for _, doc := range slices.Compact([]*billing.Document{docs[0], docs[len(docs)-1]}) {
					_, err := biller.Reissue(t.Context(), w, doc.Number, "Prova", w.Today())
					fixture.Check(t, err)
				}
			}
			checkSound(t, w)
		})
	}
}

func TestDemoIsSoundWhileItRuns(t *testing.T) {
	t.Parallel()
	w, done := fixture.New(t), make(chan error, 1)
	reader := fixture.Open(t, w.Dir, store.Options{ReadOnly: true})
	go func() {
		_, err := demo.Defaults.Run(t.Context(), w, nil)
		done <- err
	}()
	var head string
	for len(done) == 0 {
		report := verified(t, reader, verify.Options{Head: head})
		if head = report.Head; !report.Sound() {
			t.Error(printed(report))
			break
		}
	}
	fixture.Check(t, <-done)
	checkSound(t, reader)
}

// vandal changes a workspace behind the program's back.
type vandal struct {
	*testing.T
	w  *workspace.Workspace
	db *sql.DB
}

func newVandal(t *testing.T, name string) vandal {
	t.Helper()
	w := played(t, name)
	db, err := sql.Open("sqlite3", w.Path("bolletta.db"))
	fixture.Check(t, err)
	t.Cleanup(func() { _ = db.Close() })
	return vandal{t, w, db}
}

func (v vandal) exec(query string, args ...any) {
	v.Helper()
	for _, table := range []string{"documents", "billed_months"} {
		_, err := v.db.Exec("DROP TRIGGER IF EXISTS " + table + "_no_update; DROP TRIGGER IF EXISTS " + table + "_no_delete")
		fixture.Check(v, err)
	}
	_, err := v.db.Exec(query, args...)
	fixture.Check(v, err)
}

// forge stores an edited document, and returns the hash that would go with it.
func (v vandal) forge(number string, recompute bool, edit func(*billing.Document)) []byte {
	_, doc, err := v.w.Store.Document(v.Context(), number)
	fixture.Check(v, err)
	if edit(doc); recompute {
		doc, err = billing.Recompute(doc)
		fixture.Check(v, err)
	}
	sealed, err := store.Seal(doc)
	fixture.Check(v, err)
	v.exec("UPDATE documents SET body = ? WHERE number = ?", zstd.EncodeTo(nil, sealed.File), number)
	return sealed.SHA256
}

func (v vandal) file(name string) string { return v.w.Path("out/2026/03/" + name) }

func TestVerifyNamesEachFault(t *testing.T) {
	// In correct-prices, 1 and 2 are gas for January and February, 3 and 4 power, 5 corrects 4, and 6 and 7 bill March.
	const third, fourth, fifth, last = "2026-000003", "2026-000004", "2026-000005", "2026-000007"
	euro := billing.Euro(dec.Int(1))
	cheaper := func(d *billing.Document) { d.Lines[0].Amount = euro }
	forged := func(number string, edit func(*billing.Inputs)) func(vandal) {
		return func(v vandal) { v.forge(number, true, func(d *billing.Document) { edit(&d.Inputs) }) }
	}
	query := func(query string) func(vandal) { return func(v vandal) { v.exec(query) } }
	write := func(name string) func(vandal) {
		return func(v vandal) { fixture.Check(v, os.WriteFile(v.file(name), []byte("{}"), 0o600)) }
	}
	remove := func(name string) func(vandal) { return func(v vandal) { fixture.Check(v, os.Remove(v.file(name))) } }
	for name, c := range map[string]struct {
		harm           func(vandal)
		check          verify.Check
		document, says string
	}{
		"amount": {func(v vandal) { v.forge(third, false, cheaper) }, verify.CheckChain, third, "hash"},
		"amount and hash": {func(v vandal) {
			v.exec("UPDATE documents SET sha256 = ? WHERE seq = 3", v.forge(third, false, cheaper))
		}, verify.CheckRecomputed, third, "lines[1].amount is 1.00"},
		"hash":           {query("UPDATE documents SET sha256 = chain WHERE seq = 3"), verify.CheckChain, third, "link"},
		"column":         {query("UPDATE documents SET to_pay = 1 WHERE seq = 3"), verify.CheckStored, third, "to_pay is 1, not 34880"},
		"damaged row":    {query("UPDATE documents SET day = 'x', total = 'y' WHERE seq = 3"), verify.CheckStored, third, "damaged"},
		"damaged blob":   {query("UPDATE documents SET body = x'0102030405' WHERE seq = 3"), verify.CheckStored, third, "damaged"},
		"date":           {query("UPDATE documents SET day = '2026-03-01' WHERE seq = 3"), verify.CheckDates, third, "before 2026-000002"},
		"dropped":        {query("DELETE FROM documents WHERE seq = 3"), verify.CheckNumbers, third, "missing"},
		"dropped first":  {query("DELETE FROM documents WHERE seq = 1"), verify.CheckNumbers, "2026-000002", "missing just before"},
		"dropped last":   {query("DELETE FROM documents WHERE seq = 7"), verify.CheckHead, "", "never passes"},
		"last's ledger":  {query("DELETE FROM documents WHERE seq = 7"), verify.CheckLedger, fifth, "previous is " + last},
		"ledger":         {query("UPDATE ledgers SET body = (SELECT body FROM ledgers WHERE contract = 'G1')"), verify.CheckLedger, last, "documents is 3, not 4"},
		"ledger balance": {query("UPDATE ledgers SET balance = 5"), verify.CheckLedger, last, "balance is 5"},
		"ledger damaged": {query("UPDATE ledgers SET body = x'0102030405'"), verify.CheckLedger, last, "damaged"},
		"ledger lost":    {query("DELETE FROM ledgers"), verify.CheckLedger, last, "missing"},
		"claim lost":     {query("DELETE FROM billed_months WHERE seq = 3"), verify.CheckMonths, last, "lacks 2026-01"},
		"JSON changed":   {write(third + ".json"), verify.CheckFiles, third, "not as it was issued"},
		"PDF changed":    {write(third + ".pdf"), verify.CheckFiles, third, "not as it was issued"},
		"JSON deleted":   {remove(third + ".json"), verify.CheckFiles, third, "missing"},
		"PDF deleted":    {remove(third + ".pdf"), verify.CheckFiles, third, "missing"},
		"stray":          {write("2026-000099.pdf"), verify.CheckFiles, "", "no document accounts"},
		"misplaced":      {write(last + ".pdf"), verify.CheckFiles, "", "no document accounts"},
		"credit":         {forged(last, func(in *billing.Inputs) { in.Position.Credit = euro }), verify.CheckAccount, last, "credit is 1.00, not 51.00"},
		"billed lines":   {forged(fifth, func(in *billing.Inputs) { in.Months[0].Billed.Lines[0].Amount = euro }), verify.CheckAccount, fifth, "not what stood"},
		"billed twice":   {forged(fifth, func(in *billing.Inputs) { in.Months[0].Billed = nil }), verify.CheckMonths, fifth, "billed already"},
		"day skipped":    {forged(fourth, func(in *billing.Inputs) { in.Months[0].From++ }), verify.CheckMonths, fourth, "2026-02-01"},
		"consumption":    {forged(third, func(in *billing.Inputs) { in.Months[0].Quantities[0] = dec.Int(1) }), verify.CheckRegisters, third, "its readings give"},
		"registers jump": {forged(fourth, func(in *billing.Inputs) {
			in.Readings[0].F1, in.Readings[1].F1 = new(dec.Int(500)), new(dec.Int(880))
		}), verify.CheckRegisters, fourth, "does not count from it"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			v := newVandal(t, "correct-prices")
			head := verified(t, v.w, verify.Options{}).Head
			c.harm(v)
			wantFault(t, verified(t, v.w, verify.Options{Head: head}), c.check, c.document, c.says)
		})
	}
}

func wantFault(t *testing.T, report *verify.Report, check verify.Check, document, says string) {
	t.Helper()
	if !slices.ContainsFunc(report.Faults, func(f verify.Fault) bool {
		return f.Check == check && f.Document == document && strings.Contains(f.Message, says)
	}) {
		t.Errorf("no fault of %s on %q says %q:\n%s", check, document, says, printed(report))
	}
}

func TestVerifyFollowsTheCuscinetto(t *testing.T) {
	v := newVandal(t, "instalments-power")
	docs := fixture.Documents(t, v.w)
	number := docs[slices.IndexFunc(docs, func(d *billing.Document) bool { return d.Inputs.Position.Plan != nil })].Number
	v.forge(number, true, func(d *billing.Document) { d.Inputs.Position.Plan.Balance = billing.Euro(dec.Int(999)) })
	wantFault(t, verified(t, v.w, verify.Options{}), verify.CheckCuscinetto, number, "asked, less")
}

func TestUnwrittenFilesAreNoFaultUnlessTheyAreAnothers(t *testing.T) {
	v := newVandal(t, "correct-prices")
	v.exec("DROP TRIGGER pdfs_no_delete; DELETE FROM pdfs WHERE seq IN (3, 4); INSERT INTO unwritten VALUES (3, 4)")
	fixture.Check(t, os.Rename(v.file("2026-000003.pdf"), v.file(".2026-000003.pdf.part")))
	fixture.Check(t, os.Truncate(v.file("2026-000003.json"), 100))
	report := verified(t, v.w, verify.Options{})
	if report.Unwritten != 2 || slices.ContainsFunc(report.Faults, func(f verify.Fault) bool { return f.Check == verify.CheckFiles }) {
		t.Error(printed(report))
	}
	for name, says := range map[string]string{"2026-000004.pdf": "not what this version draws", "2026-000004.json": "not as it was issued"} {
		fixture.Check(t, os.WriteFile(v.file(name), []byte("other"), 0o600))
		wantFault(t, verified(t, v.w, verify.Options{}), verify.CheckFiles, "2026-000004", says)
	}
}

func TestLimitKeepsTheFirstFaults(t *testing.T) {
	w := played(t, "correct-prices")
	fixture.Check(t, os.RemoveAll(w.Path("out/2026")))
	if r := verified(t, w, verify.Options{Limit: 3}); r.FaultCount != 14 || len(r.Faults) != 3 || r.Faults[2].Document != "2026-000002" {
		t.Error(printed(r))
	}
}

func TestHeadFollowsFromTheFilesAlone(t *testing.T) {
	w := played(t, "correct-prices")
	var chain []byte
	for _, doc := range fixture.Documents(t, w) {
		file, err := os.ReadFile(w.Path("out/" + strings.ReplaceAll(doc.Date.Month().String(), "-", "/") + "/" + doc.Number + ".json"))
		fixture.Check(t, err)
		hash := sha256.Sum256(file)
		link := sha256.Sum256(append(chain, hash[:]...))
		chain = link[:]
	}
	head, err := w.Store.Head(t.Context())
	fixture.Check(t, err)
	if !bytes.Equal(chain, head.Chain) || head.Date != civil.MustDay("2026-04-05") {
		t.Errorf("the files give %x, and the head of %s is %x", chain, head.Date, head.Chain)
	}
}

func TestDatabaseRefusesChanges(t *testing.T) {
	v := newVandal(t, "correct-prices")
	for table, column := range map[string]string{"documents": "total", "billed_months": "seq", "pdfs": "sha256", "readings": "row_no", "imports": "name", "runs": "actor"} {
		for _, query := range []string{"UPDATE " + table + " SET " + column + " = " + column, "DELETE FROM " + table} {
			if _, err := v.db.Exec(query); err == nil || !strings.Contains(err.Error(), "never change") {
				t.Errorf("%s: %v", query, err)
			}
		}
	}
}
