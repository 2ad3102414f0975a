package simulation

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

const defaultSeeds = 20

var (
	seeds     = flag.Uint64("seeds", defaultSeeds, "how many histories to play")
	firstSeed = flag.Uint64("seed", 0, "the first history's seed")
	toShrink  = flag.Int64("shrink", 2, "how many of the histories that fail to shrink and print")
	shrunk    atomic.Int64
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(800) // the heap is tiny, so the collector would hardly ever rest
	os.Exit(m.Run())
}

func onSQLite(testing.TB) string { return fixture.OnSQLite }

func TestTheLawsHoldInEveryHistory(t *testing.T) {
	var mu sync.Mutex
	total, played := counts{}, 0
	t.Cleanup(func() {
		for _, name := range slices.Sorted(maps.Keys(total)) {
			if t.Logf("%6d × %s", total[name], name); total[name] == 0 && played >= defaultSeeds && *firstSeed == 0 {
				t.Errorf("no history has %s: the seeds test too little", name)
			}
		}
	})
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			w := playSeed(t, seed, onSQLite)
			mu.Lock()
			defer mu.Unlock()
			played++
			for _, more := range []counts{w.history.counts, w.counts, {"a document": len(w.documents)}} {
				for name, n := range more {
					total[name] += n
				}
			}
		})
	}
}

func TestTheLawsHoldOnPostgreSQL(t *testing.T) {
	t.Parallel()
	playSeed(t, *firstSeed, fixture.OnPostgreSQL)
}

func playSeed(t *testing.T, seed uint64, database func(testing.TB) string) *world {
	s, h := stage{t: t, database: database}, newHistory(seed)
	w, b := s.play(h)
	if b == nil {
		return w
	}
	t.Errorf("seed %d, on %s, breaks the law that %s: %v\nTo play it alone: make simulate SEED=%[1]d SEEDS=1", seed, w.day, b.law, b.error)
	if shrunk.Add(1) <= *toShrink {
		small, b := s.play(s.shrink(h, b.law))
		path := filepath.Join(os.TempDir(), fmt.Sprintf("bolletta-seed-%d.sh", seed))
		fixture.Check(t, os.WriteFile(path, []byte(small.script.String()), 0o600))
		t.Logf("shrunk, it ends in: %v\n%s has this in full, for an empty folder:\n%s", b, path, small.script.abridged())
	}
	return w
}
