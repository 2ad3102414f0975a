package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"
)

// Lock takes the lock that lets one command at a time change the workspace. It
// waits up to the given time, and tells waiting once who it is waiting for. The
// system frees the lock of a process that dies.
func (s *Store) Lock(ctx context.Context, holder string, wait time.Duration, waiting func(heldBy string)) (unlock func() error, err error) {
	if s.rehearsal != nil {
		return func() error { return nil }, nil
	}
	if s.writer == nil {
		return nil, errReadOnly
	}
	deadline := time.Now().Add(wait)
	for first := true; ; first = false {
		unlock, heldBy, err := s.dialect.tryLock(ctx, s, holder)
		if err != nil || unlock != nil {
			return unlock, err
		}
		heldBy = cmp.Or(heldBy, "another bolletta command")
		if !time.Now().Before(deadline) {
			return nil, fmt.Errorf("the workspace is locked by %s: try again when it has ended, or raise lock_wait", heldBy)
		}
		if first {
			waiting(heldBy)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(100 * time.Millisecond):
		}
	}
}

const setState = "INSERT INTO state (name, value) VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET value = excluded.value"

// State returns a remembered value, or the empty string.
func (s *Store) State(ctx context.Context, name string) (string, error) {
	value, err := one[string](ctx, s, "SELECT value FROM state WHERE name = ?", name)
	if errors.Is(err, ErrNotFound) {
		return "", nil
	}
	return value, err
}

// SetState remembers a value.
func (s *Store) SetState(ctx context.Context, name, value string) error {
	return s.update(ctx, func(t *tx) error { return t.exec(setState, name, value) })
}
