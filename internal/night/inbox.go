package night

import (
	"os"
	"path/filepath"

	"github.com/bolletta/bolletta/internal/workspace"
)

func inboxFiles(w *workspace.Workspace) ([]string, error) {
	return filepath.Glob(filepath.Join(w.Path(workspace.Inbox), "*"))
}

func clearInbox(w *workspace.Workspace, paths []string) error {
	if err := os.MkdirAll(w.Path(workspace.Imported), 0o700); err != nil {
		return err
	}
	for _, path := range paths {
		if err := os.Rename(path, filepath.Join(w.Path(workspace.Imported), filepath.Base(path))); err != nil {
			return err
		}
	}
	return nil
}
