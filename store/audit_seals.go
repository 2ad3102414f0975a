package store

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"slices"
)

// Mark is a moment of a workspace's history. Its zero value is the beginning.
type Mark struct {
	Seal      int64  `db:"id"`        // the last that was made
	Documents int64  `db:"documents"` // how many had been issued
	Chain     []byte `db:"chain"`     // the head of the seals
}

// MarkOf finds the moment at which either chain had the head, or returns ErrNotFound. It takes the stored links as they are.
func (s *Store) MarkOf(ctx context.Context, head []byte) (Mark, error) {
	return read(ctx, s, func(t *tx) (m Mark, err error) {
		err = t.get(&m, "SELECT id, documents, chain FROM seals WHERE chain = ? ORDER BY id DESC LIMIT 1", head)
		if !errors.Is(err, ErrNotFound) {
			return m, err
		}
		var seq int64
		if err := t.get(&seq, "SELECT seq FROM documents WHERE chain = ? ORDER BY seq DESC LIMIT 1", head); err != nil {
			return m, err
		}
		if err = t.get(&m, "SELECT id, documents, chain FROM seals WHERE documents < ? ORDER BY id DESC LIMIT 1", seq); errors.Is(err, ErrNotFound) {
			err = nil
		}
		m.Documents = seq
		return m, err
	})
}

// FirstImportAfter returns the first import whose record or rows were sealed after the mark, or one past the last.
func (s *Store) FirstImportAfter(ctx context.Context, since Mark) (int64, error) {
	return one[int64](ctx, s, `SELECT COALESCE(MIN(owner), (SELECT COALESCE(MAX(id), 0) + 1 FROM imports)) FROM seals
		WHERE id > ? AND name IN (?)`, since.Seal, append(summedTables(), "imports"))
}

func summedTables() (names []string) {
	for _, table := range sealedTables() {
		if table.summed {
			names = append(names, table.name)
		}
	}
	return names
}

// sealAudit compares rows with their seals, one table at a time.
type sealAudit struct {
	t     *tx
	since Mark
	fault func(message string)
	// salt goes into the sums of listed hashes, so that nobody can work out rows that add up to the same.
	salt [16]byte
}

// CheckSeals calls fault for each link that is broken after the mark, and for each group of rows that is not as it was
// sealed. It calls link with each head, as the seals' contents give it. Before the mark it reads only groups that have grown since.
func (s *Store) CheckSeals(ctx context.Context, since Mark, link func(Mark), fault func(message string)) error {
	a := sealAudit{since: since, fault: fault}
	_, _ = rand.Read(a.salt[:]) // it never fails
	err := s.view(ctx, func(t *tx) error {
		a.t = t
		return a.chain(link)
	})
	// Rows and their seals are committed together, so each table's snapshot agrees with itself whatever a run adds.
	for _, table := range sealedTables() {
		failed := s.view(ctx, func(t *tx) error {
			a.t = t
			return a.table(table)
		})
		if failed != nil {
			err = errors.Join(err, fmt.Errorf("table %s: %w", table.name, failed))
		}
	}
	return err
}

func (a *sealAudit) eachSeal(f func(*seal), where string, args ...any) error {
	var s seal
	return a.t.each([]any{&s.id, &s.table, &s.owner, &s.rows, &s.documents, &s.hashes, &s.chain}, func() error {
		f(&s)
		return nil
	}, "SELECT "+sealColumns+" FROM seals WHERE "+where+" ORDER BY id", args...)
}

func (a *sealAudit) chain(link func(Mark)) error {
	stored, computed := a.since, a.since.Chain
	if stored.Seal > 0 {
		link(stored)
	}
	return a.eachSeal(func(s *seal) {
		next := s.link(stored.Chain)
		if s.id != stored.Seal+1 {
			a.fault(fmt.Sprintf("table seals: those from %d to %d are missing", stored.Seal+1, s.id-1))
		} else if !bytes.Equal(s.chain, next) || appendOnly()[s.table] == nil {
			a.fault(fmt.Sprintf("table seals: seal %d does not follow from its content and the one before", s.id))
		}
		if !bytes.Equal(computed, stored.Chain) {
			next = s.link(computed)
		}
		stored, computed = Mark{s.id, s.documents, s.chain}, next
		link(Mark{s.id, s.documents, computed})
	}, "id > ?", a.since.Seal)
}

func (a *sealAudit) salted(hash []byte) [sha256.Size]byte {
	var text [len(a.salt) + len(rowHash{})]byte
	copy(text[copy(text[:], a.salt[:]):], hash)
	return sha256.Sum256(text[:])
}

// grown returns the table's first group that has gained rows since the mark, or else the one after its last.
func (a *sealAudit) grown(table *sealedTable) (first int64, err error) {
	step := 1
	if table.unit == "" {
		step = rangeOfGroup
	}
	err = a.t.get(&first, fmt.Sprintf(`SELECT COALESCE((SELECT MIN(owner) FROM seals WHERE id > ? AND name = ?),
		(SELECT MAX(owner) + %d FROM seals WHERE name = ?), 0)`, step), a.since.Seal, table.name, table.name)
	return first, err
}

func (a *sealAudit) table(table *sealedTable) error {
	rows, seals := "SELECT * FROM "+table.name, "name = ?"
	if a.since.Seal > 0 && table.owner != "" {
		first, err := a.grown(table)
		if err != nil {
			return err
		}
		rows, seals = fmt.Sprintf("%s WHERE %s >= %d", rows, table.owner, first), fmt.Sprintf("%s AND owner >= %d", seals, first)
	}
	type sides struct{ sealed, found tally }
	groups := map[int64]*sides{}
	of := func(owner int64) *sides {
		if groups[owner] == nil {
			groups[owner] = &sides{}
		}
		return groups[owner]
	}
	err := a.eachSeal(func(s *seal) {
		switch sealed := &of(s.owner).sealed; {
		case !table.summed:
			for hash := range slices.Chunk(s.hashes, len(rowHash{})) {
				sealed.add(a.salted(hash))
			}
		case sealed.rows > 0:
			a.fault(table.describe(s.owner) + ": its rows are sealed a second time")
		default:
			sealed.rows = s.rows
			copy(sealed.sum[:], s.hashes)
		}
	}, seals, table.name)
	if err != nil {
		return err
	}
	_, err = a.t.eachRow(func(columns []string) func([]any) {
		h, at := newHasher(columns), slices.Index(columns, table.owner)
		return func(row []any) {
			hash := h.hash(row)
			if !table.summed {
				hash = a.salted(hash[:])
			}
			of(table.groupOf(row, at)).found.add(hash)
		}
	}, rows)
	if err != nil {
		return err
	}
	for _, owner := range slices.Sorted(maps.Keys(groups)) {
		if g := groups[owner]; g.found.rows != g.sealed.rows {
			a.fault(fmt.Sprintf("%s: rows were added or removed: it has %d, and was sealed with %d", table.describe(owner), g.found.rows, g.sealed.rows))
		} else if g.found != g.sealed {
			a.fault(table.describe(owner) + ": a row is not as it was sealed")
		}
	}
	return nil
}

func (s *sealedTable) describe(group int64) string {
	switch {
	case s.owner == "":
		return "table " + s.name
	case s.unit == "":
		return fmt.Sprintf("table %s, %s %d to %d", s.name, s.owner, max(1, group), group+rangeOfGroup-1)
	}
	return fmt.Sprintf("table %s, %s %d", s.name, s.unit, group)
}
