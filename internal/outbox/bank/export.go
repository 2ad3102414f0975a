// Package bank collects what is open by SEPA direct debit. The bank's answers come in through package intake.
package bank

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/files/wholefile"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

// Channel returns the channel as the settings have it.
func Channel(s *settings.Settings) outbox.Channel {
	const usualTerm = 20 // days from a document's date to its due date
	return outbox.Channel{
		Route: store.Route{Channel: store.Debit, Since: s.Debits.Since, Takes: func(d *billing.Document) bool { return d.PaidByDebit() && d.ToPay.Sign() > 0 }},
		Noun:  "direct debit", LateAfter: usualTerm - s.Debits.Lead(), RefusedFor: horizon,
		IfLate:    "`bolletta export debits --new` collects what is due, or says why not",
		IfRefused: "unless the document has been paid or reissued since, `bolletta debits retry` asks for another try",
	}
}

// Options say what to export.
type Options struct {
	Path   string
	Day    civil.Day
	DryRun bool
	// Each, if set, is told of every debit, and Left of every contract that has something due and cannot be debited.
	Each func(*store.DirectDebit)
	Left func(contract, why string)
}

// File is a file that was written.
type File struct {
	ID     string         `json:"id"`
	Path   string         `json:"path"`
	Scheme billing.Scheme `json:"scheme"`
	Debits int            `json:"debits"`
	Total  billing.Money  `json:"total"`
	// Resumed says that an earlier export recorded it, and was stopped before it had put it in place.
	Resumed bool `json:"resumed,omitempty"`
}

// Report is what an export came to.
type Report struct {
	Files     []File        `json:"files"`
	Debits    int           `json:"debits"`
	Total     billing.Money `json:"total"`
	Late      int           `json:"late"`      // of the debits, those collected after their due date
	Left      int           `json:"left"`      // contracts that could not be debited
	Suspended int           `json:"suspended"` // besides, those whose bills say how else to pay
	DryRun    bool          `json:"dry_run,omitempty"`
}

// NeedsAttention reports whether a person should look.
func (r *Report) NeedsAttention() bool { return r.Left > 0 }

func newCollector(ctx context.Context, w *workspace.Workspace, day civil.Day) (*collector, error) {
	if w.Settings.Debits.Since == 0 {
		return nil, errors.New("direct debits are off: give debits a creditor_id, a cuc and a since in bolletta.yaml")
	}
	market, err := w.Market(ctx)
	return &collector{w.Store, market, &w.Settings.Debits, day}, err
}

// Export writes the debits that are due into a file, and those of a second scheme into another beside it.
//
// A file is written under a hidden name, then committed, then journalled, and only then given its name. So a file
// that can be seen is always known, even to a restored database, and one that is known is there under either name.
func Export(ctx context.Context, w *workspace.Workspace, o Options) (*Report, error) {
	c, err := newCollector(ctx, w, o.Day)
	if err == nil {
		o.Path, err = filepath.Abs(o.Path)
	}
	if err != nil {
		return nil, err
	}
	e := &export{collector: c, Options: o, w: w, report: &Report{Files: []File{}, DryRun: o.DryRun}}
	if o.DryRun {
		return e.report, e.gather(ctx, func([]store.DirectDebit) error { return nil })
	}
	return e.report, w.Recorded(ctx, store.Run{Command: "export", Arguments: "debits --new --date " + o.Day.String()}, e.report, func(run int64) error {
		if err := outbox.Open(ctx, w, Channel(w.Settings).Route); err != nil {
			return err
		}
		if err := e.release(ctx, true); err != nil {
			return err
		}
		for _, path := range []string{o.Path, second(o.Path)} {
			if slices.ContainsFunc(e.report.Files, func(f File) bool { return f.Path == path }) {
				return nil // this is the export that was stopped
			} else if err := checkFree(path); err != nil {
				return err
			}
		}
		if err := w.Store.AllOrNothing(ctx, func(s *store.Store) error { return e.record(ctx, s, run) }); err != nil {
			return err
		}
		return e.release(ctx, false)
	})
}

type export struct {
	*collector
	Options
	w      *workspace.Workspace
	report *Report
}

func second(path string) string {
	return strings.TrimSuffix(path, filepath.Ext(path)) + "-b2b" + filepath.Ext(path)
}

func hidden(path string) string {
	return filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".part")
}

func checkFree(path string) error {
	_, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err == nil {
		err = fmt.Errorf("%s exists, and may hold debits that the bank has not had: move it away, or name another file", path)
	}
	return err
}

// gather gives keep the debits, a page at a time.
func (e *export) gather(ctx context.Context, keep func([]store.DirectDebit) error) error {
	return e.store.Batches(ctx, store.Scope{Billed: true, NotVoid: true}, biller.BatchSize, func(contracts []string) error {
		debtors, err := e.debtors(ctx, contracts)
		if err != nil {
			return err
		}
		var page []store.DirectDebit
		for _, d := range debtors {
			if d.terms.DirectDebit {
				page = append(page, e.take(ctx, d)...)
			}
		}
		if err := errors.Join(ctx.Err(), keep(page)); err != nil {
			return err
		}
		for i := range page {
			if e.report.Debits, e.report.Total = e.report.Debits+1, e.report.Total.Plus(page[i].Amount); page[i].PaidOn > page[i].Due {
				e.report.Late++
			}
			if e.Each != nil {
				e.Each(&page[i])
			}
		}
		return nil
	})
}

