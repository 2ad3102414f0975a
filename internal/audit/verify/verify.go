package verify

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math"
	"runtime"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	owed "github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// contractsAtOnce bounds memory: each goroutine holds the compressed documents of so many contracts.
const contractsAtOnce = 64

// Options tune Workspace.
type Options struct {
	// Head is a chain head that was printed earlier, from ParseHead. The chain must pass through it.
	Head string
	// Limit is how many faults the report lists; zero lists all. All are counted.
	Limit int
}

// ParseHead checks the form of a chain head.
func ParseHead(text string) (string, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	if hash, err := hex.DecodeString(text); err != nil || len(hash) != sha256.Size {
		return "", fmt.Errorf("%.80q is not a chain head: expected the 64 hexadecimal digits that verify printed", text)
	}
	return text, nil
}

type verifier struct {
	faults
	w         *workspace.Workspace
	extent    store.Extent
	policy    *owed.Policy // nil if the prices cannot be read
	contracts atomic.Int64
	unwritten atomic.Int64
}

// afterDocuments places a fault that belongs to no document.
var afterDocuments = Fault{seq: math.MaxInt64}

// Workspace checks the documents that are issued when it starts, with their files and all that is
// stored about them. It only reads, and takes no lock. Damage is a fault in the report, not an error.
func Workspace(ctx context.Context, w *workspace.Workspace, options Options) (*Report, error) {
	extent, err := w.Store.Extent(ctx)
	if err != nil {
		return nil, err
	}
	v := &verifier{w: w, extent: extent, faults: faults{limit: options.Limit}}
	advance, end := w.Progress("documents", int(extent.Last))
	defer end()

	var group errgroup.Group
	group.SetLimit(4 * runtime.GOMAXPROCS(0)) // in a large archive most files are not in memory, and reads wait
	start := func(what string, step func() error) {
		group.Go(func() error {
			if err := step(); err != nil {
				v.add(afterDocuments, CheckStored, "%s could not be checked: %v", what, err)
			}
			return nil
		})
	}
	if market, err := w.Market(ctx); err == nil {
		v.policy = market.Policy()
	} else {
		v.add(afterDocuments, CheckStored, "the accounts could not be checked: %v", err)
	}
	start("the payments", func() error {
		return w.Store.EachAccountFault(ctx, func(contract, message string) {
			v.add(Fault{Contract: contract, seq: afterDocuments.seq}, CheckPostings, "%s", message)
		})
	})
	report, after := &Report{}, ""
	start("the chain", func() error { return v.chain(ctx, options.Head, report) })
	start("the list of files", func() error { return v.strayFiles(ctx) })
	startRange := func(through string) {
		from := after
		after = through
		start(fmt.Sprintf("the contracts after %q and through %q", from, through), func() error {
			trails, err := w.Store.Trails(ctx, from, through)
			if err != nil {
				return err
			}
			for _, trail := range trails {
				advance(v.trail(ctx, trail))
			}
			return nil
		})
	}
	listed := w.Store.Batches(ctx, store.Scope{}, contractsAtOnce, func(ids []string) error {
		startRange(ids[len(ids)-1])
		return nil
	})
	if listed == nil {
		startRange("")
	} else {
		v.add(afterDocuments, CheckStored, "the contracts after %q could not be listed: %v", after, listed)
	}
	_ = group.Wait() // every step turns its error into a fault
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	report.Contracts, report.Unwritten = int(v.contracts.Load()), int(v.unwritten.Load())
	return v.into(report), nil
}

func placeOf(r *store.RawRecord) Fault {
	return Fault{Document: r.Number, Contract: r.Contract, seq: r.Seq}
}
