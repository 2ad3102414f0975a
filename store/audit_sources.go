package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// Now stands, as the last import known, for the rows that count today.
const Now = math.MaxInt64

// Sight says which imports a document could see.
type Sight struct {
	undoneBy map[int64]int64
	absent   []int64 // the imports whose rows were never brought back after a restore
	blindTo  int64   // the last run whose documents may rest on imports of which nothing is known
}

// Sight returns what is known of the imports.
func (s *Store) Sight(ctx context.Context) (*Sight, error) {
	return read(ctx, s, func(t *tx) (*Sight, error) {
		sight, err := t.undos()
		err = errors.Join(err, t.all(&sight.absent, "SELECT import_id FROM missing_imports"),
			t.get(&sight.blindTo, "SELECT COALESCE(MAX(id), 0) FROM runs WHERE command = 'recover' AND arguments = '--all-imported'"))
		return sight, err
	})
}

func (t *tx) undos() (*Sight, error) {
	sight := &Sight{undoneBy: map[int64]int64{}}
	var id, undoes int64
	return sight, t.each([]any{&id, &undoes}, func() error {
		sight.undoneBy[undoes] = id
		return nil
	}, "SELECT id, undoes FROM imports WHERE undoes > 0")
}

// Counts reports whether an import's rows counted when the last import was known.
func (s *Sight) Counts(importID, known int64) bool {
	undo, undone := s.undoneBy[importID]
	return importID <= known && (!undone || undo > known)
}

// Has reports whether the database has all the rows that a document of the run could see.
func (s *Sight) Has(run, known int64) bool {
	return run > s.blindTo && !slices.ContainsFunc(s.absent, func(id int64) bool { return s.Counts(id, known) })
}

// version is an imported row. Those of one key lie side by side, the newest last.
type version struct {
	key      string
	importID int64
	text     string
}

// newest returns the place of the key's row that counted, or -1.
func (s *Sight) newest(versions []version, key string, known int64) int {
	for i := len(versions) - 1; i >= 0; i-- {
		if versions[i].key == key && s.Counts(versions[i].importID, known) {
			return i
		}
	}
	return -1
}

// Sources is every version of a contract's imported rows, from the snapshot of its trail.
type Sources struct {
	sight    *Sight
	terms    []version
	decoded  []*billing.Terms
	extras   []version
	point    string
	readings []version // of that point
	account  []string  // its row of accounts, in the order of accountRow
}

// rawSources gives each row to the sources that own returns, once the row's contract is in id.
func (t *tx) rawSources(where conditions, id *string, own func() *Sources) error {
	var v version
	each := func(query, order string, of func(*Sources) *[]version) error {
		return t.each([]any{id, &v.key, &v.importID, &v.text}, func() error {
			versions := of(own())
			*versions = append(*versions, v)
			return nil
		}, query+where.sql()+" ORDER BY contract, "+order, where.args...)
	}
	var row [9]string
	return errors.Join(
		each("SELECT contract, valid_from, import_id, terms FROM contracts", "valid_from, import_id, row_no", func(s *Sources) *[]version { return &s.terms }),
		each("SELECT contract, extra, import_id, body FROM extras", "extra, import_id, row_no", func(s *Sources) *[]version { return &s.extras }),
		each("SELECT contract, "+readingVersion+" FROM accounts a JOIN readings r ON r.point = a.point", readingOrder, func(s *Sources) *[]version { return &s.readings }),
		t.each([]any{id, &row[1], &row[2], &row[3], &row[4], &row[5], &row[6], &row[7], &row[8]}, func() error {
			row[0] = *id
			s := own()
			s.point, s.account = row[1], slices.Clone(row[:])
			return nil
		}, "SELECT "+accountColumns+" FROM accounts"+where.sql(), where.args...))
}

const (
	accountColumns = "contract, point, first_day, last_day, wake, customer, name, code, offer"
	readingVersion = "day || ' ' || kind || ' ' || event, import_id, registers"
	readingOrder   = "day, kind, event, import_id, repeat"
)

// Contract returns the contract's rows as they stood.
func (s *Sources) Contract(known int64) (contract billing.Contract, err error) {
	if s.decoded == nil {
		s.decoded = make([]*billing.Terms, len(s.terms))
	}
	for i, v := range s.terms {
		if s.sight.newest(s.terms, v.key, known) != i {
			continue
		}
		if s.decoded[i] == nil {
			var terms billing.Terms
			if err := decodeOwn([]byte(v.text), &terms); err != nil {
				return nil, fmt.Errorf("its row of import %d is damaged: %w", v.importID, err)
			}
			s.decoded[i] = &terms
		}
		contract = append(contract, *s.decoded[i])
	}
	return contract, nil
}

