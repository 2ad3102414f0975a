package store

import (
	"context"
	"encoding/json"
	"time"
)

// Outcome is how a command ended.
type Outcome string

// The outcomes. A run that is still going, or was killed, has none.
const (
	Done      Outcome = "done"
	Attention Outcome = "attention" // done, but a person should look
	Failed    Outcome = "failed"
)

// Run is the record of a command that changed the workspace. Times are RFC 3339 in UTC.
type Run struct {
	ID        int64           `db:"id" json:"id"`
	Command   string          `db:"command" json:"command"`
	User      string          `db:"actor" json:"user"`
	Arguments string          `db:"arguments" json:"arguments,omitempty"`
	Reason    string          `db:"reason" json:"reason,omitempty"`
	StartedAt string          `db:"started_at" json:"started_at"`
	EndedAt   string          `db:"ended_at" json:"ended_at,omitempty"`
	Outcome   Outcome         `db:"outcome" json:"outcome,omitempty"`
	Summary   json.RawMessage `db:"-" json:"summary,omitempty"`
	Files     []ImportedFile  `db:"-" json:"files,omitempty"`
}

// Times returns when the run started and ended. The end is zero if it has none.
func (r *Run) Times() (start, end time.Time) {
	start, _ = time.Parse(time.RFC3339, r.StartedAt) // timestamp wrote both
	end, _ = time.Parse(time.RFC3339, r.EndedAt)
	return start, end
}

func timestamp(t time.Time) string { return t.UTC().Format(time.RFC3339) }

// StartRun records that a command has begun, from the run's Command, User, Arguments and Reason, and returns its id.
func (s *Store) StartRun(ctx context.Context, run Run, now time.Time) (id int64, err error) {
	err = s.update(ctx, func(t *tx) error {
		if id, err = t.nextID("runs"); err != nil {
			return err
		}
		return t.add("INSERT INTO runs (id, command, actor, arguments, reason, started_at) VALUES (?)",
			id, run.Command, run.User, run.Arguments, run.Reason, timestamp(now))
	})
	return id, err
}

// EndRun records how a command ended. The summary is kept as JSON.
func (s *Store) EndRun(ctx context.Context, id int64, outcome Outcome, summary any, now time.Time) error {
	text, err := json.Marshal(summary)
	if err != nil {
		return err
	}
	return s.update(ctx, func(t *tx) error {
		return t.add("INSERT INTO run_ends (run, ended_at, outcome, summary) VALUES (?)", id, timestamp(now), string(outcome), string(text))
	})
}

// RunFilter chooses runs. Zero fields choose all, but Limit must be set.
type RunFilter struct {
	Command string
	ID      int64
	Before  int64 // an id, for paging
	Limit   int
	// Succeeded chooses runs that ended and did not fail.
	Succeeded bool
	// NoFiles leaves out the imported files, which may be many.
	NoFiles bool
}

// Runs returns runs with the files that they imported, newest first.
func (s *Store) Runs(ctx context.Context, filter RunFilter) ([]Run, error) {
	var where conditions
	where.addIf(filter.Command != "", "command = ?", filter.Command)
	where.addIf(filter.ID != 0, "id = ?", filter.ID)
	where.addIf(filter.Before != 0, "id < ?", filter.Before)
	where.addIf(filter.Succeeded, "outcome <> ?", string(Failed))
	return read(ctx, s, func(t *tx) ([]Run, error) {
		var rows []struct {
			Run
			Text string `db:"summary"`
		}
		err := t.all(&rows, `SELECT id, command, actor, arguments, reason, started_at,
			COALESCE(ended_at, '') AS ended_at, COALESCE(outcome, '') AS outcome, COALESCE(summary, '') AS summary
			FROM runs LEFT JOIN run_ends ON run = id`+where.sql()+" ORDER BY id DESC LIMIT ?", append(where.args, filter.Limit)...)
		runs := make([]Run, len(rows))
		for i := 0; i < len(rows) && err == nil; i++ {
			if runs[i] = rows[i].Run; rows[i].Text != "null" && rows[i].Text != "" {
				runs[i].Summary = json.RawMessage(rows[i].Text)
			}
			if !filter.NoFiles {
				err = t.all(&runs[i].Files, "SELECT "+importColumns+" FROM imports WHERE run = ? AND undoes = 0 ORDER BY id", runs[i].ID)
			}
		}
		return runs, err
	})
}
