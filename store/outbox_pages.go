package store

import (
	"cmp"
	"context"
	"errors"
	"slices"
)

var errPageFull = errors.New("the page is full")

// FirstParcels returns the parcels of the first so many documents that the filter chooses, in order of issue.
// It reports whether more follow: the filter's After then goes on from the last.
func (s *Store) FirstParcels(ctx context.Context, r Route, filter ParcelFilter, documents int) (parcels []Parcel, more bool, err error) {
	var seqs map[int64]bool
	take := func(page []Parcel) error {
		for i := range page {
			if seqs[page[i].Seq] = true; len(seqs) > documents+1 {
				return errPageFull
			}
			parcels = append(parcels, page[i])
		}
		return nil
	}
	// Those that are not queued yet come last, and may be older.
	seqs = map[int64]bool{}
	if err = s.Parcels(ctx, r, filter, take); errors.Is(err, errPageFull) {
		var at extent
		if at, err = s.extent(ctx, r); err == nil {
			seqs = map[int64]bool{}
			err = s.unqueued(ctx, r, filter, at.unqueued, take)
		}
	}
	if err != nil && !errors.Is(err, errPageFull) {
		return nil, false, err
	}
	slices.SortFunc(parcels, func(a, b Parcel) int { return cmp.Or(cmp.Compare(a.Seq, b.Seq), cmp.Compare(a.ID, b.ID)) })
	parcels = slices.Compact(parcels)
	for i := range parcels {
		if i == 0 || parcels[i].Seq != parcels[i-1].Seq {
			if documents--; documents < 0 {
				return parcels[:i], true, nil
			}
		}
	}
	return parcels, false, nil
}

// NewestDebitFiles returns so many files of debits, newest first. Given a MsgId, it goes on from there.
func (s *Store) NewestDebitFiles(ctx context.Context, before string, limit int) ([]DebitFile, error) {
	var where conditions
	where.addIf(before != "", "message < ?", before)
	return read(ctx, s, func(t *tx) (files []DebitFile, err error) {
		var body []byte
		err = t.each([]any{&body}, func() error { return decodeOnto(&files, body) },
			"SELECT body FROM debit_files"+where.sql()+" ORDER BY message DESC LIMIT ?", append(where.args, limit)...)
		return files, err
	})
}

// CountRefusedDebits counts the debits of a file that came back or were withdrawn.
func (s *Store) CountRefusedDebits(ctx context.Context, file string) (int, error) {
	return one[int](ctx, s, `SELECT COUNT(*) FROM deliveries l CROSS JOIN debits x
		WHERE l.channel = 'debit' AND l.state = 'refused' AND x.payment = l.attempt AND x.message = ?`, file)
}
