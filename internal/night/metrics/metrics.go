// Package metrics gives Prometheus the state of billing. Every figure is read
// from the database, so none is lost by a restart, and cron and the daemon agree.
package metrics

import (
	"context"
	"encoding/json"
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/outbox/channels"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// WriteFile replaces the file with the metrics as text. It holds only counts and times, and is left readable for a collector.
func WriteFile(ctx context.Context, w *workspace.Workspace, path string) error {
	registry, err := gather(ctx, w)
	if err != nil {
		return err
	}
	return prometheus.WriteToTextfile(path, registry)
}

// Handler serves the metrics.
func Handler(of *workspace.Workspace) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		registry, err := gather(r.Context(), of)
		if err != nil {
			http.Error(w, "the database cannot be read", http.StatusServiceUnavailable)
			return
		}
		promhttp.HandlerFor(registry, promhttp.HandlerOpts{}).ServeHTTP(w, r)
	})
}

type figures struct{ *prometheus.Registry }

func (f figures) gauge(name, help string, value int64) {
	f.MustRegister(prometheus.NewGaugeFunc(prometheus.GaugeOpts{Namespace: "bolletta", Name: name, Help: help}, func() float64 { return float64(value) }))
}

func (f figures) flag(name, help string, set bool) {
	var value int64
	if set {
		value = 1
	}
	f.gauge(name, help, value)
}

func gather(ctx context.Context, w *workspace.Workspace) (*prometheus.Registry, error) {
	f, s := figures{prometheus.NewRegistry()}, w.Store
	head, err := s.Head(ctx)
	if err != nil {
		return nil, err
	}
	f.MustRegister(prometheus.NewCounterFunc(prometheus.CounterOpts{Name: "bolletta_documents_issued_total", Help: "Documents ever issued."},
		func() float64 { return float64(head.Seq) }))
	holds, err := s.HoldCounts(ctx)
	if err != nil {
		return nil, err
	}
	var held int64
	for _, h := range holds {
		held += int64(h.Contracts)
	}
	f.gauge("contracts_held", "Contracts that cannot be billed.", held)
	if err := f.outbox(ctx, w); err != nil {
		return nil, err
	}
	if err := f.lastRun(ctx, s); err != nil {
		return nil, err
	}
	return f.Registry, f.lastSuccess(ctx, s)
}

func (f figures) outbox(ctx context.Context, w *workspace.Workspace) error {
	backlogs, err := outbox.Backlogs(ctx, w.Store, w.Today(), channels.Of(w.Settings))
	for _, b := range backlogs {
		gauge := func(name, help string, value int) {
			f.MustRegister(prometheus.NewGaugeFunc(prometheus.GaugeOpts{Namespace: "bolletta", Name: name, Help: help,
				ConstLabels: prometheus.Labels{"channel": string(b.Channel)}}, func() float64 { return float64(value) }))
		}
		gauge("outbox_waiting", "Documents that have yet to leave.", b.Waiting)
		gauge("outbox_late", "Those of them that have waited too long.", b.Late)
		gauge("outbox_refused", "Documents that were refused.", b.Refused)
	}
	return err
}

func (f figures) lastRun(ctx context.Context, s *store.Store) error {
	runs, err := s.Runs(ctx, store.RunFilter{Command: "run", NoFiles: true, Limit: 1})
	if err != nil || len(runs) == 0 {
		return err
	}
	start, _ := runs[0].Times()
	f.gauge("last_run_timestamp_seconds", "When the last run started.", start.Unix())
	f.flag("last_run_failed", "1 if the last run failed.", runs[0].Outcome == store.Failed)
	f.flag("last_run_needs_attention", "1 if a person should look at the last run.", runs[0].Outcome == store.Attention)
	return nil
}

func (f figures) lastSuccess(ctx context.Context, s *store.Store) error {
	const name, help = "last_success_timestamp_seconds", "When a run last ended without failing; 0 if none has."
	runs, err := s.Runs(ctx, store.RunFilter{Command: "run", Succeeded: true, NoFiles: true, Limit: 1})
	if err != nil || len(runs) == 0 {
		f.gauge(name, help, 0)
		return err
	}
	var totals struct {
		Documents, Rejected int64
		Stopped             []string
	}
	if summary := runs[0].Summary; len(summary) > 0 {
		if err := json.Unmarshal(summary, &totals); err != nil {
			return err
		}
	}
	issued, waiting := totals.Documents, int64(0)
	if len(totals.Stopped) > 0 {
		issued, waiting = 0, totals.Documents
	}
	start, end := runs[0].Times()
	f.gauge(name, help, end.Unix())
	f.gauge("last_success_duration_seconds", "How long that run took.", end.Unix()-start.Unix())
	f.gauge("last_success_documents_issued", "Documents that it issued.", issued)
	f.gauge("last_success_documents_waiting", "Documents that it prepared for approval.", waiting)
	f.gauge("last_success_files_rejected", "Inbox files that it rejected.", totals.Rejected)
	return nil
}
