package store

import (
	"context"
	"crypto/sha256"
	"database/sql/driver"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// The journal has, in order, all that is in no document and no imported file. An entry is committed with what it
// tells of, later written beside the documents, and then marked as written. A restored database replays what it lacks.

// journalled names the append-only tables whose rows go into the journal as t.add or t.insert stores them; an INSERT
// given to t.exec is not seen. A table's function, if it has one, updates what is derived from a row that is replayed.
func journalled(table string) (derive func(*tx, row) error, named bool) {
	switch table {
	case "runs", "run_ends", "styles", "releases", "manual_instalments", "deferred_rebills", "einvoices", "einvoice_renames":
		return nil, true
	case "imports":
		return (*tx).replayUndo, true
	case "decisions":
		return func(t *tx, r row) error { return t.markVoid([]string{r.text("contract")}) }, true
	case "outbox":
		return func(t *tx, r row) error { return t.deliver("x.id = ?", cell[int64](r, "id")) }, true
	case "debits", "debit_files", "suspensions", "movements":
		return nil, true
	case "payment_shares":
		return func(t *tx, r row) error { return t.match([]string{r.text("payment")}) }, true
	}
	return nil, false
}

// Entry is one line of the journal.
type Entry struct {
	ID        int64  `json:"entry"`
	Previous  string `json:"previous"`  // the SHA-256 of the line before
	Documents int64  `json:"documents"` // how many had been issued
	// Kind is a table, whose rows are the Data, or else the kind of a note.
	Kind    string          `json:"kind"`
	Columns []string        `json:"columns,omitempty"`
	Data    json.RawMessage `json:"data"`

	line []byte
}

// blob is how the journal spells bytes, to tell them from text.
type blob struct {
	Bytes []byte `json:"base64"`
}

// journalInsert journals the rows of an INSERT, if its table is named. Head ends with the columns; rest follows the first value.
func (t *tx) journalInsert(head, rest string, values []any) error {
	table, columns, _ := strings.Cut(strings.TrimPrefix(head, "INSERT INTO "), " (")
	if _, named := journalled(table); !named || t.copying || len(values) == 0 {
		return nil
	}
	if rest != ")" {
		return fmt.Errorf("%s is journalled, so its INSERT must end with VALUES (?)", table)
	}
	plain := make([]any, len(values))
	for i, value := range t.storable(values) {
		var err error
		if plain[i], err = driver.DefaultParameterConverter.ConvertValue(value); err != nil {
			return err
		}
		if bytes, ok := plain[i].([]byte); ok {
			plain[i] = blob{bytes}
		}
	}
	names := columnsOf(columns)
	for rows := range slices.Chunk(slices.Collect(slices.Chunk(plain, len(names))), rowsAtOnce) {
		if err := t.journal(Entry{Kind: table, Columns: names}, rows); err != nil {
			return err
		}
	}
	return nil
}

// note journals what is no table's row. Replay must know its kind.
func (t *tx) note(kind string, data any) error {
	if t.copying {
		return nil
	}
	return t.journal(Entry{Kind: kind}, data)
}

func (t *tx) journal(e Entry, data any) (err error) {
	if e.Data, err = json.Marshal(data); err != nil {
		return err
	}
	if err := t.nextEntry(&e); err != nil {
		return err
	}
	if e.line, err = json.Marshal(e); err != nil {
		return err
	}
	e.line = append(e.line, '\n')
	return t.addEntry(&e)
}

// nextEntry fills in where the next entry stands.
func (t *tx) nextEntry(e *Entry) error {
	return t.each([]any{&e.ID, &e.Previous, &e.Documents}, func() error { return nil }, `SELECT COALESCE((SELECT MAX(id) FROM journal), 0) + 1,
		COALESCE((SELECT sha256 FROM journal ORDER BY id DESC LIMIT 1), ''), COALESCE((SELECT MAX(seq) FROM documents), 0)`)
}

func (e *Entry) hash() string {
	sum := sha256.Sum256(e.line)
	return hex.EncodeToString(sum[:])
}

func (t *tx) addEntry(e *Entry) error {
	return t.add("INSERT INTO journal (id, documents, sha256, body) VALUES (?)", e.ID, e.Documents, e.hash(), compress(e.line))
}

// These bound a file of the journal, which is written and read whole. The bytes are those stored, about a tenth of the text.
const (
	entriesInFile = 4096
	bytesInFile   = 256 << 10
)

// JournalFile is the entries that one file holds, with both ends included.
type JournalFile struct {
	First int64 `db:"first_id"`
	Last  int64 `db:"last_id"`
}

// JournalFiles returns the files that have been written, in order.
func (s *Store) JournalFiles(ctx context.Context) ([]JournalFile, error) {
	return list[JournalFile](ctx, s, "SELECT first_id, last_id FROM journal_files ORDER BY first_id")
}

// LastJournalFile returns the last file that was written, or the zero value.
func (s *Store) LastJournalFile(ctx context.Context) (JournalFile, error) {
	last, err := one[JournalFile](ctx, s, "SELECT first_id, last_id FROM journal_files ORDER BY first_id DESC LIMIT 1")
	if errors.Is(err, ErrNotFound) {
		err = nil
	}
	return last, err
}

// NextJournalFile returns the file to write next. Its Last is zero if there is none. It stops short
// of documents whose own files may be missing, so that all that the journal tells of can be recovered.
func (s *Store) NextJournalFile(ctx context.Context) (JournalFile, error) {
	last, err := s.LastJournalFile(ctx)
	if err != nil {
		return last, err
	}
	end, err := one[int64](ctx, s, `SELECT COALESCE(MAX(id), 0) FROM (SELECT id, SUM(LENGTH(body)) OVER (ORDER BY id) - LENGTH(body) AS bytes_before FROM journal
		WHERE id > ? AND id <= ? AND documents < COALESCE((SELECT MIN(first_seq) FROM unwritten), documents + 1)) waiting
		WHERE bytes_before < ?`, last.Last, last.Last+entriesInFile, bytesInFile)
	return JournalFile{last.Last + 1, end}, err
}

// JournalText returns those of a file's lines that the database has.
func (s *Store) JournalText(ctx context.Context, file JournalFile) ([]byte, error) {
	return read(ctx, s, func(t *tx) (text []byte, err error) {
		var body []byte
		err = t.each([]any{&body}, func() error {
			line, err := expand(body)
			text = append(text, line...)
			return err
		}, "SELECT body FROM journal WHERE id >= ? AND id <= ? ORDER BY id", file.First, file.Last)
		return text, err
	})
}

// JournalWritten records that a file is safely stored.
func (s *Store) JournalWritten(ctx context.Context, file JournalFile) error {
	return s.update(ctx, func(t *tx) error {
		return t.add("INSERT INTO journal_files (first_id, last_id) VALUES (?)", file.First, file.Last)
	})
}
