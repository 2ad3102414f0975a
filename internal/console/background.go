package console

import (
	"context"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/bolletta/bolletta/internal/base/panics"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

// backgroundWait is how long a page waits for a report, before it shows the one before.
const backgroundWait = 100 * time.Millisecond

// background keeps a report that reads every contract, so that its pages are quick.
// It is made again after a command has begun or ended, with other settings, and on another day.
type background[T any] struct {
	mu            sync.Mutex
	last, pending *edition[T]
}

// edition is one making of a report.
type edition[T any] struct {
	report *T
	of     string // the state of the workspace when it began
	err    error
	ended  chan struct{}
}

// state changes with anything that a report rests on.
func (v *visit) state() (string, error) {
	runs, err := v.w.Store.Runs(v.ctx, store.RunFilter{Limit: 1, NoFiles: true})
	text, _ := os.ReadFile(v.w.Path(settings.FileName)) // without it, the settings at the start stand
	state := fmt.Sprintf("%s %s", v.w.Today(), text)
	for _, run := range runs {
		state += fmt.Sprint(run.ID, run.Outcome)
	}
	return state, err
}

// get returns the report or, if that takes long, the one before it, which is then stale and may be nil. The page then reloads.
func (b *background[T]) get(v *visit, build func(context.Context, *workspace.Workspace) (*T, error)) (_ *T, stale bool, err error) {
	now, err := v.state()
	if err != nil {
		return nil, false, err
	}
	b.mu.Lock()
	last := b.last
	if last != nil && last.of == now {
		if last.err != nil {
			b.last = nil // the next visit tries again
		}
		b.mu.Unlock()
		return last.report, false, last.err
	}
	if b.pending == nil {
		b.pending = &edition[T]{of: now, ended: make(chan struct{})}
		go b.fill(v.Console, b.pending, build)
	}
	pending := b.pending
	b.mu.Unlock()
	select {
	case <-pending.ended:
		if last = pending; last.of == now {
			return last.report, false, last.err
		}
	case <-time.After(backgroundWait):
	}
	v.out.Header().Set("Refresh", "1")
	if last == nil || last.err != nil {
		return nil, true, nil //nolint:nilerr // the page reloads while it is counted again
	}
	return last.report, true, nil
}

func (b *background[T]) fill(c *Console, e *edition[T], build func(context.Context, *workspace.Workspace) (*T, error)) {
	defer func() {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.last, b.pending = e, nil
		close(e.ended)
	}()
	defer panics.Rescue(&e.err)
	e.report, e.err = build(c.tasks.ctx, c.withSettingsNow())
}

// withSettingsNow returns the workspace for looking, with the settings as they are now.
// Settings that cannot be read stop every action with their fault, and need not hide a page.
func (c *Console) withSettingsNow() *workspace.Workspace {
	w := *c.w
	if settings, err := workspace.ReadSettings(w.Dir); err == nil {
		w.Settings = settings
	}
	return &w
}
