package verify_test

import (
	"database/sql"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/jmoiron/sqlx"

	"github.com/bolletta/bolletta/internal/audit/verify"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// harmless has the tables, and the single harms, that verify need not notice. The manual gives the same reasons.
var harmless = map[string]string{
	"holds":              "no run bills by them, and the next one writes them again",
	"state":              "it is compared with the settings or computed again before anything is issued",
	"plans":              "a run reads only the one that it has just written",
	"batches":            "likewise",
	"schema_versions":    "a wrong version keeps the database from opening",
	"sqlite_sequence":    "it belongs to schema_versions",
	"unwritten":          "it excuses only files that were never written",
	"settled":            "each row has a digest of itself and of what it rests on, and without a sound one a run reads the whole history",
	"checkpoints/remove": "a run then reads the whole history",
}

// withEverything is withAccounts with rows in more tables.
func withEverything(t *testing.T) *workspace.Workspace {
	t.Helper()
	w := withAccounts(t)
	fixture.Check(t, w.Store.SaveUser(t.Context(), store.User{Name: "anna", Role: "auditor", Password: "hash"}))
	fixture.Check(t, w.Store.CountEInvoices(t.Context(), 3))
	fixture.Check(t, w.Store.AppendOutbox(t.Context(), 1, store.OutboxEntry{Seq: 1, Channel: store.Mail, State: store.HandedOver, Reference: "first"}))
	return w
}

type tableColumn struct{ Name, Type string }

// harmsOf returns ways to change each column of one row, remove a row and add one. An empty table can only gain a row.
func harmsOf(t *testing.T, db *sqlx.DB, table string) map[string]string {
	t.Helper()
	var columns []tableColumn
	var filled bool
	fixture.Check(t, db.Select(&columns, "SELECT name, type FROM pragma_table_info(?)", table))
	fixture.Check(t, db.Get(&filled, "SELECT EXISTS (SELECT 1 FROM "+table+")"))
	var names, invented []string
	changed := map[string]string{}
	for _, c := range columns {
		value, other := "777", "COALESCE("+c.Name+", 0) + 777"
		switch c.Type {
		case "TEXT":
			value, other = "'x'", c.Name+" || 'x'"
		case "BLOB":
			value, other = "x'07'", "CAST("+c.Name+" || 'x' AS BLOB)"
		}
		names, invented, changed[c.Name] = append(names, c.Name), append(invented, value), other
	}
	harms := map[string]string{"add": fmt.Sprintf("INSERT INTO %s VALUES (%s)", table, strings.Join(invented, ", "))}
	if !filled {
		return harms
	}
	first := fmt.Sprintf(" WHERE %s = (SELECT %[1]s FROM %s LIMIT 1)", "quote("+strings.Join(names, ") || ',' || quote(")+")", table)
	harms["remove"] = "DELETE FROM " + table + first
	for name, other := range changed {
		harms[name] = fmt.Sprintf("UPDATE %s SET %s = %s%s", table, name, other, first)
	}
	return harms
}

func tablesOf(t *testing.T, w *workspace.Workspace) (db *sqlx.DB, tables []string) {
	t.Helper()
	db, err := sqlx.Open("sqlite3", w.Path("bolletta.db"))
	fixture.Check(t, err)
	t.Cleanup(func() { _ = db.Close() })
	fixture.Check(t, db.Select(&tables, "SELECT name FROM sqlite_master WHERE type = 'table'"))
	return db, tables
}

// pastTheGuards wraps statements so that the table's guards are as before once they have run. It reports whether there are any.
func pastTheGuards(t *testing.T, db *sqlx.DB, table, statements string) (string, bool) {
	t.Helper()
	var guards []struct{ Name, SQL string }
	fixture.Check(t, db.Select(&guards, "SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND tbl_name = ?", table))
	for _, guard := range guards {
		statements = "DROP TRIGGER " + guard.Name + "; " + statements + "; " + guard.SQL
	}
	return statements, len(guards) > 0
}

func TestEveryTableAndColumnIsCovered(t *testing.T) {
	t.Parallel()
	w := withEverything(t)
	checkSound(t, w)
	db, tables := tablesOf(t, w)
	for _, table := range tables {
		for name, harm := range harmsOf(t, db, table) {
			if harmless[table] != "" || harmless[table+"/"+name] != "" {
				continue
			}
			t.Run(table+"/"+name, func(t *testing.T) {
				statements, guarded := pastTheGuards(t, db, table, harm)
				report := verified(t, harmed(t, w, statements), verify.Options{})
				if guarded && table != "seals" {
					wantFault(t, report, verify.CheckSeals, "", "table "+table)
				}
				if !slices.ContainsFunc(report.Faults, func(f verify.Fault) bool { return f.Check != verify.CheckGuards }) {
					t.Errorf("%s passes: mark the table append-only, check it, or say why that is harmless", harm)
				}
			})
		}
	}
}

func TestNoClientReplacesARow(t *testing.T) {
	t.Parallel()
	db, tables := tablesOf(t, withEverything(t))
	for _, table := range tables {
		if _, guarded := pastTheGuards(t, db, table, ""); !guarded {
			continue
		}
		_, err := db.Exec(harmsOf(t, db, table)["add"])
		fixture.Check(t, err)
		for _, statement := range []string{"INSERT OR REPLACE INTO %s SELECT * FROM %[1]s", "DELETE FROM %s"} {
			if _, err := db.Exec(fmt.Sprintf(statement, table)); err == nil || !strings.Contains(err.Error(), "never change") {
				t.Errorf("%s on %s: %v", statement, table, err)
			}
		}
	}
	for _, byAnotherKey := range []string{
		"INSERT OR REPLACE INTO prices (rowid, import_id, position, row_no, kind, body) VALUES (1, 99, 1, 1, '', '')",
		"INSERT OR REPLACE INTO einvoices VALUES (99, 1)",
		"INSERT OR REPLACE INTO imports VALUES (99, 1, '', '', '', '', 0, '', 777)",
	} {
		if _, err := db.Exec(byAnotherKey); err == nil || !strings.Contains(err.Error(), "never change") {
			t.Errorf("%s: %v", byAnotherKey, err)
		}
	}
}

func TestGuardsAndSealsOnBothDatabases(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := fixture.New(t, database)
		importExamples(t, w)
		const twice = "IT001E00000009,2026-01-31,actual,100\n"
		fixture.Import(t, w, "point,date,kind,reading\n"+twice+twice)
		fixture.Run(t, w, "2026-08-05")
		checkSound(t, w)
		driver, source, harm := "sqlite3", w.Path("bolletta.db"), "DROP TRIGGER readings_no_update"
		if database != fixture.OnSQLite {
			driver, source, harm = "pgx", w.Settings.Database, "ALTER TABLE readings DISABLE TRIGGER readings_no_change"
		}
		db, err := sql.Open(driver, source)
		fixture.Check(t, err)
		defer db.Close()
		_, err = db.Exec(harm + "; UPDATE readings SET registers = 'reading=350' WHERE registers = 'reading=440'")
		fixture.Check(t, err)
		report := verified(t, w, verify.Options{})
		wantFault(t, report, verify.CheckGuards, "", "readings_no_")
		wantFault(t, report, verify.CheckSeals, "", "table readings, import ")
	})
}
