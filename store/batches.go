package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
)

// A plan is a run that workers share. Its batches are numbered from 0, and commit in that order.

// ErrOvertaken means that a batch is not to be committed: it has been already, or its plan is closed.
var ErrOvertaken = errors.New("the batch is committed already, or its run has ended")

const closePlans = "UPDATE plans SET closed = 1 WHERE closed = 0"

// StartPlan stores the plan of a run, in place of any earlier one. The caller holds the lock.
func (s *Store) StartPlan(ctx context.Context, run int64, body []byte) error {
	return s.update(ctx, func(t *tx) error {
		return errors.Join(t.exec("DELETE FROM batches"), t.exec("DELETE FROM plans"),
			t.exec("INSERT INTO plans (run, body, closed, round, committed, documents) VALUES (?, ?, 0, 0, 0, 0)", run, string(body)))
	})
}

// Plan returns what StartPlan stored, or ErrNotFound.
func (s *Store) Plan(ctx context.Context, run int64) ([]byte, error) {
	return one[[]byte](ctx, s, "SELECT body FROM plans WHERE run = ?", run)
}

// ClosePlan ends a plan: once it returns, no more of its batches can commit.
func (s *Store) ClosePlan(ctx context.Context, run int64) error {
	return s.aside(ctx, func(t *tx) error { return t.exec(closePlans+" AND run = ?", run) })
}

// SetRound records that the plan's unfinished batches are being queued once more.
func (s *Store) SetRound(ctx context.Context, run int64, round int) error {
	return s.aside(ctx, func(t *tx) error { return t.exec("UPDATE plans SET round = ? WHERE run = ?", round, run) })
}

// AddBatches stores the contracts of the batches from first on, and forgets the batches before finished.
func (s *Store) AddBatches(ctx context.Context, run int64, first int, batches [][]string, finished int) error {
	var values []any
	for i, contracts := range batches {
		values = append(values, run, first+i, string(must(json.Marshal(contracts))))
	}
	return s.aside(ctx, func(t *tx) error {
		return errors.Join(t.exec("DELETE FROM batches WHERE run = ? AND number < ?", run, finished),
			t.add("INSERT INTO batches (run, number, contracts) VALUES (?) ON CONFLICT DO NOTHING", values...))
	})
}

// PlannedBatch is a batch of a plan.
type PlannedBatch struct {
	Number    int    `db:"number"`
	Contracts IDs    `db:"contracts"`
	Span             // its documents once it is committed, and zero if it has none
	Unwritten bool   `db:"unwritten"` // it is committed, and its files may not be stored
	Result    []byte `db:"result"`    // what CommitPlanned was given, and empty until then
}

// IDs is a stored list of contracts.
type IDs []string

// Scan reads the list from its column.
func (ids *IDs) Scan(column any) error { return json.Unmarshal(fmt.Appendf(nil, "%s", column), ids) }

// PlannedBatches returns the batches from first up to, but without, end.
func (s *Store) PlannedBatches(ctx context.Context, run int64, first, end int) ([]PlannedBatch, error) {
	return list[PlannedBatch](ctx, s, `SELECT number, contracts, first_seq, last_seq, result,
		EXISTS (SELECT 1 FROM unwritten u WHERE u.first_seq = b.first_seq) AS unwritten
		FROM batches b WHERE run = ? AND number >= ? AND number < ? ORDER BY number`, run, first, end)
}

// SetCount records how many numbers a batch needs. The first count stands, since later batches build on it.
func (s *Store) SetCount(ctx context.Context, run int64, batch, count int) error {
	return s.aside(ctx, func(t *tx) error {
		return t.exec("UPDATE batches SET documents = ? WHERE run = ? AND number = ? AND documents IS NULL", count, run, batch)
	})
}

// Turn is where a plan stands, as one batch sees it.
type Turn struct {
	Closed    bool `db:"closed"`
	Round     int  `db:"round"`
	Committed int  `db:"committed"` // how many batches are, and so the number of the next
	Uncounted int  `db:"uncounted"` // earlier batches that have no count yet
	Before    int  `db:"before"`    // the documents of the earlier batches that have
}

