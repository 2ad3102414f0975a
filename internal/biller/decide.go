package biller

import (
	"context"
	"fmt"
	"strconv"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Adjust posts an adjustment of what a contract owes, or of its cuscinetto. The decision gives Kind, Date, Amount, Reason and perhaps Invoice.
func Adjust(ctx context.Context, w *workspace.Workspace, contract string, d account.Decision) (account.Decision, error) {
	record := store.Run{Command: "adjust", Arguments: fmt.Sprintf("%s --amount %s --date %s", contract, d.Amount, d.Date), Reason: d.Reason}
	if d.Kind == account.Cuscinetto {
		record.Arguments += " --cuscinetto"
	}
	if d.Invoice != "" {
		record.Arguments += " --invoice " + d.Invoice
		if named, _, err := w.Store.Document(ctx, d.Invoice); err != nil {
			return d, err
		} else if named.Contract != contract {
			return d, fmt.Errorf("%s is a document of contract %s, not of %s", d.Invoice, named.Contract, contract)
		}
	}
	return decide(ctx, w, record, contract, d, 0)
}

// PlanPayment splits what is open on a document into so many parts. It also returns the document's contract.
func PlanPayment(ctx context.Context, w *workspace.Workspace, number string, parts int, reason string, date civil.Day) (contract string, plan account.Decision, err error) {
	named, _, err := w.Store.Document(ctx, number)
	if err != nil {
		return "", plan, err
	}
	record := store.Run{Command: "plan", Arguments: number + " --instalments " + strconv.Itoa(parts) + " --date " + date.String(), Reason: reason}
	plan, err = decide(ctx, w, record, named.Contract, account.Decision{Kind: account.Plan, Date: date, Invoice: number, Reason: reason}, parts)
	return named.Contract, plan, err
}

func decide(ctx context.Context, w *workspace.Workspace, record store.Run, contract string, d account.Decision, parts int) (account.Decision, error) {
	if err := needReason(d.Reason); err != nil {
		return d, err
	}
	err := w.Recorded(ctx, record, nil, func(run int64) error {
		if err := CheckDate(ctx, w, d.Date, false); err != nil {
			return err
		}
		market, err := w.Market(ctx)
		if err != nil {
			return err
		}
		known, err := whole(ctx, w.Store, contract)
		if err != nil {
			return err
		}
		if d, err = billing.Decide(market, *known, d, parts); err != nil {
			return err
		}
		batch := &store.Batch{Run: run}
		batch.Decide(contract, d)
		return w.Store.Commit(ctx, batch)
	})
	return d, err
}

// Void cancels all that was billed on a contract which was never supplied, frees its point, and has it billed no more.
func Void(ctx context.Context, w *workspace.Workspace, contract, reason string, date civil.Day, dryRun bool) ([]store.Sealed, error) {
	job := Job{Date: date, DryRun: dryRun}
	record := store.Run{Command: "void", Arguments: contract + " " + job.Arguments(), Reason: reason}
	return byHand(ctx, w, job, record, func(b *Biller) (*store.Batch, error) {
		known, err := whole(ctx, b.store, contract)
		if err != nil {
			return nil, err
		}
		decision, err := billing.Decide(b.market, *known, account.Decision{Kind: account.Void, Date: date, Reason: reason}, 0)
		if err != nil {
			return nil, err
		}
		notes, err := billing.Void(b.market, *known, reason, b.request())
		if err != nil {
			return nil, err
		}
		batch := b.emptyBatch()
		batch.Decide(contract, decision)
		return batch, batch.Add(known.Ledger, notes)
	})
}
