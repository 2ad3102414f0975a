package intake

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/bolletta/bolletta/internal/files/wholefile"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Original is the record of an import or an undo, kept with the imported file outside the database. It is written before
// the commit, so the database has nothing that these lack; after a crash they may have one that never went in.
type Original struct {
	ID     int64     `json:"id"`
	User   string    `json:"user"`
	Time   time.Time `json:"time"`
	File   string    `json:"file"`
	SHA256 string    `json:"sha256"`
	// Flags are those with which the file imports as it did.
	Flags []string `json:"flags,omitempty"`
	// Undoes is set on an undo. File and SHA256 are then those of that import.
	Undoes int64  `json:"undoes,omitempty"`
	Reason string `json:"reason,omitempty"`
}

// recordName is hidden, so that importing the folder takes only the copy.
const recordName = ".import.json"

// folder has the hash as well as the id, which a restored database gives out again.
func (o *Original) folder() string {
	name := fmt.Sprintf("%06d-%.16s", o.ID, o.SHA256)
	if o.Undoes != 0 {
		name += "-undo"
	}
	return filepath.Join(workspace.Originals, name)
}

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9._-]+`)

// copyName keeps what it safely can of a file's name, whose end may hold the date of a quarter.
func copyName(name string) string {
	const longest = 100
	name = unsafeInName.ReplaceAllString(path.Base(strings.ReplaceAll(name, `\`, "/")), "_")
	if name = strings.TrimLeft(name[max(0, len(name)-longest):], ".-"); name == "" {
		return "file"
	}
	return name
}

// CopyOf returns where in the workspace the copy of an imported file is, or "" if it has none.
func CopyOf(w *workspace.Workspace, record *store.ImportRecord) string {
	kept := filepath.Join((&Original{ID: record.ID, SHA256: record.SHA256}).folder(), copyName(record.Name))
	if _, err := os.Stat(w.Path(kept)); err != nil {
		return ""
	}
	return kept
}

// keep writes the record and, unless it is an undo, the copy of the file, which must still have the record's hash.
func (o *Original) keep(w *workspace.Workspace, f input.File) error {
	o.User, o.Time = w.User, w.Now().UTC().Truncate(time.Second)
	folder := w.Path(o.folder())
	err := os.MkdirAll(folder, 0o700)
	if err == nil && o.Undoes == 0 {
		err = wholefile.Write(filepath.Join(folder, copyName(o.File)), func(kept *os.File) error {
			hash := sha256.New()
			if _, err := io.Copy(io.MultiWriter(kept, hash), f.Open()); err != nil || hex.EncodeToString(hash.Sum(nil)) == o.SHA256 {
				return err
			}
			return errChanged
		})
	}
	if err == nil {
		err = wholefile.Write(filepath.Join(folder, recordName), func(record *os.File) error { return json.NewEncoder(record).Encode(o) })
	}
	if err != nil {
		return errors.Join(fmt.Errorf("keeping a copy in %s/: %w", workspace.Originals, err), os.RemoveAll(folder))
	}
	return nil
}

// flags returns those of the import that bear on what a file comes to.
func (im *importer) flags() []string {
	flags := strings.Fields(im.meaning())
	if im.options.Decimal != "" {
		flags = append(flags, "--decimal", im.options.Decimal)
	}
	if im.options.SkipBadRows {
		flags = append(flags, "--skip-bad-rows")
	}
	if im.options.Force {
		flags = append(flags, "--force")
	}
	return flags
}
