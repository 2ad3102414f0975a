package recovery

import (
	"fmt"
	"io"
	"strings"

	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/store"
)

// Report is what a recovery came to.
type Report struct {
	DryRun    bool   `json:"dry_run,omitempty"`
	Documents int    `json:"documents"`
	First     string `json:"first,omitempty"`
	Last      string `json:"last,omitempty"`
	Head      string `json:"head,omitempty"` // of the documents' chain
	// Entries counts those of the journal that were taken in, and Commands the commands among them.
	Entries  int `json:"journal_entries"`
	Commands int `json:"commands"`

	// Import is that of the kept copies, and Imported how many missing imports it made good.
	Import   *intake.Report `json:"-"`
	Imported int            `json:"imported,omitempty"`

	Missing []Missing `json:"missing_imports"`
	// UnknownImports says that more may be missing, from a time with no journal.
	UnknownImports bool `json:"unknown_imports,omitempty"`
	Held           int  `json:"held"`
}

// Missing is an import whose file must be imported again.
type Missing struct {
	store.MissingImport
	Copy string `json:"copy,omitempty"` // in the workspace, if it has kept one
}

func (r *Report) count(entry *store.Entry) {
	if r.Entries++; entry.Kind == "runs" {
		r.Commands++
	}
}

// NeedsAttention reports whether imports are missing.
func (r *Report) NeedsAttention() bool { return len(r.Missing) > 0 || r.UnknownImports }

// totals returns what is stored of the report.
func (r *Report) totals() any {
	return struct {
		*Report
		Missing int `json:"missing_imports"`
	}{r, len(r.Missing)}
}

// Print writes the report for a person.
func (r *Report) Print(w io.Writer) {
	verb, numbers := "Recovered", ""
	if r.DryRun {
		verb = "Dry run: would recover"
	}
	if r.Documents > 1 {
		numbers = fmt.Sprintf(" (%s to %s)", r.First, r.Last)
	} else if r.Documents == 1 {
		numbers = " (" + r.First + ")"
	}
	if r.Documents+r.Entries == 0 {
		fmt.Fprintln(w, "The database has every document, and all of the journal.")
	} else {
		fmt.Fprintf(w, "%s %s%s, and the journal of %s.\n", verb, text.Count(r.Documents, "document"), numbers, text.Count(r.Commands, "command"))
	}
	if r.Head != "" {
		fmt.Fprintf(w, "Chain head: %s\n", r.Head)
	}
	if r.Imported > 0 {
		fmt.Fprintf(w, "Imported %s again, from the kept copies.\n", text.Count(r.Imported, "file"))
	}
	if r.Import != nil && r.Import.Refused() > 0 {
		r.Import.Print(w, w)
	}
	r.printMissing(w)
	if r.UnknownImports {
		fmt.Fprint(w, `
Some of that time has no journal, so its imports are not known. Import again every file
since the backup, payments included, and repeat any release or instalment. Then say so:
  bolletta recover --all-imported
`)
	}
	if r.Held > 0 {
		fmt.Fprintf(w, "\nHeld until then: %s.\n", text.Count(r.Held, "contract"))
	}
}

func (r *Report) printMissing(w io.Writer) {
	if len(r.Missing) == 0 {
		return
	}
	fmt.Fprintf(w, "\nMissing: %s.\n", text.Count(len(r.Missing), "import"))
	table, kept := text.NewTable(w, ">ID", "IMPORTED", "KIND", ">ROWS", "SHA-256", "COPY", "FILE"), 0
	for _, m := range r.Missing {
		day, _, _ := strings.Cut(m.ImportedAt, "T")
		hasCopy := "no"
		if m.Copy != "" {
			hasCopy, kept = "kept", kept+1
		}
		table.Row(m.ID, day, m.Kind, m.Rows, fmt.Sprintf("%.12s", m.SHA256), hasCopy, m.Name)
	}
	table.End()
	if kept > 0 {
		fmt.Fprintln(w, "`bolletta recover --import` imports the kept copies.")
	}
	if kept < len(r.Missing) {
		fmt.Fprintln(w, "Import each file again as it was. To go on without one that is lost: `bolletta undo ID --reason TEXT`.")
	}
}
