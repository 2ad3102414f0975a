package intake

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// Status is what became of a file.
type Status string

// The statuses.
const (
	Imported Status = "imported"
	Skipped  Status = "skipped" // imported before
	Refused  Status = "refused"
	Left     Status = "left" // it changed while it was read
)

// File is what became of one file.
type File struct {
	Path   string     `json:"-"` // as given: the file itself, or the folder or zip that holds it
	Name   string     `json:"file,omitempty"`
	SHA256 string     `json:"sha256,omitempty"`
	Kind   input.Kind `json:"kind,omitempty"`
	Status Status     `json:"status"`

	Import int64 `json:"id,omitempty"` // to undo it by; a dry run has none

	Rows      int `json:"rows"`
	New       int `json:"new"`
	Unchanged int `json:"unchanged"`
	Changed   int `json:"changed"`
	// Differences has the first of the changed rows. A Spool has all.
	Differences []Difference `json:"differences,omitempty"`
	// Doubts counts the warnings of a change that is rarely meant. They come first.
	Doubts int `json:"doubts,omitempty"`

	BadRows     int             `json:"bad_rows,omitempty"`
	BadRowsFile string          `json:"bad_rows_file,omitempty"`
	Earlier     string          `json:"imported_at,omitempty"` // when a skipped file was imported
	Problems    []input.Problem `json:"problems,omitempty"`
	Warnings    []input.Problem `json:"warnings,omitempty"`
	Changes     []string        `json:"changes,omitempty"` // to the rates

	id        int64
	points    store.Set
	offers    []*tariffs.Offer
	conflicts bool
	spooled   struct{ from, to int64 }

	startsTracking bool
}

// Report is what an import came to.
type Report struct {
	DryRun bool    `json:"dry_run,omitempty"`
	Files  []*File `json:"files,omitempty"`
	// MoreFiles counts the files that a stored report leaves out.
	MoreFiles int `json:"more_files,omitempty"`
	// BilledMonths counts the months, over all contracts, that stand billed and would now come out otherwise.
	BilledMonths int          `json:"billed_months_changed,omitempty"`
	BilledRange  civil.Months `json:"billed_range,omitzero"`
}

func (r *Report) add(path string) *File {
	r.Files = append(r.Files, &File{Path: path})
	return r.Files[len(r.Files)-1]
}

// Refused counts the files that did not go in.
func (r *Report) Refused() (count int) {
	for _, f := range r.Files {
		if f.Status == Refused {
			count++
		}
	}
	return count
}

// NeedsAttention reports whether a file was refused, or rows were skipped.
func (r *Report) NeedsAttention() bool {
	return slices.ContainsFunc(r.Files, func(f *File) bool { return f.Status == Refused || f.BadRows > 0 })
}

// Doubts counts the warnings of a change that is rarely meant.
func (r *Report) Doubts() (count int) {
	for _, f := range r.Files {
		count += f.Doubts
	}
	return count
}

// take notes what reading the file came to, and adds the conflicting rows to those refused.
func (f *File) take(result input.Result, conflicts []store.Conflict, refused map[int]input.Problem) {
	f.Kind, f.Rows, f.BadRows, f.Problems, f.Warnings = result.Kind, result.Good, result.Bad, result.Problems, result.Warnings
	f.conflicts = len(conflicts) > 0 || result.Amends // a later file may bring the contracts to amend
	for _, c := range conflicts {
		if _, known := refused[c.Row]; known {
			continue
		}
		refused[c.Row] = input.Problem{Row: c.Row, Column: c.Column, Message: c.Message}
		if f.BadRows++; len(f.Problems) < input.MaxProblems {
			f.Problems = append(f.Problems, refused[c.Row])
		}
	}
	slices.SortStableFunc(f.Problems, func(a, b input.Problem) int { return cmp.Compare(a.Row, b.Row) })
}

func (f *File) warn(row int, column, format string, args ...any) {
	if len(f.Warnings) < input.MaxProblems {
		f.Warnings = append(f.Warnings, input.Problem{Row: row, Column: column, Message: fmt.Sprintf(format, args...)})
	}
}

