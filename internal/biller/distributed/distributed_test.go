package distributed_test

import (
	"context"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/biller/distributed"
	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// withWorker runs July's night as version 1, beside a worker of the given version.
func withWorker(t *testing.T, w *workspace.Workspace, version string) (report *night.Report, totals distributed.Totals, err error) {
	ctx, stop := context.WithCancel(t.Context())
	own := fixture.Open(t, w.Dir, store.Options{})
	var worker errgroup.Group
	worker.Go(func() (err error) {
		totals, err = distributed.Work(ctx, own, version, 2)
		return err
	})
	report, err = night.Run(ctx, w, night.Options{Job: biller.Job{Date: demo.Night(demo.LastMonth)}, Engine: distributed.Engine("1")})
	stop()
	fixture.Check(t, worker.Wait())
	return report, totals, err
}

func TestOnlyAWorkerOfTheSameVersionIssues(t *testing.T) {
	options := demo.Options{Contracts: 3 * biller.BatchSize / 2, Months: 1, Seed: 1}
	w := fixture.New(t, fixture.OnPostgreSQL(t))
	fixture.Check(t, options.WriteAll(w))

	_, _, err := withWorker(t, w, "2")
	if err == nil || !strings.Contains(err.Error(), "it is version 2 and the run is 1") || len(fixture.Documents(t, w)) > 0 {
		t.Fatalf("with another version: %v", err)
	}

	report, totals, err := withWorker(t, w, "1")
	fixture.Check(t, err)
	want, err := options.Run(t.Context(), fixture.New(t, fixture.OnSQLite), nil)
	fixture.Check(t, err)
	if report.Digest != want.LastNight.Digest || totals.Documents != want.Documents || totals.Batches != 2 {
		t.Errorf("digest %s, want %s; the worker did %+v, want %d documents", report.Digest, want.LastNight.Digest, totals, want.Documents)
	}
}
