package verify_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func wantAnyFault(t *testing.T, report *verify.Report, check verify.Check, says string) {
	t.Helper()
	if !slices.ContainsFunc(report.Faults, func(f verify.Fault) bool { return f.Check == check && strings.Contains(f.Message, says) }) {
		t.Errorf("no fault of %s says %q:\n%s", check, says, printed(report))
	}
}

// withCurve returns a workspace in which January is billed from a load curve.
func withCurve(t *testing.T) *workspace.Workspace {
	t.Helper()
	w := fixture.New(t, fixture.OnSQLite)
	fixture.ImportFiles(t, w, fixture.Testdata("account", "offer.yaml"), fixture.Testdata("account", "contract.csv"))
	fixture.Check(t, w.Recorded(t.Context(), store.Run{Command: "import"}, nil, func(run int64) error {
		return w.Store.Import(t.Context(), store.ImportedFile{Run: run, Name: "curve.csv"}, fixture.Now, func(im *store.Import) error {
			for day := civil.MustDay("2026-01-01"); day <= civil.MustDay("2026-01-31"); day++ {
				fixture.Check(t, im.Curve(1, billing.CurveDay{Point: "IT001E00000001", Date: day, Kind: billing.Actual, Quarters: slices.Repeat([]int64{50000}, 96)}))
			}
			_, err := im.Check()
			return err
		})
	}))
	fixture.Run(t, w, "2026-02-05")
	checkSound(t, w)
	return w
}

func TestFrozenInputsAreComparedWithTheirRows(t *testing.T) {
	t.Parallel()
	w := fixture.New(t, fixture.OnSQLite)
	importExamples(t, w)
	contract := fixture.Run(t, w, "2026-08-05")[0]
	rate := contract.Inputs.Rates[0]
	fixture.Import(t, w, "component,class,from,per,value\n"+strings.Join([]string{rate.Component, rate.Class, rate.From.String(), string(rate.Per), "0.0777"}, ",")+"\n")
	fixture.Rebill(t, w, rate.From.String(), "2026-08-06")
	mixed := fixture.Demo(t, demo.Options{Contracts: 60, Months: 2, Seed: 1}, fixture.OnSQLite)
	curved := withCurve(t)
	for _, c := range []struct {
		w                 *workspace.Workspace
		table, harm, says string
	}{
		{w, "contracts", "SET terms = json_set(terms, '$.name', 'Altro')", "its contract is not as it was imported"},
		{w, "readings", "SET registers = 'reading=350' WHERE registers = 'reading=440'", "reading is 440, not 350"},
		{w, "readings", "SET import_id = 999", "was never imported"},
		{w, "prices", "SET body = json_set(body, '$.name', 'Altra') WHERE kind = 'offer'", "its offer"},
		{w, "prices", "SET body = json_set(body, '$.value', '0.5') WHERE kind = 'index'", "its index"},
		{w, "prices", "SET body = json_set(body, '$.value', '0.5') WHERE kind = 'rate'", "is 0.0777, and was imported as 0.5"},
		{w, "prices", "SET body = json_set(body, '$.pcs', '0.5') WHERE kind = 'pcs'", "its PCS"},
		{mixed, "extras", "SET body = json_set(body, '$.price', '777')", "its extra"},
		{curved, "curves", "SET quarters = CAST(x'02' || substr(quarters, 3) AS BLOB)", "its load curve"},
		{w, "accounts", "SET wake = '2027-01-01'", "no run would look at it"},
	} {
		t.Run(c.says, func(t *testing.T) {
			db, _ := tablesOf(t, c.w)
			statements, guarded := pastTheGuards(t, db, c.table, "UPDATE "+c.table+" "+c.harm)
			check := verify.CheckDerived
			if guarded {
				check = verify.CheckInputs
			}
			wantAnyFault(t, verified(t, harmed(t, c.w, statements), verify.Options{}), check, c.says)
		})
	}
}

func TestTheRecordsHeadShowsRowsThatWereDroppedWithTheirSeals(t *testing.T) {
	t.Parallel()
	w := withAccounts(t)
	fixture.Check(t, w.Store.SaveUser(t.Context(), store.User{Name: "anna", Role: "auditor", Password: "hash"}))
	head := verified(t, w, verify.Options{}).RecordsHead
	db, _ := tablesOf(t, w)
	statements, _ := pastTheGuards(t, db, "user_changes", "DELETE FROM users; DELETE FROM user_changes; DELETE FROM seals WHERE name = 'user_changes'")
	statements, _ = pastTheGuards(t, db, "seals", statements)
	shortened := harmed(t, w, statements)
	checkSound(t, shortened)
	wantFault(t, verified(t, shortened, verify.Options{Head: head}), verify.CheckHead, "", "never passes")
	fixture.Run(t, w, "2026-06-25")
	if r := verified(t, w, verify.Options{Head: head}); !r.Sound() || r.EarlierSeal == 0 || r.RecordsHead == head {
		t.Error(printed(r))
	}
}

