package store_test

import (
	"database/sql"
	"errors"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// plainClient connects as any SQL tool would, with none of the store's options.
func plainClient(t *testing.T, w *workspace.Workspace) *sql.DB {
	t.Helper()
	driver, source := "pgx", w.Settings.Database
	if !store.IsPostgreSQL(source) {
		driver, source = "sqlite3", w.Path(source)
	}
	db, err := sql.Open(driver, source)
	fixture.Check(t, err)
	t.Cleanup(func() { _ = db.Close() })
	return db
}

func mustRefuse(t *testing.T, what string, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(strings.ToLower(err.Error()), words) {
		t.Errorf("%s: got %v, want an error with %q", what, err, words)
	}
}

func TestTheDatabaseRefusesChanges(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := fixture.Demo(t, demo.Options{Contracts: 60, Months: 2, Seed: 1}, database)
		db := plainClient(t, w)
		var statements []string
		for table, column := range map[string]string{
			"documents": "total", "billed_months": "round", "pdfs": "seq", "styles": "sha256", "runs": "actor", "run_ends": "outcome",
			"imports": "name", "contracts": "terms", "readings": "registers", "prices": "body", "payments": "cents", "extras": "body",
		} {
			statements = append(statements, "DELETE FROM "+table, "UPDATE "+table+" SET "+column+" = "+column)
		}
		if database == fixture.OnSQLite {
			statements = append(statements, "INSERT OR REPLACE INTO documents SELECT * FROM documents")
		} else {
			statements = append(statements, "TRUNCATE documents", "INSERT INTO documents SELECT * FROM documents ON CONFLICT (seq) DO UPDATE SET total = 0")
		}
		for _, statement := range statements {
			_, err := db.ExecContext(t.Context(), statement)
			mustRefuse(t, statement, err, "never change")
		}
	})
}

// dueContracts imports a few contracts that have July to bill, and returns their ids and what bills them.
func dueContracts(t *testing.T, w *workspace.Workspace) (*biller.Biller, []string) {
	t.Helper()
	fixture.Check(t, demo.Options{Contracts: 4, Months: 1, Seed: 1}.WriteAll(w))
	fixture.ImportFiles(t, w, w.Path(workspace.Inbox))
	run, err := w.Store.StartRun(t.Context(), store.Run{Command: "run"}, fixture.Now)
	fixture.Check(t, err)
	b, err := biller.Prepare(t.Context(), w, run, biller.Job{Date: civil.MustDay("2026-08-05")})
	fixture.Check(t, err)
	ids, err := w.Store.ContractsAfter(t.Context(), store.Scope{}, "", 10)
	fixture.Check(t, err)
	return b, ids
}

func sealedFrom(t *testing.T, b *biller.Biller, serial int, contracts ...string) *store.Batch {
	t.Helper()
	rated, err := b.Rate(t.Context(), contracts)
	fixture.Check(t, err)
	batch, _, err := b.Seal(rated, serial)
	fixture.Check(t, err)
	if len(batch.Documents) != len(contracts) {
		t.Fatalf("%v came to %d documents", contracts, len(batch.Documents))
	}
	return batch
}

func mustHaveIssued(t *testing.T, s *store.Store, want int) {
	t.Helper()
	got, err := s.CountDocuments(t.Context(), store.Filter{})
	if fixture.Check(t, err); got != want {
		t.Errorf("%d documents are issued, want %d", got, want)
	}
}

func TestAMonthCannotBeBilledTwice(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := fixture.New(t, database)
		b, ids := dueContracts(t, w)
		first, again := sealedFrom(t, b, 1, ids[0]), sealedFrom(t, b, 2, ids[2], ids[0])
		fixture.Check(t, w.Store.Commit(t.Context(), first))
		if err := w.Store.Commit(t.Context(), again); err == nil {
			t.Error("a second invoice for the month was issued")
		}
		mustHaveIssued(t, w.Store, 1)
		_, err := plainClient(t, w).ExecContext(t.Context(), "INSERT INTO billed_months SELECT contract, month, round, seq + 1 FROM billed_months")
		words := "unique"
		if database == fixture.OnSQLite {
			words = "never change" // the guard against replacing meets the key first
		}
		mustRefuse(t, "claiming the month again", err, words)
	})
}

func TestOnlyTheNextNumberAndNoEarlierDateIsTaken(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := fixture.New(t, database)
		b, ids := dueContracts(t, w)
		fixture.Check(t, w.Store.Commit(t.Context(), sealedFrom(t, b, 1, ids[0])))
		mustRefuse(t, "a gap", w.Store.Commit(t.Context(), sealedFrom(t, b, 3, ids[2])), "does not follow")
		mustRefuse(t, "a used number", w.Store.Commit(t.Context(), sealedFrom(t, b, 1, ids[2])), "does not follow")
		next := sealedFrom(t, b, 2, ids[2])
		b.Date--
		mustRefuse(t, "an earlier date", w.Store.Commit(t.Context(), sealedFrom(t, b, 2, ids[2])), "does not follow")
		fixture.Check(t, w.Store.Commit(t.Context(), next))
		mustHaveIssued(t, w.Store, 2)
	})
}

func TestARehearsalIsSeenOnlyFromInside(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := fixture.New(t, database)
		b, ids := dueContracts(t, w)
		first, again, next := sealedFrom(t, b, 1, ids[0]), sealedFrom(t, b, 2, ids[0]), sealedFrom(t, b, 2, ids[2])
		fixture.Check(t, w.Store.Rehearse(t.Context(), func(s *store.Store) error {
			fixture.Check(t, s.Commit(t.Context(), first))
			if s.Commit(t.Context(), again) == nil {
				t.Error("the guards do not hold in a rehearsal")
			}
			fixture.Check(t, s.Commit(t.Context(), next)) // a step that failed has not spoilt it
			mustHaveIssued(t, s, 2)
			mustHaveIssued(t, w.Store, 0)
			return nil
		}))
		mustHaveIssued(t, w.Store, 0)
	})
}

func TestAReadOnlyStoreCannotWrite(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := fixture.New(t, database)
		b, ids := dueContracts(t, w)
		auditor := fixture.Open(t, w.Dir, store.Options{ReadOnly: true})
		mustRefuse(t, "commit", auditor.Store.Commit(t.Context(), sealedFrom(t, b, 1, ids[0])), "reading only")
		_, err := intake.Command(t.Context(), auditor, []string{w.Path("examples/offers")}, intake.Options{})
		mustRefuse(t, "import", err, "reading only")
		if _, err := auditor.Store.Account(t.Context(), "nobody"); !errors.Is(err, store.ErrNotFound) {
			t.Errorf("an unknown contract gave %v", err)
		}
		mustHaveIssued(t, auditor.Store, 0)
	})
}
