package store

import (
	"context"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Unsent returns a page of the documents dated from one day to another that the mail has not dealt with, and that are not on the post's list.
func (s *Store) Unsent(ctx context.Context, from, to civil.Day) ([]int64, error) {
	return list[int64](ctx, s, `SELECT seq FROM documents d WHERE day >= ? AND day <= ?
		AND NOT EXISTS (SELECT 1 FROM deliveries l WHERE l.channel = ? AND l.seq = d.seq)
		AND NOT EXISTS (SELECT 1 FROM deliveries l WHERE l.channel = ? AND l.seq = d.seq AND l.state <> ?) ORDER BY seq LIMIT ?`,
		from, to, string(Post), string(Mail), string(Waiting), rowsAtOnce)
}
