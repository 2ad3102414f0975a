package store

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/cores"
)

// Route says which documents wait on a channel although they have no entry on it.
type Route struct {
	Channel Channel
	// Since is the date of the first of them. If it is zero, only an entry makes a document wait.
	Since civil.Day
	// Takes, if set, chooses among them. It is asked once of each, so it must go by the document alone.
	Takes func(*billing.Document) bool
}

// Parcel is a document on a channel, with the entry that counts.
type Parcel struct {
	Number   string    `db:"number" json:"number"`
	Contract string    `db:"contract" json:"contract"`
	Date     civil.Day `db:"date" json:"date"`
	OutboxEntry
}

// ParcelFilter chooses parcels. Its zero value chooses all.
type ParcelFilter struct {
	State    Delivery
	Contract string
	Number   string
	DatedBy  civil.Day // the document's date is this or earlier
	From     civil.Day // it has been in its state since this day or later
	After    int64     // a document's Seq, for paging
	// NotRetried leaves out a debit after which another try was asked for.
	NotRetried bool
}

// queuedState, with a channel's name, holds the Since of its route and the last document that Enqueue has looked at.
const queuedState = "outbox queued "

// extent is the Seq of a route's first document, and of the first that is not queued yet.
type extent struct{ first, unqueued int64 }

func (s *Store) extent(ctx context.Context, r Route) (extent, error) {
	if r.Since == 0 {
		return extent{math.MaxInt64, math.MaxInt64}, nil
	}
	first, err := one[int64](ctx, s, `SELECT COALESCE((SELECT seq FROM documents WHERE day >= ? ORDER BY day, seq LIMIT 1),
		(SELECT MAX(seq) FROM documents) + 1, 1)`, r.Since)
	text, stateErr := s.State(ctx, queuedState+string(r.Channel))
	var from, through int64
	if _, unset := fmt.Sscan(text, &from, &through); unset != nil || from > first {
		through = 0
	}
	return extent{first, max(first, through+1)}, errors.Join(err, stateErr)
}

func (f ParcelFilter) documents(where *conditions, seq string) {
	where.addIf(f.After != 0, seq+" > ?", f.After)
	where.addIf(f.Contract != "", seq+" IN (SELECT seq FROM documents WHERE contract = ?)", f.Contract)
	where.addIf(f.Number != "", seq+" = (SELECT seq FROM documents WHERE number = ?)", f.Number)
	where.addIf(f.DatedBy != 0, seq+" <= (SELECT seq FROM documents WHERE day <= ? ORDER BY day DESC, seq DESC LIMIT 1)", f.DatedBy)
}

const joinDeliveries = " FROM deliveries l JOIN documents d ON d.seq = l.seq LEFT JOIN outbox x ON x.id = l.entry"

func (f ParcelFilter) queued(r Route, at extent) (where conditions) {
	where.addIf(true, "l.channel = ? AND (l.entry > 0 OR l.seq >= ?)", string(r.Channel), at.first)
	where.addIf(f.State != "", "l.state = ?", string(f.State))
	where.addIf(f.From != 0, "COALESCE(x.day, d.day) >= ?", f.From)
	where.addIf(f.NotRetried, "NOT EXISTS (SELECT 1 FROM outbox o WHERE o.seq = l.seq AND o.channel = l.channel AND o.id > l.entry AND o.state = ? AND o.attempt <> l.attempt)", string(Waiting))
	f.documents(&where, "l.seq")
	return where
}

func (f ParcelFilter) unqueued(r Route, from int64) (where conditions) {
	where.addIf(true, "d.seq >= ? AND NOT EXISTS (SELECT 1 FROM deliveries l WHERE l.channel = ? AND l.seq = d.seq)", from, string(r.Channel))
	where.addIf(f.State != "" && f.State != Waiting, "1 = 0")
	where.addIf(f.From != 0, "d.day >= ?", f.From)
	f.documents(&where, "d.seq")
	return where
}

