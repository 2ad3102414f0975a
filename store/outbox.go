package store

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Channel is a way by which a document leaves.
type Channel string

// The channels.
const (
	SDI   Channel = "sdi"
	Mail  Channel = "mail"
	Post  Channel = "post"
	Debit Channel = "debit"
)

// Delivery is how far a document has got on a channel.
type Delivery string

// The states of a delivery.
const (
	Waiting    Delivery = "waiting"
	HandedOver Delivery = "handed over"
	Accepted   Delivery = "accepted"
	Refused    Delivery = "refused"
)

// OutboxEntry is one step of a document on a channel. The latest counts, unless its import is undone.
// A document may have several debits, so there it is the latest of each reference.
type OutboxEntry struct {
	Seq     int64    `db:"seq" json:"-"` // the document's
	Channel Channel  `db:"channel" json:"channel"`
	State   Delivery `db:"state" json:"state"`
	// Reference is what answers go by: a file's name, a Message-ID or an EndToEndId. It belongs to one document.
	Reference string    `db:"reference" json:"reference,omitempty"`
	Day       civil.Day `db:"day" json:"day"`
	// Note says to a person why, or what next.
	Note   string `db:"note" json:"note,omitempty"`
	Detail Detail `db:"detail" json:"detail,omitempty"`

	// RestsOn is the import, if any, without which a command's entry would not have been made. Its undo withdraws the entry too.
	RestsOn int64 `db:"-" json:"-"`

	// The store sets these. ID is zero for a document that waits with no entry yet.
	ID     int64 `db:"id" json:"-"`
	Run    int64 `db:"run" json:"run,omitempty"`
	Import int64 `db:"import_id" json:"import,omitempty"`
}

// Detail is what only an entry's channel understands, as JSON. It may be empty.
type Detail string

// DetailOf returns the value as a detail. It panics if JSON cannot hold the value's type.
func DetailOf(value any) Detail { return Detail(must(json.Marshal(value))) }

// Decode fills the value in, and leaves it as it is if the detail is empty.
func (d Detail) Decode(into any) error {
	if d == "" {
		return nil
	}
	return json.Unmarshal([]byte(d), into)
}

// MarshalJSON returns the detail itself.
func (d Detail) MarshalJSON() ([]byte, error) { return []byte(d), nil }

const (
	outboxColumns = "id, channel, seq, attempt, state, reference, day, note, detail, run, import_id"
	selectEntries = "SELECT id, channel, seq, state, reference, day, note, detail, run, import_id FROM outbox WHERE import_id NOT IN " + undone
)

// AppendOutbox appends the entries, all or none.
func (s *Store) AppendOutbox(ctx context.Context, run int64, entries ...OutboxEntry) error {
	return s.update(ctx, func(t *tx) error { return t.appendOutbox(run, 0, entries) })
}

// AppendOutbox appends entries that count until the import is undone. For an import that
// a restored database lacked it does nothing, since the journal has brought them back.
func (im *Import) AppendOutbox(entries ...OutboxEntry) error {
	if im.again {
		return nil
	}
	return im.t.appendOutbox(im.File.Run, im.id, entries)
}

func (t *tx) appendOutbox(run, importID int64, entries []OutboxEntry) error {
	for page := range slices.Chunk(entries, rowsAtOnce) {
		first, err := t.nextID("outbox")
		if err != nil {
			return err
		}
		var values []any
		for i, e := range page {
			attempt := ""
			if e.Channel == Debit {
				attempt = e.Reference
			}
			values = append(values, first+int64(i), string(e.Channel), e.Seq, attempt, string(e.State), e.Reference, e.Day.String(), e.Note, string(e.Detail), run, cmp.Or(importID, e.RestsOn))
		}
		if err := t.add("INSERT INTO outbox ("+outboxColumns+") VALUES (?)", values...); err != nil {
			return err
		}
		var shared string
		switch err := t.get(&shared, `SELECT x.reference FROM outbox x CROSS JOIN outbox other WHERE other.channel = x.channel AND other.reference = x.reference
			AND x.id >= ? AND x.reference <> '' AND other.reference <> '' AND other.seq <> x.seq LIMIT 1`, first); {
		case err == nil:
			return fmt.Errorf("the outbox has the reference %s for another document", shared)
		case !errors.Is(err, ErrNotFound):
			return err
		}
		if err := t.deliver("x.id >= ?", first); err != nil {
			return err
		}
	}
	return nil
}

