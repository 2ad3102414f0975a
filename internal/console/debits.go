package console

import (
	"context"
	"errors"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// debitFile is a file of debits on record. Kept is nil if the console has no copy, as of one that a command wrote.
type debitFile struct {
	store.DebitFile
	Kept *keptFile
}

// rewritten is where a file of debits is written again.
func rewritten(id string) keptFile { return keptFile{store.Debit, id + ".xml"} }

func (v *visit) withCopy(record *store.DebitFile) debitFile {
	file := debitFile{DebitFile: *record}
	if first, kept := keptAt(v.w, store.Debit, record.Path); kept {
		file.Kept = &first
	} else if again := rewritten(record.ID); again.exists(v.w) {
		file.Kept = &again
	}
	return file
}

func (v *visit) debitFiles() (paged[debitFile], error) {
	records, err := v.w.Store.NewestDebitFiles(v.ctx, v.value("files"), filesShown+1)
	found := make([]debitFile, len(records))
	for i := range records {
		found[i] = v.withCopy(&records[i])
	}
	return firstOf(filesShown, found, func(f debitFile) any { return f.ID }), err
}

// debitsView is a file of debits, or one debit.
type debitsView struct {
	ID      string
	File    *debitFile
	Batches []store.DebitBatch
	Count   int
	Total   billing.Money
	Refused int
	One     *store.DebitAttempt
}

func (v *visit) debitsView() (view *debitsView, err error) {
	view = &debitsView{ID: v.value("debits")}
	if view.ID == "" {
		return nil, v.notFound()
	}
	files, err := v.w.Store.DebitFiles(v.ctx, view.ID)
	if err != nil {
		return nil, err
	} else if len(files) == 0 {
		err = v.w.Store.Debits(v.ctx, view.ID, func(page []store.DebitAttempt) error {
			if view.One, view.Count = &page[0], 1; view.One.Reference != view.ID {
				return store.ErrNotFound // it is a batch's id
			} else if view.One.State == store.Refused {
				view.Refused = 1
			}
			return nil
		})
		if errors.Is(err, store.ErrNotFound) {
			err = v.notFound()
		}
		return view, err
	}
	view.File = new(v.withCopy(&files[0]))
	if view.Batches, err = v.w.Store.DebitBatches(v.ctx, view.ID); err != nil {
		return nil, err
	}
	for _, batch := range view.Batches {
		view.Count, view.Total = view.Count+batch.Count, view.Total.Plus(batch.Sum)
	}
	view.Refused, err = v.w.Store.CountRefusedDebits(v.ctx, view.ID)
	return view, err
}

func (v *visit) debitsPage() error {
	view, err := v.debitsView()
	if err != nil {
		return err
	}
	return v.render("debits", view)
}

func (r *result) listDebit(d *store.DirectDebit) {
	r.list(listed{Number: d.Invoice, Contract: d.Contract, Day: d.Collected, Amount: new(d.Amount), To: d.Holder}, d)
}

// listDebits lists the debits that go by an id, and did or did not come back.
func (r *result) listDebits(ctx context.Context, w *workspace.Workspace, id string, refused bool) error {
	return w.Store.Debits(ctx, id, func(page []store.DebitAttempt) error {
		for _, a := range page {
			if (a.State == store.Refused) == refused {
				r.listDebit(a.Debit)
			}
		}
		return nil
	})
}

func (v *visit) collectDebits() error {
	day := v.day("date")
	if day < v.w.Today() && v.problems == nil {
		v.complain("The bank cannot get the file on a day that is past.")
	}
	return v.proposeOn(store.Debit, "debits", func(ctx context.Context, w *workspace.Workspace, r *result) (err error) {
		if day < w.Today() {
			return errStale // the preview has lain overnight, and its days of collection are too near
		}
		options := bank.Options{Day: day, DryRun: r.DryRun, Each: r.listDebit, Left: r.leaveOut}
		if r.DryRun {
			r.Interrupted, err = bank.Stopped(ctx, w)
			r.Confirmable = r.Interrupted
			r.cover(r.Interrupted, w.Settings.Debits.CreditorID, w.Settings.Supplier.IBAN)
		} else {
			options.Path, err = nextPath(ctx, w, store.Debit, "debits", ".xml")
		}
		if err != nil {
			return err
		}
		report, err := bank.Export(ctx, w, options)
		if r.offerDebits(w, report); err == nil {
			r.Debits = report
		}
		return err
	})
}

func (r *result) offerDebits(w *workspace.Workspace, report *bank.Report) {
	for i := 0; report != nil && i < len(report.Files); i++ {
		if path := report.Files[i].Path; !r.offer(w, store.Debit, path) {
			r.Elsewhere = append(r.Elsewhere, path)
		}
	}
}

// rewriteDebits makes a copy of a file that the console lacks. It has no preview, since it collects nothing new.
func (v *visit) rewriteDebits() error {
	view, err := v.debitsView()
	if err != nil {
		return err
	} else if view.File == nil {
		return v.notFound()
	}
	t, file := &task{Kind: "rewrite", Outbox: "/outbox?channel=debit"}, rewritten(view.ID)
	return v.start(t, func(ctx context.Context, w *workspace.Workspace, r *result) error {
		return w.Alone(ctx, "export debits --again", func(w *workspace.Workspace) error {
			path, err := file.newPath(w)
			if err == nil && !file.exists(w) {
				_, err = bank.Again(ctx, w, view.ID, path)
			}
			r.offer(w, store.Debit, path)
			return err
		})
	})
}

// retryDebits takes a debit or a file, and asks again for what came back of it.
func (v *visit) retryDebits() error {
	view, err := v.debitsView()
	if err != nil {
		return err
	}
	subject := view.ID
	if view.One != nil {
		subject = view.One.Invoice
	}
	return v.proposeOn(store.Debit, "retry", func(ctx context.Context, w *workspace.Workspace, r *result) error {
		if err := r.listDebits(ctx, w, view.ID, true); err != nil {
			return err
		}
		return r.rehearsed(ctx, w, func(w *workspace.Workspace) error {
			return r.ofRequest(bank.Retry(ctx, w, subject, w.Today(), r.leaveOut))
		})
	})
}

func (v *visit) withdrawDebits() error {
	view, err := v.debitsView()
	if err != nil {
		return err
	}
	reason := v.reason()
	if v.problems != nil {
		return v.debitsPage()
	}
	return v.proposeOn(store.Debit, "withdraw", func(ctx context.Context, w *workspace.Workspace, r *result) error {
		if err := r.listDebits(ctx, w, view.ID, false); err != nil {
			return err
		}
		return r.rehearsed(ctx, w, func(w *workspace.Workspace) error {
			return r.ofRequest(bank.Withdraw(ctx, w, view.ID, reason, w.Today()))
		})
	})
}

func (r *result) ofRequest(outcome *bank.Outcome, err error) error {
	if err == nil {
		r.Requested, r.Confirmable = outcome, outcome.Done > 0
		r.cover(outcome)
	}
	return err
}
