package store

import (
	"context"
	"crypto/rand"
	"database/sql/driver"
	"errors"
	"time"

	"github.com/jmoiron/sqlx"
)

// Advisory locks are named by the schema too, so that workspaces can share a database.
const (
	writeLock     = "COALESCE(hashtext(current_schema()), 0), 1"
	workspaceLock = "COALESCE(hashtext(current_schema()), 0), 2"
	schemaLock    = "COALESCE(hashtext(current_schema()), 0), 3"
)

// An advisory lock ends with its connection, perhaps while its holder lives on. So
// whoever takes it also stores a token, and can write only while that token stands.
const (
	lockHolderState = "lock holder"
	lockTokenState  = "lock token"
)

// ErrLockLost means that a command may no longer write.
var ErrLockLost = errors.New("the connection to the database was lost, and another command has taken the workspace since: what was committed stands, so run again")

func (d *postgres) beginWrite(t *tx) error {
	if _, err := t.ExecContext(t.ctx, "SELECT pg_advisory_xact_lock("+writeLock+")"); err != nil {
		return err
	}
	var stored string
	token := d.token.Load()
	if token == nil || *token == "" {
		return nil
	}
	if err := t.get(&stored, "SELECT value FROM state WHERE name = ?", lockTokenState); err != nil || stored == *token {
		return err
	}
	return ErrLockLost
}

func (d *postgres) changeSchema(ctx context.Context, s *Store, f func() error) error {
	if s.writer == nil {
		return f()
	}
	t, err := s.writer.BeginTxx(ctx, nil)
	if err != nil {
		return err
	}
	defer rollback(t)
	if _, err := t.ExecContext(ctx, "SELECT pg_advisory_xact_lock("+schemaLock+")"); err != nil {
		return err
	}
	return f()
}

func (d *postgres) tryLock(ctx context.Context, s *Store, holder string) (unlock func() error, heldBy string, err error) {
	var conn *sqlx.Conn
	if d.token.CompareAndSwap(nil, new("")) {
		if conn, err = lockedConnection(ctx, s); conn == nil {
			d.token.Store(nil)
		}
	}
	if err != nil {
		return nil, "", err
	} else if conn == nil {
		heldBy, err = s.State(ctx, lockHolderState)
		return nil, heldBy, err
	}
	// Workers may still be at the plan of a command that died. From here on none of its batches can commit.
	token := rand.Text()
	err = s.update(ctx, func(t *tx) error {
		return errors.Join(t.exec(setState, lockHolderState, holder), t.exec(setState, lockTokenState, token), t.exec(closePlans))
	})
	if err != nil {
		releaseConnection(conn)
		d.token.Store(nil)
		return nil, "", err
	}
	d.token.Store(&token)
	holding, stop := context.WithCancel(context.WithoutCancel(ctx))
	last := make(chan *sqlx.Conn)
	go func() { last <- keepLock(holding, s, conn, token) }()
	return func() error {
		if holding.Err() == nil {
			stop()
			releaseConnection(<-last)
			d.token.Store(nil)
		}
		return nil
	}, "", nil
}

// lockedConnection returns a connection that holds the workspace's lock, or nil if another does.
func lockedConnection(ctx context.Context, s *Store) (*sqlx.Conn, error) {
	conn, err := s.writer.Connx(ctx)
	if err != nil {
		return nil, err
	}
	var taken bool
	switch err := conn.GetContext(ctx, &taken, "SELECT pg_try_advisory_lock("+workspaceLock+")"); {
	case err != nil:
		releaseConnection(conn)
		return nil, err
	case !taken:
		return nil, conn.Close()
	}
	return conn, nil
}

// releaseConnection frees the lock. A connection that may still hold it is closed, and not given back to the pool.
func releaseConnection(conn *sqlx.Conn) {
	if conn == nil {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	if _, err := conn.ExecContext(ctx, "SELECT pg_advisory_unlock_all()"); err != nil {
		_ = conn.Raw(func(any) error { return driver.ErrBadConn })
	}
	_ = conn.Close()
}

// keepLock takes the lock again after a restart of the server, unless another command came first.
// When the context ends it returns the connection that holds the lock, if any does.
func keepLock(ctx context.Context, s *Store, conn *sqlx.Conn, token string) *sqlx.Conn {
	for {
		select {
		case <-ctx.Done():
			return conn
		case <-time.After(time.Second):
		}
		if conn == nil {
			conn, _ = lockedConnection(ctx, s) // while the server is away, the next turn tries again
		}
		if conn == nil {
			continue
		}
		var stored string
		if err := conn.GetContext(ctx, &stored, "SELECT value FROM state WHERE name = $1", lockTokenState); err != nil || stored != token {
			releaseConnection(conn)
			if conn = nil; err == nil {
				return nil
			}
		}
	}
}
