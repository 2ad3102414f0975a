package verify

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"runtime"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/bolletta/bolletta/billing"
	owed "github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// contractsAtOnce bounds memory: each goroutine holds the compressed documents of so many contracts.
const contractsAtOnce = 64

// Options tune Workspace.
type Options struct {
	// Head is a chain head that was printed earlier, from ParseHead. The chain of documents or that of seals must pass through it.
	Head string
	// Since is such a head too. What came before it is taken as sound, and is not read.
	Since string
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
	w          *workspace.Workspace
	extent     store.Extent
	policy     *owed.Policy // nil if the prices cannot be read
	offers     map[string]*tariffs.Offer
	wakeRules  *billing.Rules // nil if the wake days cannot be checked
	since      store.Mark
	sight      *store.Sight // nil if the imports cannot be read
	printers   *workspace.Printers
	recomputer recomputer
	prices     priceClaims
	totals     periodCounts

	uncompared atomic.Int64
	contracts  atomic.Int64
	unwritten  atomic.Int64
}

// afterDocuments places a fault that belongs to no document.
var afterDocuments = Fault{seq: math.MaxInt64}

// Workspace checks the documents that are issued when it starts, with their files and all that is
// stored about them. It only reads, and takes no lock. Damage is a fault in the report, not an error.
func Workspace(ctx context.Context, w *workspace.Workspace, options Options) (*Report, error) {
	v := &verifier{w: w, faults: faults{limit: options.Limit}, printers: w.Printers()}
	report := &Report{Since: options.Since}
	if !v.begin(ctx, options.Since) {
		return v.into(report), ctx.Err()
	}
	advance, end := w.Progress("documents", int(v.extent.Last-v.since.Documents))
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
	if options.Since == "" {
		group.Go(func() error { v.database(ctx); return nil })
		start("the list of files", func() error { return v.strayFiles(ctx) })
	}
	start("the seals", func() error { return v.seals(ctx, options.Head, report) })
	start("the guards", func() error { return w.Store.EachGuardFault(ctx, v.under(CheckGuards)) })
	start("the logins", func() error { return w.Store.EachLoginFault(ctx, v.under(CheckLogins)) })
	start("the missing imports", func() error { return w.Store.EachMissingFault(ctx, v.under(CheckDerived)) })
	start("the deliveries", func() error { return w.Store.EachDeliveryFault(ctx, v.under(CheckDerived)) })
	start("the imported files", func() error { return v.originals(ctx) })
	start("the journal", func() error { return v.journal(ctx) })
	start("the payments", func() error {
		return w.Store.EachAccountFault(ctx, func(contract, message string) {
			v.add(Fault{Contract: contract, seq: afterDocuments.seq}, CheckPostings, "%s", message)
		})
	})
	after := ""
	start("the chain", func() error { return v.chain(ctx, options.Head, report) })
	startRange := func(through string) {
		from := after
		after = through
		start(fmt.Sprintf("the contracts after %q and through %q", from, through), func() error {
			trails, err := w.Store.TrailsSince(ctx, from, through, v.since.Documents)
			if err != nil {
				return err
			}
			for _, trail := range trails {
				if v.since.Documents > 0 {
					advance(v.latest(ctx, trail))
				} else {
					advance(v.trail(ctx, trail))
				}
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
	if err := v.checkPrices(ctx); err != nil {
		v.add(afterDocuments, CheckStored, "the frozen prices could not be checked: %v", err)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	v.checkInvoiceCounts()
	if options.Head != "" && report.EarlierHeadAt == "" && report.EarlierSeal == 0 {
		v.neverPasses(options.Head)
	}
	report.Uncompared = int(v.uncompared.Load())
	report.Contracts, report.Unwritten = int(v.contracts.Load()), int(v.unwritten.Load())
	return v.into(report), nil
}

// begin reads what the checks share, and reports whether there is anything to go on.
func (v *verifier) begin(ctx context.Context, since string) bool {
	var err error
	if since != "" {
		head, _ := hex.DecodeString(since)
		if v.since, err = v.w.Store.MarkOf(ctx, head); errors.Is(err, store.ErrNotFound) {
			v.neverPasses(since)
			return false
		}
	}
	if err == nil {
		v.extent, err = v.w.Store.Extent(ctx)
	}
	if err != nil {
		v.add(afterDocuments, CheckStored, "the archive could not be checked: %v", err)
		v.database(ctx)
		return false
	}
	if v.sight, err = v.w.Store.Sight(ctx); err != nil {
		v.sight = nil
		v.add(afterDocuments, CheckStored, "the frozen inputs could not be checked: %v", err)
	}
	market, err := v.w.Market(ctx)
	if err == nil {
		v.policy, v.offers = market.Policy(), market.Offers
		v.wakeRules, err = v.w.Store.WakeRules(ctx)
	}
	if err != nil {
		v.add(afterDocuments, CheckStored, "the accounts could not be checked: %v", err)
	}
	return true
}

func (v *verifier) neverPasses(head string) {
	v.add(afterDocuments, CheckHead, "the chain never passes through %s: documents or records up to that head were changed or dropped, or it is another archive's", head)
}

// under returns what records the faults of a check that belong to no document.
func (v *verifier) under(check Check) func(message string) {
	return func(message string) { v.add(afterDocuments, check, "%s", message) }
}

func placeOf(r *store.RawRecord) Fault {
	return Fault{Document: r.Number, Contract: r.Contract, seq: r.Seq}
}
