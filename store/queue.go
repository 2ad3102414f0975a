package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"io"
	"net"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// ErrNeedsServer refuses what SQLite cannot do.
var ErrNeedsServer = errors.New("workers need a PostgreSQL database, and this workspace is on SQLite: `bolletta move --to URL` moves it")

// Queue returns the connections for a job queue that keeps its own tables.
// First it calls migrate with them, in one process at a time.
func (s *Store) Queue(ctx context.Context, migrate func(*sql.DB) error) (*sql.DB, error) {
	if _, server := s.dialect.(*postgres); !server {
		return nil, ErrNeedsServer
	}
	if s.writer == nil {
		return nil, errReadOnly
	}
	return s.writer.DB, s.dialect.changeSchema(ctx, s, func() error { return migrate(s.writer.DB) })
}

// Unreachable reports whether the error says that the server is away or restarting, so that trying again may help.
func Unreachable(err error) bool {
	if refused, ok := errors.AsType[*pgconn.PgError](err); ok {
		return strings.HasPrefix(refused.Code, "08") || strings.HasPrefix(refused.Code, "57P") || refused.Code == "53300" // too many connections
	}
	_, connecting := errors.AsType[*pgconn.ConnectError](err)
	_, network := errors.AsType[*net.OpError](err)
	return connecting || network || errors.Is(err, driver.ErrBadConn) || errors.Is(err, pgconn.ErrConnClosed) ||
		errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF)
}
