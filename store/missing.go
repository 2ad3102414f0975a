package store

import (
	"context"
	"errors"
	"fmt"
)

// A recovered import has its record, and none of its rows. It is missing until its file is imported
// again, which puts the rows under the old id and so in their old order, or until it is undone.

// UnknownImports stands, as an import's id, for those of a time of which there is no journal. Every contract needs them.
const UnknownImports = 0

// needs is the note of an import: how it was read, and who would be billed otherwise without it.
type needs struct {
	Import int64  `json:"import"`
	Flags  string `json:"flags,omitempty"`
	// Names are contracts and points. The empty name is everybody.
	Names []string `json:"names"`
}

const everybody = ""

// noteNeeds journals whom the import concerns. It errs towards more: a row also concerns whoever had the one that it replaces.
func (im *Import) noteNeeds() error {
	const versions = " FROM payments p JOIN payments x ON x.payment = p.payment"
	names := Set{All: im.Points.All || im.prices.used || im.StartsTracking}
	for _, point := range im.Points.Members() {
		names.add(point)
	}
	for _, source := range []struct {
		used  bool
		query string
	}{
		{im.contracts.used, "SELECT a.point FROM contracts c JOIN accounts a ON a.contract = c.contract WHERE c.import_id = ?"},
		{im.contracts.used, "SELECT contract FROM contracts WHERE import_id = ?"},
		{im.extras.used, "SELECT contract FROM extras WHERE extra IN (SELECT extra FROM extras WHERE import_id = ?)"},
		// A payment for a number that is not issued yet may be anybody's.
		{im.payments.used, "SELECT COALESCE(d.contract, '')" + versions + " LEFT JOIN documents d ON d.number = x.invoice WHERE p.import_id = ? AND x.invoice <> ''"},
		{im.payments.used, "SELECT x.contract" + versions + " WHERE p.import_id = ? AND x.contract <> ''"},
		{im.payments.used, "SELECT COALESCE(a.contract, '')" + versions + " LEFT JOIN accounts a ON a.customer = x.customer WHERE p.import_id = ? AND x.customer <> ''"},
	} {
		if !source.used || names.All {
			continue
		}
		var found []string
		if err := im.t.all(&found, source.query+" LIMIT ?", im.id, largestSet); err != nil {
			return err
		}
		for _, name := range found {
			names.add(name)
			names.All = names.All || name == everybody || len(found) == largestSet
		}
	}
	note := needs{im.id, im.File.Flags, []string{everybody}}
	if !names.All {
		note.Names = names.Members()
	}
	return im.t.note(needsNote, note)
}

func (t *tx) miss(n needs) error {
	var values []any
	for _, name := range n.Names {
		values = append(values, name, n.Import)
	}
	return errors.Join(t.add("INSERT INTO missing_imports (import_id, flags) VALUES (?) ON CONFLICT DO NOTHING", n.Import, n.Flags),
		t.add("INSERT INTO missing_needs (name, import_id) VALUES (?) ON CONFLICT DO NOTHING", values...))
}

func (t *tx) found(importID int64) error {
	return errors.Join(t.exec("DELETE FROM missing_imports WHERE import_id = ?", importID), t.exec("DELETE FROM missing_needs WHERE import_id = ?", importID))
}

func (t *tx) setUnknown(unknown bool) error {
	if unknown {
		return t.miss(needs{Import: UnknownImports, Names: []string{everybody}})
	}
	return t.found(UnknownImports)
}

// noticeGap sees in a replayed run's id that other commands came before the journal began.
func (t *tx) noticeGap(run row) error {
	next, err := t.nextID("runs")
	if err != nil || cell[int64](run, "id") == next {
		return err
	}
	return t.setUnknown(true)
}

// SetUnknownImports says that imports of which nothing is known may be missing, or that they no longer are.
func (s *Store) SetUnknownImports(ctx context.Context, unknown bool) error {
	return s.update(ctx, func(t *tx) error { return errors.Join(t.setUnknown(unknown), t.note(unknownNote, unknown)) })
}

// MissingImport is an import whose rows the database lacks. One of UnknownImports has nothing but that id.
type MissingImport struct {
	ID         int64  `db:"id" json:"id"`
	Name       string `db:"name" json:"file"`
	SHA256     string `db:"sha256" json:"sha256"`
	Kind       string `db:"kind" json:"kind"`
	Rows       int    `db:"row_count" json:"rows"`
	ImportedAt string `db:"imported_at" json:"imported_at"`
	Flags      string `db:"flags" json:"flags,omitempty"`
}

const selectMissing = `SELECT import_id AS id, COALESCE(name, '') AS name, COALESCE(sha256, '') AS sha256, COALESCE(kind, '') AS kind,
	COALESCE(row_count, 0) AS row_count, COALESCE(imported_at, '') AS imported_at, flags
	FROM missing_imports LEFT JOIN imports i ON i.id = import_id WHERE import_id NOT IN ` + undone

// MissingImports returns the imports that are missing, in their order.
func (s *Store) MissingImports(ctx context.Context) ([]MissingImport, error) {
	return list[MissingImport](ctx, s, selectMissing+" ORDER BY import_id")
}

// MissingImport returns the first missing import of a file, or ErrNotFound.
func (s *Store) MissingImport(ctx context.Context, sha256 string) (MissingImport, error) {
	return one[MissingImport](ctx, s, selectMissing+" AND sha256 = ? ORDER BY import_id LIMIT 1", sha256)
}

// Needing returns, for those of the contracts that need missing imports, the first that each needs.
func (s *Store) Needing(ctx context.Context, contracts []string) (map[string]int64, error) {
	first := map[string]int64{}
	var contract string
	var id int64
	return first, s.view(ctx, func(t *tx) error {
		return t.each([]any{&contract, &id}, func() error {
			first[contract] = id
			return nil
		}, `SELECT a.contract, MIN(n.import_id) FROM accounts a JOIN missing_needs n ON n.name IN ('', a.point, a.contract)
			WHERE a.contract IN (?) AND n.import_id NOT IN `+undone+" GROUP BY a.contract", contracts)
	})
}

// takeID gives the import the next id, or that of the missing one which it is.
func (im *Import) takeID() (err error) {
	if im.again = im.File.ID != 0; !im.again {
		im.File.ID, err = im.t.nextID("imports")
	}
	im.id = im.File.ID
	return err
}

// outOfTurn refuses contracts while earlier ones are missing, since a row may be made from the one before it, and is checked against it.
func (im *Import) outOfTurn() ([]Conflict, error) {
	var first MissingImport
	err := im.t.get(&first, selectMissing+" AND kind = 'contracts' AND import_id < ? ORDER BY import_id LIMIT 1", im.id)
	if errors.Is(err, ErrNotFound) {
		return nil, nil
	}
	return []Conflict{{Message: fmt.Sprintf("earlier contracts are missing since the database was restored: first import %s again (import %d)", first.Name, first.ID)}}, err
}

// record stores that the file went in.
func (im *Import) record(at string) error {
	if im.again {
		return errors.Join(im.t.found(im.id), im.t.exec("DELETE FROM state WHERE name = ?", suppliesState))
	}
	f := im.File
	if err := im.t.add("INSERT INTO imports ("+importColumns+") VALUES (?)", f.ID, f.Run, f.Name, f.SHA256, f.Options, f.Kind, f.Rows, at); err != nil {
		return err
	}
	return im.noteNeeds()
}
