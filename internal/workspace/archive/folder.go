package archive

import (
	"cmp"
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
	return readFile(f.Locate(name))
}

func (f *folder) Write(_ context.Context, name string, data []byte) error {
	return put(f.Locate(name), data, rename)
}

func (f *folder) Create(ctx context.Context, name string, data []byte) error {
	err := put(f.Locate(name), data, renameNew)
	if errors.Is(err, errTaken) {
		return createOver(ctx, f, name, data)
	}
	return err
}

// errTaken is renameNew's refusal. It is not fs.ErrExist, which put takes to be about its hidden file.
var errTaken = errors.New("the name is taken")

// put goes through a hidden file with a fixed name, so that writing again finds what a crash left.
// What it finds may instead be a second worker's, so it then takes a name of its own, and clears the others afterwards.
func put(path string, data []byte, move func(from, to string) error) error {
	through := func(partial string) error {
		err := writeFile(partial, data)
		if err == nil {
			err = move(partial, path)
		}
		if err != nil && !errors.Is(err, fs.ErrExist) && !errors.Is(err, fs.ErrNotExist) {
			_ = os.Remove(partial) // on a full disk, leave the room for the database
		}
		return err
	}
	dir, base := filepath.Split(path)
	hidden := "." + base + ".part"
	err := through(dir + hidden)
	if errors.Is(err, fs.ErrNotExist) {
		if err = os.MkdirAll(dir, 0o700); err == nil {
			err = through(dir + hidden)
		}
	}
	for try := 0; try < 20 && (errors.Is(err, fs.ErrExist) || errors.Is(err, fs.ErrNotExist)); try++ {
		if err = through(dir + hidden + "-" + rand.Text()); err == nil || errors.Is(err, errTaken) {
			removePrefixed(dir, hidden)
		}
	}
	return err
}

// linkNew is renameNew where the system has no such call, as on NFS.
func linkNew(from, to string) error {
	switch err := os.Link(from, to); {
	case err == nil:
		_ = os.Remove(from) // writing the file again clears it
		return nil
	case errors.Is(err, fs.ErrExist):
		return errTaken
	}
	// Some shares have no links either.
	if _, err := os.Lstat(to); !errors.Is(err, fs.ErrNotExist) {
		return cmp.Or(err, errTaken)
	}
	return rename(from, to)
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
		if err == nil && !entry.IsDir() && listed(name) {
			err = visit(name)
		}
		return errors.Join(err, ctx.Err())
	})
}

func (f *folder) Names(_ context.Context, folder string) ([]string, error) {
	entries, err := os.ReadDir(f.Locate(folder))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	names := make([]string, len(entries))
	for i, entry := range entries {
		// An old year may be a link to another disk.
		if names[i] = folder + entry.Name(); entry.IsDir() || (entry.Type() == fs.ModeSymlink && filepath.Ext(entry.Name()) == "") {
			names[i] += "/"
		}
	}
	return names, err
}
