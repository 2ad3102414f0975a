package store_test

import (
	"errors"
	"testing"
	"time"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// twoPlanned returns the batches of a plan that is open, each counted and sealed.
func twoPlanned(t *testing.T, w *workspace.Workspace) [2]*store.Batch {
	ctx, s := t.Context(), w.Store
	b, ids := dueContracts(t, w)
	fixture.Check(t, s.StartPlan(ctx, b.Run, []byte("{}")))
	fixture.Check(t, s.AddBatches(ctx, b.Run, 0, [][]string{{ids[0], ids[2]}, {ids[3]}}, 0))
	for _, step := range []struct {
		count int
		want  store.Turn
	}{{-1, store.Turn{Uncounted: 1}}, {2, store.Turn{Before: 2}}, {0, store.Turn{Before: 2}}} {
		if step.count >= 0 {
			fixture.Check(t, s.SetCount(ctx, b.Run, 0, step.count))
		}
		if got, err := s.Turn(ctx, b.Run, 1); err != nil || got != step.want {
			t.Fatalf("after a count of %d the turn is %+v, want %+v: %v", step.count, got, step.want, err)
		}
	}
	fixture.Check(t, s.SetCount(ctx, b.Run, 1, 1))
	return [2]*store.Batch{sealedFrom(t, b, 1, ids[0], ids[2]), sealedFrom(t, b, 3, ids[3])}
}

func TestPlannedBatchesCommitOnceAndInOrder(t *testing.T) {
	w := fixture.New(t, fixture.OnPostgreSQL(t))
	batches := twoPlanned(t, w)
	for i, step := range []struct {
		batch int
		want  error
	}{{1, store.ErrOvertaken}, {0, nil}, {0, store.ErrOvertaken}, {1, nil}, {1, store.ErrOvertaken}} {
		if err := w.Store.CommitPlanned(t.Context(), step.batch, batches[step.batch], []byte("{}")); !errors.Is(err, step.want) {
			t.Errorf("step %d: got %v, want %v", i, err, step.want)
		}
	}
	mustHaveIssued(t, w.Store, 3)
	fixture.Check(t, w.Store.Written(t.Context(), []store.Span{{First: 1, Last: 2}}, nil))
	if got, err := w.Store.PlanState(t.Context(), batches[0].Run); err != nil || got != (store.PlanState{Committed: 2, Finished: 1}) {
		t.Errorf("with the first batch's files written, the plan is at %+v: %v", got, err)
	}
}

func TestTheNextCommandEndsThePlanOfADeadOne(t *testing.T) {
	worker := fixture.New(t, fixture.OnPostgreSQL(t))
	batches := twoPlanned(t, worker)
	fixture.Check(t, worker.Store.CommitPlanned(t.Context(), 0, batches[0], []byte("{}")))
	fixture.Check(t, fixture.Open(t, worker.Dir, store.Options{}).Locked(t.Context(), "import", func() error { return nil }))
	if err := worker.Store.CommitPlanned(t.Context(), 1, batches[1], []byte("{}")); !errors.Is(err, store.ErrOvertaken) {
		t.Errorf("got %v", err)
	}
	mustHaveIssued(t, worker.Store, 2)
}

// lockSession is the server's session that holds the lock of the workspace.
const lockSession = "FROM pg_locks WHERE locktype = 'advisory' AND granted AND objid = 2 AND classid = hashtext(current_schema())::oid"

func TestALockWhoseConnectionIsCut(t *testing.T) {
	ctx, w := t.Context(), fixture.New(t, fixture.OnPostgreSQL(t))
	db, other := plainClient(t, w), fixture.Open(t, w.Dir, store.Options{}).Store
	cut := func() {
		_, err := db.ExecContext(ctx, "SELECT pg_terminate_backend(pid, 60000) "+lockSession)
		fixture.Check(t, err)
	}
	unlock, err := w.Store.Lock(ctx, "the first", 0, nil)
	fixture.Check(t, err)
	defer unlock() //nolint:errcheck // it is lost by then

	// Left alone, its holder takes it again.
	cut()
	for held := false; !held; time.Sleep(20 * time.Millisecond) {
		fixture.Check(t, db.QueryRowContext(ctx, "SELECT COUNT(*) > 0 "+lockSession).Scan(&held))
	}
	_, err = other.Lock(ctx, "the second", 0, nil)
	mustRefuse(t, "a second holder", err, "locked by the first")
	fixture.Check(t, w.Store.SetState(ctx, "a", "b"))

	// If another command comes first, it can write no more, even once that one has ended.
	var unlockOther func() error
	for try := 0; unlockOther == nil && try < 20; try++ {
		cut()
		unlockOther, err = other.Lock(ctx, "the second", 0, nil)
	}
	fixture.Check(t, err)
	fixture.Check(t, unlockOther())
	if err := w.Store.SetState(ctx, "a", "c"); !errors.Is(err, store.ErrLockLost) {
		t.Errorf("got %v", err)
	}
}
