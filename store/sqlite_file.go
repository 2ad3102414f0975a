package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

var errNotAFile = errors.New("the database must be a file, or a URL that begins with postgres://")

// mayBeURL reports whether the path may be a mistyped URL, which an error about a file would quote with its password.
func (d sqlite) mayBeURL() bool {
	for path := string(d); path != filepath.Dir(path); path = filepath.Dir(path) {
		if _, err := os.Lstat(path); err == nil || errors.Is(err, os.ErrPermission) {
			break
		}
		if strings.ContainsAny(filepath.Base(path), ":@=") {
			return true
		}
	}
	return false
}

// OnNetwork reports whether the database is a SQLite file that is known to lie on a network file system.
func (s *Store) OnNetwork() bool {
	file, ok := s.dialect.(sqlite)
	return ok && onNetwork(string(file))
}

// errNoSharedMemory means that a reader cannot make the file through which it would learn of commits.
var errNoSharedMemory = errors.New("its folder cannot be written")

// openUnshared reads a database in a folder that cannot be written. SQLite can do that only by taking the file
// to be immutable, which gives wrong answers if it then changes. So a file that anybody may write is copied first.
func (s *Store) openUnshared(ctx context.Context, path string) error {
	before, err := settled(path)
	if err != nil {
		return err
	}
	if before.Mode().Perm()&0o222 != 0 {
		if s.options.Lasting {
			return fmt.Errorf("%w from here, so changes to it would not be seen: run as the workspace's owner, or on a copy without write permission (chmod a-w)", errNoSharedMemory)
		}
		if s.private, err = os.MkdirTemp("", "bolletta-"); err != nil {
			return err
		}
		private := filepath.Join(s.private, "copy.db")
		if err := copyFile(path, private); err != nil {
			return fmt.Errorf("%w, and copying it to read it failed: %w", errNoSharedMemory, err)
		}
		if after, err := settled(path); err != nil || !after.ModTime().Equal(before.ModTime()) || after.Size() != before.Size() {
			return errors.New("it changed while it was being copied for reading: try again")
		}
		path = private
	}
	s.reader, err = sqlite(path).connect(ctx, "mode=ro&immutable=1", readers())
	return err
}

// settled describes a database file that holds all of its commits.
func settled(path string) (os.FileInfo, error) {
	if log, err := os.Stat(path + "-wal"); err == nil && log.Size() > 0 {
		return nil, fmt.Errorf("%w, and its last commits are in the -wal file: run as the workspace's owner, or read a copy made by `bolletta backup`", errNoSharedMemory)
	}
	return os.Stat(path)
}

func copyFile(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return errors.Join(err, target.Close())
}
