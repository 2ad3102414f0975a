package release

import (
	"database/sql"
	"path/filepath"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/store"
)

// TestReleasedTablesKeepTheirRows upgrades the released workspace. A table that is dropped and made again would
// pass most other tests, and lose what only it knows, such as the names under which e-invoices were sent.
func TestReleasedTablesKeepTheirRows(t *testing.T) {
	before, after := fixture.ReleasedDir(t, ""), fixture.ReleasedDir(t, "")
	fixture.Check(t, fixture.Open(t, after, store.Options{}).Close())

	db, err := sql.Open("sqlite3", filepath.Join(after, "bolletta.db"))
	fixture.Check(t, err)
	defer db.Close()
	db.SetMaxOpenConns(1) // an attachment belongs to its connection
	_, err = db.Exec("ATTACH ? AS released", filepath.Join(before, "bolletta.db"))
	fixture.Check(t, err)

	tables := releasedColumns(t, db)
	if tables["einvoices"] == "" {
		t.Fatalf("the released tables are %v", tables)
	}
	for table, columns := range tables {
		lost := "SELECT COUNT(*) FROM (SELECT " + columns + " FROM released." + table + " EXCEPT SELECT " + columns + " FROM main." + table + ")"
		var count int
		if err := db.QueryRow(lost).Scan(&count); err != nil {
			t.Errorf("table %s: %v", table, err)
		} else if count > 0 && table != "ledgers" { // the upgrade adds to them, and verify checks them
			t.Errorf("table %s has lost or changed %d rows", table, count)
		}
	}
}

func releasedColumns(t *testing.T, db *sql.DB) map[string]string {
	rows, err := db.Query(`SELECT m.name, group_concat(c.name) FROM released.sqlite_master m, pragma_table_info(m.name, 'released') c
		WHERE m.type = 'table' AND m.name NOT LIKE 'sqlite%' GROUP BY m.name`)
	fixture.Check(t, err)
	defer rows.Close()
	tables := map[string]string{}
	for rows.Next() {
		var table, columns string
		fixture.Check(t, rows.Scan(&table, &columns))
		tables[table] = columns
	}
	fixture.Check(t, rows.Err())
	return tables
}
