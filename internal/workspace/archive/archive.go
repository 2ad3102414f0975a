// Package archive keeps the documents' files, in a folder or in a bucket.
package archive

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Archive is where files are kept, under names with forward slashes. It is safe for concurrent use.
type Archive interface {
	// Create writes a file that must never change. One that is there may only have the same bytes, or be a
	// beginning of them that a crash left, which is then finished. Any other stays, and the error wraps ErrDiffers.
	Create(ctx context.Context, name string, data []byte) error
	// Write replaces a file. A reader finds the old content or the new, never a part.
	Write(ctx context.Context, name string, data []byte) error
	// Sync returns once all that was written would survive a power cut.
	Sync(ctx context.Context) error
	// Read returns a file. If it is not there, the error wraps fs.ErrNotExist.
	Read(ctx context.Context, name string) ([]byte, error)
	// Remove removes a file that is no document's.
	Remove(ctx context.Context, name string) error
	// List calls f with the name of every file but the marker and the journal's, in no order.
	List(ctx context.Context, f func(name string) error) error
	// Names returns what lies directly in a folder, in no order. A folder's name ends in a slash, and the top one's is empty.
	Names(ctx context.Context, folder string) ([]string, error)
	// Locate returns where a file is, for people.
	Locate(name string) string
	Close() error
}

// Open opens the archive that the setting documents names: an s3:// URL, or a folder. A relative folder is inside the workspace.
func Open(ctx context.Context, workspace, documents string) (Archive, error) {
	if strings.Contains(documents, "://") || strings.HasPrefix(strings.ToLower(documents), "s3:") {
		return openBucket(ctx, documents)
	}
	if !filepath.IsAbs(documents) {
		documents = filepath.Join(workspace, documents)
	}
	return &folder{root: documents}, nil
}

// Marker is a file that stands during a distributed run, by which workers know that they write to the right place. List leaves it out.
const Marker = ".distributed-run"

// Journal is the folder of what is in no document and no imported file. List leaves it out.
const Journal = ".journal/"

func listed(name string) bool { return name != Marker && !strings.HasPrefix(name, Journal) }

// ErrDiffers means that a file was left as it is, since writing would have changed it.
var ErrDiffers = errors.New("it is there already with other content, and was left as it is")

// createOver is Create for a file that turned out to be there.
func createOver(ctx context.Context, a Archive, name string, data []byte) error {
	found, err := a.Read(ctx, name)
	switch {
	case err != nil || bytes.Equal(found, data):
		return err
	case !Begins(found, data):
		return &fs.PathError{Op: "write", Path: a.Locate(name), Err: ErrDiffers}
	}
	return a.Write(ctx, name, data)
}

// Begins reports whether a file is the whole, or what a power cut can leave of it: too short, or with zeros for what never reached the disk.
func Begins(file, whole []byte) bool {
	if len(file) > len(whole) {
		return false
	}
	for i, b := range file {
		if b != 0 && b != whole[i] {
			return false
		}
	}
	return true
}

// perFolder keeps a large supplier's folders small enough to list.
const perFolder = 5000

// Name returns the name of a document's file, given its extension: 2026/08/2026-000042.pdf.
// Serials from 5000 on have a folder for each five thousand: 2026/08/005000/2026-005042.pdf.
func Name(number string, date civil.Day, extension string) string {
	folder := strings.Replace(date.Month().String(), "-", "/", 1)
	if serial, _ := strconv.Atoi(number[strings.LastIndex(number, "-")+1:]); serial >= perFolder {
		folder += fmt.Sprintf("/%06d", serial/perFolder*perFolder)
	}
	return folder + "/" + number + extension
}
