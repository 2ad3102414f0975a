// Package distributed shares a run among workers, through a River queue in the workspace's PostgreSQL database.
//
// One job is one batch. A worker rates it and records how many numbers it needs.
// Once all earlier batches have done the same, it knows its first number, and
// encodes its documents. Only the commit waits for the batch before; the files
// are drawn afterwards. Any job may be delivered any number of times.
package distributed

import (
	"context"
	"database/sql"
	"fmt"
	"log/slog"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
)

// plan is what a worker needs beyond the database's inputs. It takes nothing but the two locations from its own settings.
type plan struct {
	biller.Plan
	// Version is the program's. Another may have other built-in rates, or draw other PDFs.
	Version string `json:"version"`
	// Marker is the content of the archive's marker file.
	Marker string `json:"marker"`
}

// batchJob asks for one batch. Jobs of an earlier round have been queued again, and give way.
type batchJob struct {
	Run   int64 `json:"run"`
	Batch int   `json:"batch"`
	Round int   `json:"round"`
}

// Kind names the job in the queue.
func (batchJob) Kind() string { return "batch" }

// newClient brings River's own tables up to date, and returns a client.
func newClient(ctx context.Context, w *workspace.Workspace, config river.Config) (*river.Client[*sql.Tx], error) {
	config.Logger = slog.New(problemsOnly{w.Log.Handler()})
	db, err := w.Store.Queue(ctx, func(db *sql.DB) error {
		migrator, err := rivermigrate.New(riverdatabasesql.New(db), &rivermigrate.Config{Logger: config.Logger})
		if err == nil {
			_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
		}
		if err != nil {
			return fmt.Errorf("making the queue's tables: %w", err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return river.NewClient(riverdatabasesql.New(db), &config)
}

// problemsOnly keeps River's routine lines out of the log.
type problemsOnly struct{ slog.Handler }

func (h problemsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
