// Package biller runs the calculation over a workspace's contracts, and issues
// what comes of it. The nightly run, a rebill and their dry runs are all one Job.
package biller

import (
	"context"
	"fmt"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Job says what to bill.
type Job struct {
	Date     civil.Day       `json:"date"`
	Through  civil.Month     `json:"through,omitzero"`
	Contract string          `json:"contract,omitempty"`
	Rebill   *billing.Rebill `json:"rebill,omitempty"`
	DryRun   bool            `json:"dry_run,omitempty"`
	// Preparing makes a dry run store its holds, so that whoever approves it can see them. The caller holds the lock.
	Preparing bool `json:"-"`
}

// Each is told of every document, in order: once it is issued, or in a dry run as it would be.
// It is also told of the previews of a rebill for the next invoice, unless workers do that.
type Each func(doc *store.Sealed) error

// Arguments writes the job as flags, for the record.
func (j Job) Arguments() string {
	args := []string{"--date", j.Date.String()}
	add := func(set bool, flag ...string) {
		if set {
			args = append(args, flag...)
		}
	}
	add(j.Through != 0, "--period", j.Through.String())
	add(j.Contract != "", "--contract", j.Contract)
	if r := j.Rebill; r != nil {
		add(true, "--period", r.Months.String())
		add(r.Offer != "", "--offer", r.Offer)
		add(r.Collect, "--collect")
		add(r.NextInvoice, "--next-invoice")
	}
	return strings.Join(args, " ")
}

// Scope returns the contracts that the job must look at.
func (j Job) Scope() store.Scope {
	scope := store.Scope{Contract: j.Contract, Billed: j.Rebill != nil}
	if j.Rebill == nil && j.Contract == "" {
		scope.Awake = j.Date
	}
	return scope
}

// CheckDate refuses a date that would put documents out of order, or in the future.
func CheckDate(ctx context.Context, w *workspace.Workspace, date civil.Day, dryRun bool) error {
	if today := w.Today(); date > today && !dryRun {
		return fmt.Errorf("%s is in the future (today is %s): only a dry run may look ahead", date, today)
	}
	head, err := w.Store.Head(ctx)
	if err == nil && date < head.Date {
		err = fmt.Errorf("%s is before %s, the date of the last document (%s): documents are dated in order", date, head.Date, head.Number)
	}
	return err
}

func (j Job) check(ctx context.Context, w *workspace.Workspace, market *billing.Market) error {
	if j.Contract != "" {
		if _, err := w.Store.Account(ctx, j.Contract); err != nil {
			return err
		}
	}
	if r := j.Rebill; r != nil && r.Offer != "" && market.Offers[r.Offer] == nil {
		return fmt.Errorf("offer %s: %w", r.Offer, store.ErrNotFound)
	}
	return CheckDate(ctx, w, j.Date, j.DryRun)
}
