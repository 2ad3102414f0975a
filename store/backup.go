package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Backup writes a copy of the database as a SQLite file. It is safe during a run.
// It replaces an earlier backup, and no other file.
func (s *Store) Backup(ctx context.Context, path string) error {
	if live, ok := s.dialect.(sqlite); ok {
		if live.owns(path) {
			return fmt.Errorf("%s is the live database, or a part of it: name another file", path)
		}
	}
	if err := checkReplaceable(path); err != nil {
		return err
	}
	return s.dialect.backup(ctx, s, path)
}

// owns reports whether the path leads to the database or to a file that is kept beside it, even one that is not there now.
func (d sqlite) owns(path string) bool {
	same := func(a, b string) bool {
		first, errA := os.Stat(a)
		second, errB := os.Stat(b)
		return errA == nil && errB == nil && os.SameFile(first, second)
	}
	for _, suffix := range []string{"", "-wal", "-shm", "-journal", ".lock"} {
		own := string(d) + suffix
		if same(own, path) || (filepath.Base(own) == filepath.Base(path) && same(filepath.Dir(own), filepath.Dir(path))) {
			return true
		}
	}
	return false
}

func checkReplaceable(path string) error {
	const magic = "SQLite format 3\x00"
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return fmt.Errorf("the backup's folder: %w", err)
		}
		return nil
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is not a file: name the file to write", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	head, err := io.ReadAll(io.LimitReader(file, int64(len(magic))))
	if err == nil && len(head) > 0 && string(head) != magic {
		err = fmt.Errorf("%s is there and is not a backup: name another file", path)
	}
	return err
}
