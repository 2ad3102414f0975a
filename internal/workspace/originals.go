package workspace

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/bolletta/bolletta/store"
)

// OriginalFolder is where an import's file is kept. It has the hash as well as the id, which a restored database gives out again.
func OriginalFolder(id int64, sha256 string) string {
	return filepath.Join(Originals, fmt.Sprintf("%06d-%.16s", id, sha256))
}

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9._-]+`)

// CopyName keeps what it safely can of a file's name, whose end may hold the date of a quarter.
func CopyName(name string) string {
	const longest = 100
	name = unsafeInName.ReplaceAllString(path.Base(strings.ReplaceAll(name, `\`, "/")), "_")
	if name = strings.TrimLeft(name[max(0, len(name)-longest):], ".-"); name == "" {
		return "file"
	}
	return name
}

// CopyOf returns where in the workspace the copy of an imported file is, or "" if it has none.
func (w *Workspace) CopyOf(record *store.ImportRecord) string {
	kept := filepath.Join(OriginalFolder(record.ID, record.SHA256), CopyName(record.Name))
	if _, err := os.Stat(w.Path(kept)); err != nil {
		return ""
	}
	return kept
}
