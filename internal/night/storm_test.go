package night_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

var errInjected = errors.New("injected failure")

// storm makes every commit, file write and flush fail twice: once without its effect, and once just after it.
type storm struct {
	archive.Archive
	w *workspace.Workspace

	mu       sync.Mutex
	tries    map[string]int // by operation, within one command
	imports  int
	struck   bool // this attempt has had its failure
	killed   bool // and nothing that it does afterwards has any effect
	failures map[string]int
}

func newStorm(t *testing.T) *storm {
	s := &storm{failures: map[string]int{}}
	s.w = fixture.Open(t, fixture.New(t).Dir, store.Options{AroundCommit: s.commit})
	s.Archive, s.w.Archive = s.w.Archive, s
	return s
}

// weather repeats a command until it gets through.
func (s *storm) weather(t *testing.T, command func() error) {
	t.Helper()
	s.tries = map[string]int{}
	for attempt := 0; ; attempt++ {
		s.struck, s.killed = false, attempt%3 != 0
		err := command()
		if !s.struck || !errors.Is(err, errInjected) {
			if s.struck || err != nil {
				t.Fatalf("failure injected: %v; the command returned: %v", s.struck, err)
			}
			return
		}
	}
}

func (s *storm) strike(kind, which string, operation func() error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	key := kind + " " + which
	switch {
	case s.struck && s.killed:
		return errInjected
	case s.struck || s.tries[key] == 2:
		return operation()
	}
	s.struck = true
	s.failures[kind]++
	if s.tries[key]++; s.tries[key] == 2 {
		if err := operation(); err != nil {
			return err
		}
	}
	return errInjected
}

// commit tells commits apart by the store's method that makes them, and by what was committed before.
func (s *storm) commit(commit func() error) error {
	method := storeMethod()
	head, err := s.w.Store.Head(context.Background())
	if err != nil {
		return err
	}
	if method != "Import" {
		return s.strike(method, fmt.Sprint(head.Seq), commit)
	}
	return s.strike(method, fmt.Sprint(s.imports), func() error {
		s.imports++
		return commit()
	})
}

func storeMethod() string {
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(1, callers)])
	for {
		frame, more := frames.Next()
		if _, name, ok := strings.Cut(frame.Function, "store.(*Store)."); !more || (ok && name[0] <= 'Z') {
			return name
		}
	}
}

func (s *storm) Create(ctx context.Context, name string, data []byte) error {
	if strings.HasPrefix(name, archive.Journal) { // each attempt has files of its own
		return s.strike("journal", "", func() error { return s.Archive.Create(ctx, name, data) })
	}
	return s.strike("file", name, func() error { return s.Archive.Create(ctx, name, data) })
}

// Sync does not reach the disk: no power is cut here, and flushing a whole file system is slow.
func (s *storm) Sync(context.Context) error {
	return s.strike("flush", "", func() error { return nil })
}
