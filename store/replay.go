package store

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
)

// The kinds of notes.
const (
	issuedNote  = "issued"
	needsNote   = "needed by"
	keptNote    = "kept contracts"
	unknownNote = "unknown imports"
)

// Issue is the note of one commit of documents.
type Issue struct {
	Run   int64  `json:"run"`
	Style int64  `json:"style"`
	Chain string `json:"chain"` // the head afterwards
}

// Issue returns the commit of documents that the entry tells of, or nil.
func (e *Entry) Issue() (issue *Issue, err error) {
	if e.Kind == issuedNote {
		err = json.Unmarshal(e.Data, &issue)
	}
	return issue, err
}

// ParseEntry reads a line of the journal, with its line end.
func ParseEntry(line []byte) (*Entry, error) {
	e := &Entry{line: line}
	return e, json.Unmarshal(line, e)
}

// AllOrNothing is Rehearse for changes that are kept if f succeeds.
func (s *Store) AllOrNothing(ctx context.Context, f func(*Store) error) error {
	return s.update(ctx, func(t *tx) error { return f(&Store{dialect: s.dialect, rehearsal: t.Tx}) })
}

// Unjournalled returns, for a store given by AllOrNothing or Rehearse, one whose changes add no entries: the journal has them, or began later.
func (s *Store) Unjournalled() *Store {
	return &Store{dialect: s.dialect, rehearsal: s.rehearsal, copying: true}
}

// HasEntry reports whether the database has the entry already. It fails if it has another in its place.
func (s *Store) HasEntry(ctx context.Context, e *Entry) (bool, error) {
	hash, err := one[string](ctx, s, "SELECT sha256 FROM journal WHERE id = ?", e.ID)
	switch {
	case errors.Is(err, ErrNotFound):
		return false, nil
	case err == nil && hash != e.hash():
		err = errors.New("the database has another entry in its place")
	}
	return true, err
}

// Replay stores the journal's next entry, with what it tells of. The documents before it must be in.
func (s *Store) Replay(ctx context.Context, e *Entry) error {
	return s.update(ctx, func(t *tx) error {
		var next Entry
		if err := t.nextEntry(&next); err != nil {
			return err
		}
		if e.ID != next.ID || e.Previous != next.Previous || e.Documents != next.Documents {
			return errors.New("it does not follow on from the entry and the documents before it: one of them was changed, or is another workspace's")
		}
		t.copying = true
		if err := t.replay(e); err != nil {
			return err
		}
		return t.addEntry(e)
	})
}

func (t *tx) replay(e *Entry) error {
	switch e.Kind {
	case issuedNote:
		return nil
	case needsNote:
		return replayNote(e, t.miss)
	case keptNote:
		return replayNote(e, t.replayKept)
	case unknownNote:
		return replayNote(e, t.setUnknown)
	}
	derive, named := journalled(e.Kind)
	if !named {
		return fmt.Errorf("its kind %.40q is unknown to this version of bolletta", e.Kind)
	}
	rows, err := e.rows()
	if err != nil {
		return err
	}
	statement := "INSERT INTO " + e.Kind + " (" + strings.Join(e.Columns, ", ") + ") VALUES (?)"
	switch e.Kind {
	case "runs":
		err = t.noticeGap(row{e.Columns, rows[0]})
	case "styles": // documents from before the journal may have been given it already
		statement += " ON CONFLICT DO NOTHING"
	}
	if err == nil {
		err = t.add(statement, slices.Concat(rows...)...)
	}
	for i := 0; i < len(rows) && derive != nil && err == nil; i++ {
		err = derive(t, row{e.Columns, rows[i]})
	}
	return err
}

func replayNote[T any](e *Entry, replay func(T) error) error {
	var data T
	if err := json.Unmarshal(e.Data, &data); err != nil {
		return err
	}
	return replay(data)
}

var columnsPattern = regexp.MustCompile(`^\w+(,\w+)*$`)

