package recovery_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/night/recovery"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

const offer = "offer: flat\nname: Fissa\ncommodity: power\ncharges:\n  - {code: energy, label: Energia, per: kWh, price: 0.1}\n"

func contracts(ids ...int) string {
	text := "contract,customer,name,vat_number,address,postcode,city,province,point,offer,start,use,annual,power_kw\n"
	for _, n := range ids {
		text += fmt.Sprintf("C%d,K%d,Bar Inventato,00000010157,Via Finta 1,20100,Milano,MI,IT001E%08[1]d,flat,2026-01-01,business,3600,10\n", n, (n+1)/2)
	}
	return text
}

func readings(date string, value int, ids ...int) string {
	text := "point,date,kind,reading\n"
	for _, n := range ids {
		text += fmt.Sprintf("IT001E%08d,%s,actual,%d\n", n, date, value)
	}
	return text
}

// billed returns a workspace that has billed January to three contracts.
func billed(t *testing.T, database string) *workspace.Workspace {
	w := fixture.New(t, database, "payments_from: 2026-01-01")
	fixture.Import(t, w, offer, contracts(1, 2, 3), readings("2025-12-31", 0, 1, 2, 3), readings("2026-01-31", 300, 1, 2, 3))
	fixture.Run(t, w, "2026-02-05")
	return w
}

// backUp returns a function that restores the workspace as it is now, beside a copy of the documents as they are then.
func backUp(t *testing.T, w *workspace.Workspace) (restore func() *workspace.Workspace) {
	backup := filepath.Join(t.TempDir(), "backup.db")
	fixture.Check(t, w.Store.Backup(t.Context(), backup))
	return func() *workspace.Workspace {
		database := fixture.OnSQLite
		if store.IsPostgreSQL(w.Settings.Database) {
			database = fixture.OnPostgreSQL(t)
		}
		restored := fixture.New(t, database)
		restored.Settings.Rules, restored.Settings.Numbering = w.Settings.Rules, w.Settings.Numbering
		old, err := store.Open(t.Context(), backup, store.Options{ReadOnly: true})
		fixture.Check(t, err)
		_, err = old.CopyTo(t.Context(), restored.Store, func(int) {})
		fixture.Check(t, errors.Join(err, old.Close()))
		for _, folder := range []string{"out", workspace.Originals} {
			if err := os.CopyFS(restored.Path(folder), os.DirFS(w.Path(folder))); !errors.Is(err, os.ErrNotExist) {
				fixture.Check(t, err)
			}
		}
		return restored
	}
}

func recovered(t *testing.T, w *workspace.Workspace, options recovery.Options) *recovery.Report {
	t.Helper()
	report, err := recovery.Recover(t.Context(), w, options)
	fixture.Check(t, err)
	var faults strings.Builder
	if verdict, err := verify.Workspace(t.Context(), w, verify.Options{}); !options.DryRun && (err != nil || !verdict.Sound() || verdict.Head != report.Head) {
		verdict.Print(&faults)
		t.Fatalf("%v: %s", err, &faults)
	}
	return report
}

func run(t *testing.T, w *workspace.Workspace, date string) (*night.Report, error) {
	return night.Run(t.Context(), w, night.Options{Job: biller.Job{Date: civil.MustDay(date)}})
}

func mustFail(t *testing.T, err error, words string) {
	t.Helper()
	if !strings.Contains(fmt.Sprint(err), words) {
		t.Fatalf("got %v, want an error with %q", err, words)
	}
}

func head(t *testing.T, w *workspace.Workspace) string {
	head, err := w.Store.Head(t.Context())
	fixture.Check(t, err)
	return fmt.Sprintf("%x", head.Chain)
}

