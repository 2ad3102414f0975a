package console

import (
	"net/http"
	"os"
	"strconv"
	"testing"
	"time"

	"github.com/bolletta/bolletta/internal/console/login"
	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/report/status"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// benchWorkspace is the demo in $BOLLETTA_BENCH_DIR, or a new one of $BOLLETTA_BENCH_CONTRACTS (100,000).
func benchWorkspace(b *testing.B) *workspace.Workspace {
	if dir := os.Getenv("BOLLETTA_BENCH_DIR"); dir != "" {
		return fixture.Open(b, dir, store.Options{})
	}
	contracts, err := strconv.Atoi(os.Getenv("BOLLETTA_BENCH_CONTRACTS"))
	if err != nil {
		contracts = 100_000
	}
	return fixture.Demo(b, demo.Options{Contracts: contracts, Months: 1, Seed: 1})
}

// BenchmarkPages times each page over HTTP. The clock is years after the demo, so
// every contract is late, which is the most work for the overview.
func BenchmarkPages(b *testing.B) {
	w := benchWorkspace(b)
	fixture.Check(b, login.Add(b.Context(), w, "bench", login.Operator, password))
	defer func() { fixture.Check(b, login.Remove(b.Context(), w, "bench")) }()
	s := serve(b, w, Options{})
	c, head := s.as("bench"), s.head()
	_, last, err := w.Store.Document(b.Context(), head.Number)
	fixture.Check(b, err)
	first, err := w.Store.Newest(b.Context(), store.Filter{Through: 1}, 1)
	fixture.Check(b, err)
	measure := func(name string, f func(*testing.B)) {
		b.Run(name, func(b *testing.B) {
			var slowest time.Duration
			for b.Loop() {
				start := time.Now()
				f(b)
				slowest = max(slowest, time.Since(start))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms")
			b.ReportMetric(slowest.Seconds()*1000, "slowest-ms")
		})
	}
	page := func(b *testing.B, path string) {
		if a := c.once(http.MethodGet, path, "", nil); a.status != http.StatusOK {
			b.Fatalf("%s gave %d", path, a.status)
		}
	}
	for _, p := range [][2]string{
		{"overview", "/"}, {"holds", "/holds"}, {"hold", "/hold?contract=" + held}, {"contracts", "/search"},
		{"search-common-name", "/search?q=esemp"}, {"search-part-of-name", link("/search", "q", last.Customer.Name[1:])}, {"search-no-match", "/search?q=nessuno"},
		{"search-point", "/search?q=" + last.Point}, {"search-number", "/search?q=" + head.Number},
		{"contract", "/contract?contract=" + last.Contract}, {"cuscinetto", "/contract?contract=C0000007"},
		{"documents", "/documents"}, {"documents-of-period", "/documents?period=2026-07&after=" + plain(head.Seq/2)},
		{"document", "/document?number=" + head.Number}, {"pdf", "/document.pdf?number=" + head.Number},
		{"compare", "/compare?old=" + first[0].Number + "&new=" + head.Number}, {"rebill", "/rebill"}, {"audit", "/audit"}, {"activity", "/activity"},
		{"overdue", "/accounts"}, {"refunds", "/accounts?list=refunds"}, {"unmatched", "/accounts?list=unmatched"},
		{"customer", link("/customer", "customer", last.Customer.ID)}, {"change-of-holder", "/contract/handover?contract=" + last.Contract},
		{"imports", "/upload"}, {"rates", "/rates"}, {"outbox", "/outbox"}, {"outbox-further", "/outbox?after=" + plain(head.Seq/2)},
		{"outbox-refused", "/outbox?channel=debit&state=refused"}, {"outbox-contract", "/outbox?find=" + last.Contract},
	} {
		c.get(p[1]) // waits for what is made in the background
		measure(p[0], func(b *testing.B) { page(b, p[1]) })
	}
	// This is no page: it is how long the overview's counts lag behind a change.
	measure("background-count", func(b *testing.B) {
		_, err := status.Of(b.Context(), w, w.Today())
		fixture.Check(b, err)
	})
	measure("overview-while-counting", func(b *testing.B) {
		s.console.counts.mu.Lock()
		s.console.counts.last = nil
		s.console.counts.mu.Unlock()
		page(b, "/")
	})
}
