package biller_test

import (
	"testing"

	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/store"
)

// The benchmarks here are for profiles. `make bench` measures the real program.

func BenchmarkFirstMonth(b *testing.B) {
	benchmarkLastMonth(b, demo.Options{Contracts: 10000, Months: 1}, false)
}
func BenchmarkDryLateMonth(b *testing.B) {
	benchmarkLastMonth(b, demo.Options{Contracts: 1000, Months: 18}, true)
}

func benchmarkLastMonth(b *testing.B, options demo.Options, dryRun bool) {
	w, files := fixture.New(b), b.TempDir()
	fixture.Check(b, options.WriteStart(files))
	for month := options.FirstMonth(); month <= demo.LastMonth; month++ {
		fixture.Check(b, options.WriteReadings(files, month))
	}
	fixture.ImportFiles(b, w, files)
	fixture.Run(b, w, demo.Night(demo.LastMonth-1).String())
	b.ReportAllocs()
	var summary biller.Summary
	for b.Loop() {
		job := biller.Job{Date: demo.Night(demo.LastMonth), DryRun: dryRun}
		fixture.Check(b, w.Recorded(b.Context(), store.Run{Command: "run"}, nil, func(run int64) error {
			return biller.Bill(b.Context(), w, run, job, nil, &summary, nil)
		}))
		if summary.Documents == 0 {
			b.Fatal("a month is billed only once: use -benchtime 1x")
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*summary.Documents), "ms/invoice")
}
