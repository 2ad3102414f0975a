package main

import (
	"crypto/sha256"
	"fmt"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/devkit/testtool"
	"github.com/bolletta/bolletta/internal/workspace/settings"
)

const firstBatchRated = "batch=0 documents="

func TestDemoIsTheSameOnSQLitePostgreSQLAndWorkers(t *testing.T) {
	t.Parallel()
	demo := []string{"demo", "--contracts", "400", "--months", "4", "--json"}
	alone, url := onPostgres(t, fixture.PostgreSQL(t)), fixture.PostgreSQL(t)
	calm, shared := cli{dir: t.TempDir()}, onPostgres(t, url)
	calm.run(t, statusDone, demo...)
	want := issuedIn(t, calm)

	alone.run(t, statusDone, demo...)
	want.mustBeIn(t, alone)

	var workers []*backgrounded
	for range 3 {
		workers = append(workers, startWorker(t, shared, outFolder(shared), "--batches", "1"))
	}
	reached, lift := holdUpWrites(t, url, "ledgers")
	run := inBackground(t, shared, append(demo, "--distributed")...)
	awaitThat(t, "a commit is half done", reached)
	victim := -1
	awaitThat(t, "its worker is known", func() bool {
		victim = slices.IndexFunc(workers, func(w *backgrounded) bool { return w.said(firstBatchRated) })
		return victim >= 0
	})
	workers[victim].kill()
	lift()
	run.succeeds(t)
	stopWorkers(t, workers)
	want.mustBeIn(t, shared)
}

var (
	troubledInputs = []string{"demo", "--no-run", "--contracts", "300", "--months", "2"} // three batches
	troubledRun    = []string{"run", "--date", "2026-08-16", "--json"}
	sharedRun      = append(slices.Clip(troubledRun), "--distributed")
)

// troubled is a workspace on PostgreSQL whose inbox is full.
type troubled struct {
	cli
	url     string
	workers *[]*backgrounded
}

func newTroubled(t *testing.T, url string) troubled {
	c := troubled{onPostgres(t, url), url, new([]*backgrounded)}
	c.run(t, statusDone, troubledInputs...)
	return c
}

func (c troubled) worker(t *testing.T, args ...string) *backgrounded {
	worker := startWorker(t, c.cli, outFolder(c.cli), args...)
	*c.workers = append(*c.workers, worker)
	return worker
}

func TestTroubleEndsInTheBytesOfACalmRun(t *testing.T) {
	t.Parallel()
	fixture.PostgreSQL(t) // skips before the calm run is spent
	calm := cli{dir: t.TempDir()}
	calm.run(t, statusDone, troubledInputs...)
	printed := inBackground(t, calm, troubledRun...).succeeds(t)
	want := issuedIn(t, calm)

	// Each returns the command that was to do the whole run, or nil if another had to finish it.
	for name, trouble := range map[string]func(*testing.T, troubled) *backgrounded{
		"worker killed in a commit":      killWorkerAt("ledgers"),
		"worker killed after its commit": killWorkerAt("pdfs"),
		"every batch delivered twice":    deliverTwice,
		"database restarted":             restartDatabase,
		"command killed":                 killCommand,
		"worker with another folder":     misdirectWorker,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			url := fixture.PostgreSQL(t)
			if name == "database restarted" {
				url = ownCluster(t)
			}
			c := newTroubled(t, url)
			if run := trouble(t, c); run != nil && run.succeeds(t) != printed {
				t.Error("it printed other documents than the calm run did")
			}
			stopWorkers(t, *c.workers)
			want.mustBeIn(t, c.cli)
		})
	}
	t.Run("documents in a bucket", func(t *testing.T) {
		t.Parallel()
		runIntoBucket(t, want)
	})
}

func killWorkerAt(table string) func(*testing.T, troubled) *backgrounded {
	return func(t *testing.T, c troubled) *backgrounded {
		victim := c.worker(t)
		reached, lift := holdUpWrites(t, c.url, table)
		run := inBackground(t, c.cli, sharedRun...)
		awaitThat(t, "the worker writes to "+table, reached)
		victim.kill()
		lift()
		c.worker(t)
		return run
	}
}

func deliverTwice(t *testing.T, c troubled) *backgrounded {
	first := c.worker(t, "--batches", "3")
	reached, lift := holdUpWrites(t, c.url, "ledgers")
	run := inBackground(t, c.cli, sharedRun...)
	awaitThat(t, "a commit is half done", reached)
	second := c.worker(t, "--batches", "8")
	_, err := connectPostgres(t, c.url).Exec(t.Context(), "INSERT INTO river_job (kind, args, max_attempts) SELECT kind, args, max_attempts FROM river_job")
	fixture.Check(t, err)
	awaitThat(t, "two workers have the first batch", func() bool { return first.said(firstBatchRated) && second.said(firstBatchRated) })
	lift()
	return run
}

var clusterScript = fixture.Testdata("..", ".ci", "postgres")

// ownCluster starts a server that the test may restart.
func ownCluster(t *testing.T) (url string) {
	// The script would install the server, which is not a test's to do.
	if found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb"); len(found) == 0 {
		testtool.Lacking(t, "Debian's PostgreSQL server is not installed")
	}
	exports, err := exec.Command("sh", "-c", `eval "$("$0" start)" && echo "$BOLLETTA_TEST_POSTGRES" && echo "$BOLLETTA_TEST_CLUSTER"`, clusterScript).Output()
	fixture.Check(t, err)
	url, folder, _ := strings.Cut(strings.TrimSpace(string(exports)), "\n")
	t.Cleanup(func() { controlCluster(t, folder, "stop") })
	return url
}

