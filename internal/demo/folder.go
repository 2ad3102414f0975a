package demo

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

// marker tells a demo's workspace from a real one.
const marker = ".bolletta-demo"

// made is all that a demo puts in its folder, and so all that it may remove.
var made = []string{
	settings.FileName, "bolletta.db", "bolletta.db-wal", "bolletta.db-shm", "bolletta.db.lock", workspace.SchemaFile,
	"out", "examples", "templates", workspace.Inbox, workspace.Imported, workspace.Rejected, workspace.Originals,
	sdiFolder, bankFolder,
}

func exists(dir, name string) bool {
	_, err := os.Lstat(filepath.Join(dir, name))
	return !errors.Is(err, fs.ErrNotExist)
}

// Folder returns where a demo goes when nobody says: here if that disturbs nothing, else in a folder of its own.
func Folder() string {
	if entries, _ := os.ReadDir("."); len(entries) == 0 || exists(".", marker) || exists(".", settings.FileName) {
		return "."
	}
	return "bolletta-demo"
}

// Create makes an empty workspace for a demo, clearing an earlier demo from the folder. It touches no other workspace.
func (o Options) Create(ctx context.Context, dir string) error {
	if err := checkOurs(dir); err != nil {
		return err
	}
	if err := checkDatabase(ctx, dir); err != nil {
		return err
	}
	for _, name := range made {
		if err := os.RemoveAll(filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	for name, content := range map[string]string{marker: "`bolletta demo` made this workspace, and clears it when it runs again.\n", settings.FileName: o.WithOffice(demoSettings())} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			return err
		}
	}
	_, err := workspace.Init(ctx, dir)
	return err
}

func checkOurs(dir string) error {
	if !exists(dir, marker) {
		for _, name := range made {
			if exists(dir, name) {
				return fmt.Errorf("%s holds %s, which no demo made: choose another folder with --dir", dir, name)
			}
		}
		return nil
	}
	// Somebody may have turned a demo into their real workspace.
	if s, err := workspace.ReadSettings(dir); err == nil && !strings.Contains(demoSettings(), `vat_number: "`+s.Supplier.VATNumber) {
		return fmt.Errorf("the demo in %s now has another supplier, so it is left alone: choose another folder with --dir", dir)
	}
	return nil
}

// checkDatabase refuses a database named by the environment that is in use, since a demo would add to it.
func checkDatabase(ctx context.Context, dir string) error {
	database := os.Getenv("BOLLETTA_DATABASE")
	if database == "" {
		return nil
	}
	if !store.IsPostgreSQL(database) {
		return fmt.Errorf("$BOLLETTA_DATABASE names a file, and the demo in %s must have its own: unset it", dir)
	}
	s, err := store.Open(ctx, database, store.Options{Create: true})
	if err != nil {
		return err
	}
	defer s.Close()
	runs, err := s.Runs(ctx, store.RunFilter{Limit: 1})
	if err == nil && len(runs) > 0 {
		err = errors.New("the database in $BOLLETTA_DATABASE is in use: a demo needs an empty one")
	}
	return err
}

// demoSettings is the template with its made-up contacts and fuel mix switched on.
func demoSettings() string {
	pairs := []string{"  #   - {of:", "    - {of:"}
	for _, key := range []string{"phone", "email", "website", "complaints", "iban", "how_to_pay", "self_reading", "details_url", "suspension_costs", "fuel_mix"} {
		pairs = append(pairs, "  # "+key+":", "  "+key+":")
	}
	return strings.NewReplacer(pairs...).Replace(string(settings.Template))
}
