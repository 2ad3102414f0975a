package store

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/jmoiron/sqlx"
)

func orFatal(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openFileAt(t *testing.T, path string, options Options) *Store {
	t.Helper()
	s, err := Open(t.Context(), path, options)
	orFatal(t, err)
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func createFileStore(t *testing.T) (*Store, string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "bolletta.db")
	return openFileAt(t, path, Options{Create: true}), path
}

// addMigration makes this a newer program, until undo is called.
func addMigration(t *testing.T, text string) (undo func()) {
	names, err := fs.Glob(embedded, "migrations/*.sql")
	orFatal(t, err)
	more := fstest.MapFS{"migrations/9999_next.sql": {Data: []byte(text)}}
	for _, name := range names {
		data, err := embedded.ReadFile(name)
		orFatal(t, err)
		more[name] = &fstest.MapFile{Data: data}
	}
	migrations, undo = more, func() { migrations = embedded }
	t.Cleanup(undo)
	return undo
}

func TestAMigrationBacksUpAndAnOlderProgramThenRefuses(t *testing.T) {
	s, path := createFileStore(t)
	orFatal(t, s.SetState(t.Context(), "kept", "yes"))
	orFatal(t, s.Close())
	undo := addMigration(t, "CREATE TABLE later (id BIGINT);\n")
	old, err := os.ReadFile(path)
	orFatal(t, err)
	reader := openFileAt(t, path, Options{ReadOnly: true})
	_, err = one[int](t.Context(), reader, "SELECT COUNT(*) FROM later")
	orFatal(t, errors.Join(err, reader.Close()))
	if read, _ := os.ReadFile(path); !bytes.Equal(old, read) {
		t.Error("a reader changed the old schema")
	}
	orFatal(t, openFileAt(t, path, Options{}).Close())
	undo()

	backups, err := filepath.Glob(path + ".schema-*.backup")
	if err != nil || len(backups) != 1 {
		t.Fatal(backups, err)
	}
	if kept, err := openFileAt(t, backups[0], Options{}).State(t.Context(), "kept"); kept != "yes" {
		t.Errorf("the backup has %q, %v", kept, err)
	}
	before, err := os.ReadFile(path)
	orFatal(t, err)
	if _, err := Open(t.Context(), path, Options{Create: true}); err == nil || !strings.Contains(err.Error(), "upgrade the program") {
		t.Errorf("a newer schema: %v", err)
	}
	if after, _ := os.ReadFile(path); !bytes.Equal(before, after) {
		t.Error("the newer database was changed")
	}
}

func TestAFailedMigrationLeavesTheOldSchema(t *testing.T) {
	s, path := createFileStore(t)
	orFatal(t, s.Close())
	undo := addMigration(t, "DROP TABLE state;\nNONSENSE;\n")
	if _, err := Open(t.Context(), path, Options{}); err == nil {
		t.Fatal("no error")
	}
	undo()
	orFatal(t, openFileAt(t, path, Options{}).SetState(t.Context(), "a", "b"))
}

func TestSQLiteOptionsReadBackAsSet(t *testing.T) {
	s, _ := createFileStore(t)
	for db, pragmas := range map[*sqlx.DB]map[string]string{
		s.writer: {"journal_mode": "wal", "synchronous": "2", "foreign_keys": "1", "recursive_triggers": "1", "busy_timeout": "60000", "cache_size": "-32000"},
		s.reader: {"busy_timeout": "60000"},
	} {
		for name, want := range pragmas {
			var got string
			if err := db.Get(&got, "PRAGMA "+name); got != want {
				t.Errorf("%s is %q, want %q (%v)", name, got, want, err)
			}
		}
	}
	if _, err := s.reader.Exec("DELETE FROM state"); err == nil {
		t.Error("the reader can write")
	}
}

func TestOnlyAFileThatNobodyMayWriteIsTakenToBeImmutable(t *testing.T) {
	live, path := createFileStore(t)
	open := func(options Options) (*Store, error) {
		s := &Store{dialect: sqlite(path), options: options}
		t.Cleanup(func() { _ = s.Close() })
		return s, s.openUnshared(t.Context(), path)
	}
	if _, err := open(Options{}); err == nil {
		t.Error("the commits in the log were passed over")
	}
	orFatal(t, live.Close())
	if _, err := open(Options{Lasting: true}); err == nil {
		t.Error("a lasting reader would miss later commits")
	}
	reader, err := open(Options{})
	orFatal(t, errors.Join(err, os.Truncate(path, 0), os.Chmod(path, 0o400)))
	if version, err := read(t.Context(), reader, reader.version); version == 0 {
		t.Errorf("a change of the file reached its reader: %v", err)
	}
	if frozen, err := open(Options{Lasting: true}); err != nil || frozen.private != "" {
		t.Errorf("a file without write permission: %v", err)
	}
}
