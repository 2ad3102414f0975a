package daemon

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/bolletta/bolletta/internal/night/metrics"
	"github.com/bolletta/bolletta/internal/workspace"
)

// ServeMetrics serves /metrics at the address in the settings, if there is one, until stop is called.
func ServeMetrics(w *workspace.Workspace) (stop func(), err error) {
	if w.Settings.Metrics.Listen == "" {
		return func() {}, nil
	}
	listener, err := net.Listen("tcp", w.Settings.Metrics.Listen)
	if err != nil {
		return nil, fmt.Errorf("metrics.listen: %w", err)
	}
	routes := http.NewServeMux()
	routes.Handle("GET /metrics", metrics.Handler(w))
	server := &http.Server{Handler: routes, ReadTimeout: 10 * time.Second, WriteTimeout: time.Minute}
	w.Log.Info("serving metrics", "address", listener.Addr().String())
	go func() {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			w.Log.Error("metrics are no longer served", "error", err)
		}
	}()
	return func() { _ = server.Close() }, nil // a scrape that is cut short is repeated
}
