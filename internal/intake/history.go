package intake

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// State is what has become of one version of a row.
type State string

// The states.
const (
	Counts   State = "counts"
	Replaced State = "replaced"
	Undone   State = "undone"
)

// Version is a row as one import gave it.
type Version struct {
	Kind  string `json:"kind"` // contract, reading, curve, extra or payment
	Key   string `json:"key"`
	State State  `json:"state"`

	Import     int64  `json:"import"`
	File       string `json:"file"`
	Row        int    `json:"row"`
	ImportedAt string `json:"imported_at"`
	User       string `json:"user"`

	// Values has the columns that are not empty.
	Values map[string]string `json:"values"`
	// Changes is how it differs from the last version before it that is not undone.
	Changes []Change `json:"changes,omitempty"`
	// Summary says the changes for a person, or the values if there is no such version.
	Summary string `json:"-"`
}

// History calls f with every version of every row of a contract or a point, key by key and the oldest first. F may not use the store.
func History(ctx context.Context, w *workspace.Workspace, id string, f func(*Version) error) error {
	var s speller
	var lastKey string
	var before []input.Cell
	err := w.Store.Versions(ctx, id, func(stored store.Version) error {
		from, cells := stored.Import, s.cells(stored.Value)
		v := &Version{State: Replaced, Import: from.ID, File: from.Name, Row: stored.Row, ImportedAt: from.ImportedAt, User: from.User, Values: map[string]string{}}
		if v.Kind, v.Key = rowKey(stored.Value); v.Kind+v.Key != lastKey {
			lastKey, before = v.Kind+v.Key, nil
		}
		v.describe(before, cells)
		switch {
		case from.UndoneAt != "":
			v.State, cells = Undone, before
		case stored.Counts:
			v.State = Counts
		}
		before = cells
		return f(v)
	})
	if err == nil && lastKey == "" {
		err = fmt.Errorf("contract or point %s: %w", id, store.ErrNotFound)
	}
	return err
}

var keyColumns = map[string][]string{"contract": {"contract", "valid_from"}, "reading": {"point", "date", "kind", "event"}, "extra": {"extra"}, "payment": {"payment"}}

func (v *Version) describe(before, cells []input.Cell) {
	var parts []string
	for _, c := range cells {
		if c.Value == nil {
			continue
		}
		if v.Values[c.Column] = c.Text(); !strings.HasPrefix(c.Column, quarterColumn) && !slices.Contains(keyColumns[v.Kind], c.Column) {
			parts = append(parts, c.Column+" "+c.Text())
		}
	}
	if v.Summary = strings.Join(parts, "; "); before == nil {
		return
	}
	if v.Changes, v.Summary = changesOf(before, cells), "the same again"; len(v.Changes) > 0 {
		v.Summary = Describe(v.Changes)
	}
}
