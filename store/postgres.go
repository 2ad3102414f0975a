package store

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"runtime"
	"strings"

	_ "github.com/jackc/pgx/v5/stdlib" // the driver
	"github.com/jmoiron/sqlx"
	"github.com/pressly/goose/v3"
)

// postgres is the URL of a database.
type postgres string

func (d postgres) goose() goose.Dialect { return goose.DialectPostgres }

func (d postgres) String() string {
	u, err := url.Parse(string(d))
	if err != nil {
		return "the PostgreSQL database"
	}
	return u.Scheme + "://" + u.Host + u.Path
}

func (d postgres) open(ctx context.Context, options Options) (writer, reader *sqlx.DB, err error) {
	connect := func() (*sqlx.DB, error) {
		db, err := sqlx.ConnectContext(ctx, "pgx", string(d))
		if err == nil {
			db.SetMaxOpenConns(2*runtime.GOMAXPROCS(0) + 4)
			db.SetMaxIdleConns(runtime.GOMAXPROCS(0) + 2)
		}
		return db, err
	}
	if reader, err = connect(); err == nil && !options.ReadOnly {
		writer, err = connect()
	}
	return writer, reader, err
}

// Text sorts by bytes, as in SQLite, so that both number their documents in the same order.
var postgresTypes = strings.NewReplacer(" TEXT", ` TEXT COLLATE "C"`, " BLOB", " BYTEA", " INTEGER", " BIGINT", " WITHOUT ROWID", "")

func (d postgres) translate(statement string) []string {
	return []string{postgresTypes.Replace(statement)}
}

func (d postgres) guard(table string) []string {
	return []string{
		`CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE EXCEPTION '` + refusal + `'; END $$`,
		fmt.Sprintf("CREATE TRIGGER %s_no_change BEFORE UPDATE OR DELETE OR TRUNCATE ON %[1]s FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()", table),
	}
}

func (d postgres) hasTable(t *tx, table string) (found bool, err error) {
	err = t.get(&found, "SELECT to_regclass(?) IS NOT NULL", table)
	return found, err
}

// Advisory locks are named by the schema too, so that workspaces can share a database.
const (
	writeLock     = "hashtext(current_schema()), 1"
	workspaceLock = "hashtext(current_schema()), 2"
)

func (d postgres) beginWrite(t *tx) error {
	return t.exec("SELECT pg_advisory_xact_lock(" + writeLock + ")")
}

func (d postgres) tryLock(ctx context.Context, s *Store, holder string) (func() error, string, error) {
	conn, err := s.writer.Connx(ctx)
	if err != nil {
		return nil, "", err
	}
	var taken bool
	if err := conn.GetContext(ctx, &taken, "SELECT pg_try_advisory_lock("+workspaceLock+")"); err != nil {
		return nil, "", errors.Join(err, conn.Close())
	}
	if !taken {
		heldBy, err := s.State(ctx, "lock holder")
		return nil, heldBy, errors.Join(err, conn.Close())
	}
	unlock := func() error {
		// If this fails the connection is gone, and the lock with it.
		_, _ = conn.ExecContext(context.WithoutCancel(ctx), "SELECT pg_advisory_unlock("+workspaceLock+")")
		_ = conn.Close()
		return nil
	}
	if _, err := conn.ExecContext(ctx, s.writer.Rebind(setState), "lock holder", holder); err != nil {
		return nil, "", errors.Join(err, unlock())
	}
	return unlock, "", nil
}

func (d postgres) backup(context.Context, *Store, string) error {
	return errors.New("back up a PostgreSQL database with pg_dump")
}

func (d postgres) beforeMigration(context.Context, *Store, int64) error { return nil }
