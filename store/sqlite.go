package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/gofrs/flock"
	"github.com/jmoiron/sqlx"
	"github.com/mattn/go-sqlite3"
	"github.com/pressly/goose/v3"
)

// sqlite is the path of a database file.
type sqlite string

func (d sqlite) String() string       { return string(d) }
func (d sqlite) goose() goose.Dialect { return goose.DialectSQLite3 }

// The driver ignores an option that is misspelt, so a test reads each of these back.
// Without recursive triggers, INSERT OR REPLACE would pass the guards.
const (
	writerOptions = "mode=rw&_journal_mode=WAL&_synchronous=FULL&_foreign_keys=on&_recursive_triggers=on&_txlock=immediate&_busy_timeout=60000&_cache_size=-32000&_mutex=no"
	readerOptions = "mode=ro&_busy_timeout=60000&_mutex=no"
)

func (d sqlite) connect(ctx context.Context, options string, connections int) (*sqlx.DB, error) {
	db, err := sqlx.Open("sqlite3", "file:"+(&url.URL{Path: string(d)}).EscapedPath()+"?"+options)
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(connections)
	db.SetMaxIdleConns(connections)
	var tables int
	if err := db.GetContext(ctx, &tables, "SELECT COUNT(*) FROM sqlite_master"); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}

func (d sqlite) open(ctx context.Context, options Options) (writer, reader *sqlx.DB, err error) {
	if _, err = os.Stat(string(d)); errors.Is(err, fs.ErrNotExist) && options.Create {
		err = d.create(ctx)
	} else if errors.Is(err, fs.ErrNotExist) {
		err = errors.New("the database is not there: restore it from a backup, or start an empty one with `bolletta init`")
	}
	if err == nil && !options.ReadOnly {
		writer, err = d.connect(ctx, writerOptions, 1)
		if refused := (sqlite3.Error{}); errors.As(err, &refused) && (refused.Code == sqlite3.ErrReadonly || refused.Code == sqlite3.ErrCantOpen) {
			err = fmt.Errorf("this command needs a workspace that it can write to: %w", err)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	reader, err = d.connect(ctx, readerOptions, readers())
	if refused, ok := errors.AsType[sqlite3.Error](err); ok && options.ReadOnly && (refused.Code == sqlite3.ErrReadonly || refused.Code == sqlite3.ErrCantOpen) {
		err = fmt.Errorf("%w (%w)", errNoSharedMemory, err)
	}
	return writer, reader, err
}

func readers() int { return 2*runtime.GOMAXPROCS(0) + 4 }

// create makes the file private before SQLite fills it. Large pages waste less room around documents.
func (d sqlite) create(ctx context.Context) error {
	if err := createPrivate(string(d)); err != nil {
		return err
	}
	db, err := d.connect(ctx, "mode=rw", 1)
	if err != nil {
		return err
	}
	_, err = db.ExecContext(ctx, "PRAGMA page_size = 16384; PRAGMA journal_mode = WAL")
	return errors.Join(err, db.Close())
}

func createPrivate(path string) error {
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if err != nil {
		return err
	}
	return file.Close()
}

func (d sqlite) translate(statement string) []string { return []string{statement} }

func (d sqlite) guard(table string) (statements []string) {
	for _, change := range []string{"UPDATE", "DELETE"} {
		statements = append(statements, fmt.Sprintf("CREATE TRIGGER %s_no_%s BEFORE %s ON %[1]s BEGIN SELECT RAISE(ABORT, '%[4]s'); END",
			table, strings.ToLower(change), change, refusal))
	}
	return statements
}

func (d sqlite) hasTable(t *tx, table string) (found bool, err error) {
	err = t.get(&found, "SELECT COUNT(*) > 0 FROM sqlite_master WHERE name = ?", table)
	return found, err
}

func (d sqlite) changeSchema(_ context.Context, _ *Store, f func() error) error { return f() } // a migration is one transaction

func (d sqlite) beginWrite(*tx) error { return nil } // _txlock=immediate has done it

func (d sqlite) tryLock(ctx context.Context, s *Store, holder string) (func() error, string, error) {
	lock := flock.New(string(d)+".lock", flock.SetPermissions(0o600))
	taken, err := lock.TryLock()
	if err != nil {
		return nil, "", err
	}
	// The text only informs whoever has to wait, so a full disk must not fail on it.
	if !taken {
		heldBy, _ := os.ReadFile(lock.Path())
		return nil, string(heldBy), nil
	}
	if err := s.checkNotRetired(ctx); err != nil {
		return nil, "", errors.Join(err, lock.Unlock())
	}
	_ = os.WriteFile(lock.Path(), []byte(holder), 0o600)
	return func() error {
		_ = os.Truncate(lock.Path(), 0)
		return lock.Unlock()
	}, "", nil
}

// backup copies one snapshot, so it is safe beside a run. The file appears only when it is whole.
func (d sqlite) backup(ctx context.Context, s *Store, path string) error {
	partial, err := os.CreateTemp(filepath.Dir(path), ".backup-*")
	if err != nil {
		return err
	}
	defer os.Remove(partial.Name())
	defer partial.Close()
	if _, err := s.reader.ExecContext(ctx, "VACUUM INTO ?", partial.Name()); err != nil {
		return err
	}
	if err := partial.Sync(); err != nil {
		return err
	}
	return os.Rename(partial.Name(), path)
}

func (d sqlite) beforeMigration(ctx context.Context, s *Store, version int64) error {
	return d.backup(ctx, s, fmt.Sprintf("%s.schema-%d.backup", d, version))
}
