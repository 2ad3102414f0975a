package night

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Report is what a night came to. Its totals are the stored summary of a run.
type Report struct {
	Inbox intake.Report `json:"inbox,omitzero"`
	// Of the inbox's files, how many went to imported/, went to rejected/, and could not be moved.
	Archived int    `json:"archived,omitempty"`
	Rejected int    `json:"rejected,omitempty"`
	Stuck    int    `json:"stuck,omitempty"`
	Left     []Left `json:"left,omitempty"`

	// Missing counts the imports that the database has lacked since it was restored.
	Missing int `json:"missing_imports,omitempty"`

	// Stopped says why the documents were only prepared. Summary is then that of a dry run.
	Stopped []string `json:"stopped,omitempty"`
	// WouldStop is, in a dry run, what Stopped would be in the real one.
	WouldStop []string `json:"would_stop,omitempty"`
	biller.Summary

	Sent []outbox.Sent `json:"sent,omitempty"`
}

// Left is a file that stays in the inbox.
type Left struct {
	Path string `json:"path"`
	Why  string `json:"why"`
}

func (r *Report) leave(path, why string) { r.Left = append(r.Left, Left{path, why}) }

// NeedsAttention reports whether a person should look.
func (r *Report) NeedsAttention() bool {
	return r.Inbox.NeedsAttention() || r.Inbox.Doubts() > 0 || r.Summary.NeedsAttention() || r.Stuck > 0 || r.Missing > 0 || len(r.Stopped) > 0 ||
		slices.ContainsFunc(r.Sent, outbox.Sent.NeedsAttention)
}

// Issued counts the documents that were issued, not only prepared.
func (r *Report) Issued() int {
	if r.DryRun {
		return 0
	}
	return r.Documents
}

// ForRecord returns the report without what may quote personal data.
func (r *Report) ForRecord() any {
	totals := *r
	totals.Inbox, totals.Summary, totals.Left = r.Inbox.Totals(), r.Totals(), nil
	return totals
}

// ReportOf decodes the totals of any recorded command, and the error that it failed with, if any.
func ReportOf(run *store.Run) (report *Report, failure string, err error) {
	report = &Report{}
	var into any // other commands' totals have forms of their own, and count no issued documents
	switch run.Command {
	case Command, "rebill", "reissue", "void":
		into = report
	case "import":
		into = &report.Inbox
	default:
		into = new(json.RawMessage)
	}
	failed := workspace.Failure{SoFar: into}
	if run.Outcome == store.Failed {
		into = &failed
	}
	if len(run.Summary) > 0 {
		if err = json.Unmarshal(run.Summary, into); err != nil {
			err = fmt.Errorf("the record of run %d: %w", run.ID, err)
		}
	}
	return report, failed.Error, err
}

// Print writes the report for a person.
func (r *Report) Print(w io.Writer) {
	r.printInbox(w)
	r.Summary.Print(w)
	for _, sent := range r.Sent {
		sent.Print(w)
	}
	if r.Missing > 0 {
		fmt.Fprintf(w, "\nMissing since the database was restored: %s. `bolletta recover` says what to import.\n", text.Count(r.Missing, "import"))
	}
	if len(r.Stopped) > 0 {
		printReasons(w, "Stopped before numbering, so nothing was issued:", r.Stopped)
		fmt.Fprintf(w, "To issue exactly these documents:\n  bolletta run --approve %s\n", r.Digest)
	}
	if len(r.WouldStop) > 0 {
		printReasons(w, "The real run would stop before numbering:", r.WouldStop)
	}
}

// PrintSoFar writes what a run had done when it failed.
func (r *Report) PrintSoFar(w io.Writer) {
	r.printInbox(w)
	if r.Issued() > 0 {
		fmt.Fprintln(w, "Before the run failed:")
		r.Summary.Print(w)
	}
}

func printReasons(w io.Writer, heading string, reasons []string) {
	fmt.Fprintf(w, "\n%s\n", heading)
	for _, reason := range reasons {
		fmt.Fprintf(w, "  %s\n", reason)
	}
}

// shownLeft bounds the files named as left in the inbox.
const shownLeft = 20

func (r *Report) printInbox(w io.Writer) {
	r.Inbox.Print(w, w)
	for _, left := range r.Left[:min(shownLeft, len(r.Left))] {
		fmt.Fprintf(w, "%s: left for the next run, because %s\n", text.Safe(left.Path), text.Safe(left.Why))
	}
	if more := len(r.Left) - shownLeft; more > 0 {
		fmt.Fprintf(w, "%s left too\n", text.Count(more, "more file"))
	}
	if r.Archived > 0 {
		fmt.Fprintf(w, "Moved %s to %s/.\n", text.Count(r.Archived, "file"), workspace.Imported)
	}
	if doubts := r.Inbox.Doubts(); doubts > 0 {
		fmt.Fprintf(w, "Check %s of a change that is rarely meant: `bolletta undo ID` withdraws an import.\n", text.Count(doubts, "warning"))
	}
	if r.Rejected > 0 {
		fmt.Fprintf(w, "Moved %s to %s/, with the reason beside each.\n", text.Count(r.Rejected, "file"), workspace.Rejected)
	}
	if cmp.Or(len(r.Inbox.Files), len(r.Left)) > 0 {
		fmt.Fprintln(w)
	}
}
