// Package archive keeps the documents' files, in a folder or in a bucket.
package archive

import (
	"context"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Archive is where files are kept, under names with forward slashes. It is safe for concurrent use.
type Archive interface {
	// Write replaces a file. A reader finds the old content or the new, never a part.
	Write(ctx context.Context, name string, data []byte) error
	// Sync returns once all that was written would survive a power cut.
	Sync(ctx context.Context) error
	// Read returns a file. If it is not there, the error wraps fs.ErrNotExist.
	Read(ctx context.Context, name string) ([]byte, error)
	// Remove removes a file that is no document's.
	Remove(ctx context.Context, name string) error
	// List calls f with the name of every file, in no order.
	List(ctx context.Context, f func(name string) error) error
	// Locate returns where a file is, for people.
	Locate(name string) string
	Close() error
}

// Open opens the archive that the setting documents names: an s3:// URL, or a folder. A relative folder is inside the workspace.
func Open(ctx context.Context, workspace, documents string) (Archive, error) {
	if strings.Contains(documents, "://") {
		return openBucket(ctx, documents)
	}
	if !filepath.IsAbs(documents) {
		documents = filepath.Join(workspace, documents)
	}
	return &folder{root: documents}, nil
}

// Marker is a file that stands during a distributed run, by which workers know that they write to the right place. List leaves it out.
const Marker = ".distributed-run"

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
