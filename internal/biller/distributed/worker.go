package distributed

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"
	"time"

	"github.com/riverqueue/river"

	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

const (
	// longestWait bounds a batch's wait for its turn, so that it cannot keep its place from the batch that it waits for.
	longestWait = 30 * time.Second
	jobTimeout  = 5 * time.Minute
)

// Totals is what a worker has done.
type Totals struct {
	Batches   int `json:"batches"`
	Documents int `json:"documents"`
	// Parallel is the time spent rating, encoding and drawing, summed over batches. Waiting is not counted.
	Parallel time.Duration `json:"parallel_ns"`
	// Serial is the time spent in commits, which no two batches can do at once.
	Serial time.Duration `json:"serial_ns"`
}

// Work takes batches, so many at once, until the context ends. It then finishes those that it has begun.
func Work(ctx context.Context, w *workspace.Workspace, version string, atOnce int) (Totals, error) {
	k := &worker{w: w, version: version}
	workers := river.NewWorkers()
	river.AddWorker(workers, k)
	client, err := newClient(ctx, w, river.Config{
		Workers: workers, Queues: map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: atOnce}},
		FetchCooldown: 5 * time.Millisecond, FetchPollInterval: 200 * time.Millisecond,
		// The commanding process queues a dead worker's batches again within seconds. River's rescue only clears the old jobs.
		JobTimeout: jobTimeout, RescueStuckJobsAfter: jobTimeout + time.Minute, SoftStopTimeout: 10 * time.Second,
		CompletedJobRetentionPeriod: 10 * time.Minute,
	})
	if err == nil {
		err = client.Start(ctx)
	}
	if err != nil {
		return Totals{}, err
	}
	w.Log.Info("waiting for batches", "database", w.Store.String(), "at_once", atOnce)
	<-client.Stopped()
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.totals, nil
}

type worker struct {
	river.WorkerDefaults[batchJob]
	w       *workspace.Workspace
	version string

	mu      sync.Mutex
	current *resumed
	totals  Totals
}

// resumed is a plan that this worker has taken up.
type resumed struct {
	*biller.Biller
	files  *biller.Files
	marker string
}

// NextRetry keeps the pause short, since all later batches wait for this one.
func (k *worker) NextRetry(*river.Job[batchJob]) time.Time { return time.Now().Add(time.Second) }

// Work does one delivery of a batch.
func (k *worker) Work(ctx context.Context, job *river.Job[batchJob]) error {
	err := k.batch(ctx, job.Args)
	_, snoozed := errors.AsType[*river.JobSnoozeError](err)
	switch {
	case err == nil, errors.Is(err, store.ErrOvertaken), errors.Is(err, errQueuedAgain):
		return nil
	case snoozed, errors.Is(err, context.Canceled):
		return err
	}
	k.w.Log.Error("batch failed", "run", job.Args.Run, "batch", job.Args.Batch, "error", err)
	host, _ := os.Hostname() // it only informs the operator
	recording, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	return errors.Join(err, k.w.Store.FailBatch(recording, job.Args.Run, job.Args.Batch, fmt.Sprintf("worker %d on %s: %v", os.Getpid(), host, err)))
}

func (k *worker) batch(ctx context.Context, job batchJob) error {
	s := k.w.Store
	turn, err := s.Turn(ctx, job.Run, job.Batch)
	if err != nil || turn.Closed || turn.Round > job.Round {
		return err
	}
	batches, err := s.PlannedBatches(ctx, job.Run, job.Batch, job.Batch+1)
	if err != nil || len(batches) == 0 {
		return err
	}
	p, err := k.resume(ctx, job.Run)
	switch planned := batches[0]; {
	case err != nil:
		return err
	case len(planned.Result) == 0:
		return k.issue(ctx, p, job, planned.Contracts)
	case planned.Unwritten:
		if err := p.files.WriteSpan(ctx, planned.Span); err != nil {
			return err
		}
		return p.files.Flush(ctx)
	}
	return nil
}

