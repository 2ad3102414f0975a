package archive

import (
	"context"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// folder is an archive on a file system, local or shared.
type folder struct {
	root string
}

func (f *folder) Locate(name string) string { return filepath.Join(f.root, filepath.FromSlash(name)) }

func (f *folder) Close() error { return nil }

func (f *folder) Read(_ context.Context, name string) ([]byte, error) {
	return os.ReadFile(f.Locate(name))
}

// Write goes through a hidden file with a fixed name, so that writing again finds what a crash left.
// What it finds may instead be a second worker's, so it then takes a name of its own, and clears the others afterwards.
func (f *folder) Write(_ context.Context, name string, data []byte) error {
	path := f.Locate(name)
	dir, base := filepath.Split(path)
	hidden := "." + base + ".part"
	err := replace(path, dir+hidden, data)
	if errors.Is(err, fs.ErrNotExist) {
		if err = os.MkdirAll(dir, 0o700); err == nil {
			err = replace(path, dir+hidden, data)
		}
	}
	for try := 0; try < 20 && (errors.Is(err, fs.ErrExist) || errors.Is(err, fs.ErrNotExist)); try++ {
		if err = replace(path, dir+hidden+"-"+rand.Text(), data); err == nil {
			removePrefixed(dir, hidden)
		}
	}
	return err
}

func replace(path, partial string, data []byte) error {
	err := writeFile(partial, data)
	if err == nil {
		err = rename(partial, path)
	}
	if err != nil && !errors.Is(err, fs.ErrExist) && !errors.Is(err, fs.ErrNotExist) {
		_ = os.Remove(partial) // on a full disk, leave the room for the database
	}
	return err
}

// removePrefixed is tidying only, so its errors are dropped. A writer that loses its file here starts again.
func removePrefixed(dir, prefix string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), prefix) {
			_ = os.Remove(dir + entry.Name())
		}
	}
}

func (f *folder) Remove(_ context.Context, name string) error { return os.Remove(f.Locate(name)) }

func (f *folder) Sync(context.Context) error { return syncAll(f.root) }

func (f *folder) List(ctx context.Context, visit func(name string) error) error {
	if _, err := os.Stat(f.root); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return fs.WalkDir(os.DirFS(f.root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && name != Marker {
			err = visit(name)
		}
		return errors.Join(err, ctx.Err())
	})
}
