package store

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// On SQLite, INSERT OR REPLACE deletes a row without firing its triggers, unless the client asks for recursive
// ones. So each append-only table also refuses an INSERT that meets any of its keys.

func (t *tx) onSQLite() bool { return t.DriverName() != "pgx" }

func (t *tx) hasTable(table string) (bool, error) {
	if t.onSQLite() {
		return sqlite("").hasTable(t, table)
	}
	return (&postgres{}).hasTable(t, table)
}

// replaceGuard returns the statement that makes a SQLite table's guard against being replaced.
func (t *tx) replaceGuard(table string) (string, error) {
	// A partial index keeps its condition.
	var keys []string
	err := t.all(&keys, `SELECT 'rowid = NEW.rowid' FROM pragma_table_list WHERE name = ? AND wr = 0
		UNION ALL SELECT (SELECT group_concat(c.name || ' = NEW.' || c.name, ' AND ') FROM pragma_index_info(i.name) c)
			|| COALESCE((SELECT ' AND ' || substr(sql, instr(sql, ' WHERE ') + 7) FROM sqlite_master WHERE name = i.name AND i.partial), '')
		FROM pragma_index_list(?) i WHERE i."unique" ORDER BY 1`, table, table)
	for i, key := range keys {
		keys[i] = fmt.Sprintf("EXISTS (SELECT 1 FROM %s WHERE %s)", table, key)
	}
	return fmt.Sprintf("CREATE TRIGGER %s_no_replace BEFORE INSERT ON %[1]s WHEN %s BEGIN SELECT RAISE(ABORT, '%s'); END",
		table, strings.Join(keys, " OR "), refusal), err
}

// guardKeys makes the guards against replacing anew, since a migration may have added tables or keys.
func (t *tx) guardKeys() error {
	if !t.onSQLite() {
		return nil
	}
	for _, table := range slices.Sorted(maps.Keys(appendOnly())) {
		there, err := t.hasTable(table)
		var guard string
		if there {
			guard, err = t.replaceGuard(table)
		}
		if there && err == nil {
			err = t.exec("DROP TRIGGER IF EXISTS " + table + "_no_replace; " + guard)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// liftGuard lets an INSERT with ON CONFLICT meet a key, and spares it a second search for each row. No
// other connection sees the table without its guard, and this one has recursive triggers.
func (t *tx) liftGuard(table string) error {
	if _, lifted := t.lifted[table]; lifted || !t.onSQLite() {
		return nil
	}
	var guard string
	if err := t.get(&guard, "SELECT sql FROM sqlite_master WHERE name = ?", table+"_no_replace"); errors.Is(err, ErrNotFound) {
		return nil // it stays missing, for verify to name
	} else if err != nil {
		return err
	}
	if t.lifted == nil {
		t.lifted = map[string]string{}
	}
	t.lifted[table] = guard
	return t.exec("DROP TRIGGER " + table + "_no_replace")
}

func (t *tx) restoreGuards() error {
	for table, guard := range t.lifted {
		if _, err := t.Exec(guard); err != nil {
			return err
		}
		delete(t.lifted, table)
	}
	return nil
}

// EachGuardFault calls f for each guard that is missing, changed or turned off, and for each trigger that is none of them.
func (s *Store) EachGuardFault(ctx context.Context, f func(message string)) error {
	return s.view(ctx, func(t *tx) error {
		found := map[string]string{}
		var name, text string
		err := t.each([]any{&name, &text}, func() error {
			found[name] = text
			return nil
		}, s.dialect.triggers())
		if err != nil {
			return err
		}
		for table := range appendOnly() {
			guards, err := s.dialect.guards(t, table)
			if err != nil {
				return err
			}
			for name, want := range guards {
				if text, there := found[name]; !there {
					f(fmt.Sprintf("table %s lacks its guard %s", table, name))
				} else if text != want {
					f(fmt.Sprintf("the guard %s of table %s was changed or turned off", name, table))
				}
				delete(found, name)
			}
		}
		for name := range found {
			f(fmt.Sprintf("the trigger %s is not the program's, and may change what it stores", name))
		}
		return nil
	})
}

func (d sqlite) triggers() string {
	return "SELECT name, sql FROM sqlite_master WHERE type = 'trigger'"
}

func (d sqlite) guards(t *tx, table string) (map[string]string, error) {
	replace, err := t.replaceGuard(table)
	guards := map[string]string{}
	for _, statement := range append(d.guard(table), replace) {
		guards[strings.Fields(statement)[2]] = statement
	}
	return guards, err
}

func (d *postgres) triggers() string {
	return `SELECT g.tgname, concat_ws(' ', c.relname, g.tgtype, g.tgenabled, g.tgqual IS NULL AND g.tgattr::text = '', btrim(p.prosrc))
		FROM pg_trigger g JOIN pg_class c ON c.oid = g.tgrelid JOIN pg_proc p ON p.oid = g.tgfoid JOIN pg_namespace n ON n.oid = c.relnamespace
		WHERE n.nspname = current_schema() AND NOT g.tgisinternal AND c.relname IN ('` + strings.Join(must(copiedTables()), "', '") + "')"
}

func (d *postgres) guards(_ *tx, table string) (map[string]string, error) {
	const beforeUpdateDeleteOrTruncate = 2 | 16 | 8 | 32 // the bits of pg_trigger.tgtype
	return map[string]string{table + "_no_change": fmt.Sprintf("%s %d O t %s", table, beforeUpdateDeleteOrTruncate, refusingBody)}, nil
}

// Damage returns what SQLite's own check finds wrong with its pages and indexes. PostgreSQL has none that every role may run.
func (s *Store) Damage(ctx context.Context) ([]string, error) {
	if _, file := s.dialect.(sqlite); !file {
		return nil, nil
	}
	found, err := list[string](ctx, s, "PRAGMA integrity_check(20)")
	return slices.DeleteFunc(found, func(line string) bool { return line == "ok" }), err
}
