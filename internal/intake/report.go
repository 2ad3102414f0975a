package intake

import (
	"cmp"
	"fmt"
	"io"
	"slices"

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

	Rows        int             `json:"rows"`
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

// take notes what reading the file came to, and adds the conflicting rows to those refused.
func (f *File) take(result input.Result, conflicts []store.Conflict, refused map[int]input.Problem) {
	f.Kind, f.Rows, f.BadRows, f.Problems, f.Warnings = result.Kind, result.Good, result.Bad, result.Problems, result.Warnings
	f.conflicts = len(conflicts) > 0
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
		fmt.Fprintf(out, "%s: skipped, already imported at %s (--force imports it again)\n", name, f.Earlier)
	case f.Status == Refused, f.Status == Left:
	case dryRun:
		fmt.Fprintf(out, "%s: %s, %s would be imported\n", name, f.Kind, text.Count(f.Rows, "row"))
	default:
		fmt.Fprintf(out, "%s: %s, %s imported\n", name, f.Kind, text.Count(f.Rows, "row"))
	}
	for _, change := range f.Changes {
		fmt.Fprintf(out, "  %s\n", text.Safe(change))
	}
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