func TestAllThatCameAfterTheBackupComesBack(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		ctx, w, day := t.Context(), billed(t, database), civil.MustDay("2026-03-05")
		restore := backUp(t, w)
		undo := func(imported *intake.Report) {
			_, err := intake.Undo(ctx, w, imported.Files[0].Import, "Errato", false)
			fixture.Check(t, err)
		}
		wrong := fixture.Import(t, w, contracts(4), readings("2025-12-31", 0, 4), readings("2026-02-28", 600, 1, 2, 3, 4))
		fixture.Import(t, w, "payment,customer,date,amount\nP1,K1,2026-02-10,150\n", "contract,address\nC2,Via Nuova 2\n")
		undo(fixture.Import(t, w, readings("2026-02-28", 700, 1)))
		w.Settings.Bill.Colour = "#123456"
		fixture.Run(t, w, "2026-03-05")
		_, errAdjust := biller.Adjust(ctx, w, "C3", account.Decision{Kind: account.Adjustment, Date: day, Amount: billing.Euro(dec.Int(-7)), Reason: "Sconto"})
		_, _, errPlan := biller.PlanPayment(ctx, w, "2026-000003", 3, "Accordo", day)
		_, errVoid := biller.Void(ctx, w, "C4", "Mai fornito", day, false)
		fixture.Check(t, errors.Join(errAdjust, errPlan, errVoid))
		undo(wrong)

		back := restore()
		_, err := run(t, back, "2026-03-06")
		mustFail(t, err, "bolletta recover")
		_, err = biller.Reissue(ctx, back, "2026-000001", "Prova", day)
		mustFail(t, err, "bolletta recover")
		dry := recovered(t, back, recovery.Options{DryRun: true})
		mustFail(t, back.CheckRecovered(ctx), "behind")
		report := recovered(t, back, recovery.Options{})
		if dry.DryRun = false; !cmp.Equal(dry, report) || report.Head != head(t, w) || len(report.Missing) != 4 || report.UnknownImports {
			t.Errorf("the dry run: %+v\nthe recovery: %+v", dry, report)
		}
		mustFail(t, back.CheckRecovered(ctx), "4 imports missing")
		_, err = biller.Reissue(ctx, back, "2026-000001", "Prova", day)
		mustFail(t, err, "is held")
		if held, err := run(t, back, "2026-05-20"); err != nil || held.Documents > 0 || held.Held < 3 {
			t.Fatalf("%+v, %v", held, err)
		}

		if report := recovered(t, back, recovery.Options{Import: true}); report.Imported != 4 || report.NeedsAttention() {
			t.Fatalf("%+v", report)
		}
		fixture.Check(t, back.CheckRecovered(ctx))
		_, err = night.Reprint(ctx, back, []string{"2026-000004"})
		fixture.Check(t, err)
		var states [2][]any
		for i, either := range []*workspace.Workspace{w, back} {
			fixture.Run(t, either, "2026-05-20")
			pdf, err := either.Archive.Read(ctx, archive.Name("2026-000004", day, ".pdf"))
			record, _, errRecord := either.Store.Document(ctx, "2026-000004")
			imports, errImports := either.Store.Imports(ctx, store.ImportFilter{Limit: 99})
			void, errVoid := either.Store.Account(ctx, "C4")
			fixture.Check(t, errors.Join(err, errRecord, errImports, errVoid))
			states[i] = []any{head(t, either), pdf, record, imports, void.IsVoid()}
		}
		if diff := cmp.Diff(states[0], states[1]); diff != "" {
			t.Error(diff)
		}
	})
}

func TestOnlyTheContractsThatNeedAFileAreHeld(t *testing.T) {
	for file, want := range map[string][]string{
		readings("2026-01-31", 310, 2):                                {"C2"},
		"payment,invoice,date,amount\nP1,2026-000003,2026-02-10,50\n": {"C3"},
		"payment,customer,date,amount\nP1,K1,2026-02-10,50\n":         {"C1", "C2"},
		"payment,contract,date,amount\nP0,C2,2026-02-10,50\n":         {"C1", "C2"}, // it was C1's
		"payment,invoice,date,amount\nP1,2026-000009,2026-02-10,50\n": {"C1", "C2", "C3"},
		"contract,address\nC3,Via Nuova 2\n":                          {"C3"},
		strings.Replace(offer, "0.1", "0.2", 1):                       {"C1", "C2", "C3"},
		contracts(5):                                                  nil,
	} {
		w := billed(t, fixture.OnSQLite)
		fixture.Import(t, w, "payment,contract,date,amount\nP0,C1,2026-02-10,50\n")
		restore := backUp(t, w)
		_, err := intake.Command(t.Context(), w, []string{written(t, file)}, intake.Options{})
		fixture.Check(t, err)
		back := restore()
		missing := recovered(t, back, recovery.Options{}).Missing
		report, err := run(t, back, "2026-03-20")
		holds, errHolds := back.Store.Holds(t.Context(), store.HoldFilter{Reason: biller.MissingImport, Limit: 9})
		fixture.Check(t, errors.Join(err, errHolds))
		var held []string
		for _, hold := range holds {
			held = append(held, hold.Contract)
		}
		if !slices.Equal(held, want) || report.Documents != 3-len(want) || !report.NeedsAttention() {
			t.Errorf("without\n%s%v are held, and %d billed", file, held, report.Documents)
		}
		_, err = intake.Undo(t.Context(), back, missing[0].ID, "Perso", false)
		fixture.Check(t, errors.Join(err, back.CheckRecovered(t.Context())))
	}
}

