package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/bolletta/bolletta/internal/biller/distributed"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

// BenchmarkWorkers bills one month of $BOLLETTA_BENCH_CONTRACTS contracts, which are imported beforehand.
// Each worker has one core. With one batch at once nothing overlaps, so that row gives the serial share.
func BenchmarkWorkers(b *testing.B) {
	for _, size := range []struct{ workers, atOnce int }{{1, 1}, {1, 3}, {2, 3}} {
		b.Run(fmt.Sprintf("workers=%d/batches=%d", size.workers, size.atOnce), func(b *testing.B) {
			var sum distributed.Totals
			var elapsed time.Duration
			for range b.N {
				elapsed += timeWorkers(b, size.workers, size.atOnce, &sum)
			}
			documents := float64(sum.Documents)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(documents/elapsed.Seconds(), "documents/s")
			if size.atOnce == 1 {
				b.ReportMetric(float64(sum.Parallel.Microseconds())/documents, "parallel-µs/document")
				b.ReportMetric(float64(sum.Serial.Microseconds())/documents, "serial-µs/document")
				b.ReportMetric(100*sum.Serial.Seconds()/(sum.Serial+sum.Parallel).Seconds(), "serial-%")
			}
		})
	}
}

func timeWorkers(b *testing.B, count, atOnce int, sum *distributed.Totals) time.Duration {
	c := onPostgres(b, fixture.PostgreSQL(b))
	inBackground(b, c, "demo", "--no-run", "--months", "1", "--contracts", cmp.Or(os.Getenv("BOLLETTA_BENCH_CONTRACTS"), "20000")).succeeds(b)
	inBackground(b, c, "run", "--date", "2026-08-16", "--period", "2026-01").succeeds(b) // imports, and bills nothing
	oneCore := cli{env: append(slices.Clip(c.env), "GOMAXPROCS=1")}
	workers := make([]*backgrounded, count)
	for i := range workers {
		workers[i] = startWorker(b, oneCore, outFolder(c), "--batches", fmt.Sprint(atOnce), "--json")
	}
	began := time.Now()
	inBackground(b, c, "run", "--date", "2026-08-16", "--distributed").succeeds(b)
	elapsed := time.Since(began)
	for _, worker := range workers {
		var t distributed.Totals
		fixture.Check(b, worker.Process.Signal(syscall.SIGTERM))
		fixture.Check(b, json.Unmarshal([]byte(worker.succeeds(b)), &t))
		sum.Documents, sum.Parallel, sum.Serial = sum.Documents+t.Documents, sum.Parallel+t.Parallel, sum.Serial+t.Serial
	}
	return elapsed
}
