package workspace

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/bolletta/bolletta/internal/files/examples"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/templates"
)

// The folders that input files pass through.
const (
	Inbox    = "inbox"    // the next run imports what is here
	Imported = "imported" // and moves it here,
	Rejected = "rejected" // or here, with the reason beside it

	Originals = "originals" // has a copy of every file that was imported, however it came
)

// Init makes what is lacking of a workspace in dir, and overwrites nothing.
// It reports whether the workspace is new.
func Init(ctx context.Context, dir string) (fresh bool, err error) {
	if err := os.MkdirAll(filepath.Join(dir, Inbox), 0o700); err != nil {
		return false, err
	}
	if fresh, err = writeNew(filepath.Join(dir, settings.FileName), settings.Template); err != nil {
		return false, err
	}
	w, err := Open(ctx, dir, store.Options{Create: true})
	if err != nil {
		return false, err
	}
	return fresh, errors.Join(w.writeExamples(), w.Close())
}

func (w *Workspace) writeExamples() error {
	paths, err := fs.Glob(examples.Files, "*/*")
	for _, path := range paths {
		var data []byte
		if data, err = examples.Files.ReadFile(path); err == nil {
			_, err = writeNew(w.Path("examples/"+strings.TrimPrefix(path, "inputs/")), data)
		}
		if err != nil {
			return err
		}
	}
	if err == nil {
		_, err = writeNew(w.Path(wordingFile+".example"), templates.DefaultWording())
	}
	return err
}

// writeNew writes a private file unless it is there, and reports whether it did.
func writeNew(path string, data []byte) (bool, error) {
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
		return false, err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return false, err
	}
	return true, os.WriteFile(path, data, 0o600)
}
