package biller

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// ErrChanged means that a job would no longer issue what was previewed.
var ErrChanged = errors.New("the documents would differ from those that were checked, so nothing was issued")

// Confirm checks that the job would issue exactly the documents with that digest. The caller holds the lock.
func Confirm(ctx context.Context, w *workspace.Workspace, job Job, digest string) error {
	var now Summary
	job.DryRun = true
	if err := Bill(ctx, w, 0, job, nil, &now, nil); err != nil {
		return err
	}
	if now.Digest != digest {
		return ErrChanged
	}
	return nil
}

func needReason(reason string) error {
	if strings.TrimSpace(reason) == "" {
		return errors.New("a reason is needed: it is recorded for the auditor")
	}
	return nil
}

// Rebill bills months again. Given the digest of a dry run, it issues exactly that or nothing.
func Rebill(ctx context.Context, w *workspace.Workspace, job Job, digest string, engine Engine, each Each) (*Summary, error) {
	summary := &Summary{}
	if job.DryRun {
		return summary, Bill(ctx, w, 0, job, nil, summary, each)
	}
	if err := needReason(job.Rebill.Reason); err != nil {
		return summary, err
	}
	record := store.Run{Command: "rebill", Arguments: job.Arguments(), Reason: job.Rebill.Reason}
	return summary, w.Recorded(ctx, record, summary, func(run int64) error {
		if digest != "" {
			if err := Confirm(ctx, w, job, digest); err != nil {
				return err
			}
		}
		return Bill(ctx, w, run, job, engine, summary, each)
	})
}

// Reissue cancels a document with a credit note, and issues it again with the contract's data as they are now.
func Reissue(ctx context.Context, w *workspace.Workspace, number, reason string, date civil.Day) ([]store.Sealed, error) {
	job := Job{Date: date}
	record := store.Run{Command: "reissue", Arguments: number + " " + job.Arguments(), Reason: reason}
	return byHand(ctx, w, job, record, func(b *Biller) (*store.Batch, error) { return b.reissue(ctx, number, reason) })
}

// byHand issues the one batch of an operator's command, and returns its documents. A dry run only makes it.
func byHand(ctx context.Context, w *workspace.Workspace, job Job, record store.Run, fill func(*Biller) (*store.Batch, error)) (issued []store.Sealed, err error) {
	if err := needReason(record.Reason); err != nil {
		return nil, err
	}
	summary := &Summary{Date: job.Date}
	do := func(run int64) error {
		b, err := Prepare(ctx, w, run, job)
		if err != nil {
			return err
		}
		batch, err := fill(b)
		if err == nil && !job.DryRun && !w.Rehearsing() {
			_, err = catchUp(ctx, w)
		}
		if err == nil && !job.DryRun {
			err = w.Store.Commit(ctx, batch)
		}
		if err != nil {
			return err
		}
		if issued = batch.Documents; job.DryRun || w.Rehearsing() {
			return nil
		}
		var added Summary
		added.addDocuments(issued)
		summary.Add(&added)
		_, err = FinishFiles(ctx, w)
		return err
	}
	if job.DryRun {
		err = do(0)
	} else {
		err = w.Recorded(ctx, record, summary, do)
	}
	return issued, err
}

func (b *Biller) request() billing.Request {
	return billing.Request{Date: b.Date, Number: func(n int) string { return b.number(b.FirstSerial + n) }}
}

func (b *Biller) emptyBatch() *store.Batch {
	return &store.Batch{Run: b.Run, Style: b.Style, FirstSerial: b.FirstSerial}
}

func (b *Biller) reissue(ctx context.Context, number, reason string) (*store.Batch, error) {
	_, original, err := b.store.Document(ctx, number)
	if err != nil {
		return nil, err
	}
	account, err := whole(ctx, b.store, original.Contract)
	if err != nil {
		return nil, err
	}
	docs, err := billing.IssueAgain(b.market, *account, original, reason, b.request())
	if err != nil {
		return nil, err
	}
	batch := b.emptyBatch()
	batch.Wake(original.Contract, 0)
	return batch, batch.Add(account.Ledger, docs)
}

// Release lets an implausible month through, up to the quantity that it comes to now.
func Release(ctx context.Context, w *workspace.Workspace, contract string, month civil.Month, reason string) (release billing.Release, err error) {
	if err := needReason(reason); err != nil {
		return release, err
	}
	record := store.Run{Command: "release", Arguments: contract + " --period " + month.String(), Reason: reason}
	err = w.Recorded(ctx, record, nil, func(run int64) error {
		hold, err := implausibleHold(ctx, w, contract, month)
		if err != nil {
			return err
		}
		release = billing.Release{Month: month, Quantity: *hold.Quantity}
		return w.Store.Release(ctx, run, contract, release)
	})
	return release, err
}

// implausibleHold finds the hold that the last run recorded, or that a run or a rebill today would meet.
func implausibleHold(ctx context.Context, w *workspace.Workspace, contract string, month civil.Month) (*billing.Hold, error) {
	holds, err := w.Store.Holds(ctx, store.HoldFilter{Contract: contract, Limit: 1})
	if err != nil {
		return nil, err
	}
	for _, rebill := range []*billing.Rebill{nil, {Months: civil.Months{From: month, To: month}}} {
		var summary Summary
		if err := Bill(ctx, w, 0, Job{Date: w.Today(), Contract: contract, Rebill: rebill, DryRun: true}, nil, &summary, nil); err != nil {
			return nil, err
		}
		for _, held := range summary.Holds {
			holds = append(holds, held.Examples...)
		}
	}
	for i := range holds {
		if holds[i].Reason == billing.Implausible && holds[i].Month == month && holds[i].Quantity != nil {
			return &holds[i], nil
		}
	}
	if len(holds) == 0 {
		return nil, fmt.Errorf("contract %s is not held, so there is nothing to release", contract)
	}
	return nil, fmt.Errorf("only an implausible month can be released, and contract %s is held for %s in %s: %s", contract, holds[0].Reason, holds[0].Month, holds[0].Message)
}

// SetInstalment sets a contract's rata fissa by hand.
func SetInstalment(ctx context.Context, w *workspace.Workspace, contract string, manual billing.ManualInstalment) error {
	if err := needReason(manual.Reason); err != nil {
		return err
	}
	record := store.Run{Command: "instalment", Arguments: contract + " --amount " + manual.Amount.String(), Reason: manual.Reason}
	if manual.Agreed {
		record.Arguments += " --agreed"
	}
	return w.Recorded(ctx, record, nil, func(run int64) error {
		account, err := w.Store.Account(ctx, contract)
		if err != nil {
			return err
		}
		market, err := w.Market(ctx)
		if err != nil {
			return err
		}
		terms := account.Contract.In(account.Ledger.Last() + 1)
		if offer := market.Offers[terms.Offer]; offer == nil || !offer.Instalments {
			return fmt.Errorf("contract %s is under offer %s, which has no instalments", contract, terms.Offer)
		}
		if account.Ledger.Closed {
			return fmt.Errorf("contract %s is closed", contract)
		}
		return w.Store.SetInstalment(ctx, run, contract, manual)
	})
}
