package archive

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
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

// Write goes through a hidden file with a fixed name, so that writing again after a crash clears what the crash left.
func (f *folder) Write(_ context.Context, name string, data []byte) error {
	path := f.Locate(name)
	dir, base := filepath.Split(path)
	partial := dir + "." + base + ".part"
	err := writeFile(partial, data)
	if errors.Is(err, fs.ErrNotExist) {
		if err = os.MkdirAll(dir, 0o700); err == nil {
			err = writeFile(partial, data)
		}
	}
	if err == nil {
		err = rename(partial, path)
	}
	if err != nil {
		_ = os.Remove(partial) // on a full disk, leave the room for the database
	}
	return err
}

func (f *folder) Sync(context.Context) error { return syncAll(f.root) }

func (f *folder) List(ctx context.Context, visit func(name string) error) error {
	if _, err := os.Stat(f.root); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return fs.WalkDir(os.DirFS(f.root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			err = visit(name)
		}
		return errors.Join(err, ctx.Err())
	})
}
