// Package cores spreads work over the machine's cores, and keeps its results in order.
package cores

import (
	"cmp"
	"runtime"
	"slices"

	"github.com/bolletta/bolletta/internal/base/panics"
)

const (
	atOnce = 32 // values for one goroutine: enough to be worth starting it
	ahead  = 32 // goroutines' results may wait, so that the cores stay busy while the caller waits for the disk
)

// InOrder calls work, side by side, with each value of the pages that list gives, and take with each result in the values' order.
// Both list and take run on the caller's goroutine, so they may use a transaction. At most about a thousand results wait.
// It stops at the first error, and nothing is still running when it returns.
func InOrder[In, Out any](list func(page func([]In) error) error, work func(*In) (Out, error), take func(*In, Out) error) (err error) {
	var running []*part[In, Out]
	busy := make(chan struct{}, runtime.GOMAXPROCS(0))
	takeOldest := func() {
		p := running[0]
		<-p.done
		for i := 0; i < len(p.results) && err == nil; i++ {
			err = take(&p.values[i], p.results[i])
		}
		running, err = slices.Delete(running, 0, 1), cmp.Or(err, p.err)
	}
	listed := list(func(page []In) error {
		for values := range slices.Chunk(page, atOnce) {
			if err != nil {
				break
			}
			p := &part[In, Out]{values: values, done: make(chan struct{})}
			go p.run(work, busy)
			if running = append(running, p); len(running) > ahead {
				takeOldest()
			}
		}
		return err
	})
	for len(running) > 0 {
		takeOldest()
	}
	return cmp.Or(err, listed)
}

// Page is the list of InOrder for values that are all at hand.
func Page[T any](values []T) func(page func([]T) error) error {
	return func(page func([]T) error) error { return page(values) }
}

// part is one goroutine's share. It has the results of the values before the one that failed.
type part[In, Out any] struct {
	values  []In
	results []Out
	err     error
	done    chan struct{}
}

func (p *part[In, Out]) run(work func(*In) (Out, error), busy chan struct{}) {
	defer close(p.done)
	busy <- struct{}{}
	defer func() { <-busy }()
	defer panics.Rescue(&p.err)
	for i := range p.values {
		var result Out
		if result, p.err = work(&p.values[i]); p.err != nil {
			return
		}
		p.results = append(p.results, result)
	}
}
