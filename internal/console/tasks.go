package console

import (
	"context"
	"errors"
	"os"
	"slices"
	"sync"
	"sync/atomic"
)

const (
	tasksOfUser = 2 // at once
	tasksAtOnce = 6
	tasksKept   = 40
)

// task is work that goes on after its request is answered.
type task struct {
	ID, Kind, User, Started string
	Contract                string // the one that it began from, if any

	Again  string // the address of its form, filled in
	Outbox string // the address of the channel that it works on, if any

	change    change               // of a preview: what confirming it does
	confirms  *task                // of a confirmation: its preview
	confirmed atomic.Pointer[task] // of a preview: its one confirmation

	done, total atomic.Int64
	ended       chan struct{}
	// Only the work touches these until ended is closed.
	dir    string
	result result
	err    error
}

// Ended reports whether the work is over.
func (t *task) Ended() bool {
	select {
	case <-t.ended:
		return true
	default:
		return false
	}
}

func (t *task) progress(_ string, total int) (advance func(int), end func()) {
	t.done.Store(0)
	t.total.Store(int64(total))
	return func(n int) { t.done.Add(int64(n)) }, func() {}
}

// folder returns a private folder that is removed when the task is forgotten.
func (t *task) folder() (dir string, err error) {
	if t.dir == "" {
		t.dir, err = os.MkdirTemp("", "bolletta-console-")
	}
	return t.dir, err
}

func (t *task) removeFiles() {
	_ = os.RemoveAll(t.dir) // the system clears what is left of temporary files
}

var (
	errBusy      = errors.New("too much work in progress")
	errConfirmed = errors.New("the preview is confirmed already")
)

// tasks runs a bounded number of tasks, and keeps the latest.
type tasks struct {
	ctx    context.Context
	cancel context.CancelFunc
	group  sync.WaitGroup

	mu   sync.Mutex
	kept []*task // newest first
}

func newTasks() *tasks {
	ctx, cancel := context.WithCancel(context.Background())
	return &tasks{ctx: ctx, cancel: cancel}
}

func (ts *tasks) start(t *task, work func(context.Context) error) error {
	ts.mu.Lock()
	defer ts.mu.Unlock()
	if t.confirms != nil && t.confirms.confirmed.Load() != nil {
		return errConfirmed
	}
	var all, own int
	for _, other := range ts.kept {
		if other.Ended() {
			continue
		}
		if all++; other.User == t.User {
			own++
		}
	}
	if all >= tasksAtOnce || own >= tasksOfUser || ts.ctx.Err() != nil {
		return errBusy
	}
	if preview := t.confirms; preview != nil {
		t.dir, preview.dir = preview.dir, ""
		preview.confirmed.Store(t)
	}
	for i := len(ts.kept) - 1; len(ts.kept) >= tasksKept; i-- {
		if old := ts.kept[i]; old.Ended() {
			old.removeFiles()
			ts.kept = slices.Delete(ts.kept, i, i+1)
		}
	}
	t.ended = make(chan struct{})
	ts.kept = slices.Insert(ts.kept, 0, t)
	ts.group.Go(func() {
		defer close(t.ended)
		t.err = work(ts.ctx)
	})
	return nil
}

// of returns a user's tasks, newest first.
func (ts *tasks) of(user string) []*task {
	ts.mu.Lock()
	defer ts.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(ts.kept), func(t *task) bool { return t.User != user })
}

func (ts *tasks) close() {
	ts.mu.Lock()
	defer ts.mu.Unlock()
	ts.cancel()
	ts.group.Wait()
	for _, t := range ts.kept {
		t.removeFiles()
	}
}
