// Package console is the web console: pages rendered on the server, without
// scripts, that call the same code as the commands.
package console

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/bolletta/bolletta/internal/console/login"
	"github.com/bolletta/bolletta/internal/report/status"
	"github.com/bolletta/bolletta/internal/workspace"
)

// Options say how a console is served.
type Options struct {
	// AnyHost answers under every host name. Without it only loopback's are
	// answered, so that a foreign site cannot point its own name at this machine.
	AnyHost bool
	// ReadOnly makes every user an auditor.
	ReadOnly bool
	// MaxUpload bounds the bytes of one upload.
	MaxUpload int64
}

// Console is the handler of all pages.
type Console struct {
	w         *workspace.Workspace // for looking: each action opens its own
	options   Options
	gate      *login.Gate
	languages map[string]*language
	tasks     *tasks
	counts    background[status.Status]
	lists     accountLists
	mux       *http.ServeMux
	origins   http.CrossOriginProtection
}

// New returns a console on the workspace. Close must follow.
func New(w *workspace.Workspace, options Options) (*Console, error) {
	languages, err := loadLanguages()
	if err != nil {
		return nil, err
	}
	c := &Console{w: w, options: options, gate: login.NewGate(w.Store, w.Now), languages: languages, tasks: newTasks(), mux: http.NewServeMux()}
	for _, r := range routes {
		c.mux.Handle(r.pattern, c.guarded(r))
	}
	return c, nil
}

// Close interrupts the work in progress, waits for it, and removes its temporary files.
func (c *Console) Close() { c.tasks.close() }

// Serve answers on the listener until the context ends, and then lets the requests in progress finish.
func (c *Console) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler: c, ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, WriteTimeout: longestTransfer,
		IdleTimeout: 2 * time.Minute, MaxHeaderBytes: 64 << 10,
		ErrorLog: slog.NewLogLogger(c.w.Log.Handler(), slog.LevelDebug), // its lines name addresses
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	if err := server.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}