func TestABackupHasTheSameHeads(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := fixture.Released(t, database)
		before, path := verified(t, w, verify.Options{}), filepath.Join(t.TempDir(), "backup.db")
		fixture.Check(t, w.Store.Backup(t.Context(), path))
		fixture.Check(t, w.Store.Close())
		var err error
		w.Store, err = store.Open(t.Context(), path, store.Options{ReadOnly: true})
		fixture.Check(t, err)
		if after := verified(t, w, verify.Options{Head: before.RecordsHead}); !before.Sound() || !after.Sound() || after.EarlierSeal == 0 || after.RecordsHead != before.RecordsHead {
			t.Error(printed(before), printed(after))
		}
	})
}

func TestSinceChecksOnlyWhatCameAfter(t *testing.T) {
	t.Parallel()
	w := withAccounts(t)
	kept := verified(t, w, verify.Options{})
	fixture.Import(t, w, "payment,contract,date,amount\nLATE,P1,2026-06-01,5\n")
	later := fixture.Run(t, w, "2026-07-25")
	whole := verified(t, w, verify.Options{})
	fixture.Check(t, os.Remove(w.Path("out/2026/02/2026-000001.pdf")))
	db, _ := tablesOf(t, w)
	harm := func(table, statement string) *workspace.Workspace {
		statements, _ := pastTheGuards(t, db, table, statement)
		return harmed(t, w, statements)
	}
	old, recent := harm("readings", "UPDATE readings SET row_no = 777"), harm("payments", "UPDATE payments SET row_no = 777 WHERE payment = 'LATE'")
	for _, head := range []string{kept.Head, kept.RecordsHead} {
		r := verified(t, old, verify.Options{Since: head})
		if !r.Sound() || r.Documents != len(later) || r.First != later[0].Number || r.Head != whole.Head || r.RecordsHead != whole.RecordsHead {
			t.Error(printed(r))
		}
		wantFault(t, verified(t, recent, verify.Options{Since: head}), verify.CheckSeals, "", "table payments")
	}
	if r := verified(t, w, verify.Options{Since: whole.RecordsHead}); !r.Sound() || r.Documents != 0 || r.Head != whole.Head {
		t.Error(printed(r))
	}
	wantFault(t, verified(t, w, verify.Options{Since: strings.Repeat("0", 64)}), verify.CheckHead, "", "never passes")
	v := vandal{t, w, db.DB}
	v.forge(later[0].Number, true, func(d *billing.Document) { d.Inputs.Position.Credit = d.Total })
	wantFault(t, verified(t, w, verify.Options{Since: kept.Head}), verify.CheckAccount, later[0].Number, "does not begin where")
}

func TestAFileThatIsThereIsChecked(t *testing.T) {
	t.Parallel()
	v := newVandal(t, "correct-prices")
	other, err := os.ReadFile(v.file("2026-000004.pdf"))
	fixture.Check(t, err)
	fixture.Check(t, os.WriteFile(v.file("2026-000003.pdf"), other, 0o600))
	fixture.Check(t, os.Remove(v.file("2026-000004.json")))
	v.exec("INSERT INTO unwritten VALUES (3, 4)")
	wantFault(t, verified(t, v.w, verify.Options{}), verify.CheckFiles, "2026-000004", "missing")
	_, err = biller.FinishFiles(t.Context(), v.w)
	fixture.Check(t, err)
	wantFault(t, verified(t, v.w, verify.Options{}), verify.CheckFiles, "2026-000003", "not as it was issued")

	copies, err := filepath.Glob(v.w.Path(workspace.Originals + "/*/[^.]*"))
	fixture.Check(t, err)
	for _, path := range []string{copies[0], v.w.Path("out/" + workspace.JournalName(1))} {
		fixture.Check(t, os.Remove(path))
		fixture.Check(t, os.WriteFile(path, []byte("other\n"), 0o600))
	}
	report := verified(t, v.w, verify.Options{})
	wantFault(t, report, verify.CheckOriginals, "", "not the one of import 1")
	wantFault(t, report, verify.CheckFiles, "", "journal")
}

// importExamples imports all that a new workspace offers to try.
func importExamples(t *testing.T, w *workspace.Workspace) {
	t.Helper()
	fixture.ImportFiles(t, w, w.Path("examples"))
}
