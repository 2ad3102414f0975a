// Package wholefile writes a file whole or not at all.
package wholefile

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Write has fill write a hidden, private file beside the path, and moves that into place once it is on disk.
func Write(path string, fill func(*os.File) error) error {
	partial, err := os.CreateTemp(filepath.Dir(path), ".bolletta-*.part")
	if err != nil {
		return fmt.Errorf("%s cannot be written: %w", path, err)
	}
	defer os.Remove(partial.Name())
	if err := errors.Join(fill(partial), partial.Sync(), partial.Close()); err != nil {
		return err
	}
	return os.Rename(partial.Name(), path)
}

// SyncName flushes the folder that holds the path, so that the file's name outlasts a power cut as its content does.
func SyncName(path string) error {
	folder, err := os.Open(filepath.Dir(path))
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}
