package biller

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime/debug"
	"strconv"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

// BatchSize is how many contracts are read, rated and committed together.
const BatchSize = 128

// Plan is a job with all that was settled when it began. With it and the store, any process can do any batch.
type Plan struct {
	Job
	Run         int64              `json:"run"`
	Style       int64              `json:"style"`
	FirstSerial int                `json:"first_serial"`
	Numbering   settings.Numbering `json:"numbering"`
	Supplier    billing.Supplier   `json:"supplier"`
	Rules       billing.Rules      `json:"rules"`
}

// Biller does the batches of one plan. It is safe for concurrent use.
type Biller struct {
	Plan
	store  *store.Store
	market *billing.Market
	// lacking says that imports are missing, so that each batch must ask who needs them.
	lacking bool
}

// Prepare checks a job and settles its plan. Unless it is a dry run, the caller holds the workspace's lock.
func Prepare(ctx context.Context, w *workspace.Workspace, run int64, job Job) (*Biller, error) {
	s := w.Settings
	b, err := Resume(ctx, w.Store, Plan{Job: job, Run: run, Numbering: s.Numbering, Supplier: s.Supplier, Rules: s.Rules})
	if err != nil {
		return nil, err
	}
	if err := job.check(ctx, w, b.market); err != nil {
		return nil, err
	}
	head, err := w.Store.Head(ctx)
	if err != nil {
		return nil, err
	}
	b.FirstSerial = head.NextSerial(job.Date, s.Numbering.First)
	style, err := w.Style()
	if err != nil || job.DryRun {
		return b, err
	}
	body, err := json.Marshal(style)
	if err != nil {
		return nil, err
	}
	if b.Style, err = w.Store.SaveStyle(ctx, body); err != nil {
		return nil, err
	}
	return b, w.Store.WakeIfChanged(ctx, &s.Rules)
}

// Resume takes up a plan that another process prepared.
func Resume(ctx context.Context, s *store.Store, plan Plan) (*Biller, error) {
	prices, err := s.Prices(ctx)
	if err != nil {
		return nil, err
	}
	missing, err := s.MissingImports(ctx)
	return &Biller{Plan: plan, store: s, market: workspace.MarketOf(plan.Supplier, plan.Rules, prices), lacking: len(missing) > 0}, err
}

// Rated is a batch whose documents are computed, and wait for their numbers.
type Rated struct {
	accounts []billing.Account
	results  []billing.Result
	// Count is how many numbers it needs.
	Count int
}

// Rate computes the documents of the contracts.
func (b *Biller) Rate(ctx context.Context, contracts []string) (*Rated, error) {
	load := b.store.OpenAccounts
	if b.Rebill != nil {
		load = b.store.AccountsToBill
	}
	accounts, err := load(ctx, contracts)
	var needing map[string]int64
	if err == nil && b.lacking {
		needing, err = b.store.Needing(ctx, contracts)
	}
	if err != nil {
		return nil, err
	}
	r := &Rated{accounts: accounts, results: make([]billing.Result, len(accounts))}
	for i := range accounts {
		if id, needs := needing[contracts[i]]; needs {
			r.results[i].Hold = MissingHold(&accounts[i], id)
		} else if r.results[i], err = b.draft(ctx, &accounts[i]); err != nil {
			return nil, err
		}
		r.Count += len(r.results[i].Documents)
	}
	return r, nil
}

// draft computes a contract's documents without their numbers. If its settled past is needed after all, it replaces the account with the whole.
func (b *Biller) draft(ctx context.Context, account *billing.Account) (billing.Result, error) {
	number := func(n int) string { return "draft " + strconv.Itoa(n) }
	result, err := b.next(account, number)
	if !errors.Is(err, billing.ErrReopened) {
		return result, err
	}
	whole, err := b.store.AccountsToBill(ctx, []string{account.Contract[0].Contract})
	if err != nil {
		return result, err
	}
	*account = whole[0]
	return b.next(account, number)
}

// Failed is the reason of a hold that a fault of the program caused.
const Failed billing.Reason = "failed"

// Next is billing.Next, with a panic turned into a hold so that one contract cannot stop the others.
// That hold's message has the stack after its first line.
func Next(market *billing.Market, account *billing.Account, request billing.Request) (result billing.Result, err error) {
	defer func() {
		if problem := recover(); problem != nil {
			message := fmt.Sprintf("the calculation failed, which is a fault of the program: please report it (%v)\n%s", problem, debug.Stack())
			result, err = billing.Result{Hold: holdOf(account, Failed, message)}, nil
		}
	}()
	return billing.Next(market, *account, request)
}

// next also holds a contract that has a damaged document.
func (b *Biller) next(account *billing.Account, number func(int) string) (billing.Result, error) {
	result, err := Next(b.market, account, billing.Request{Date: b.Date, Through: b.Through, Rebill: b.Rebill, Number: number})
	if errors.Is(err, store.ErrDamaged) {
		return billing.Result{Hold: holdOf(account, Failed, err.Error()+": run `bolletta verify`, and restore a backup")}, nil
	}
	return result, err
}

func (b *Biller) number(serial int) string { return b.Numbering.Number(b.Date.Year(), serial) }

// Seal numbers a rated batch from the given serial on, and makes it ready to commit.
func (b *Biller) Seal(r *Rated, serial int) (*store.Batch, *Summary, error) {
	batch := &store.Batch{Run: b.Run, Style: b.Style, FirstSerial: serial}
	summary, counted := &Summary{}, 0
	for i, result := range r.results {
		account, count := &r.accounts[i], len(result.Documents)
		if count == 1 {
			result.Documents[0].Number = b.number(serial)
		} else if count > 1 {
			// These name each other, so they are made again rather than patched.
			var err error
			if result, err = b.next(account, func(n int) string { return b.number(serial + n) }); err != nil {
				return nil, nil, err
			}
		}
		serial += count
		if err := batch.Add(account.Ledger, result.Documents); err != nil {
			return nil, nil, err
		}
		id := account.Contract[0].Contract
		batch.Settle(account.Contract, result.Settled)
		if batch.Keep(id, result.Checkpoint); b.Rebill == nil {
			batch.SetHold(id, result.Hold)
		}
		if b.Rebill == nil || count > 0 {
			batch.Wake(id, result.Wake)
		}
		if summary.addContract(id, result); result.Deferral != nil {
			batch.Defer(id, &result.Deferral.Rebill)
			summary.addDocuments(batch.Documents[counted:]) // the digest takes the contracts in order
			if err := summary.addDeferral(result.Deferral); err != nil {
				return nil, nil, err
			}
			counted = len(batch.Documents)
		}
	}
	summary.addDocuments(batch.Documents[counted:])
	return batch, summary, nil
}
