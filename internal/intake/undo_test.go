package intake_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// seen is what the readers of imported rows return.
func seen(t *testing.T, w *workspace.Workspace) string {
	t.Helper()
	ctx, s := t.Context(), w.Store
	matches, errSearch := s.Search(ctx, nil, "", 100)
	accounts, errAccounts := s.Accounts(ctx, []string{"A", "B"})
	prices, errPrices := s.Prices(ctx)
	supplies, errSupplies := s.Supplies(ctx)
	fixture.Check(t, errors.Join(errSearch, errAccounts, errPrices, errSupplies))
	all := []any{matches, prices, len(supplies)}
	for _, a := range accounts {
		all = append(all, a.Contract, a.Readings, a.Curves, a.Extras, a.Payments, a.Postings, a.NextStart)
	}
	text, err := json.Marshal(all)
	fixture.Check(t, err)
	return string(text)
}

func undo(t *testing.T, w *workspace.Workspace, id int64) string {
	t.Helper()
	report, err := intake.Undo(t.Context(), w, id, "Prova", false)
	if _, refused := errors.AsType[*store.UndoRefused](err); refused {
		return err.Error()
	}
	fixture.Check(t, err)
	var printed strings.Builder
	report.Print(&printed)
	return printed.String()
}

func importOne(t *testing.T, w *workspace.Workspace, text string) int64 {
	t.Helper()
	report, printed := try(t, w, intake.Options{}, text)
	if report.Files[0].Status != intake.Imported {
		t.Fatal(printed)
	}
	return report.Files[0].Import
}

func has(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("want %q in:\n%s", part, text)
		}
	}
}

func TestAnUndoLeavesAllAsItWas(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := billed(t, database)
		before := seen(t, w)
		for _, file := range []string{
			contracts("contract=B name=Altro use=business end=2026-02-28 point="+podB, "contract=C start=2026-03-01 point="+podB),
			"contract,valid_from,email\nA,2026-02,a@example.com\n",
			readings + podA + ",2026-02-28,actual,999,\n" + podA + ",2026-01-31,actual,5,\n",
			curveFlow("RFO2G", "7"),
			extras + "X,B,2026-01-10,once,1,Altro\nY,A,2026-01-10,once,1,Altro\n",
			payments + "P,2026-000003,2026-03-06,5\nQ,2026-000001,2026-03-06,5\n",
			"payment,customer,date,amount\nP,B,2026-03-06,5\n",
			strings.Replace(flatOffer, "PUN", "1", 1),
			strings.ReplaceAll(pun, "0.1", "0.2"),
			"from,percent\n2025-06-11,3\n",
		} {
			for range 2 { // a file that is undone is not one imported before
				id := importOne(t, w, file)
				if seen(t, w) == before {
					t.Errorf("%s\nchanges nothing", file)
				}
				if has(t, undo(t, w, id), "It touches no billed month."); seen(t, w) != before {
					t.Fatalf("%s\nleaves\n%s\nin place of\n%s", file, seen(t, w), before)
				}
			}
		}
		has(t, undo(t, w, 6), "every document counts as paid again")
		has(t, undo(t, w, 2), "4 billed months", "index PUN has no value for 2026-01")
	})
}

func TestWhatWasBilledOnAnUndoneFile(t *testing.T) {
	w := billed(t, fixture.OnSQLite)
	march := importOne(t, w, readings+podA+",2026-03-31,actual,350,\n")
	index := importOne(t, w, "index,month,value,unit\nPUN,2026-03,0.2,EUR/kWh\n")
	doc := fixture.Run(t, w, "2026-04-02")[0]
	has(t, undo(t, w, index), "A         2026-03  needs a rebill", "bolletta rebill --period 2026-03 ")
	has(t, undo(t, w, march), "A         2026-03  the next document corrects it")

	record, _, err := w.Store.Document(t.Context(), doc.Number)
	fixture.Check(t, err)
	used := doc.Inputs.Readings[len(doc.Inputs.Readings)-1].Reading
	if origin, err := w.Store.ReadingOrigin(t.Context(), podA, &used, record.Known); err != nil || !strings.HasSuffix(origin.File, "file-1") {
		t.Errorf("an issued document lost its reading's origin: %v, %v", origin, err)
	}

	has(t, undo(t, w, 4), "there is no opening reading")
	docs, summary := fixture.Bill(t, w, biller.Job{Date: civil.MustDay("2026-06-20")})
	if len(docs) > 0 || summary.Held != 2 || summary.Holds[0].Reason != billing.MissingReading {
		t.Errorf("without readings: %d documents, holds %v", len(docs), summary.Holds)
	}
}