// Extra returns one of the contract's extras as it stood, or nil.
func (s *Sources) Extra(id string, known int64) (extra *billing.Extra, err error) {
	if i := s.sight.newest(s.extras, id, known); i >= 0 {
		err = json.Unmarshal([]byte(s.extras[i].text), &extra)
	}
	return extra, err
}

// Reading returns the point's reading with the same key as it stood, or nil.
func (s *Sources) Reading(like *billing.Reading, known int64) (*billing.Reading, error) {
	i := s.sight.newest(s.readings, like.Date.String()+" "+string(like.Kind)+" "+string(like.Event), known)
	if i < 0 {
		return nil, nil
	}
	r := &billing.Reading{Date: like.Date, Kind: like.Kind, Event: like.Event}
	return r, decodeRegisters(s.readings[i].text, r)
}

// TurnTo has the sources give the readings of a point, which may be one that the contract has since left.
func (s *Store) TurnTo(ctx context.Context, sources *Sources, point string) error {
	if sources.point == point {
		return nil
	}
	sources.point, sources.readings = point, nil
	var v version
	return s.view(ctx, func(t *tx) error {
		return t.each([]any{&v.key, &v.importID, &v.text}, func() error {
			sources.readings = append(sources.readings, v)
			return nil
		}, "SELECT "+readingVersion+" FROM readings WHERE point = ? ORDER BY "+readingOrder, point)
	})
}

// Account returns the stored wake day, and what else of the contract's row of accounts does not follow from its rows.
func (s *Sources) Account(contract billing.Contract) (wake string, problems []string) {
	switch {
	case len(contract) == 0 && s.account == nil:
		return "", nil
	case len(contract) == 0:
		return "", []string{"no imported row describes it"}
	case s.account == nil:
		return "", []string{"it is missing, so no run would bill the contract"}
	}
	columns := strings.Split(accountColumns, ", ")
	for i, want := range accountRow(contract) {
		if columns[i] == "wake" {
			wake = s.account[i]
		} else if s.account[i] != want {
			problems = append(problems, fmt.Sprintf("%s is %.60q, not %.60q", columns[i], s.account[i], want))
		}
	}
	return wake, problems
}

// CurvesAsOf returns a point's load curves for some days, as they stood.
func (s *Store) CurvesAsOf(ctx context.Context, sight *Sight, point string, from, to civil.Day, known int64) ([]billing.CurveDay, error) {
	return read(ctx, s, func(t *tx) (days []billing.CurveDay, err error) {
		day := billing.CurveDay{Point: point}
		var importID int64
		var quarters []byte
		err = t.each([]any{&day.Date, &day.Kind, &importID, &quarters}, func() error {
			if !sight.Counts(importID, known) {
				return nil
			}
			if n := len(days) - 1; n >= 0 && days[n].Date == day.Date && days[n].Kind == day.Kind {
				days = days[:n]
			}
			err := decodeQuarters(quarters, &day)
			days = append(days, day)
			return err
		}, "SELECT day, kind, import_id, quarters FROM curves WHERE point = ? AND day >= ? AND day <= ? ORDER BY day, kind, import_id, position", point, from, to)
		return days, err
	})
}

// ImportedPrices is what one import added.
type ImportedPrices struct {
	Import int64
	Prices
}

// PricesByImport returns the prices of every import, undone or not, in order.
func (s *Store) PricesByImport(ctx context.Context) ([]ImportedPrices, error) {
	return read(ctx, s, func(t *tx) (all []ImportedPrices, err error) {
		var id int64
		var kind string
		var body []byte
		err = t.each([]any{&id, &kind, &body}, func() error {
			if len(all) == 0 || all[len(all)-1].Import != id {
				all = append(all, ImportedPrices{Import: id})
			}
			return all[len(all)-1].decode(kind, body)
		}, "SELECT import_id, kind, body FROM prices ORDER BY import_id, position")
		return all, err
	})
}

// WakeRules returns the rules that the wake days were set under, or nil before the first run.
func (s *Store) WakeRules(ctx context.Context) (rules *billing.Rules, err error) {
	text, err := s.State(ctx, "rules")
	if err == nil && text != "" {
		err = json.Unmarshal([]byte(text), &rules)
	}
	return rules, err
}
