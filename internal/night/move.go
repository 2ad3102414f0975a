package night

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/bolletta/bolletta/internal/files/wholefile"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/workspace"
)

const reasonSuffix = ".reason.txt"

// putAway moves a file out of the inbox, given what became of it or of the files in it.
// One that cannot be moved is reported, and billing goes on.
func (n *night) putAway(path string, files []*intake.File) {
	folder, count := workspace.Imported, &n.report.Archived
	var reason bytes.Buffer
	if outcome := (intake.Report{Files: files}); outcome.Refused() > 0 {
		folder, count = workspace.Rejected, &n.report.Rejected
		outcome.Print(&reason, &reason)
		reason.WriteString("\nMend it and put it back in the inbox. What was imported already will be skipped.\n")
	}
	name, err := filepath.Rel(n.w.Path(workspace.Inbox), path)
	if err == nil {
		err = move(path, freeName(n.w.Path(filepath.Join(folder, n.Date.String(), name))), reason.Bytes())
	}
	if err != nil {
		n.report.Stuck++
		n.report.leave(path, "it could not be moved: "+err.Error())
		return
	}
	*count++
}

// freeName returns the path, or the first of name-2.csv, name-3.csv... that overwrites nothing.
func freeName(path string) string {
	taken := func(path string) bool {
		_, err := os.Lstat(path)
		return err == nil
	}
	extension, free := filepath.Ext(path), path
	for n := 2; taken(free) || taken(free+reasonSuffix); n++ {
		free = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, extension), n, extension)
	}
	return free
}

// move writes the reason first, so that no rejected file is ever without one.
func move(from, to string, reason []byte) error {
	err := os.MkdirAll(filepath.Dir(to), 0o700)
	if err == nil && len(reason) > 0 {
		err = os.WriteFile(to+reasonSuffix, reason, 0o600)
	}
	if err == nil {
		err = os.Rename(from, to)
	}
	if errors.Is(err, syscall.EXDEV) {
		err = moveAcross(from, to)
	}
	if err != nil {
		_ = os.Remove(to + reasonSuffix) // it may never have been written
	}
	return err
}

// moveAcross moves a file from an inbox that is on another file system.
func moveAcross(from, to string) error {
	if info, err := os.Stat(from); err != nil || !info.Mode().IsRegular() {
		return errors.Join(errors.New("it is not a plain file"), err)
	}
	original, err := os.Open(from)
	if err != nil {
		return err
	}
	defer original.Close()
	err = wholefile.Write(to, func(file *os.File) error {
		_, err := io.Copy(file, original)
		return err
	})
	if err != nil {
		return err
	}
	return os.Remove(from)
}