func controlCluster(t *testing.T, folder, action string) {
	cmd := exec.Command(clusterScript, action)
	cmd.Env = append(cmd.Environ(), "BOLLETTA_TEST_CLUSTER="+folder)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", action, err, out)
	}
}

func restartDatabase(t *testing.T, c troubled) *backgrounded {
	var data string
	fixture.Check(t, connectPostgres(t, c.url).QueryRow(t.Context(), "SHOW data_directory").Scan(&data))
	c.worker(t)
	reached, _ := holdUpWrites(t, c.url, "ledgers")
	run := inBackground(t, c.cli, sharedRun...)
	awaitThat(t, "a commit is half done", reached)
	controlCluster(t, filepath.Dir(data), "restart")
	return run
}

func killCommand(t *testing.T, c troubled) *backgrounded {
	c.worker(t)
	reached, lift := holdUpWrites(t, c.url, "ledgers")
	killed := inBackground(t, c.cli, sharedRun...)
	awaitThat(t, "a commit is half done", reached)
	killed.kill()
	next := inBackground(t, c.cli, sharedRun...)
	lift()
	next.succeeds(t)
	return nil
}

func misdirectWorker(t *testing.T, c troubled) *backgrounded {
	refused := inBackground(t, c.cli, sharedRun...)
	awaitThat(t, "the run misses its workers", func() bool { return refused.said("no worker is taking batches") })
	stray := startWorker(t, c.cli, "out")
	if status := exitStatus(refused.Wait()); status != statusFailed || !refused.said("the same shared folder or bucket") {
		t.Fatalf("exit status %d", status)
	}
	stray.kill()
	c.worker(t)
	return inBackground(t, c.cli, sharedRun...)
}

func runIntoBucket(t *testing.T, want issuedBytes) {
	objects := s3mem.New()
	fixture.Check(t, objects.CreateBucket("bills"))
	server := httptest.NewServer(gofakes3.New(objects).Server())
	t.Cleanup(server.Close)
	documents := "s3://bills/archive?region=eu-south-1&use_path_style=true&request_checksum_calculation=when_required&endpoint=" + server.URL

	c := newTroubled(t, fixture.PostgreSQL(t))
	c.env = append(c.env, "AWS_ACCESS_KEY_ID=test", "AWS_SECRET_ACCESS_KEY=test", "AWS_EC2_METADATA_DISABLED=true",
		"AWS_PROFILE=", "AWS_CONFIG_FILE="+os.DevNull, "AWS_SHARED_CREDENTIALS_FILE="+os.DevNull)
	fixture.Check(t, os.WriteFile(filepath.Join(c.dir, settings.FileName), fmt.Appendf(readSettingsText(t, c.cli), "documents: %q\n", documents), 0o600))
	startWorker(t, c.cli, documents)
	inBackground(t, c.cli, sharedRun...).succeeds(t)
	c.run(t, statusDone, "verify")

	listing, err := objects.ListBucket("bills", nil, gofakes3.ListBucketPage{})
	fixture.Check(t, err)
	got := map[string][32]byte{}
	for _, entry := range listing.Contents {
		if strings.Contains(entry.Key, "/.journal/") {
			continue // it has times and users
		}
		object, err := objects.GetObject("bills", entry.Key, nil)
		fixture.Check(t, err)
		data, err := gofakes3.ReadAll(object.Contents, object.Size)
		fixture.Check(t, err)
		got[strings.TrimPrefix(entry.Key, "archive/")] = sha256.Sum256(data)
	}
	if diff := cmp.Diff(want.Files, got); diff != "" {
		t.Errorf("-folder +bucket:\n%.3000s", diff)
	}
}

func readSettingsText(t *testing.T, c cli) []byte {
	text, err := os.ReadFile(filepath.Join(c.dir, settings.FileName))
	fixture.Check(t, err)
	return text
}

func TestRebillOnWorkersIsTheSameAsOnSQLite(t *testing.T) {
	t.Parallel()
	shared, calm := onPostgres(t, fixture.PostgreSQL(t)), cli{dir: t.TempDir()}
	prices := filepath.Join(t.TempDir(), "pun.csv")
	fixture.Check(t, os.WriteFile(prices, []byte("index,month,value,unit\nPUN,2026-07,0.2,EUR/kWh\nPSV,2026-07,0.7,EUR/Smc\n"), 0o600))
	rebill := func(c cli, flags ...string) (documents, summary string) {
		c.run(t, statusDone, "demo", "--contracts", "300", "--months", "1")
		inBackground(t, c, "import", prices).succeeds(t)
		run := inBackground(t, c, append(flags, "rebill", "--period", "2026-07", "--reason", "Rettifica", "--date", "2026-08-20", "--json")...)
		documents = run.succeeds(t)
		for line := range strings.Lines(run.log.String()) {
			if !strings.HasPrefix(line, "time=") {
				summary += line
			}
		}
		return documents, summary
	}
	startWorker(t, shared, outFolder(shared))
	wantDocuments, wantSummary := rebill(calm)
	documents, summary := rebill(shared, "--distributed=true")
	if documents == "" || documents != wantDocuments || summary != wantSummary {
		t.Errorf("on SQLite:\n%s\non workers:\n%s", wantSummary, summary)
	}
	issuedIn(t, calm).mustBeIn(t, shared)
}
