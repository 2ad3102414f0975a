// Package store keeps a workspace's inputs and documents in SQLite or
// PostgreSQL. All SQL is here. Inputs and documents are only ever appended, and
// the database itself refuses to change them.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"sync"

	"github.com/jmoiron/sqlx"
)

// ErrNotFound is wrapped by the error for a document or contract that is not there.
var ErrNotFound = errors.New("not found")

// ErrEmpty is wrapped by the error for a database that has no tables yet.
var ErrEmpty = errors.New("it holds no workspace: restore it from a backup, or start an empty one with `bolletta init`")

// Options say how to open a store.
type Options struct {
	// ReadOnly opens the database so that it cannot be changed. It then works on a read-only copy.
	ReadOnly bool
	// Create makes the database if it is not there.
	Create bool
	// Lasting is for a reader that stays open, and must see what is committed meanwhile.
	Lasting bool
	// Schema is where to look on PostgreSQL if the role's search path leads to no workspace, and the URL gives none.
	Schema string
	// AroundCommit, if set, is called in place of each commit, and is given that commit to call. Tests make it fail.
	AroundCommit func(commit func() error) error

	scratch bool // a throwaway copy, which needs no backup
}

// Store is an open database. It is safe for concurrent use.
type Store struct {
	dialect dialect
	writer  *sqlx.DB // nil if read-only
	reader  *sqlx.DB
	options Options

	rehearsal *sqlx.Tx // if set, everything happens inside it, one call at a time
	turn      sync.Mutex
	copying   bool         // as in tx
	discard   func() error // what a preview has made
	private   string       // the folder of a copy that is read in place of the file
}

// Open opens a SQLite file or a PostgreSQL URL, and brings its schema up to date.
func Open(ctx context.Context, database string, options Options) (*Store, error) {
	s := &Store{dialect: dialectOf(database), options: options}
	var err error
	if file, ok := s.dialect.(sqlite); ok && file.mayBeURL() {
		return nil, errNotAFile
	}
	if s.writer, s.reader, err = s.dialect.open(ctx, options); errors.Is(err, errNoSharedMemory) {
		err = s.openUnshared(ctx, database)
	}
	if err == nil {
		err = s.dialect.changeSchema(ctx, s, func() error { return s.migrate(ctx) })
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", s.dialect, err), s.Close())
	}
	return s, nil
}

// Close closes the database.
func (s *Store) Close() error {
	var errs []error
	for _, db := range []*sqlx.DB{s.reader, s.writer} { // the writer last, so that SQLite folds its log into the file
		if db != nil {
			errs = append(errs, db.Close())
		}
	}
	if s.discard != nil {
		errs = append(errs, s.discard())
	}
	return errors.Join(append(errs, os.RemoveAll(s.private))...)
}

var errReadOnly = errors.New("the database is open for reading only")

// Rehearse gives f a store in which changes can be made and read back, and then forgets them all.
func (s *Store) Rehearse(ctx context.Context, f func(*Store) error) error {
	if s.writer == nil {
		return errReadOnly
	}
	tx, err := s.writer.BeginTxx(ctx, nil)
	if err != nil {
		return err
	}
	defer rollback(tx)
	return f(&Store{dialect: s.dialect, rehearsal: tx})
}

// rollback ends a transaction that was not committed. Its error adds nothing to the one that led here.
func rollback(tx *sqlx.Tx) { _ = tx.Rollback() }

// update runs f in a transaction that commits if f succeeds. Updates take turns.
func (s *Store) update(ctx context.Context, f func(*tx) error) error {
	return s.aside(ctx, func(t *tx) error {
		if err := s.dialect.beginWrite(t); err != nil {
			return err
		}
		if err := f(t); err != nil {
			return err
		}
		return t.finish()
	})
}

var errOutOfTurn = errors.New("rows of an append-only table were added out of turn, and cannot be sealed")

// aside is update for bookkeeping that no document depends on, and that need not wait for its turn. It cannot seal rows.
func (s *Store) aside(ctx context.Context, f func(*tx) error) error {
	if s.rehearsal != nil && !s.options.ReadOnly {
		return s.rehearse(ctx, f)
	}
	if s.writer == nil {
		return errReadOnly
	}
	t, err := s.writer.BeginTxx(ctx, nil)
	if err != nil {
		return err
	}
	defer rollback(t)
	inside := &tx{Tx: t, ctx: ctx}
	if err := f(inside); err != nil {
		return err
	} else if len(inside.unsealed) > 0 {
		return errOutOfTurn
	}
	if s.options.AroundCommit != nil {
		return s.options.AroundCommit(t.Commit)
	}
	return t.Commit()
}

// view runs f on one snapshot of the database.
func (s *Store) view(ctx context.Context, f func(*tx) error) error {
	if s.rehearsal != nil {
		return s.rehearse(ctx, f)
	}
	t, err := s.reader.BeginTxx(ctx, &sql.TxOptions{Isolation: sql.LevelRepeatableRead, ReadOnly: true})
	if err != nil {
		return err
	}
	defer rollback(t)
	return f(&tx{Tx: t, ctx: ctx})
}

func (s *Store) rehearse(ctx context.Context, f func(*tx) error) error {
	s.turn.Lock()
	defer s.turn.Unlock()
	t := &tx{Tx: s.rehearsal, ctx: ctx, copying: s.copying}
	if err := t.exec("SAVEPOINT step"); err != nil {
		return err
	}
	err := f(t)
	for _, stmt := range t.prepared { // or a long transaction would keep those of all its steps
		err = errors.Join(err, stmt.Close())
	}
	if err != nil {
		err = errors.Join(err, t.exec("ROLLBACK TO SAVEPOINT step"))
	}
	return errors.Join(err, t.exec("RELEASE SAVEPOINT step"))
}

// read is view for a function that returns a value.
func read[T any](ctx context.Context, s *Store, f func(*tx) (T, error)) (result T, err error) {
	err = s.view(ctx, func(t *tx) error {
		result, err = f(t)
		return err
	})
	return result, err
}

// list returns the rows of one query.
func list[T any](ctx context.Context, s *Store, query string, args ...any) ([]T, error) {
	return read(ctx, s, func(t *tx) (rows []T, err error) {
		err = t.all(&rows, query, args...)
		return rows, err
	})
}

// one returns the only row of a query, or ErrNotFound.
func one[T any](ctx context.Context, s *Store, query string, args ...any) (T, error) {
	return read(ctx, s, func(t *tx) (row T, err error) {
		err = t.get(&row, query, args...)
		return row, err
	})
}