// Turn returns where the plan stands for a batch. Waiting workers call it often, so it is one statement.
func (s *Store) Turn(ctx context.Context, run int64, batch int) (turn Turn, err error) {
	err = s.reader.GetContext(ctx, &turn, s.reader.Rebind(`SELECT closed, round, committed,
			COUNT(b.number) - COUNT(b.documents) AS uncounted, p.documents + COALESCE(SUM(b.documents), 0) AS before
		FROM plans p LEFT JOIN batches b ON b.run = p.run AND b.number >= p.committed AND b.number < ?
		WHERE p.run = ? GROUP BY p.run`), batch, run)
	if errors.Is(err, sql.ErrNoRows) {
		return Turn{Closed: true}, nil
	}
	return turn, err
}

// CommitPlanned is Commit for the plan's next batch. The result is stored with it, for whoever follows the plan.
func (s *Store) CommitPlanned(ctx context.Context, number int, b *Batch, result []byte) error {
	return s.update(ctx, func(t *tx) error {
		if err := t.limitIdling(); err != nil {
			return err
		}
		var counted int
		count := len(b.Documents)
		err := t.get(&counted, `UPDATE plans SET committed = committed + 1, documents = documents + ? WHERE run = ? AND closed = 0 AND committed = ?
			RETURNING (SELECT documents FROM batches WHERE run = ? AND number = ?)`, count, b.Run, number, b.Run, number)
		switch {
		case errors.Is(err, ErrNotFound):
			return ErrOvertaken
		case err != nil:
			return err
		case counted != count:
			return fmt.Errorf("the batch came to %d documents before, and to %d now", counted, count)
		}
		if err := t.commit(b); err != nil {
			return err
		}
		var span Span
		if count > 0 {
			span = Span{b.Documents[0].Seq, b.Documents[count-1].Seq}
		}
		return t.exec("UPDATE batches SET first_seq = ?, last_seq = ?, result = ? WHERE run = ? AND number = ?", span.First, span.Last, string(result), b.Run, number)
	})
}

// limitIdling ends the transaction of a worker that freezes in its turn, which would hold up every other.
func (t *tx) limitIdling() error {
	if t.onSQLite() {
		return nil
	}
	return t.exec("SET LOCAL idle_in_transaction_session_timeout = '30s'")
}

// FailBatch records that an attempt at a batch failed.
func (s *Store) FailBatch(ctx context.Context, run int64, batch int, problem string) error {
	return s.aside(ctx, func(t *tx) error {
		return t.exec("UPDATE batches SET failures = failures + 1, problem = ? WHERE run = ? AND number = ?", problem, run, batch)
	})
}

// PlanState is how far a plan has got.
type PlanState struct {
	Closed    bool `db:"closed"`
	Committed int  `db:"committed"`
	// Finished is how many batches from the first on are committed and have their files.
	Finished int `db:"finished"`
	// Failures and Problem are those of the batch after them.
	Failures int    `db:"failures"`
	Problem  string `db:"problem"`
}

// PlanState returns how far the plan has got. A plan that another has replaced is closed.
func (s *Store) PlanState(ctx context.Context, run int64) (PlanState, error) {
	state, err := one[PlanState](ctx, s, `SELECT closed, committed, finished, COALESCE(failures, 0) AS failures, COALESCE(problem, '') AS problem
		FROM (SELECT run, closed, committed, COALESCE((SELECT MIN(number) FROM batches b JOIN unwritten u ON u.first_seq = b.first_seq
			WHERE b.run = plans.run), committed) AS finished FROM plans WHERE run = ?) p
		LEFT JOIN batches b ON b.run = p.run AND b.number = p.finished`, run)
	if errors.Is(err, ErrNotFound) {
		return PlanState{Closed: true}, nil
	}
	return state, err
}
