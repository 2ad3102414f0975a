package intake

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/intake/flows"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/store"
)

// bankFile is a status report or a statement on its way in.
type bankFile struct {
	sink     *store.Import
	today    civil.Day
	prefix   string // of the documents' numbers
	warnings []input.Problem

	totals    map[civil.Day][]billing.Money // of the debits that may be credited on a day
	ownEntry  bool                          // a transaction of the entry at hand was a debit of ours, with no amount
	unmatched int
	reopened  int
	seen      int
}

func readBank(im *importer, f input.File, sink *store.Import) (input.Result, bool, error) {
	b := &bankFile{sink: sink, today: im.w.Today(), prefix: im.w.Settings.Numbering.Prefix, totals: map[civil.Day][]billing.Money{}}
	result, recognised, err := flows.ReadBank(f, b)
	if !recognised || err != nil || len(result.Problems) > 0 {
		return result, recognised, err
	}
	if b.unmatched > 0 {
		b.warn(0, "%s matched no document: `bolletta payments --unmatched` lists what to assign", text.Count(b.unmatched, "movement"))
	}
	if b.seen > 0 {
		b.warn(0, "%s came in an earlier file too, and will not count twice", text.Count(b.seen, "movement"))
	}
	result.New, result.Warnings = min(b.reopened, result.Good), append(result.Warnings, b.warnings...)
	return result, true, sink.PostMovements()
}

// warn keeps the first warnings of single lines, and all those of the whole file.
func (b *bankFile) warn(line int, format string, args ...any) {
	if line == 0 || len(b.warnings) < input.MaxProblems {
		b.warnings = append(b.warnings, input.Problem{Row: line, Message: fmt.Sprintf(format, args...)})
	}
}

// meaningOf explains a bank's reason, and says whether the account or the mandate is no good.
func meaningOf(reason string) (meaning string, suspends bool) {
	switch reason {
	case "AM04":
		return "no funds", false
	case "MS03", "":
		return "no reason given", false
	case "AC01", "AC04", "AC06", "AC13", "AG01", "MD01", "MD07", "SL01":
		return "the account or mandate is no good, and is suspended until the contract has new data", true
	case "MD06", "MS02":
		return "the customer refused it or took it back: ask why before trying again", false
	case "AG02", "AM05", "BE05", "FF01", "MD02", "RC01", "RR01", "RR02", "RR03", "RR04":
		return "the file was at fault", false
	}
	return "ask the bank what this means", false
}

// Rejection takes the debits off their accounts. Each report has its own entry, so that undoing one leaves the other.
func (b *bankFile) Rejection(r flows.Rejection) error {
	meaning, suspends := meaningOf(r.Reason)
	if r.Whole { // its reason is about the supplier, and no customer's mandate
		meaning, suspends = "refused with all of "+r.ID, false
	}
	note, count := strings.TrimPrefix(r.Reason+": "+meaning, ": "), 0
	err := b.sink.Debits(r.ID, func(page []store.DebitAttempt) error {
		var entries []store.OutboxEntry
		for _, a := range page {
			entry := store.OutboxEntry{Seq: a.Seq, Channel: store.Debit, State: store.Refused, Reference: a.Reference, Day: b.today, Note: note}
			if a.State != store.Refused {
				b.reopened++
			} else if r.Reason == "" { // an earlier report may have said more
				earlier, err := b.sink.OutboxByReference(store.Debit, a.Reference)
				if err != nil {
					return err
				}
				entry.Note = earlier[len(earlier)-1].Note
			}
			entries, count = append(entries, entry), count+1
			if !r.Whole {
				if err := b.cameBack(r.Line, a, note, suspends); err != nil {
					return err
				}
			}
		}
		return b.sink.AppendOutbox(entries...)
	})
	if errors.Is(err, store.ErrNotFound) {
		b.warn(r.Line, "%.40q was refused, and is no debit or file of this workspace: if it paid one of its bills, import a negative payment", r.ID)
		return nil
	}
	if r.Reason == "AM05" || strings.HasPrefix(r.Reason, "DU0") {
		b.warn(r.Line, "%s was refused as a duplicate: if the bank had it twice and collects the first, undo this import and do not retry", r.ID)
	} else if r.Whole {
		b.warn(r.Line, "%s was refused whole (%s), which reopens the documents of %s: mend the cause, and `bolletta debits retry %[1]s`",
			r.ID, cmp.Or(r.Reason, "no reason given"), text.Count(count, "debit"))
	}
	return err
}

func (b *bankFile) cameBack(line int, a store.DebitAttempt, note string, suspends bool) error {
	if a.State == store.Refused {
		b.seen++
	} else {
		b.warn(line, "debit %s of %s EUR came back, so %s of contract %s is open again (%s)", a.Reference, a.Debit.Amount, a.Invoice, a.Contract, note)
	}
	byHand, err := b.sink.TakenBackByHand(a.Debit)
	if byHand != "" {
		b.warn(line, "payment %s already takes as much off %s: if it stands for this return, import it again as cancelled", byHand, a.Invoice)
	}
	if err != nil || !suspends {
		return err
	}
	return b.sink.Suspend(a.Debit)
}