func (e *export) take(ctx context.Context, d *debtor) []store.DirectDebit {
	debits, err := d.due(ctx)
	why := d.obstacle()
	switch {
	case err != nil:
		why = err.Error()
		e.report.Left++
	case len(debits) == 0 || why == "":
		return debits
	case d.DebitSuspended(e.day):
		e.report.Suspended++
	default:
		e.report.Left++
	}
	if e.Left != nil {
		e.Left(d.terms.Contract, why)
	}
	return nil
}

// record stores the debits and writes their files under hidden names, within one transaction.
func (e *export) record(ctx context.Context, s *store.Store, run int64) error {
	e.store = s
	now, ids := e.w.Now().In(civil.Rome).Truncate(time.Second), map[billing.Scheme]string{}
	err := e.gather(ctx, func(page []store.DirectDebit) error {
		for i := range page {
			scheme := page[i].Mandate.Scheme
			page[i].File = fmt.Sprintf("SDD-%s-%d%.1s", now.Format("060102150405"), run, scheme)
			ids[scheme] = page[i].File
		}
		return s.AddDebits(ctx, run, e.day, page)
	})
	path, supplier := e.Path, &e.w.Settings.Supplier
	for _, scheme := range []billing.Scheme{billing.Core, billing.B2B} {
		if err != nil || ids[scheme] == "" {
			continue
		}
		file := &store.DebitFile{ID: ids[scheme], Path: path, Scheme: scheme, Format: string(e.settings.Format), Created: now,
			Creditor: supplier.Name, CreditorID: e.settings.CreditorID, CUC: e.settings.CUC, IBAN: supplier.IBAN}
		if err = s.AddDebitFile(ctx, run, file); err == nil {
			err = writeFile(ctx, s, file, hidden(path))
		}
		path = second(path)
	}
	if err != nil {
		return err
	}
	return e.closeSettled(ctx, run, Channel(e.w.Settings).Route)
}

func writeFile(ctx context.Context, s *store.Store, file *store.DebitFile, path string) error {
	batches, err := s.DebitBatches(ctx, file.ID)
	if err != nil {
		return err
	}
	err = wholefile.Write(path, func(out *os.File) error {
		return write(out, file, batches, func(batch string, each func(*store.DirectDebit)) error {
			return s.Debits(ctx, batch, func(page []store.DebitAttempt) error {
				for _, a := range page {
					each(a.Debit)
				}
				return nil
			})
		})
	})
	_ = wholefile.SyncName(path) // it can be written once more
	return err
}

// isHidden reports whether the file waits under its hidden name. What is there may be of a later export, which was never committed.
func isHidden(file *store.DebitFile) (bool, error) {
	f, err := os.Open(hidden(file.Path))
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	defer f.Close()
	head, err := io.ReadAll(io.LimitReader(f, 4096))
	return bytes.Contains(head, []byte("<MsgId>"+file.ID+"<")), err
}

// release gives their names to those of the last export's files that lack them.
func (e *export) release(ctx context.Context, resumed bool) error {
	files, err := e.w.Store.DebitFiles(ctx, "")
	if err == nil {
		err = journal(ctx, e.w)
	}
	if err != nil {
		return err
	}
	for _, file := range slices.Backward(files) {
		if waits, err := isHidden(&file); err != nil {
			return err
		} else if !waits {
			continue
		}
		written, err := describe(ctx, e.w.Store, &file, file.Path)
		if err = errors.Join(err, checkFree(file.Path)); err == nil {
			err = os.Rename(hidden(file.Path), file.Path)
		}
		if err != nil {
			return err
		}
		_ = wholefile.SyncName(file.Path) // the bank may have the file by now, so it must be reported
		written.Resumed = resumed
		e.report.Files = append(e.report.Files, written)
	}
	return nil
}

func journal(ctx context.Context, w *workspace.Workspace) error {
	if head, err := w.Store.Head(ctx); err != nil || head.Seq == 0 {
		return err
	}
	if err := w.WriteJournal(ctx); err != nil {
		return err
	}
	return w.Store.CheckJournalWritten(ctx)
}

func describe(ctx context.Context, s *store.Store, file *store.DebitFile, path string) (File, error) {
	batches, err := s.DebitBatches(ctx, file.ID)
	count, sum := total(batches)
	return File{ID: file.ID, Path: path, Scheme: file.Scheme, Debits: count, Total: sum}, err
}

// Again writes a file that was lost, byte for byte and under its old MsgId.
func Again(ctx context.Context, w *workspace.Workspace, id, path string) (*Report, error) {
	report := &Report{}
	return report, w.Recorded(ctx, store.Run{Command: "export", Arguments: "debits --again " + id}, report, func(int64) error {
		files, err := w.Store.DebitFiles(ctx, id)
		if err := errors.Join(err, w.CheckRecovered(ctx), checkFree(path), journal(ctx, w)); err != nil {
			return err
		} else if len(files) == 0 {
			return fmt.Errorf("file of debits %.40q: %w (`bolletta outbox --channel debit` names each debit's)", id, store.ErrNotFound)
		}
		if waits, err := isHidden(&files[0]); err != nil {
			return err
		} else if waits {
			return fmt.Errorf("the export of %s was stopped: `bolletta export debits --new` puts it in place", id)
		}
		err = w.Store.Debits(ctx, id, func(page []store.DebitAttempt) error {
			if at := slices.IndexFunc(page, func(a store.DebitAttempt) bool { return a.State == store.Refused }); at >= 0 {
				return fmt.Errorf("debit %s of this file was refused or withdrawn, and would count for nothing: `bolletta debits retry` asks for a new one", page[at].Reference)
			}
			return nil
		})
		if err != nil {
			return err
		}
		written, err := describe(ctx, w.Store, &files[0], path)
		if err != nil {
			return err
		}
		report.Files = []File{written}
		return writeFile(ctx, w.Store, &files[0], path)
	})
}
