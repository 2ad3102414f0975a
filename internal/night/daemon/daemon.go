// Package daemon runs the nightly job on a schedule.
package daemon

import (
	"context"
	"log/slog"
	"time"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/panics"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Daemon runs a job at each scheduled time. One loop does it all, so jobs cannot overlap.
type Daemon struct {
	// Schedule returns the setting as it is now. It is asked again before every wait.
	Schedule func() (string, error)
	// Job is one night.
	Job func(context.Context) error
	// Last is when the last whole night began; zero if there was none.
	Last time.Time
	// Limit ends a night that takes longer, unless it is zero.
	Limit time.Duration
	Log   *slog.Logger
	// Now and Sleep are the clock; nil is the system's. Sleep returns early when the context ends.
	Now   func() time.Time
	Sleep func(context.Context, time.Duration)
}

// longestSleep lets the daemon notice a clock that was set, or a machine that was suspended.
const longestSleep = time.Minute

// Run runs until the context ends, beginning with a night that was missed. Only a bad schedule at the start is an error.
func (d Daemon) Run(ctx context.Context) error {
	if d.Now == nil {
		d.Now = time.Now
	}
	if d.Sleep == nil {
		d.Sleep = sleep
	}
	schedule, err := d.readSchedule()
	if err != nil {
		return err
	}
	next := d.Now()
	if !d.Last.IsZero() {
		next = schedule.Next(d.Last)
	}
	for ctx.Err() == nil {
		if next.After(d.Now()) {
			d.Log.Info("waiting", "next_run", next.Format(time.RFC3339))
		} else {
			d.Log.Info("catching up with a missed night")
		}
		for next.After(d.Now()) && ctx.Err() == nil {
			d.Sleep(ctx, min(longestSleep, next.Sub(d.Now())))
		}
		if ctx.Err() != nil {
			break
		}
		if err := d.runJob(ctx); err != nil && ctx.Err() == nil {
			d.Log.Error("the night failed, and the next will finish its work", "error", workspace.Impersonal(err))
		}
		if fresh, err := d.readSchedule(); err == nil {
			schedule = fresh
		} else {
			d.Log.Error("keeping the old schedule", "error", workspace.Impersonal(err))
		}
		next = schedule.Next(d.Now())
	}
	d.Log.Info("stopped")
	return nil //nolint:nilerr // being stopped is how a daemon ends
}

func (d Daemon) readSchedule() (Schedule, error) {
	text, err := d.Schedule()
	if err != nil {
		return Schedule{}, err
	}
	return ParseSchedule(text)
}

func (d Daemon) runJob(ctx context.Context) (err error) {
	defer panics.Rescue(&err)
	if d.Limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, d.Limit)
		defer cancel()
	}
	return d.Job(ctx)
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}

// LastNight returns when the last whole night began, or zero. A run that failed or
// was killed is none, nor is an approval, or a run for one contract or an earlier day.
func LastNight(ctx context.Context, s *store.Store) (time.Time, error) {
	runs, err := s.Runs(ctx, store.RunFilter{Command: night.Command, Succeeded: true, NoFiles: true, Limit: 100})
	for i := range runs {
		if start, _ := runs[i].Times(); runs[i].Arguments == (biller.Job{Date: civil.Today(start)}).Arguments() {
			return start, nil
		}
	}
	return time.Time{}, err
}
