package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// movedState names, in a SQLite file, the database that has taken its place.
const movedState = "moved to"

// TableCount is how many rows of a table were copied.
type TableCount struct {
	Table string `json:"table"`
	Rows  int    `json:"rows"`
}

// copiedTables returns the tables that make up a workspace, each after those that it refers to.
func copiedTables() (tables []string, err error) {
	names, err := fs.Glob(migrations, "migrations/*.sql")
	for _, name := range names {
		text, err := fs.ReadFile(migrations, name)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(text)) {
			if match := tablePattern.FindStringSubmatch(line); match != nil && !slices.Contains([]string{"plans", "batches"}, match[1]) {
				tables = append(tables, match[1])
			}
		}
	}
	return tables, err
}

// copiedRows chooses the rows of a table that belong to the workspace, rather than to the database that holds it.
func copiedRows(table string) string {
	if table == "state" {
		return fmt.Sprintf(" FROM state WHERE name NOT IN ('%s', '%s', '%s')", lockHolderState, lockTokenState, movedState)
	}
	return " FROM " + table
}

// CopyTo copies one snapshot of the workspace into an empty store, all or nothing.
// Before it commits, it checks each table's count and the head of the hash chain. Advance is told of copied documents.
func (s *Store) CopyTo(ctx context.Context, target *Store, advance func(documents int)) (counts []TableCount, err error) {
	tables, err := copiedTables()
	if err != nil {
		return nil, err
	}
	err = s.view(ctx, func(from *tx) error {
		return target.update(ctx, func(to *tx) error {
			to.copying, to.verbatim = true, true
			for _, table := range tables {
				var used bool
				if err := to.get(&used, "SELECT EXISTS (SELECT 1"+copiedRows(table)+")"); err != nil {
					return err
				} else if used {
					return fmt.Errorf("%s holds a workspace already (it has %s): name an empty database", target, table)
				}
			}
			for _, table := range tables {
				rows, err := copyTable(from, to, table, advance)
				if err != nil {
					return fmt.Errorf("copying %s: %w", table, err)
				}
				counts = append(counts, TableCount{table, rows})
			}
			want, errFrom := from.head()
			got, errTo := to.head()
			if err := errors.Join(errFrom, errTo); err != nil || (got.Seq == want.Seq && bytes.Equal(got.Chain, want.Chain)) {
				return err
			}
			return fmt.Errorf("the copy's chain ends in %x, and should in %x", got.Chain, want.Chain)
		})
	})
	return counts, err
}

func copyTable(from, to *tx, table string, advance func(documents int)) (count int, err error) {
	rows, err := from.Queryx("SELECT *" + copiedRows(table))
	if err != nil {
		return 0, err
	}
	defer rows.Close()
	columns, err := rows.Columns()
	if err != nil {
		return 0, err
	}
	for more := true; more; {
		var values []any
		for more = rows.Next(); more; more = rows.Next() {
			row, err := rows.SliceScan()
			if err != nil {
				return 0, err
			}
			if values = append(values, row...); len(values) == rowsAtOnce*len(columns) {
				break
			}
		}
		if err := to.add("INSERT INTO "+table+" ("+strings.Join(columns, ", ")+") VALUES (?)", values...); err != nil {
			return 0, err
		}
		if table == "documents" {
			advance(len(values) / len(columns))
		}
	}
	var copied int
	query := "SELECT COUNT(*)" + copiedRows(table)
	if err := errors.Join(rows.Err(), from.get(&count, query), to.get(&copied, query)); err != nil || copied == count {
		return count, err
	}
	return 0, fmt.Errorf("the copy has %d rows, and should have %d", copied, count)
}

// copyToFile copies the workspace into a SQLite file, which appears only when it is whole.
func (s *Store) copyToFile(ctx context.Context, path string) error {
	dir, err := os.MkdirTemp(filepath.Dir(path), ".backup-*")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	partial := filepath.Join(dir, "partial.db")
	target, err := Open(ctx, partial, Options{Create: true})
	if err != nil {
		return err
	}
	// Closing would fold the log into the file too, but would not tell of a full disk.
	var busy, pages, folded int
	if _, err = s.CopyTo(ctx, target, func(int) {}); err == nil {
		err = target.writer.QueryRowContext(ctx, "PRAGMA wal_checkpoint(TRUNCATE)").Scan(&busy, &pages, &folded)
	}
	if err := errors.Join(err, target.Close()); err != nil {
		return err
	}
	return os.Rename(partial, path)
}

// Retire makes a SQLite store refuse its lock from now on, so that it cannot issue the numbers that its successor will.
func (s *Store) Retire(ctx context.Context, successor *Store) error {
	return s.SetState(ctx, movedState, successor.String())
}

func (s *Store) checkNotRetired(ctx context.Context) error {
	successor, err := s.State(ctx, movedState)
	if err == nil && successor != "" {
		err = fmt.Errorf("%s was moved to %s, and can only be read: put that URL in the setting database or in $BOLLETTA_DATABASE, and restart what is running", s, successor)
	}
	return err
}

// String names the database, without its password.
func (s *Store) String() string { return s.dialect.String() }
