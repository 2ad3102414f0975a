package distributed

import (
	"context"
	"crypto/rand"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

const (
	// window is how many batches are queued ahead. It bounds memory, and what workers do for a command that has died.
	window = 1024
	// A batch that stands still is queued again after the first time, which doubles up to the second.
	firstPatience, lastPatience = 4 * time.Second, time.Minute
	// giveUp ends a run that stands still, for want of workers or of the database, since nobody may be watching.
	giveUp = 10 * time.Minute
	// mostFailures is how often a batch may fail before the run does.
	mostFailures = 5
)

// Engine returns the engine that queues a plan's batches and waits for the workers, which must be of the same version.
func Engine(version string) biller.Engine {
	return func(ctx context.Context, w *workspace.Workspace, b *biller.Biller, summary *biller.Summary, each biller.Each) error {
		client, err := newClient(ctx, w, river.Config{})
		if err != nil {
			return err
		}
		total, err := w.Store.CountContracts(ctx, b.Scope())
		if err != nil || total == 0 {
			return err
		}
		p := plan{Plan: b.Plan, Version: version, Marker: rand.Text()}
		body, err := json.Marshal(p)
		if err != nil {
			return err
		}
		if err := w.Archive.Write(ctx, archive.Marker, []byte(p.Marker)); err != nil {
			return err
		}
		if err := w.Store.StartPlan(ctx, p.Run, body); err != nil {
			return err
		}
		advance, end := w.Progress("contracts", total)
		defer end()
		c := &commander{w: w, client: client, plan: p, summary: summary, each: each, advance: advance, patience: firstPatience}
		err = c.follow(ctx)
		return errors.Join(err, c.finish(ctx, err))
	}
}

// commander follows one plan. Each of its steps can be tried again when the database has been away.
type commander struct {
	w       *workspace.Workspace
	client  *river.Client[*sql.Tx]
	plan    plan
	summary *biller.Summary
	each    biller.Each
	advance func(contracts int)

	after    string     // the last contract listed
	listed   bool       // there are no more
	pending  [][]string // batches that are listed, and not yet queued
	queued   int
	reported int   // batches in the summary
	told     int64 // the last document given to each
	finished int
	round    int

	moved, nudged time.Time // when a batch last finished, and when the queue was last put in order
	patience      time.Duration
}

func (c *commander) follow(ctx context.Context) error {
	c.moved, c.nudged = time.Now(), time.Now()
	for away := false; ; {
		done, err := c.step(ctx)
		pause := 25 * time.Millisecond
		switch {
		case err == nil:
			away = false
		case !store.Unreachable(err) || errors.As(err, &eachError{}) || time.Since(c.moved) > giveUp:
			return err
		case !away:
			c.w.Log.Warn("the database is away: waiting for it", "error", err)
			fallthrough
		default:
			away, pause = true, 250*time.Millisecond
		}
		if done {
			return nil
		}
		if err := sleep(ctx, pause); err != nil {
			return err
		}
	}
}

func (c *commander) step(ctx context.Context) (done bool, err error) {
	state, err := c.w.Store.PlanState(ctx, c.plan.Run)
	switch {
	case err != nil:
		return false, err
	case state.Closed:
		return false, store.ErrLockLost
	case state.Failures >= mostFailures:
		return false, fmt.Errorf("a batch failed %d times, so the run has stopped. What was committed stands, and the same command finishes the rest.\n%s", state.Failures, state.Problem)
	}
	if err := c.report(ctx, state.Committed); err != nil {
		return false, err
	}
	if state.Finished > c.finished {
		c.finished, c.moved, c.nudged = state.Finished, time.Now(), time.Now()
	}
	if err := c.topUp(ctx); err != nil {
		return false, err
	}
	switch {
	case c.listed && c.finished == c.queued:
		return true, nil
	case time.Since(c.moved) > giveUp:
		return false, fmt.Errorf("no worker has finished a batch in %s: start `bolletta worker` or read its log, then run again. What was committed stands.\n%s", giveUp, state.Problem)
	case time.Since(c.nudged) > c.patience:
		return false, c.queueAgain(ctx)
	}
	return false, nil
}

// topUp queues more batches once half of the window is free.
func (c *commander) topUp(ctx context.Context) error {
	if len(c.pending) == 0 && !c.listed && c.queued-c.finished <= window/2 {
		const limit = window / 8 * biller.BatchSize
		contracts, err := c.w.Store.ContractsAfter(ctx, c.plan.Scope(), c.after, limit)
		if err != nil {
			return err
		}
		if c.listed = len(contracts) < limit; len(contracts) > 0 {
			c.after, c.pending = contracts[len(contracts)-1], slices.Collect(slices.Chunk(contracts, biller.BatchSize))
		}
	}
	if len(c.pending) == 0 {
		return nil
	}
	if err := c.w.Store.AddBatches(ctx, c.plan.Run, c.queued, c.pending, c.finished); err != nil {
		return err
	}
	if err := c.insert(ctx, c.queued, c.queued+len(c.pending)); err != nil {
		return err
	}
	c.queued, c.pending = c.queued+len(c.pending), nil
	return nil
}

func (c *commander) insert(ctx context.Context, first, end int) error {
	var jobs []river.InsertManyParams
	for batch := first; batch < end; batch++ {
		jobs = append(jobs, river.InsertManyParams{Args: batchJob{Run: c.plan.Run, Batch: batch, Round: c.round}})
	}
	_, err := c.client.InsertMany(ctx, jobs)
	return err
}

// queueAgain answers a standstill. The batch that the others wait for may be with a dead
// worker, or behind them in the queue, so all that are unfinished are queued anew and in order.
func (c *commander) queueAgain(ctx context.Context) error {
	running, err := c.client.JobList(ctx, river.NewJobListParams().States(rivertype.JobStateRunning).First(window))
	if err != nil {
		return err
	}
	taken := slices.ContainsFunc(running.Jobs, func(row *rivertype.JobRow) bool {
		var job batchJob
		return json.Unmarshal(row.EncodedArgs, &job) == nil && job.Run == c.plan.Run && job.Round == c.round
	})
	c.round++
	if err := errors.Join(c.w.Store.SetRound(ctx, c.plan.Run, c.round), c.clearQueue(ctx)); err != nil {
		return err
	}
	if err := c.insert(ctx, c.finished, c.queued); err != nil {
		return err
	}
	if taken {
		c.w.Log.Warn("a batch stands still, so it is queued again", "batch", c.finished)
	} else {
		c.w.Log.Warn("no worker is taking batches: start `bolletta worker`", "database", c.w.Store.String())
	}
	c.nudged, c.patience = time.Now(), min(2*c.patience, lastPatience)
	return nil
}

func (c *commander) clearQueue(ctx context.Context) error {
	_, err := c.client.JobDeleteMany(ctx, river.NewJobDeleteManyParams().Kinds(batchJob{}.Kind()).
		States(rivertype.JobStateAvailable, rivertype.JobStateRetryable, rivertype.JobStateScheduled).First(4*window))
	return err
}

// finish closes the plan, so that nothing is committed behind the command's back, and counts in what was.
func (c *commander) finish(ctx context.Context, failure error) error {
	if errors.Is(failure, store.ErrLockLost) {
		return nil // the queue and the marker may be another run's by now
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Minute)
	defer cancel()
	s := c.w.Store
	err := s.ClosePlan(ctx, c.plan.Run)
	if err == nil && failure != nil {
		var state store.PlanState
		if state, err = s.PlanState(ctx, c.plan.Run); errors.As(failure, &eachError{}) {
			c.each = nil
		}
		err = errors.Join(err, c.report(ctx, state.Committed))
	}
	// What is left over does no harm, and the next run clears it.
	if left := errors.Join(c.clearQueue(ctx), s.AddBatches(ctx, c.plan.Run, 0, nil, c.queued), c.w.Archive.Remove(ctx, archive.Marker)); left != nil {
		c.w.Log.Debug("tidying after the run", "error", left)
	}
	if failure == nil {
		return nil // every batch is committed, so the plan can do no more even if it is open
	}
	return err
}
