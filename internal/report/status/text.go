package status

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/store"
)

// String says what runs out, and when.
func (e Expiry) String() string {
	what := "index "
	switch e.Kind {
	case Rates:
		what = "rates "
	case ECBRate:
		what = "interest rate "
	}
	if what += strings.Join(e.Names, ", "); e.Through == 0 {
		return what + ": no value"
	}
	return what + ": known through " + e.Through.String()
}

const leftOutListed = 10

// Warnings returns what a person should act on, each with what to do.
func (s *Status) Warnings() (warnings []string) {
	warn := func(set bool, format string, args ...any) {
		if set {
			warnings = append(warnings, fmt.Sprintf(format, args...))
		}
	}
	warn(s.Unrecovered != "", "%s", s.Unrecovered)
	if run := s.LastRun; run != nil {
		warn(run.Outcome == store.Failed, "the last run failed: %s", run.Error)
		warn(run.Outcome == "", "the last run has not ended: it is still going, or was killed and the next will finish its work")
		warn(run.Report.Rejected > 0, "the last run rejected %s: see rejected/", text.Count(run.Report.Rejected, "file"))
	}
	if p := s.Waiting; p != nil {
		warn(true, "run %d waits for approval of %s dated %s, for %s EUR (%s): bolletta run --approve %s",
			p.Run, text.Count(p.Summary.Documents, "document"), p.Job.Date, p.Summary.Total, strings.Join(p.Reasons, "; "), p.Summary.Digest)
	}
	warn(s.Unwritten > 0, "the files of %s may be missing: the next run writes them, as does `bolletta reprint`", text.Count(s.Unwritten, "document"))
	for _, h := range s.Holds {
		warn(true, "%s held for %s: %s", text.Count(h.Contracts, "contract"), h.Reason, biller.Remedy(h.Reason))
	}
	warn(s.Late > 0, "%s past the billing deadline: each further day may add to the indemnity", text.Count(s.Late, "contract"))
	warn(s.Nearing > 0, "%s within %d days of the billing deadline", text.Count(s.Nearing, "contract"), DeadlineWarning)
	for _, b := range s.Outbox {
		warnings = append(warnings, b.Warnings()...)
	}
	for _, e := range s.LeftOut[:min(len(s.LeftOut), leftOutListed)] {
		warn(true, "extra %s of contract %s (%s, %s EUR, dated %s) is outside the supply, and stays unbilled", e.ID, e.Contract, e.Label, billing.Euro(e.Price), e.From)
	}
	warn(len(s.LeftOut) > leftOutListed, "so do %d more, which --json lists", len(s.LeftOut)-leftOutListed)
	warn(len(s.LeftOut) > 0, "an earlier release imported those extras, so they may have been entered again since: "+
		"to bill one, import its row again with --force; to drop it, do so with price 0")
	for _, e := range s.Expiries {
		switch e.Kind {
		case Rates:
			next := max(e.Through+1, s.Date.Month()-1)
			warn(e.Warning, "%s; `bolletta rates --missing --month %s --to FILE` writes the rows to fill in", e, next)
		case ECBRate:
			warn(e.Warning, "%s; late interest still uses it: import each change since, or else the same rate from today, as in examples/ecb-rates.csv", e)
		default:
			warn(e.Warning, "%s; import what follows", e)
		}
	}
	return append(warnings, s.Unprinted...)
}

// Print writes the status for a person.
func (s *Status) Print(w io.Writer) {
	last := "none yet"
	if run := s.LastRun; run != nil {
		start, _ := run.Times()
		last = fmt.Sprintf("%s by %s: %s, %s issued", start.In(civil.Rome).Format(time.DateTime), run.User, Outcome(run.Outcome), text.Count(run.Report.Issued(), "document"))
	}
	table := text.NewTable(w, "Status on", s.Date.String())
	table.Row("Last run", last)
	table.Row("Contracts", s.Contracts)
	table.Row("Documents", s.Documents)
	table.Row("Due", fmt.Sprintf("%d to look at, %d of them held", s.Due, s.Held))
	table.Row("Deadline", fmt.Sprintf("%d past it, %d within %d days", s.Late, s.Nearing, DeadlineWarning))
	for _, b := range s.Outbox {
		table.Row("Outbox, "+string(b.Channel), fmt.Sprintf("%d waiting, %d of them late; %d refused", b.Waiting, b.Late, b.Refused))
	}
	heading := "Runs out next"
	for _, e := range s.Expiries {
		if !e.Warning {
			table.Row(heading, e)
			heading = ""
		}
	}
	table.End()
	// What bills lack is not among Warnings, which scripts watch for what goes wrong from day to day.
	warnings := s.Warnings()
	for _, lack := range s.Lacks.InWords() {
		warnings = append(warnings, "bills lack "+lack)
	}
	for i, warning := range warnings {
		if i == 0 {
			fmt.Fprintln(w)
		}
		fmt.Fprintln(w, "warning:", text.Safe(warning))
	}
}

// Outcome words how a command ended.
func Outcome(outcome store.Outcome) string {
	if outcome == "" {
		return "not ended"
	}
	return string(outcome)
}
