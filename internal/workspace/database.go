package workspace

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/bolletta/bolletta/store"
)

// localDatabase is where a workspace's SQLite file is unless the settings say otherwise.
const localDatabase = "bolletta.db"

// openStore opens the database that the settings name.
func (w *Workspace) openStore(ctx context.Context, options store.Options) (*store.Store, error) {
	database := w.Settings.Database
	if !store.IsPostgreSQL(database) {
		// Taken for a file, it would be quoted in the error with its password.
		if strings.Contains(database, "://") || strings.Contains(database, "password=") {
			return nil, errors.New("the database must be a file, or a URL that begins with postgres://")
		}
		return store.Open(ctx, w.Path(database), options)
	}
	// Whoever made an empty database meant it for this, unless that would issue the same numbers again.
	options.Create = false
	s, err := store.Open(ctx, database, options)
	if !errors.Is(err, store.ErrEmpty) || options.ReadOnly {
		return s, err
	}
	if w.issuedLocally(ctx) {
		return nil, fmt.Errorf("the PostgreSQL database is empty, and %s has documents: go back to that file, and copy it with `bolletta move --to URL`", w.Path(localDatabase))
	}
	options.Create = true
	return store.Open(ctx, database, options)
}

func (w *Workspace) issuedLocally(ctx context.Context) bool {
	local, err := store.Open(ctx, w.Path(localDatabase), store.Options{ReadOnly: true})
	if err != nil {
		return false
	}
	defer local.Close()
	head, err := local.Head(ctx)
	return err == nil && head.Seq > 0
}