// deliver brings the deliveries up to date with the chosen entries, where they are the latest.
func (t *tx) deliver(chosen string, args ...any) error {
	return errors.Join(
		t.exec("DELETE FROM deliveries WHERE entry = 0 AND (channel, seq) IN (SELECT channel, seq FROM outbox x WHERE "+chosen+")", args...),
		t.exec(`INSERT INTO deliveries (channel, seq, attempt, state, entry) SELECT channel, seq, attempt, state, id FROM outbox x WHERE `+chosen+`
			AND x.id = (SELECT MAX(id) FROM outbox l WHERE l.seq = x.seq AND l.channel = x.channel AND l.attempt = x.attempt AND l.import_id NOT IN `+undone+`)
			ON CONFLICT (channel, seq, attempt) DO UPDATE SET state = excluded.state, entry = excluded.entry`, args...),
		t.matchDebits(chosen, args...))
}

// undeliver lets the entries before those of an undone import count again.
func (t *tx) undeliver(importID int64) error {
	const its = "FROM outbox WHERE import_id = ? AND import_id > 0"
	var used bool
	if err := t.get(&used, "SELECT EXISTS (SELECT 1 "+its+")", importID); err != nil || !used {
		return err
	}
	return errors.Join(
		t.exec("DELETE FROM deliveries WHERE (channel, seq, attempt) IN (SELECT channel, seq, attempt "+its+")", importID),
		t.deliver("x.seq IN (SELECT seq "+its+")", importID),
		t.exec("DELETE FROM state WHERE name LIKE ?", queuedState+"%"))
}

func (t *tx) entriesOf(channel Channel, seqs []int64) (entries []OutboxEntry, err error) {
	if len(seqs) > 0 {
		err = t.all(&entries, selectEntries+" AND seq IN (?) AND channel = ? ORDER BY id", seqs, string(channel))
	}
	return entries, err
}

func (t *tx) entriesByReference(channel Channel, reference string) (entries []OutboxEntry, err error) {
	err = t.all(&entries, selectEntries+" AND channel = ? AND reference = ? AND reference <> '' ORDER BY id", string(channel), reference)
	return entries, err
}

// OutboxOf returns all the entries on a channel of a page of documents, oldest first.
func (s *Store) OutboxOf(ctx context.Context, channel Channel, seqs ...int64) ([]OutboxEntry, error) {
	return read(ctx, s, func(t *tx) ([]OutboxEntry, error) { return t.entriesOf(channel, seqs) })
}

// OutboxByReference returns all the entries with a reference, oldest first.
func (s *Store) OutboxByReference(ctx context.Context, channel Channel, reference string) ([]OutboxEntry, error) {
	return read(ctx, s, func(t *tx) ([]OutboxEntry, error) { return t.entriesByReference(channel, reference) })
}

// OutboxOf is the store's, with what the import has appended so far.
func (im *Import) OutboxOf(channel Channel, seqs ...int64) ([]OutboxEntry, error) {
	return im.t.entriesOf(channel, seqs)
}

// OutboxByReference is the store's, with what the import has appended so far.
func (im *Import) OutboxByReference(channel Channel, reference string) ([]OutboxEntry, error) {
	return im.t.entriesByReference(channel, reference)
}

// NumberOf returns the number of a document.
func (im *Import) NumberOf(seq int64) (number string, err error) {
	err = im.t.get(&number, "SELECT number FROM documents WHERE seq = ?", seq)
	return number, err
}

// OutboxUsed reports whether the channel has any entry.
func (s *Store) OutboxUsed(ctx context.Context, channel Channel) (bool, error) {
	return one[bool](ctx, s, "SELECT EXISTS (SELECT 1 FROM outbox WHERE channel = ? AND reference <> '')", string(channel))
}

// Records returns a page of documents by their Seq, in order.
func (s *Store) Records(ctx context.Context, seqs ...int64) ([]Record, error) {
	if len(seqs) == 0 {
		return nil, nil
	}
	return list[Record](ctx, s, "SELECT "+recordColumns+" FROM documents WHERE seq IN (?) ORDER BY seq", seqs)
}
