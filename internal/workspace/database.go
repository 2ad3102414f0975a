package workspace

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

// localDatabase is where a workspace's SQLite file is unless the settings say otherwise.
const localDatabase = "bolletta.db"

// SchemaFile shows that the folder has been used with PostgreSQL, and names the schema that held its tables.
const SchemaFile = ".postgresql-schema"

// openStore opens the database that the settings name.
func (w *Workspace) openStore(ctx context.Context, options store.Options) (*store.Store, error) {
	database := w.Settings.Database
	if !store.IsPostgreSQL(database) {
		return store.Open(ctx, w.Path(database), options)
	}
	remembered, _ := os.ReadFile(w.Path(SchemaFile)) // most often it is not there yet
	asked := options.Create
	options.Create, options.Schema = false, strings.TrimSuffix(string(remembered), "\n")
	s, err := store.Open(ctx, database, options)
	if errors.Is(err, store.ErrEmpty) && !options.ReadOnly {
		// Whoever made an empty database for a new folder meant it for this.
		if err := w.checkUnused(ctx, asked, options.Schema != ""); err != nil {
			return nil, err
		}
		options.Create = true
		s, err = store.Open(ctx, database, options)
	}
	if err != nil || options.ReadOnly {
		return s, err
	}
	schema, err := s.Schema(ctx)
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	if schema != options.Schema {
		_ = os.WriteFile(w.Path(SchemaFile), []byte(schema+"\n"), 0o600) // a worker's folder may be read-only
	}
	return s, nil
}

// checkUnused refuses an empty database for a folder that has had another, unless init asks for it.
func (w *Workspace) checkUnused(ctx context.Context, asked, usedBefore bool) error {
	issued, changed := w.usedLocally(ctx)
	if issued {
		return fmt.Errorf("the PostgreSQL database is empty, and %s has documents: go back to that file, and copy it with `bolletta move --to URL`", w.Path(localDatabase))
	}
	if asked {
		return nil
	}
	last, err := archive.Last(ctx, w.Archive)
	if err == nil && (usedBefore || changed || last.Number != "") {
		err = errors.New("the PostgreSQL database holds no workspace, and this folder has been used with one: check the URL and its search_path, restore a backup, or start an empty one with `bolletta init`")
	}
	return err
}

func (w *Workspace) usedLocally(ctx context.Context) (issued, changed bool) {
	local, err := store.Open(ctx, w.Path(localDatabase), store.Options{ReadOnly: true})
	if err != nil {
		return false, false
	}
	defer local.Close()
	head, _ := local.Head(ctx) // a file that cannot be read is no sign of use
	runs, _ := local.Runs(ctx, store.RunFilter{NoFiles: true, Limit: 1})
	return head.Seq > 0, len(runs) > 0
}
