// Package intake brings files into a workspace: each whole or not at all.
package intake

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/internal/intake/source"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Options are the flags of an import.
type Options struct {
	input.Options
	Force       bool // import a file again, and accept a price that is not plausible
	SkipBadRows bool
	DryRun      bool // the caller rehearses; this only keeps files from being written
	// Spool, if set, gets every changed row, of which the report has only the first.
	Spool *Spool
	// Changed, if set, is asked of a file's path once it is read. If so, the file is left out.
	Changed func(path string) bool
	// Rename, if set, gives the name under which a file is read and recorded: an upload's is not that of its path.
	Rename func(name string) string
}

// Command imports the files, folders and zips as a recorded command of its own.
func Command(ctx context.Context, w *workspace.Workspace, paths []string, options Options) (*Report, error) {
	options.DryRun = options.DryRun || w.Rehearsing()
	report := &Report{DryRun: options.DryRun}
	work := func(w *workspace.Workspace) error {
		return w.Recorded(ctx, store.Run{Command: "import"}, report, func(run int64) error {
			return Import(ctx, w, run, paths, options, report)
		})
	}
	if options.DryRun && !w.Rehearsing() {
		return report, w.DryRun(ctx, "import --dry-run", work)
	}
	return report, work(w)
}

// Import imports the files, folders and zips within a run that holds the lock.
// A file that is refused is in the report; the error is a failure of the database or the disk.
func Import(ctx context.Context, w *workspace.Workspace, run int64, paths []string, options Options, report *Report) error {
	if len(paths) == 0 {
		return nil
	}
	prices, err := w.Store.Prices(ctx)
	if err != nil {
		return err
	}
	im := &importer{w: w, run: run, options: options, before: *prices, prices: prices, report: report}
	advance, end := w.Progress("files", len(paths))
	defer end()
	if err := im.walkAll(ctx, paths, advance); err != nil {
		return err
	}
	if err := im.retryConflicts(ctx); err != nil {
		return err
	}
	if slices.ContainsFunc(report.Files, func(f *File) bool { return f.Kind == input.Contracts && f.Status != Refused }) {
		if err := w.Store.RememberSupplies(ctx); err != nil {
			return err
		}
	}
	return im.afterAll(ctx)
}

type importer struct {
	w       *workspace.Workspace
	run     int64
	missing int64 // the import that the file at hand makes good, if any
	options Options
	prices  *store.Prices // as stored so far
	report  *Report
	before  store.Prices // as the command found them
	changed []*store.Set // contracts with documents whose rows have changed
	speller speller
}

// walk imports each file under the path for which entry gives a place in the report.
func (im *importer) walk(ctx context.Context, path string, entry func(input.File) *File) error {
	return source.Walk(path, func(f input.File, problem error) error {
		if im.options.Rename != nil {
			f.Name = im.options.Rename(f.Name)
		}
		file := entry(f)
		if file == nil {
			return nil
		}
		if *file = (File{Path: path, Name: f.Name, Status: Refused}); problem != nil {
			file.Problems = []input.Problem{{Message: problem.Error()}}
			return nil //nolint:nilerr // it is in the report
		}
		if err := im.file(ctx, f, file); errors.Is(err, errChanged) {
			if *file = (File{Path: path, Name: f.Name, Status: Left}); im.options.Changed == nil {
				file.Status, file.Problems = Refused, []input.Problem{{Message: "the file changed while it was read: import it again once it is written"}}
			}
		} else if err != nil {
			return fmt.Errorf("%s: %w", f.Name, err)
		}
		im.w.Log.Debug("file read", "kind", file.Kind, "status", file.Status, "rows", file.Rows)
		return nil
	})
}

