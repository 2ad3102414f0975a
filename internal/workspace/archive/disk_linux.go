package archive

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

// writeFile does not flush: on Linux one syncAll does it for thousands of files.
// It goes round package os, which spends five more system calls on each file.
func writeFile(path string, data []byte) error {
	fd, err := unix.Open(path, unix.O_WRONLY|unix.O_CREAT|unix.O_EXCL|unix.O_CLOEXEC, 0o600)
	if err == nil {
		err = errors.Join(writeAll(fd, data), unix.Close(fd))
	}
	if err != nil {
		return &fs.PathError{Op: "write", Path: path, Err: err}
	}
	return nil
}

// readFile goes round package os too.
func readFile(path string) ([]byte, error) {
	var info unix.Stat_t
	fd, err := unix.Open(path, unix.O_RDONLY|unix.O_CLOEXEC, 0)
	if err != nil {
		return os.ReadFile(path)
	}
	defer unix.Close(fd)
	if unix.Fstat(fd, &info) == nil {
		data := make([]byte, info.Size+1)
		if n, err := unix.Read(fd, data); err == nil && int64(n) == info.Size {
			return data[:n], nil
		}
	}
	return os.ReadFile(path) // which copes with all that is unusual, and words its errors
}

func writeAll(fd int, data []byte) error {
	for len(data) > 0 {
		n, err := unix.Write(fd, data)
		switch {
		case errors.Is(err, unix.EINTR):
		case err != nil:
			return err
		case n == 0:
			return io.ErrShortWrite
		default:
			data = data[n:]
		}
	}
	return nil
}

func rename(from, to string) error {
	if err := unix.Rename(from, to); err != nil {
		return &fs.PathError{Op: "rename", Path: to, Err: err}
	}
	return nil
}

// renameNew is a rename that replaces nothing.
func renameNew(from, to string) error {
	switch err := unix.Renameat2(unix.AT_FDCWD, from, unix.AT_FDCWD, to, unix.RENAME_NOREPLACE); {
	case err == nil:
		return nil
	case errors.Is(err, unix.EEXIST):
		return errTaken
	}
	return linkNew(from, to)
}

func syncAll(root string) error {
	dir, err := os.Open(root)
	if err != nil {
		return err
	}
	return errors.Join(unix.Syncfs(int(dir.Fd())), dir.Close())
}