// Parcels calls f with the parcels that the filter chooses, a page at a time. It changes nothing,
// and no transaction is open meanwhile, so f may append. No parcel comes twice.
func (s *Store) Parcels(ctx context.Context, r Route, filter ParcelFilter, f func(page []Parcel) error) error {
	at, err := s.extent(ctx, r)
	for after := int64(0); err == nil; {
		// A page ends between documents, however many debits the last one has.
		where := filter.queued(r, at)
		where.addIf(true, "l.seq > ?", after)
		var last int64
		if last, err = one[int64](ctx, s, "SELECT COALESCE(MAX(seq), 0) FROM (SELECT l.seq"+joinDeliveries+where.sql()+" ORDER BY l.seq LIMIT ?) page", append(where.args, rowsAtOnce)...); err != nil {
			return err
		} else if last == 0 {
			return s.unqueued(ctx, r, filter, at.unqueued, f)
		}
		where.addIf(true, "l.seq <= ?", last)
		var page []Parcel
		page, err = list[Parcel](ctx, s, `SELECT d.number, d.contract, d.day AS date, l.seq, l.channel, l.state, l.entry AS id, COALESCE(x.day, d.day) AS day,
			COALESCE(x.reference, '') AS reference, COALESCE(x.note, '') AS note, COALESCE(x.detail, '') AS detail, COALESCE(x.run, 0) AS run,
			COALESCE(x.import_id, 0) AS import_id`+joinDeliveries+where.sql()+" ORDER BY l.seq, l.entry", where.args...)
		if after = last; err == nil && len(page) > 0 {
			err = f(page)
		}
	}
	return err
}

func (s *Store) unqueued(ctx context.Context, r Route, filter ParcelFilter, from int64, f func(page []Parcel) error) error {
	columns := "seq, number, contract, day"
	if r.Takes != nil {
		columns += ", body"
	}
	for {
		where := filter.unqueued(r, from)
		records, err := list[Record](ctx, s, "SELECT "+columns+" FROM documents d"+where.sql()+" ORDER BY seq LIMIT ?", append(where.args, rowsAtOnce)...)
		if err != nil || len(records) == 0 {
			return err
		}
		from = records[len(records)-1].Seq + 1
		var page []Parcel
		err = cores.InOrder(cores.Page(records), r.carries, func(d *Record, carried bool) error {
			if carried {
				page = append(page, Parcel{d.Number, d.Contract, d.Date, OutboxEntry{Seq: d.Seq, Channel: r.Channel, State: Waiting, Day: d.Date}})
			}
			return nil
		})
		if err == nil && len(page) > 0 {
			err = f(page)
		}
		if err != nil {
			return err
		}
	}
}

// carries is true of a damaged document, which so stays in sight.
func (r Route) carries(record *Record) (bool, error) {
	if r.Takes == nil {
		return true, nil
	}
	doc, err := record.Document()
	return err != nil || r.Takes(doc), nil //nolint:nilerr // see above
}

// CountParcels returns how many parcels the filter chooses.
func (s *Store) CountParcels(ctx context.Context, r Route, filter ParcelFilter) (int, error) {
	at, err := s.extent(ctx, r)
	if err != nil {
		return 0, err
	}
	where, tables := filter.queued(r, at), " FROM deliveries l"
	if filter.From != 0 {
		tables = joinDeliveries
	}
	count, err := one[int](ctx, s, "SELECT COUNT(*)"+tables+where.sql(), where.args...)
	if err != nil {
		return 0, err
	}
	if r.Takes == nil {
		where = filter.unqueued(r, at.unqueued)
		more, err := one[int](ctx, s, "SELECT COUNT(*) FROM documents d"+where.sql(), where.args...)
		return count + more, err
	}
	err = s.unqueued(ctx, r, filter, at.unqueued, func(page []Parcel) error {
		count += len(page)
		return nil
	})
	return count, err
}

// Enqueue notes which of the new documents wait on the route, so that no query need look at the others again.
// It changes no query's answer. The caller holds the lock.
func (s *Store) Enqueue(ctx context.Context, r Route) error {
	at, err := s.extent(ctx, r)
	head, headErr := s.Head(ctx)
	if err := errors.Join(err, headErr); err != nil || at.unqueued > head.Seq {
		return err
	}
	const insert = "INSERT INTO deliveries (channel, seq, attempt, state, entry) "
	if r.Takes == nil {
		where := ParcelFilter{}.unqueued(r, at.unqueued)
		err = s.update(ctx, func(t *tx) error {
			return t.exec(insert+"SELECT CAST(? AS TEXT), seq, '', 'waiting', 0 FROM documents d"+where.sql(), append([]any{string(r.Channel)}, where.args...)...)
		})
	} else {
		err = s.unqueued(ctx, r, ParcelFilter{}, at.unqueued, func(page []Parcel) error {
			var values []any
			for i := range page {
				values = append(values, string(r.Channel), page[i].Seq)
			}
			return s.update(ctx, func(t *tx) error { return t.add(insert+"VALUES (?, '', 'waiting', 0)", values...) })
		})
	}
	if err != nil {
		return err
	}
	return s.SetState(ctx, queuedState+string(r.Channel), fmt.Sprint(at.first, head.Seq))
}
