package daemon_test

import (
	"context"
	"errors"
	"log/slog"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/night/daemon"
)

const layout = "2006-01-02 15:04"

func TestWhenNightsRun(t *testing.T) {
	type world struct {
		now      time.Time
		schedule string
	}
	for name, c := range map[string]struct {
		schedule, last, start string
		job                   func(*world) error
		want                  []string
	}{
		"on time":        {last: "2026-05-01 03:30", start: "2026-05-01 12:00", want: []string{"2026-05-02 03:30", "2026-05-03 03:30"}},
		"nights missed":  {last: "2026-04-20 03:30", start: "2026-05-01 12:00", want: []string{"2026-05-01 12:00", "2026-05-02 03:30"}},
		"never run":      {start: "2026-05-01 12:00", want: []string{"2026-05-01 12:00", "2026-05-02 03:30"}},
		"Sunday is 7":    {schedule: "30 3 * * 7", last: "2026-05-01 03:30", start: "2026-05-01 12:00", want: []string{"2026-05-03 03:30", "2026-05-10 03:30"}},
		"up to Sunday":   {schedule: "30 3 * * 2,FRI-7/2", last: "2026-05-01 03:30", start: "2026-05-01 12:00", want: []string{"2026-05-03 03:30", "2026-05-05 03:30", "2026-05-08 03:30"}},
		"clocks forward": {schedule: "30 2 * * *", last: "2026-03-28 02:30", start: "2026-03-28 12:00", want: []string{"2026-03-29 03:30", "2026-03-30 02:30"}},
		"clocks back":    {schedule: "30 2 * * *", last: "2026-10-24 02:30", start: "2026-10-24 12:00", want: []string{"2026-10-25 02:30", "2026-10-26 02:30"}},
		"panics":         {start: "2026-05-01 12:00", job: func(*world) error { panic("boom") }, want: []string{"2026-05-01 12:00", "2026-05-02 03:30", "2026-05-03 03:30"}},
		"fails":          {start: "2026-05-01 12:00", job: func(*world) error { return errors.New("full") }, want: []string{"2026-05-01 12:00", "2026-05-02 03:30"}},
		"overruns": {start: "2026-05-01 12:00", want: []string{"2026-05-01 12:00", "2026-05-03 03:30"},
			job: func(w *world) error { w.now = w.now.Add(30 * time.Hour); return nil }},
		"rescheduled": {start: "2026-05-01 12:00", want: []string{"2026-05-01 12:00", "2026-05-02 05:00"},
			job: func(w *world) error { w.schedule = "0 5 * * *"; return nil }},
		"schedule spoilt": {start: "2026-05-01 12:00", want: []string{"2026-05-01 12:00", "2026-05-02 03:30"},
			job: func(w *world) error { w.schedule = "soon"; return nil }},
	} {
		t.Run(name, func(t *testing.T) {
			ctx, stop := context.WithCancel(t.Context())
			defer stop()
			last, _ := time.ParseInLocation(layout, c.last, civil.Rome)
			start, _ := time.ParseInLocation(layout, c.start, civil.Rome)
			w := &world{start.UTC(), "30 3 * * *"}
			if c.schedule != "" {
				w.schedule = c.schedule
			}
			var got []string
			fixture.Check(t, daemon.Daemon{
				Last: last, Log: slog.New(slog.DiscardHandler),
				Schedule: func() (string, error) { return w.schedule, nil },
				Now:      func() time.Time { return w.now },
				Sleep:    func(_ context.Context, d time.Duration) { w.now = w.now.Add(d) },
				Job: func(context.Context) error {
					if got = append(got, w.now.In(civil.Rome).Format(layout)); len(got) == len(c.want) {
						stop()
					}
					if c.job == nil {
						return nil
					}
					return c.job(w)
				},
			}.Run(ctx))
			if diff := cmp.Diff(c.want, got); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestBadSchedules(t *testing.T) {
	for _, text := range []string{"", "CRON_TZ=Europe/Rome", "TZ=UTC 30 3 * * *", "0 0 30 2 *", "61 3 * * *", "30 3", "30 3 * * 8", "@every 1h"} {
		if _, err := daemon.ParseSchedule(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestOnlyAWholeNightCountsAsTheLast(t *testing.T) {
	w := fixture.New(t)
	for i, job := range []biller.Job{{Date: w.Today() - 1}, {Date: w.Today(), Through: w.Today().Month()}, {Date: w.Today()}} {
		_, err := night.Run(t.Context(), w, night.Options{Job: job})
		fixture.Check(t, err)
		last, err := daemon.LastNight(t.Context(), w.Store)
		if err != nil || last.Equal(fixture.Now) != (i == 2) {
			t.Errorf("after %s: %v, %v", job.Arguments(), last, err)
		}
	}
}

func TestANightThatHangsIsEndedAtItsLimit(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	var ended error
	fixture.Check(t, daemon.Daemon{
		Limit: time.Millisecond, Log: slog.New(slog.DiscardHandler), Schedule: func() (string, error) { return "@daily", nil },
		Job: func(night context.Context) error {
			defer stop()
			<-night.Done()
			ended = night.Err()
			return ended
		},
	}.Run(ctx))
	if !errors.Is(ended, context.DeadlineExceeded) {
		t.Error(ended)
	}
}