// retryConflicts gives a second chance to a file that clashed with a contract which a later file may have ended.
func (im *importer) retryConflicts(ctx context.Context) error {
	for i, file := range im.report.Files {
		if !file.conflicts || file.Status != Refused || i == len(im.report.Files)-1 {
			continue
		}
		err := im.walk(ctx, file.Path, func(f input.File) *File {
			if f.Name == file.Name {
				return file
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

var (
	errRefused = errors.New("refused")
	errChanged = errors.New("changed while it was read")
)

func (im *importer) file(ctx context.Context, f input.File, file *File) (err error) {
	if file.SHA256, err = source.Hash(f); err != nil {
		file.Problems = []input.Problem{{Message: err.Error()}}
		return nil //nolint:nilerr // it is in the report
	}
	if was, err := im.importMissing(ctx, f, file); was || err != nil {
		return err
	}
	if earlier, err := im.w.Store.Imported(ctx, file.SHA256, im.meaning()); err == nil && !im.options.Force {
		file.Status, file.Kind, file.Earlier = Skipped, input.Kind(earlier.Kind), earlier.ImportedAt
		return nil
	} else if err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	}
	return im.attempts(ctx, f, file)
}

func (im *importer) attempts(ctx context.Context, f input.File, file *File) (err error) {
	options := im.options.Options
	options.Refused, options.AllOrNothing = map[int]input.Problem{}, !im.options.SkipBadRows
	// Rows that conflict show only at the end. To skip them, the file is read again without them.
	for {
		refused := len(options.Refused)
		if err = im.attempt(ctx, f, options, file); !errors.Is(err, errRefused) {
			return err
		}
		if !im.options.SkipBadRows || len(options.Refused) == refused {
			return nil
		}
	}
}

// meaning is the flags without which the same bytes are another file.
func (im *importer) meaning() string {
	var flags []string
	if im.options.Point != "" {
		flags = append(flags, "--point "+im.options.Point)
	}
	if im.options.Quarter != 0 {
		flags = append(flags, "--quarter "+im.options.Quarter.String())
	}
	return strings.Join(flags, " ")
}

func (im *importer) attempt(ctx context.Context, f input.File, options input.Options, file *File) (err error) {
	bad := &badRows{}
	defer func() { err = errors.Join(err, bad.discard()) }()
	if im.options.SkipBadRows && !im.options.DryRun {
		options.BadRows = bad.in(im.w, f.Name)
	}
	var stored *store.Import
	var clashes rivals
	record := store.ImportedFile{ID: im.missing, Run: im.run, Name: f.Name, SHA256: file.SHA256, Options: im.meaning(), Flags: strings.Join(im.flags(), " ")}
	err = im.w.Store.Import(ctx, record, im.w.Now(), func(sink *store.Import) error {
		sink.PaymentsFrom = im.w.Settings.PaymentsFrom
		extras := &extrasWatch{Import: sink}
		result, isFlow, err := im.read(f, options, extras)
		if changed := im.options.Changed; changed != nil && changed(file.Path) {
			return errChanged
		}
		if err != nil {
			return err
		}
		review := im.newReview(&result)
		sink.Revised = review.contract
		conflicts, err := sink.Check()
		if err != nil {
			return err
		}
		if !isFlow { // a flow may restate a reading, and means the later one
			conflicts = append(conflicts, sink.Repeats...)
		}
		conflicts = append(conflicts, extras.judge(im.options.Force, &result)...)
		file.take(result, conflicts, options.Refused)
		if doubts := im.doubts(&sink.Prices); len(doubts) > 0 {
			file.Problems = append(file.Problems, doubts...)
			return errRefused
		}
		if len(conflicts) > 0 || (len(result.Problems) > 0 && (!im.options.SkipBadRows || result.Good == 0 || result.Bad == 0)) {
			return errRefused
		}
		correction := isFlow && isCorrection(f)
		if !correction {
			if clashes, err = findRivals(sink); err != nil || len(clashes) > 0 {
				return cmp.Or(err, errRefused)
			}
		}
		stored, sink.File.Kind, sink.File.Rows = sink, string(result.Kind), result.Good
		if err := review.finish(sink, file, correction); err != nil || im.options.DryRun {
			return err
		}
		if err := (&Original{ID: sink.File.ID, File: f.Name, SHA256: file.SHA256, Flags: im.flags()}).keep(im.w, f); err != nil {
			return err
		}
		file.Import = sink.File.ID
		file.BadRowsFile, err = bad.keep()
		return err
	})
	if len(clashes) > 0 && errors.Is(err, errRefused) {
		return cmp.Or(im.refuseRivals(ctx, file, clashes), err)
	} else if err != nil {
		return err
	}
	file.Status, file.id, file.points = Imported, stored.File.ID, stored.Points
	file.offers, file.Changes = stored.Prices.Offers, rateChanges(im.prices, &stored.Prices)
	im.changed = append(im.changed, new(stored.Changed))
	im.prices.Add(&stored.Prices)
	file.startsTracking = stored.StartsTracking
	return nil
}
