package console

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

const (
	// keptFolder has, by channel, the files that the console has handed over. A download can be lost, so they stay.
	keptFolder = "handed-over"
	filesShown = 5
)

// keptFile is a file in the keptFolder.
type keptFile struct {
	Channel store.Channel
	Name    string
}

func (f keptFile) path(w *workspace.Workspace) string {
	return w.Path(filepath.Join(keptFolder, string(f.Channel), f.Name))
}

// exists is false of a hidden file, which is not whole or not yet on record, and of a name that leads elsewhere.
func (f keptFile) exists(w *workspace.Workspace) bool {
	if !slices.Contains([]store.Channel{store.SDI, store.Post, store.Debit}, f.Channel) || f.Name != filepath.Base(f.Name) || strings.HasPrefix(f.Name, ".") {
		return false
	}
	info, err := os.Lstat(f.path(w))
	return err == nil && info.Mode().IsRegular()
}

// newPath makes the file's folder, and returns its path.
func (f keptFile) newPath(w *workspace.Workspace) (string, error) {
	return f.path(w), os.MkdirAll(filepath.Dir(f.path(w)), 0o700)
}

// nextPath returns where to write a channel's file, named after the day and the run that is about to write it. The caller holds the lock.
func nextPath(ctx context.Context, w *workspace.Workspace, channel store.Channel, name, extension string) (string, error) {
	runs, err := w.Store.Runs(ctx, store.RunFilter{Limit: 1, NoFiles: true})
	if err != nil {
		return "", err
	}
	var last int64
	for _, run := range runs {
		last = run.ID
	}
	return keptFile{channel, fmt.Sprintf("%s-%s-%06d%s", name, w.Today(), last+1, extension)}.newPath(w)
}

// offer adds the file at a path to the result's downloads, and reports whether it is there to download.
func (r *result) offer(w *workspace.Workspace, channel store.Channel, path string) bool {
	file, kept := keptAt(w, channel, path)
	if kept {
		r.Files = append(r.Files, file)
	}
	return kept
}

// keptAt goes by the path's last folders, since the workspace may have moved.
func keptAt(w *workspace.Workspace, channel store.Channel, path string) (keptFile, bool) {
	file := keptFile{channel, filepath.Base(path)}
	return file, strings.HasSuffix(filepath.Dir(path), filepath.Join(keptFolder, string(channel))) && file.exists(w)
}

// keptFiles returns a page of a channel's files, newest first.
func (v *visit) keptFiles(channel store.Channel) (paged[keptFile], error) {
	entries, err := os.ReadDir(keptFile{Channel: channel}.path(v.w))
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	var found []keptFile
	for i, before := len(entries)-1, v.value("files"); i >= 0 && len(found) <= filesShown; i-- {
		if file := (keptFile{channel, entries[i].Name()}); (before == "" || file.Name < before) && file.exists(v.w) {
			found = append(found, file)
		}
	}
	return firstOf(filesShown, found, func(f keptFile) any { return f.Name }), err
}

func (v *visit) outboxFile() error {
	file := keptFile{store.Channel(v.value("channel")), v.value("name")}
	if !file.exists(v.w) {
		return v.notFound()
	}
	v.note("downloaded", "file", file.Name)
	return v.sendFile(file.path(v.w), file.Name)
}
