package night

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/internal/intake/source"
	"github.com/bolletta/bolletta/internal/workspace"
)

// inbox is the files that were in the inbox at one moment.
type inbox struct {
	paths      []string               // in order of name
	seen       map[string]fs.FileInfo // nil for what cannot be looked at, which the importer then refuses
	unfinished []string               // named .part or .tmp
	midLine    map[string]bool        // the last line has no end
}

func listInbox(dir string) (*inbox, error) {
	in := &inbox{seen: map[string]fs.FileInfo{}, midLine: map[string]bool{}}
	if err := in.add(filepath.Join(dir, workspace.Inbox)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return in, nil
}

// InboxEmpty reports whether the workspace in dir has nothing to import. A dry run then needs only to read.
func InboxEmpty(dir string) bool {
	in, err := listInbox(dir)
	return err == nil && len(in.paths) == 0
}

func (in *inbox) add(folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch extension := strings.ToLower(filepath.Ext(path)); {
		case source.Litter(entry.Name()):
		case extension == ".part" || extension == ".tmp":
			in.unfinished = append(in.unfinished, path)
		case entry.IsDir() && in.add(path) == nil:
		default:
			in.paths = append(in.paths, path)
			in.seen[path], _ = os.Stat(path)
		}
	}
	return nil
}

// changed reports whether the file was written, replaced or removed since it was listed.
func (in *inbox) changed(path string) bool {
	before := in.seen[path]
	now, err := os.Stat(path)
	if before == nil || err != nil {
		return (before == nil) != (err != nil)
	}
	return !os.SameFile(before, now) || before.Size() != now.Size() || !before.ModTime().Equal(now.ModTime())
}

// stallWaits is how many times longer a file that ends in mid-line must stay as it is.
const stallWaits = 10

// settled waits, and returns the files that stayed as they were and that nobody is writing. A file's age
// only shortens the longer wait, since a file server's clock need not agree with ours.
func (in *inbox) settled(ctx context.Context, settle time.Duration) ([]string, error) {
	wait, open := settle, in.heldOpen()
	for _, path := range in.paths {
		if in.midLine[path] = in.endsMidLine(path); in.midLine[path] && !open[path] {
			wait = max(wait, stallWaits*settle-max(0, time.Since(in.seen[path].ModTime())))
		}
	}
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-time.After(wait):
	}
	if len(open) > 0 {
		open = in.heldOpen() // a writer may have finished meanwhile
	}
	return slices.DeleteFunc(slices.Clone(in.paths), func(path string) bool { return open[path] || in.changed(path) }), nil
}

// importInbox imports and moves the inbox's files. A file moves only after its
// import is committed: a crash in between leaves one that the next run skips by its hash.
func (n *night) importInbox(ctx context.Context) error {
	in, err := listInbox(n.w.Dir)
	if err != nil {
		return err
	}
	for _, path := range in.unfinished {
		n.report.leave(path, "its name says that it is not finished")
	}
	if len(in.paths) == 0 {
		return nil
	}
	paths, err := in.settled(ctx, n.w.Settings.InboxSettle)
	if err != nil {
		return err
	}
	options := intake.Options{Changed: in.changed, DryRun: n.DryRun}
	options.Decimal = n.w.Settings.Decimal
	if err := intake.Import(ctx, n.w, n.run, paths, options, &n.report.Inbox); err != nil {
		return err
	}
	read := map[string][]*intake.File{}
	for _, file := range n.report.Inbox.Files {
		read[file.Path] = append(read[file.Path], file)
		if in.midLine[file.Path] && file.Status == intake.Imported {
			file.Warnings = slices.Insert(file.Warnings, 0, input.Problem{Message: "the last line has no line end, as when a copy is cut short: check its last value"})
		}
	}
	for _, path := range in.paths {
		if files := read[path]; len(files) == 0 || in.changed(path) {
			// Half a zip is refused as damaged, and that is no fault of the file.
			for _, file := range files {
				if file.Status == intake.Refused {
					*file = intake.File{Path: path, Name: file.Name, Status: intake.Left}
				}
			}
			n.report.leave(path, "it is still being written")
		} else if !n.DryRun {
			n.putAway(path, files)
		}
	}
	return nil
}
