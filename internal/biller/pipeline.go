package biller

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/bolletta/bolletta/internal/base/panics"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Engine does the batches of a plan, adding each to the summary and telling each, unless it is nil, of its documents, in order.
type Engine func(ctx context.Context, w *workspace.Workspace, b *Biller, summary *Summary, each Each) error

// Bill does the job, and fills in the summary as it goes. Unless it is a dry
// run, the caller holds the workspace's lock. Each may be nil; a nil engine is this machine's cores.
func Bill(ctx context.Context, w *workspace.Workspace, run int64, job Job, engine Engine, summary *Summary, each Each) error {
	*summary = Summary{Date: job.Date, DryRun: job.DryRun, prepared: job.Preparing, rebill: job.Rebill != nil}
	b, err := Prepare(ctx, w, run, job)
	if err != nil {
		return err
	}
	if !job.DryRun {
		if summary.Recovered, err = catchUp(ctx, w); err != nil {
			return err
		}
	}
	if engine == nil || job.DryRun {
		engine = onThisMachine
	}
	return engine(ctx, w, b, summary, each)
}

// turn is how a batch waits for the one before it. Only two short steps are
// taken in order, numbering and committing; the rest runs on every core.
type turn struct {
	serial    chan int // gives the first number that the next batch may take
	committed chan struct{}
}

func newTurn() turn { return turn{make(chan int, 1), make(chan struct{})} }

func await[T any](ctx context.Context, from chan T) (value T, err error) {
	select {
	case value = <-from:
	case <-ctx.Done():
		err = ctx.Err()
	}
	return value, err
}

type pipeline struct {
	*Biller
	files   *Files
	summary *Summary
	each    Each
}

func onThisMachine(ctx context.Context, w *workspace.Workspace, b *Biller, summary *Summary, each Each) error {
	scope := b.Scope()
	if stale, err := w.Store.RulesChanged(ctx, &b.Rules); err != nil {
		return err
	} else if stale {
		scope.Awake = 0 // a dry run cannot wake them, as the real one has done
	}
	total, err := w.Store.CountContracts(ctx, scope)
	if err != nil || total == 0 {
		return err
	}
	advance, end := w.Progress("contracts", total)
	defer end()

	if each == nil {
		each = func(*store.Sealed) error { return nil }
	}
	p := pipeline{b, NewFiles(w), summary, each}
	group, working := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0) + 2) // two more, to keep the cores busy while batches wait for the disk
	last := newTurn()
	last.serial <- b.FirstSerial
	close(last.committed)
	listed := w.Store.Batches(working, scope, BatchSize, func(page []string) error {
		parts, err := b.split(working, page)
		for _, contracts := range parts {
			before, own := last, newTurn()
			last = own
			group.Go(func() (err error) {
				defer panics.Rescue(&err)
				defer advance(len(contracts))
				return p.batch(working, contracts, before, own)
			})
		}
		return err
	})
	if err := group.Wait(); err != nil {
		return err
	}
	return errors.Join(listed, p.files.Flush(ctx))
}

// split cuts a batch whose contracts are many months behind, so that catching up needs no more memory than a usual night.
func (b *Biller) split(ctx context.Context, contracts []string) (parts [][]string, err error) {
	if b.Rebill != nil {
		return [][]string{contracts}, nil
	}
	backlog, err := b.store.Backlog(ctx, contracts, cmp.Or(b.Through, b.Date.Month()-1)+1)
	if err != nil {
		return nil, err
	}
	first, months := 0, 0
	for i, id := range contracts {
		if months += backlog[id]; months > BatchSize && i > first {
			parts, first, months = append(parts, contracts[first:i]), i, backlog[id]
		}
	}
	return append(parts, contracts[first:]), nil
}

func (p *pipeline) batch(ctx context.Context, contracts []string, before, own turn) error {
	rated, err := p.Rate(ctx, contracts)
	if err != nil {
		return err
	}
	serial, err := await(ctx, before.serial)
	if err != nil {
		return err
	}
	own.serial <- serial + rated.Count
	batch, summary, err := p.Seal(rated, serial)
	if err != nil {
		return err
	}
	if _, err := await(ctx, before.committed); err != nil {
		return err
	}
	switch {
	case !p.DryRun:
		err = p.store.Commit(ctx, batch)
	case p.Preparing:
		err = p.store.Commit(ctx, batch.HoldsOnly())
	}
	if err != nil {
		return err
	}
	p.summary.Add(summary)
	told := batch.Documents
	if len(summary.previews) > 0 {
		told = slices.Concat(told, summary.previews)
		slices.SortStableFunc(told, func(a, b store.Sealed) int { return cmp.Compare(a.Contract, b.Contract) })
	}
	for i := range told {
		if err := p.each(&told[i]); err != nil {
			return err
		}
	}
	close(own.committed)
	if p.DryRun {
		return nil
	}
	return p.files.Write(ctx, batch.Documents, p.Style)
}
