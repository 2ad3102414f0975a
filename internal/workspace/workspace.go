// Package workspace opens the directory that holds a supplier's settings,
// database and documents, and gives the commands what they all need.
package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"os/user"
	"path/filepath"
	"time"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

// Workspace is an open workspace. A copy with another User or Progress may be used beside the original.
type Workspace struct {
	Dir      string
	Settings *settings.Settings
	Store    *store.Store
	Archive  archive.Archive

	User string           // recorded with every change
	Now  func() time.Time // never reaches a document
	Log  *slog.Logger     // takes no names, codes, addresses or points
	// Progress starts a display of long work. It returns the functions that advance and end it; advance is safe for concurrent use.
	Progress func(label string, total int) (advance func(n int), end func())

	rehearsing bool
	alone      bool // it has the lock
}

// ReadSettings reads the settings of the workspace in dir.
func ReadSettings(dir string) (*settings.Settings, error) {
	path := filepath.Join(dir, settings.FileName)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is not a workspace (it has no %s): make one with `bolletta init`, or name one with --dir", absolute(dir), settings.FileName)
	} else if err != nil {
		return nil, err
	}
	s, err := settings.Parse(text)
	if err != nil {
		return nil, fmt.Errorf("%s:\n%s", path, WithoutSecrets(err.Error()))
	}
	s.Database = cmp.Or(os.Getenv("BOLLETTA_DATABASE"), s.Database)
	return s, nil
}

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

// Open opens the workspace in dir. It logs nothing and shows no progress until the caller sets those fields.
func Open(ctx context.Context, dir string, options store.Options) (*Workspace, error) {
	s, err := ReadSettings(dir)
	if err != nil {
		return nil, err
	}
	w := &Workspace{
		Dir: dir, Settings: s, User: systemUser(), Now: time.Now, Log: slog.New(slog.DiscardHandler),
		Progress: func(string, int) (func(int), func()) { return func(int) {}, func() {} },
	}
	if w.Archive, err = archive.Open(ctx, dir, s.Documents); err != nil {
		return nil, err
	}
	if w.Store, err = w.openStore(ctx, options); err != nil {
		return nil, errors.Join(err, w.Archive.Close())
	}
	return w, nil
}

func systemUser() string {
	name := os.Getenv("USER")
	if u, err := user.Current(); err == nil {
		name = u.Username
	}
	if sudoer := os.Getenv("SUDO_USER"); sudoer != "" && sudoer != name {
		return sudoer + " as " + name
	}
	return cmp.Or(name, "unknown")
}

// Close closes the database and the archive.
func (w *Workspace) Close() error { return errors.Join(w.Store.Close(), w.Archive.Close()) }

// Path returns where a path from the settings is: relative ones are inside the workspace.
func (w *Workspace) Path(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(w.Dir, path)
}

// Today returns the day in Italy.
func (w *Workspace) Today() civil.Day { return civil.Today(w.Now()) }

// Rehearse gives f a workspace whose changes to the database are all forgotten afterwards.
func (w *Workspace) Rehearse(ctx context.Context, f func(*Workspace) error) error {
	return w.Store.Rehearse(ctx, func(s *store.Store) error {
		rehearsal := *w
		rehearsal.Store, rehearsal.rehearsing = s, true
		return f(&rehearsal)
	})
}

// Rehearsing reports whether the changes will be forgotten. No file may be written then.
func (w *Workspace) Rehearsing() bool { return w.rehearsing }

// DryRun is Rehearse under the lock, which it takes for the command.
func (w *Workspace) DryRun(ctx context.Context, command string, f func(*Workspace) error) error {
	return w.Locked(ctx, command, func() error { return w.Rehearse(ctx, f) })
}