// doubt warns of a change that is rarely meant. In the night, when nobody reads warnings, it calls for a person.
func (f *File) doubt(row int, column, format string, args ...any) {
	if f.Doubts++; f.Doubts <= input.MaxProblems {
		f.Warnings = slices.Insert(f.Warnings, f.Doubts-1, input.Problem{Row: row, Column: column, Message: fmt.Sprintf(format, args...)})
		f.Warnings = f.Warnings[:min(len(f.Warnings), input.MaxProblems)]
	}
}

// Print writes what went in to out, and problems and warnings to errs.
func (r *Report) Print(out, errs io.Writer) {
	for _, f := range r.Files {
		f.print(out, r.DryRun)
		f.PrintProblems(errs)
	}
	if r.BilledMonths > 0 {
		fmt.Fprintf(out, "\nThis changes %s. What is issued stays as it is; to see the differences:\n  bolletta rebill --period %s --reason \"...\" --dry-run\n",
			text.Count(r.BilledMonths, "billed month"), r.BilledRange)
	}
}

func (f *File) print(out io.Writer, dryRun bool) {
	name := text.Safe(f.Name)
	switch {
	case f.Status == Skipped:
		fmt.Fprintf(out, "%s: skipped, already imported at %s (--force imports it again, also over what later files have changed)\n", name, f.Earlier)
	case f.Status == Refused, f.Status == Left:
	case dryRun:
		fmt.Fprintf(out, "%s: %s, %s would be imported\n  %s\n", name, f.Kind, text.Count(f.Rows, "row"), f.counts())
	default:
		fmt.Fprintf(out, "%s: %s, %s imported\n  import %d: %s\n", name, f.Kind, text.Count(f.Rows, "row"), f.Import, f.counts())
	}
	for _, d := range f.Differences {
		if len(f.Changes) > 0 && strings.HasPrefix(d.Key, "rate ") {
			continue // Changes has it, and compares a new quarter too
		}
		fmt.Fprintf(out, "  %s: %s\n", text.Safe(d.Key), text.Safe(Describe(d.Values)))
	}
	if more := f.Changed - len(f.Differences); more > 0 && len(f.Changes) == 0 {
		fmt.Fprintf(out, "  and %s: --json lists all\n", text.Count(more, "more changed row"))
	}
	for _, change := range f.Changes {
		fmt.Fprintf(out, "  %s\n", text.Safe(change))
	}
}

func (f *File) counts() string {
	return fmt.Sprintf("%d new, %d unchanged, %d changed", f.New, f.Unchanged, f.Changed)
}

// shownWarnings bounds the warnings printed for one file; --json has more.
const shownWarnings = 20

// PrintProblems writes what is wrong with the file, and what became of it.
func (f *File) PrintProblems(w io.Writer) {
	name := text.Safe(f.Name)
	for _, p := range f.Problems {
		fmt.Fprintln(w, text.Safe(p.In(name)))
	}
	if len(f.Problems) >= input.MaxProblems {
		fmt.Fprintf(w, "%s: only the first %d problems are listed\n", name, input.MaxProblems)
	}
	switch {
	case f.Status == Refused && f.BadRows > 0:
		fmt.Fprintf(w, "%s: refused, with %s; nothing was imported from it. Mend it, or take the good rows with --skip-bad-rows\n", name, text.Count(f.BadRows, "bad row"))
	case f.Status == Refused:
		fmt.Fprintf(w, "%s: refused; nothing was imported from it\n", name)
	case f.BadRowsFile != "":
		fmt.Fprintf(w, "%s: %s skipped; mend and import %s\n", name, text.Count(f.BadRows, "bad row"), text.Safe(f.BadRowsFile))
	case f.BadRows > 0:
		fmt.Fprintf(w, "%s: %s skipped\n", name, text.Count(f.BadRows, "bad row"))
	}
	for _, p := range f.Warnings[:min(shownWarnings, len(f.Warnings))] {
		fmt.Fprintln(w, "warning:", text.Safe(p.In(name)))
	}
	if len(f.Warnings) > shownWarnings {
		fmt.Fprintf(w, "warning: %s has more warnings: --json lists up to %d\n", name, input.MaxProblems)
	}
}
