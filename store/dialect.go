package store

import (
	"context"
	"fmt"
	"strings"

	"github.com/jmoiron/sqlx"
	"github.com/pressly/goose/v3"
)

// dialect is all that differs between SQLite and PostgreSQL.
type dialect interface {
	fmt.Stringer // names the database in messages, without its password

	open(ctx context.Context, options Options) (writer, reader *sqlx.DB, err error)
	goose() goose.Dialect
	// translate returns what to run for one statement of a migration.
	translate(statement string) []string
	// guard returns the statements that make a table refuse UPDATE and DELETE.
	guard(table string) []string
	// triggers returns the query of every trigger's name and definition, and guards what it must give for an append-only table.
	triggers() string
	guards(t *tx, table string) (map[string]string, error)
	hasTable(t *tx, table string) (bool, error)
	// changeSchema calls f while no other process is in changeSchema.
	changeSchema(ctx context.Context, s *Store, f func() error) error
	// beginWrite makes the transaction wait until it is the only one that writes.
	beginWrite(t *tx) error
	// tryLock takes the workspace's lock, or says who holds it. The lock dies with the process.
	tryLock(ctx context.Context, s *Store, holder string) (unlock func() error, heldBy string, err error)
	backup(ctx context.Context, s *Store, path string) error
	// preview lets a read-only store see a database that lacks some migrations as if it had them, and leaves it unchanged.
	preview(ctx context.Context, s *Store, pending []string) error
	// beforeMigration keeps a copy of a database that is about to leave the given version.
	beforeMigration(ctx context.Context, s *Store, version int64) error
}

// IsPostgreSQL reports whether the database setting is a PostgreSQL URL rather than a file.
func IsPostgreSQL(database string) bool {
	return strings.HasPrefix(database, "postgres://") || strings.HasPrefix(database, "postgresql://")
}

func dialectOf(database string) dialect {
	if IsPostgreSQL(database) {
		return &postgres{url: database}
	}
	return sqlite(database)
}

const refusal = "issued documents and imported inputs never change"
