package bank_test

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/store"
)

// BenchmarkExport exports BOLLETTA_DEBITS debits once, and reports the most that the heap held while they were gathered.
func BenchmarkExport(b *testing.B) {
	count, err := strconv.Atoi(cmp.Or(os.Getenv("BOLLETTA_DEBITS"), "2000"))
	fixture.Check(b, err)
	var peak uint64
	for b.Loop() {
		b.StopTimer()
		o, seen := newOffice(b, count), 0
		fixture.Run(b, o.w, "2026-02-05")
		b.StartTimer()
		r, err := bank.Export(b.Context(), o.w, bank.Options{Path: filepath.Join(b.TempDir(), "d.xml"), Day: civil.MustDay("2026-02-12"), Each: func(*store.DirectDebit) {
			if seen++; seen%1000 == 0 {
				var memory runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&memory)
				peak = max(peak, memory.HeapAlloc)
			}
		}})
		if fixture.Check(b, err); r.Debits != count {
			b.Fatalf("%d debits", r.Debits)
		}
	}
	b.ReportMetric(float64(peak>>20), "heap-MiB")
}
