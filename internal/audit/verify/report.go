// Package verify checks that an archive, or a single file, is as it was issued. It changes nothing, and takes no lock.
package verify

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/bolletta/bolletta/internal/base/text"
)

// Check is what a fault was found by.
type Check string

// The checks.
const (
	CheckNumbers    Check = "numbers"
	CheckDates      Check = "dates"
	CheckChain      Check = "chain"
	CheckHead       Check = "head"
	CheckStored     Check = "stored" // a row of the database against itself
	CheckRecomputed Check = "recomputed"
	CheckRegisters  Check = "registers"
	CheckMonths     Check = "months"
	CheckAccount    Check = "account" // a document against those before it
	CheckCuscinetto Check = "cuscinetto"
	CheckLedger     Check = "ledger"
	CheckPostings   Check = "postings" // the account's rows against the documents and payments
	CheckDecisions  Check = "decisions"
	CheckBalance    Check = "balance" // the account's laws, and its checkpoint
	CheckFiles      Check = "files"
	CheckSeals      Check = "seals"  // the appended rows against their hashes
	CheckInputs     Check = "inputs" // a document's frozen inputs against the imported rows
	CheckDerived    Check = "derived"
	CheckLogins     Check = "logins"
	CheckOriginals  Check = "originals"
	CheckGuards     Check = "guards"
	CheckDatabase   Check = "database"
)

// Fault is one thing that is not as it was issued, or could not have been issued so.
type Fault struct {
	Check    Check  `json:"check"`
	Document string `json:"document,omitempty"`
	Contract string `json:"contract,omitempty"`
	File     string `json:"file,omitempty"`
	Message  string `json:"message"`

	seq int64 // orders the faults as the documents were issued
}

// Report is the outcome of a verification.
type Report struct {
	Documents int    `json:"documents"`
	Contracts int    `json:"contracts,omitempty"`
	First     string `json:"first,omitempty"`
	Last      string `json:"last,omitempty"`
	// Head is the hash chain after the last document.
	Head string `json:"head,omitempty"`
	// EarlierHeadAt is the document after which the chain was Options.Head.
	EarlierHeadAt string `json:"earlier_head_at,omitempty"`
	// RecordsHead is the hash chain after the last seal, which covers every appended row.
	RecordsHead string `json:"records_head,omitempty"`
	// EarlierSeal is the seal after which that chain was Options.Head.
	EarlierSeal int64 `json:"earlier_seal,omitempty"`
	// Since is the head up to which nothing was checked.
	Since string `json:"since,omitempty"`
	// Uncompared counts documents whose inputs could not be compared with imported rows, which a restore has lost.
	Uncompared int `json:"uncompared,omitempty"`
	// Unwritten counts documents whose files a run has yet to write. Only those files that are there are checked.
	Unwritten  int     `json:"unwritten"`
	FaultCount int     `json:"fault_count"`
	Faults     []Fault `json:"faults"` // the first Options.Limit
}

// Sound reports whether no fault was found.
func (r *Report) Sound() bool { return r.FaultCount == 0 }

// Print writes the report for a person.
func (r *Report) Print(w io.Writer) {
	for _, f := range r.Faults {
		names := slices.DeleteFunc([]string{f.Document, f.Contract, f.File}, func(s string) bool { return s == "" })
		fmt.Fprintln(w, text.Safe(fmt.Sprintf("%s: %s: %s", cmp.Or(strings.Join(names, " "), "archive"), f.Check, f.Message)))
	}
	if more := r.FaultCount - len(r.Faults); more > 0 {
		fmt.Fprintf(w, "and %d more: --limit 0 lists them all\n", more)
	}
	checked := text.Count(r.Documents, "document")
	if r.Contracts > 0 {
		checked += fmt.Sprintf(" of %s, %s to %s", text.Count(r.Contracts, "contract"), text.Safe(r.First), text.Safe(r.Last))
	}
	if r.Since != "" {
		checked += " since " + r.Since[:12]
	}
	if r.Sound() {
		fmt.Fprintf(w, "Checked %s: no faults.\n", checked)
	} else {
		fmt.Fprintf(w, "\nChecked %s: %s.\n", checked, text.Count(r.FaultCount, "fault"))
	}
	if r.Unwritten > 0 {
		fmt.Fprintf(w, "The files of %s may not be written yet: a run is under way, or the next one writes them.\n", text.Count(r.Unwritten, "document"))
	}
	if r.Uncompared > 0 {
		fmt.Fprintf(w, "The inputs of %s were not compared with the imported rows, which a restore has lost.\n", text.Count(r.Uncompared, "document"))
	}
	if r.EarlierSeal != 0 {
		fmt.Fprintf(w, "The earlier head is that of the records at seal %d.\n", r.EarlierSeal)
	}
	if r.EarlierHeadAt != "" {
		fmt.Fprintf(w, "The earlier head is that of %s.\n", text.Safe(r.EarlierHeadAt))
	}
	if r.Head != "" {
		fmt.Fprintf(w, "Chain head: %s\n", r.Head)
	}
	if r.RecordsHead != "" {
		fmt.Fprintf(w, "Records head: %s\n", r.RecordsHead)
	}
}

// faults collects from many goroutines. Which ones it keeps does not depend on their timing.
type faults struct {
	mu    sync.Mutex
	limit int
	count int
	kept  []Fault
}

// add records a fault at the place that at names.
func (f *faults) add(at Fault, check Check, format string, args ...any) {
	at.Check, at.Message = check, fmt.Sprintf(format, args...)
	f.mu.Lock()
	defer f.mu.Unlock()
	f.count++
	if f.kept = append(f.kept, at); f.limit > 0 && len(f.kept) > 2*f.limit {
		f.trim()
	}
}

func (f *faults) trim() {
	slices.SortFunc(f.kept, func(a, b Fault) int {
		return cmp.Or(cmp.Compare(a.seq, b.seq), cmp.Compare(a.Contract, b.Contract), cmp.Compare(a.Check, b.Check), cmp.Compare(a.File, b.File), cmp.Compare(a.Message, b.Message))
	})
	if f.limit > 0 {
		f.kept = f.kept[:min(f.limit, len(f.kept))]
	}
}

func (f *faults) into(r *Report) *Report {
	f.trim()
	r.FaultCount, r.Faults = f.count, append([]Fault{}, f.kept...)
	return r
}