func TestAnUndoThatWouldBreakAContractIsRefused(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := billed(t, database)
		refused := func(id int64, parts ...string) {
			t.Helper()
			before := seen(t, w)
			if has(t, undo(t, w, id), append(parts, "cannot be undone")...); seen(t, w) != before {
				t.Errorf("the refused undo of %d changed something", id)
			}
		}
		refused(3, "`bolletta void A`", "`bolletta void B`")

		ended := importOne(t, w, "contract,end\nA,2026-03-31\n")
		next := importOne(t, w, contracts("contract=C start=2026-04-01"))
		refused(ended, "contract A overlaps contract C")
		paid := importOne(t, w, "payment,customer,date,amount\nQ,C,2026-03-06,5\n")
		refused(next, "share of its customer's payment")
		amended := importOne(t, w, "contract,email\nC,c@example.com\n")
		refused(next, fmt.Sprintf("undo %d first", amended))
		for _, id := range []int64{amended, paid, next, ended} {
			has(t, undo(t, w, id), "Undid")
		}

		importOne(t, w, "payment,customer,date,amount\nR,D,2026-03-06,5\n")
		moved := importOne(t, w, "payment,customer,date,amount\nR,B,2026-03-06,5\n")
		importOne(t, w, contracts("contract=D point=IT001E00000004"))
		undo(t, w, moved) // the check of the accounts, below, needs R to be shared out

		both := importOne(t, w, contracts("use=business", "use=business valid_from=2026-03-15 power_kw=6"))
		power := importOne(t, w, contracts("use=business valid_from=2026-03-15 power_kw=10"))
		refused(both, "a change of power on 2026-03-15 that also changes use")
		has(t, undo(t, w, power)+undo(t, w, both), fmt.Sprint("Undid import ", both))

		for _, id := range []string{"A", "B"} {
			_, err := biller.Void(t.Context(), w, id, "Mai fornito", civil.MustDay("2026-03-10"), false)
			fixture.Check(t, err)
		}
		before := seen(t, w)
		if has(t, undo(t, w, 3), "Undid"); seen(t, w) != before {
			t.Error("a void contract lost its rows")
		}
		fixture.Check(t, w.Store.EachAccountFault(t.Context(), func(contract, fault string) { t.Error(contract, fault) }))
	})
}

func TestHistoryHasEveryVersion(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := billed(t, database)
		undo(t, w, importOne(t, w, "contract,point\nB,IT001E00000009\n"))
		importOne(t, w, "contract,annual\nB,3000\n")
		importOne(t, w, payments+"P,2026-000003,2026-03-06,500\n")
		history := func(id string) string {
			var lines strings.Builder
			fixture.Check(t, intake.History(t.Context(), w, id, func(v *intake.Version) error {
				_, err := fmt.Fprintf(&lines, "%s %s %s %s:%d %s %.40s\n", v.Kind, v.Key, v.State, filepath.Base(v.File), v.Row, v.User, v.Summary)
				return err
			}))
			return lines.String()
		}
		has(t, history("B"), "contract B replaced input-3:4 tester customer B", "contract B undone file-1:2 tester point "+podB+" to", "contract B counts file-1:2 tester annual 2400 to 3000\n",
			"reading "+podB+" 2026-02-28 actual counts input-4:5 tester reading 400\n", "curve "+podB+" 2026-01-05 actual counts", "payment P counts")
		has(t, history("A"), "contract A from 2026-03-15 counts", "extra X counts", "payment P replaced")
		has(t, history("it001e00000009"), "contract B undone")
		if err := intake.History(t.Context(), w, "nobody", nil); !errors.Is(err, store.ErrNotFound) {
			t.Error(err)
		}
	})
}

func TestACopyIsKeptWhateverTheFileIsCalled(t *testing.T) {
	w := fixture.New(t)
	for name, want := range map[string]string{
		"../../bolletta.yaml": "bolletta.yaml", `C:\Users\è\-rf luce.csv`: "rf_luce.csv", "..": "file", ".import.json": "import.json",
		"a\x00\n$(b).csv": "a_b_.csv", strings.Repeat("x", 500) + ".csv": strings.Repeat("x", 96) + ".csv",
	} {
		options := intake.Options{Force: true, Rename: func(string) string { return name }}
		try(t, w, options, pun)
		last, err := w.Store.Imports(t.Context(), store.ImportFilter{Limit: 1, Newest: true})
		fixture.Check(t, err)
		kept := w.CopyOf(&last[0])
		if text, _ := os.ReadFile(w.Path(kept)); string(text) != pun || kept != fmt.Sprintf("originals/%06d-%.16s/%s", last[0].ID, last[0].SHA256, want) {
			t.Errorf("%q is kept as %q", name, kept)
		}
	}
	try(t, w, intake.Options{DryRun: true}, flatOffer)
	try(t, w, intake.Options{}, "contract,end\nZ,2026-01-01\n", pun)
	if kept, err := os.ReadDir(w.Path(workspace.Originals)); len(kept) != 6 {
		t.Errorf("a dry run, a refusal or a skipped file left a copy: %v, %v", kept, err)
	}
}
