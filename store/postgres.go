package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/jmoiron/sqlx"
	"github.com/pressly/goose/v3"
)

// postgres is a database on a server.
type postgres struct {
	url   string
	token atomic.Pointer[string] // set while this store holds the workspace's lock
}

func (d *postgres) goose() goose.Dialect { return goose.DialectPostgres }

// The parsers' own errors quote the URL, or the part of a password that they took for a port.
var errBadURL = errors.New("the URL cannot be read: expected postgres://USER:PASSWORD@HOST:PORT/DATABASE?OPTION=VALUE, with any / ? # @ or % of the password percent-encoded")

func (d *postgres) parse() (*url.URL, error) {
	u, err := url.Parse(d.url)
	if err != nil {
		return nil, errBadURL
	}
	if option, _, _ := strings.Cut(u.RawQuery, "="); strings.ContainsAny(u.Path+option+u.Fragment, "@:=") {
		return nil, errBadURL
	}
	return u, nil
}

func (d *postgres) String() string {
	u, err := d.parse()
	if err != nil {
		return "the PostgreSQL database"
	}
	return u.Scheme + "://" + u.Host + u.Path
}

func (d *postgres) open(ctx context.Context, options Options) (writer, reader *sqlx.DB, err error) {
	if _, err := d.parse(); err != nil {
		return nil, nil, err
	}
	config, err := pgx.ParseConfig(d.url)
	if err != nil {
		return nil, nil, cmp.Or(errors.Unwrap(err), errBadURL)
	}
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, 15*time.Second)
	config.RuntimeParams["application_name"] = cmp.Or(config.RuntimeParams["application_name"], "bolletta")
	// A pooler refuses a search path among the startup parameters, so it is set afterwards.
	path, named := config.RuntimeParams["search_path"]
	delete(config.RuntimeParams, "search_path")
	chooseSchema, schema := findSchema, options.Schema
	if named {
		chooseSchema, schema = "SELECT set_config('search_path', $1, false)", path
	}
	pool := func(settings string) *sqlx.DB {
		db := sqlx.NewDb(stdlib.OpenDB(*config, stdlib.OptionAfterConnect(func(ctx context.Context, conn *pgx.Conn) error {
			_, err := conn.Exec(ctx, postgresSession+settings)
			if err == nil {
				_, err = conn.Exec(ctx, chooseSchema, schema)
			}
			return err
		})), "pgx")
		connections := 2*runtime.GOMAXPROCS(0) + 4
		db.SetMaxOpenConns(connections)
		db.SetMaxIdleConns(connections)
		db.SetConnMaxIdleTime(time.Minute)
		return db
	}
	if reader = pool("SET default_transaction_read_only = on"); !options.ReadOnly {
		// A writer must see what was committed while it waited for its turn, whatever the server's default.
		writer = pool("SET default_transaction_isolation = 'read committed'")
	}
	if err = reader.PingContext(ctx); err != nil && strings.Contains(err.Error(), "unsupported startup parameter") {
		err = fmt.Errorf("%w\nA pooler such as PgBouncer refuses that option of the URL. Take it out, and set it on the server: ALTER ROLE name SET option = value", err)
	}
	return writer, reader, err
}

// findSchema narrows the search path to the schema that holds the workspace, if it finds one. A schema
// that was put ahead of it would otherwise pass for an empty database, and get the new tables and the locks.
const findSchema = `SELECT set_config('search_path', quote_ident(nspname), false) FROM (
	SELECT nspname FROM pg_namespace n JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = 'billed_months'
	WHERE nspname = ANY (current_schemas(false)) OR nspname = $1
	ORDER BY array_position(current_schemas(false), nspname) NULLS LAST LIMIT 1) found`

// Schema returns the PostgreSQL schema that holds the workspace, for Options.Schema. On SQLite it is empty.
func (s *Store) Schema(ctx context.Context) (string, error) {
	if _, server := s.dialect.(*postgres); !server {
		return "", nil
	}
	return one[string](ctx, s, "SELECT current_schema()")
}

// A table that an import has just filled has no statistics, and the planner would read all of it for each batch.
// Compiling short queries costs more than it saves. The keepalives free the locks of a machine that has lost power.
const postgresSession = `SET enable_seqscan = off; SET jit = off; SET client_encoding = 'UTF8';
	SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3;`

// Text sorts by bytes, as in SQLite, so that both number their documents in the same order.
var postgresTypes = strings.NewReplacer(" TEXT", ` TEXT COLLATE "C"`, " BLOB", " BYTEA", " INTEGER", " BIGINT", " WITHOUT ROWID", "")

func (d *postgres) translate(statement string) []string {
	return []string{postgresTypes.Replace(statement)}
}

// storable replaces what PostgreSQL refuses in text, and a file's name may hold: NUL, and bytes that are not UTF-8.
func (t *tx) storable(args []any) []any {
	if t.DriverName() != "pgx" {
		return args
	}
	for i, arg := range args {
		if text, ok := arg.(string); ok && storableText(text) != text {
			args = slices.Clone(args)
			args[i] = storableText(text)
		}
	}
	return args
}

const refusingBody = "BEGIN RAISE EXCEPTION '" + refusal + "'; END"

func (d *postgres) guard(table string) []string {
	return []string{
		`CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$ ` + refusingBody + ` $$`,
		fmt.Sprintf("CREATE TRIGGER %s_no_change BEFORE UPDATE OR DELETE OR TRUNCATE ON %[1]s FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()", table),
	}
}

func (d *postgres) hasTable(t *tx, table string) (found bool, err error) {
	err = t.get(&found, "SELECT EXISTS (SELECT 1 FROM pg_tables WHERE schemaname = current_schema() AND tablename = ?)", table)
	return found, err
}

// backup fills a new SQLite file from one snapshot.
func (d *postgres) backup(ctx context.Context, s *Store, path string) error {
	return s.copyToFile(ctx, path)
}

// A migration is one transaction, and the server's own backups are its owner's to take.
func (d *postgres) beforeMigration(context.Context, *Store, int64) error { return nil }