func written(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "file")
	fixture.Check(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestWhatDoesNotFollowOnIsRefusedWhole(t *testing.T) {
	w, other := billed(t, fixture.OnSQLite), billed(t, fixture.OnSQLite)
	restore := backUp(t, w)
	fixture.Import(t, other, readings("2026-02-28", 555, 2))
	for _, either := range []*workspace.Workspace{w, other} {
		fixture.Run(t, either, "2026-03-20")
		fixture.Run(t, either, "2026-04-20")
	}
	const fifth = "out/2026/03/2026-000005"
	edit := func(pattern, old, now string) func(*workspace.Workspace) error {
		return func(w *workspace.Workspace) error {
			paths, err := filepath.Glob(w.Path(pattern))
			for _, path := range paths {
				text, _ := os.ReadFile(path)
				err = errors.Join(err, os.WriteFile(path, bytes.Replace(text, []byte(old), []byte(now), 1), 0o600))
			}
			return err
		}
	}
	remove := func(patterns ...string) func(*workspace.Workspace) error {
		return func(w *workspace.Workspace) (err error) {
			for _, pattern := range patterns {
				paths, _ := filepath.Glob(w.Path(pattern))
				for _, path := range paths {
					err = errors.Join(err, os.RemoveAll(path))
				}
			}
			return err
		}
	}
	files, err := w.Store.JournalFiles(t.Context())
	fixture.Check(t, err)
	for words, damage := range map[string]func(*workspace.Workspace) error{
		"does not follow from its inputs":   edit(fifth+".json", `"total":"`, `"total":"1`),
		"laid out":                          edit(fifth+".json", "\n", "\r\n"),
		"does not follow on from the entry": edit("out/"+workspace.JournalName(files[2].First), "tester", "nobody"),
		"2026-000005 should come next":      remove(fifth + ".*"),
		"2026-000005.json: ":                remove(fifth + ".json"),
		"the files end with the first 6":    remove("out/2026/04"),
		"and the journal goes on after it":  remove("out/" + workspace.JournalName(files[3].First)),
		"do not give the chain head": func(w *workspace.Workspace) error {
			text, err := os.ReadFile(other.Path(fifth + ".json"))
			return errors.Join(err, os.WriteFile(w.Path(fifth+".json"), text, 0o600))
		},
	} {
		back := restore()
		before := head(t, back)
		fixture.Check(t, damage(back))
		_, err := recovery.Recover(t.Context(), back, recovery.Options{})
		if mustFail(t, err, words); head(t, back) != before {
			t.Errorf("%s: some was recovered", words)
		}
	}

	// Nor does a database go on in another's place, with or without its journal.
	fixture.Check(t, errors.Join(os.RemoveAll(w.Path("out")), os.Rename(other.Path("out"), w.Path("out"))))
	for range 2 {
		_, err = run(t, w, "2026-05-20")
		mustFail(t, err, "another workspace's")
		fixture.Check(t, remove("out/.journal", "out/2026/04", "out/2026/03/*6.*")(w))
	}
}

func TestARunThatWasKilledIsRecoveredFromItsDocuments(t *testing.T) {
	w := billed(t, fixture.OnSQLite)
	restore := backUp(t, w)
	fixture.Run(t, w, "2026-03-20")
	last, err := w.Store.LastJournalFile(t.Context())
	fixture.Check(t, err)
	back, pdf := restore(), "out/2026/03/2026-000005.pdf"
	fixture.Check(t, errors.Join(os.Truncate(back.Path("out/"+workspace.JournalName(last.First)), 20),
		os.Remove(back.Path("out/2026/03/2026-000006.pdf")), os.WriteFile(back.Path(pdf), []byte("%PDF of another version %%EOF"), 0o600)))
	report := recovered(t, back, recovery.Options{})
	if kept, _ := os.ReadFile(back.Path(pdf)); report.Head != head(t, w) || report.NeedsAttention() || !bytes.Contains(kept, []byte("another version")) {
		t.Errorf("%+v", report)
	}
	fixture.Check(t, back.CheckRecovered(t.Context()))
}

func TestTheReleasesDocumentsAreAdoptedAndRecovered(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w, want := fixture.Released(t, database), fixture.ReleasedList(t, "head.txt")[0]
		empty := fixture.New(t, fixture.OnSQLite)
		empty.Dir, empty.Settings.Numbering = w.Dir, w.Settings.Numbering
		restore := backUp(t, empty)
		for _, upgraded := range []bool{false, true} {
			if upgraded {
				fixture.ImportFiles(t, w, w.Path("next/readings.csv"), w.Path("next/indices.csv"))
				fixture.Run(t, w, "2026-07-16")
				want = head(t, w)
			}
			back := restore()
			_, err := run(t, back, "2026-07-16")
			mustFail(t, err, "bolletta recover")
			if report := recovered(t, back, recovery.Options{}); report.Head != want || !report.UnknownImports || (len(report.Missing) > 0) != upgraded {
				t.Errorf("%+v", report)
			}
			if report := recovered(t, back, recovery.Options{AllImported: true}); report.UnknownImports {
				t.Errorf("%+v", report)
			}
		}
	})
}