// rows returns the entry's rows as values for an INSERT.
func (e *Entry) rows() (rows [][]any, err error) {
	decoder := json.NewDecoder(bytes.NewReader(e.Data))
	decoder.UseNumber()
	if err := decoder.Decode(&rows); err != nil {
		return nil, err
	}
	if !columnsPattern.MatchString(strings.Join(e.Columns, ",")) || len(rows) == 0 || slices.ContainsFunc(rows, func(r []any) bool { return len(r) != len(e.Columns) }) {
		return nil, errors.New("its rows do not fit its columns")
	}
	for _, values := range rows {
		for i := 0; i < len(values) && err == nil; i++ {
			switch value := values[i].(type) {
			case json.Number:
				values[i], err = value.Int64()
			case map[string]any:
				text, _ := value["base64"].(string)
				values[i], err = base64.StdEncoding.DecodeString(text)
			}
		}
	}
	return rows, err
}

// row is a row that is replayed. A column that it lacks reads as the zero value.
type row struct {
	columns []string
	values  []any
}

func cell[T any](r row, column string) (value T) {
	if at := slices.Index(r.columns, column); at >= 0 {
		value, _ = r.values[at].(T)
	}
	return value
}

func (r row) text(column string) string { return cell[string](r, column) }

// markVoid sets the column void of those of the contracts that a decision has voided.
func (t *tx) markVoid(contracts []string) error {
	return t.exec(`UPDATE accounts SET void = 1 WHERE contract IN (SELECT contract FROM decisions WHERE contract IN (?) AND body LIKE '%"kind":"void"%')`, contracts)
}

func (t *tx) replayUndo(r row) error {
	undoes := cell[int64](r, "undoes")
	if undoes == 0 {
		return nil
	}
	return errors.Join(t.refreshAccounts(undoes), t.matchImported(undoes), t.undeliver(undoes), t.exec("DELETE FROM state WHERE name = ?", suppliesState))
}

// refreshAccounts derives the accounts of an import's contracts from the rows that count now.
func (t *tx) refreshAccounts(importID int64) error {
	return t.eachImported(importID, func(page []string, rows map[string][]*termsRow) error {
		var values []any
		for _, id := range page {
			contract, err := decodeContract(rows[id])
			if err != nil {
				return err
			}
			if len(contract) > 0 {
				values = append(values, accountRow(contract)...)
			}
		}
		return errors.Join(t.exec("DELETE FROM accounts WHERE contract IN (?)", page), t.add(setAccounts, values...), t.markVoid(page))
	})
}

// keptRow is a row of a void contract that an undo has kept under its own id.
type keptRow struct {
	Contract  string `db:"contract" json:"contract"`
	ValidFrom string `db:"valid_from" json:"valid_from"`
	Import    int64  `db:"import_id" json:"import_id"`
	Row       int64  `db:"row_no" json:"row_no"`
	Terms     string `db:"terms" json:"terms"`
	Amended   int64  `db:"amended" json:"amended"`
}

const keptColumns = "contract, valid_from, import_id, row_no, terms, amended"

// noteKept journals the rows that an undo has kept, since nobody will import the undone file again.
func (t *tx) noteKept(undo int64) error {
	var rows []keptRow
	if err := t.all(&rows, "SELECT "+keptColumns+" FROM contracts WHERE import_id = ?", undo); err != nil || len(rows) == 0 {
		return err
	}
	return t.note(keptNote, rows)
}

func (t *tx) replayKept(rows []keptRow) error {
	var values []any
	for _, r := range rows {
		values = append(values, r.Contract, r.ValidFrom, r.Import, r.Row, r.Terms, r.Amended)
	}
	if err := t.add("INSERT INTO contracts ("+keptColumns+") VALUES (?)", values...); err != nil || len(rows) == 0 {
		return err
	}
	return t.refreshAccounts(rows[0].Import)
}

// Ledgers returns the ledgers of the contracts, even of those whose rows are not imported.
func (s *Store) Ledgers(ctx context.Context, contracts []string) (map[string]billing.Ledger, error) {
	b := batch{ids: contracts, byID: map[string]*billing.Account{}}
	for _, id := range contracts {
		b.byID[id] = &billing.Account{}
	}
	err := s.view(ctx, func(t *tx) error {
		b.t = t
		return b.ledgers()
	})
	ledgers := make(map[string]billing.Ledger, len(contracts))
	for id, known := range b.byID {
		ledgers[id] = known.Ledger
	}
	return ledgers, err
}

// Replayed has the next run look at every contract, and forgets the holds, which may have been mended since the backup.
func (s *Store) Replayed(ctx context.Context) error {
	return s.update(ctx, func(t *tx) error { return errors.Join(t.exec(wakeUp), t.exec(reopenAll), t.exec("DELETE FROM holds")) })
}
