// Package source finds the input files in a folder or a zip, however deep they lie.
package source

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/bolletta/bolletta/internal/intake/input"
)

// The limits. Those on a zip count everything in it, inner zips included.
const (
	// MaxFileSize bounds one file, in bytes, on disk or unpacked.
	MaxFileSize = 8 << 30
	// MaxUnpacked bounds the bytes that a zip unpacks to.
	MaxUnpacked = 64 << 30
	// MaxRatio bounds how many times its own size a zip unpacks to, once that is over 256 MiB.
	MaxRatio = 500
	// MaxEntries bounds the entries of a zip.
	MaxEntries = 200_000
	// MaxNesting bounds how many zips may enclose a file.
	MaxNesting = 5
)

// ErrEmpty is what Walk reports of a folder or zip that has nothing to import.
var ErrEmpty = errors.New("there are no files to import in it")

// Walk calls visit for each file at path, which is a file, a folder or a zip,
// in order of name. The file's Data is valid only during the call.
//
// What cannot be read is given to visit with an error and only its Name, and
// the walk goes on. Walk fails only if visit does, and with visit's error.
func Walk(path string, visit func(f input.File, err error) error) error {
	w := &walker{visitor: visit, folders: map[string]bool{}}
	if err := w.path(path); err != nil || w.visits > 0 {
		return err
	}
	return w.refuse(path, ErrEmpty)
}

// Hash returns the SHA-256 of the file's content, in hexadecimal.
func Hash(f input.File) (string, error) {
	hash := sha256.New()
	n, err := io.Copy(hash, f.Open())
	if err == nil && n != f.Size {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		return "", fmt.Errorf("reading %s: %w", f.Name, err)
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

type walker struct {
	visitor func(input.File, error) error
	visits  int
	folders map[string]bool // real paths, so that links cannot lead round in circles
}

func (w *walker) visit(f input.File, err error) error {
	w.visits++
	return w.visitor(f, err)
}

func (w *walker) refuse(name string, err error) error { return w.visit(input.File{Name: name}, err) }

// unreadable reports a system error without its path, which is the file's name already.
func (w *walker) unreadable(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return w.refuse(path, fmt.Errorf("cannot be read: %w", err))
}

func (w *walker) path(path string) error {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return w.unreadable(path, err)
	case info.IsDir():
		return w.folder(path)
	case !info.Mode().IsRegular():
		return w.refuse(path, errors.New("is a pipe, socket or device: save its content to a file and import that"))
	case info.Size() > MaxFileSize:
		return w.refuse(path, errTooLarge)
	}
	// Without O_NONBLOCK, a pipe put here since the check would block for ever.
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return w.unreadable(path, err)
	}
	defer file.Close()
	return w.file(input.File{Name: path, Size: info.Size(), Data: file}, allowanceFor(info.Size()), 0)
}

var errTooLarge = fmt.Errorf("is larger than the limit of %d GiB for one file: split it", MaxFileSize>>30)

func (w *walker) folder(path string) error {
	resolved, err := filepath.Abs(path)
	if err == nil {
		resolved, err = filepath.EvalSymlinks(resolved)
	}
	if err != nil {
		return w.unreadable(path, err)
	}
	if w.folders[resolved] {
		return nil
	}
	w.folders[resolved] = true
	entries, err := os.ReadDir(path)
	if err != nil {
		return w.unreadable(path, err)
	}
	for _, entry := range entries {
		if Litter(entry.Name()) {
			continue
		}
		if err := w.path(filepath.Join(path, entry.Name())); err != nil {
			return err
		}
	}
	return nil
}

// Litter reports whether a name is one that systems and spreadsheets leave
// beside people's files. Walk passes over these inside folders and zips.
func Litter(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || name == "__MACOSX" ||
		strings.EqualFold(name, "Thumbs.db") || strings.EqualFold(name, "desktop.ini")
}
