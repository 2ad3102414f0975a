package intake

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/bolletta/bolletta/internal/workspace"
)

// badRows is the file that skipped rows are written to. It is made with the
// first of them, and stays only if the rest of their file goes in.
type badRows struct {
	stem string
	file *os.File
}

func (b *badRows) in(w *workspace.Workspace, name string) *badRows {
	base := filepath.Base(name)
	b.stem = w.Path(filepath.Join(workspace.Rejected, strings.TrimSuffix(base, filepath.Ext(base))+".bad-rows"))
	return b
}

func (b *badRows) Write(data []byte) (n int, err error) {
	if b.file == nil {
		if err := os.MkdirAll(filepath.Dir(b.stem), 0o700); err != nil {
			return 0, err
		}
	}
	// An earlier file of that name may be half mended, so it is never overwritten.
	for attempt, name := 2, b.stem+".csv"; b.file == nil; attempt++ {
		if b.file, err = os.OpenFile(name, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600); err != nil && !errors.Is(err, fs.ErrExist) {
			return 0, err
		}
		name = fmt.Sprintf("%s-%d.csv", b.stem, attempt)
	}
	return b.file.Write(data)
}

// keep closes the file and returns its path, if there is one.
func (b *badRows) keep() (string, error) {
	file := b.file
	if b.file = nil; file == nil {
		return "", nil
	}
	return file.Name(), errors.Join(file.Sync(), file.Close())
}

func (b *badRows) discard() error {
	if b.file == nil {
		return nil
	}
	return errors.Join(b.file.Close(), os.Remove(b.file.Name()))
}
