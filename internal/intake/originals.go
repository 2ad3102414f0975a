package intake

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/bolletta/bolletta/internal/files/wholefile"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/internal/workspace"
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

func (o *Original) folder() string {
	name := workspace.OriginalFolder(o.ID, o.SHA256)
	if o.Undoes != 0 {
		name += "-undo"
	}
	return name
}

// keep writes the record and, unless it is an undo, the copy of the file, which must still have the record's hash.
func (o *Original) keep(w *workspace.Workspace, f input.File) error {
	o.User, o.Time = w.User, w.Now().UTC().Truncate(time.Second)
	folder := w.Path(o.folder())
	err := os.MkdirAll(folder, 0o700)
	if err == nil && o.Undoes == 0 {
		err = wholefile.Write(filepath.Join(folder, workspace.CopyName(o.File)), func(kept *os.File) error {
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