func (k *worker) resume(ctx context.Context, run int64) (*resumed, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	body, err := k.w.Store.Plan(ctx, run)
	if errors.Is(err, store.ErrNotFound) {
		return nil, store.ErrOvertaken
	} else if err != nil {
		return nil, err
	}
	var p plan
	if err := json.Unmarshal(body, &p); err != nil {
		return nil, err
	}
	// The marker tells plans apart where the run's id may not: a restored database uses ids again.
	if k.current != nil && k.current.marker == p.Marker {
		return k.current, nil
	}
	if p.Version != k.version {
		return nil, fmt.Errorf("it is version %s and the run is %s: start every worker from the same program", k.version, p.Version)
	}
	marker, err := k.w.Archive.Read(ctx, archive.Marker)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if string(marker) != p.Marker {
		return nil, fmt.Errorf("its documents would go to %s, which is not where the run's do: give every worker the same shared folder or bucket in the setting documents", k.w.Archive.Locate(""))
	}
	b, err := biller.Resume(ctx, k.w.Store, p.Plan)
	if err != nil {
		return nil, err
	}
	k.current = &resumed{b, biller.NewFiles(k.w), p.Marker}
	k.w.Log.Info("joined a run", "run", run)
	return k.current, nil
}

func (k *worker) issue(ctx context.Context, p *resumed, job batchJob, contracts []string) error {
	s, done := k.w.Store, Totals{Batches: 1}
	clock := stopwatch{time.Now()}
	rated, err := p.Rate(ctx, contracts)
	if err == nil {
		err = s.SetCount(ctx, job.Run, job.Batch, rated.Count)
	}
	if err != nil {
		return err
	}
	done.Parallel += clock.lap()
	k.w.Log.Debug("rated", "run", job.Run, "batch", job.Batch, "documents", rated.Count)

	turn, err := k.await(ctx, job, func(t store.Turn) int { return t.Uncounted })
	if err != nil {
		return err
	}
	clock.lap()
	batch, summary, err := p.Seal(rated, p.FirstSerial+turn.Before)
	if err != nil {
		return err
	}
	result, err := json.Marshal(summary)
	if err != nil {
		return err
	}
	done.Parallel += clock.lap()

	if _, err := k.await(ctx, job, func(t store.Turn) int { return job.Batch - t.Committed }); err != nil {
		return err
	}
	clock.lap()
	if err := s.CommitPlanned(ctx, job.Batch, batch, result); err != nil {
		return err
	}
	done.Serial, done.Documents = clock.lap(), len(batch.Documents)
	k.w.Log.Debug("committed", "run", job.Run, "batch", job.Batch, "documents", done.Documents)

	if err = p.files.Write(ctx, batch.Documents, p.Style); err == nil {
		err = p.files.Flush(ctx)
	}
	done.Parallel += clock.lap()
	k.add(done)
	return err
}

func (k *worker) add(done Totals) {
	k.mu.Lock()
	defer k.mu.Unlock()
	t := &k.totals
	*t = Totals{t.Batches + done.Batches, t.Documents + done.Documents, t.Parallel + done.Parallel, t.Serial + done.Serial}
}

var errQueuedAgain = errors.New("the batch has been queued again")

// await waits until no batch is ahead of this one. The nearer its turn, the more often it looks.
func (k *worker) await(ctx context.Context, job batchJob, ahead func(store.Turn) int) (store.Turn, error) {
	for began := time.Now(); ; {
		turn, err := k.w.Store.Turn(ctx, job.Run, job.Batch)
		waited := time.Since(began)
		switch {
		case err != nil:
			return turn, err
		case turn.Closed, turn.Committed > job.Batch:
			return turn, store.ErrOvertaken
		case ahead(turn) == 0:
			return turn, nil
		case turn.Round > job.Round:
			return turn, errQueuedAgain
		case waited > longestWait:
			return turn, river.JobSnooze(time.Second)
		}
		pause := time.Duration(2+4*(ahead(turn)-1)) * time.Millisecond
		if err := sleep(ctx, min(pause+waited/500, 250*time.Millisecond)); err != nil {
			return turn, err
		}
	}
}

type stopwatch struct{ since time.Time }

func (s *stopwatch) lap() (d time.Duration) {
	d, s.since = time.Since(s.since), time.Now()
	return d
}
