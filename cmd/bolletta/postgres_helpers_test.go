package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/jackc/pgx/v5"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/internal/workspace/settings"
)

func onPostgres(t testing.TB, url string) cli {
	return cli{dir: t.TempDir(), env: []string{"BOLLETTA_DATABASE=" + url}}
}

// liveText is a process's output, which may be read while it is written.
type liveText struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (l *liveText) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(p)
}

func (l *liveText) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}

// backgrounded is a command that runs beside the test, and no longer than it.
type backgrounded struct {
	*exec.Cmd
	out, log liveText
}

func inBackground(t testing.TB, c cli, args ...string) *backgrounded {
	t.Helper()
	p := &backgrounded{Cmd: c.command(args...)}
	p.Stdout, p.Stderr = &p.out, &p.log
	fixture.Check(t, p.Start())
	t.Cleanup(func() {
		if p.kill(); t.Failed() {
			t.Logf("%v:\n%s", args, &p.log)
		}
	})
	return p
}

func (p *backgrounded) kill() {
	_ = p.Process.Kill() // it may have ended
	_ = p.Wait()
}

func (p *backgrounded) said(words string) bool { return strings.Contains(p.log.String(), words) }

// succeeds waits for the end, which may ask for attention since the demo has holds, and returns the output.
func (p *backgrounded) succeeds(t testing.TB) string {
	t.Helper()
	if status := exitStatus(p.Wait()); status != statusDone && status != statusAttention {
		t.Fatalf("%v: exit status %d", p.Args, status)
	}
	return p.out.String()
}

// awaitThat waits for something that must happen. Its limit only keeps a broken test from hanging.
func awaitThat(t testing.TB, what string, happened func() bool) {
	t.Helper()
	for limit := time.Now().Add(3 * time.Minute); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(limit) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// startWorker starts a worker in a workspace of its own, whose supplier, rules and numbering no document may show.
func startWorker(t testing.TB, c cli, documents string, args ...string) *backgrounded {
	t.Helper()
	c.dir = t.TempDir()
	text := strings.Replace(string(settings.Template), "Energia Esempio", "Altra Energia", 1) +
		fmt.Sprintf("documents: %q\nnumbering: {prefix: W}\nlog: {level: debug}\n", documents)
	fixture.Check(t, os.WriteFile(filepath.Join(c.dir, settings.FileName), []byte(text), 0o600))
	worker := inBackground(t, c, append([]string{"worker"}, args...)...)
	awaitThat(t, "the worker is up", func() bool { return worker.said("waiting for batches") || worker.said("bolletta: ") })
	if worker.said("bolletta: ") {
		t.Fatal("the worker did not start")
	}
	return worker
}

// stopWorkers lets those that were not killed finish what they have begun. A run ends when each file is
// written once, so a batch's second delivery may then still have a hidden file in the folder.
func stopWorkers(t *testing.T, workers []*backgrounded) {
	t.Helper()
	for _, worker := range workers {
		if worker.ProcessState == nil {
			fixture.Check(t, worker.Process.Signal(syscall.SIGTERM))
			fixture.Check(t, worker.Wait())
		}
	}
}

func outFolder(c cli) string { return filepath.Join(c.dir, "out") }

func connectPostgres(t testing.TB, url string) *pgx.Conn {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	fixture.Check(t, err)
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

// holdUpWrites stops whoever writes to the table, in the middle of their transaction, until it is lifted.
func holdUpWrites(t *testing.T, url, table string) (reached func() bool, lift func()) {
	t.Helper()
	conn := connectPostgres(t, url)
	_, err := conn.Exec(t.Context(), "BEGIN; LOCK TABLE "+table+" IN EXCLUSIVE MODE")
	fixture.Check(t, err)
	return func() (waiting bool) {
			fixture.Check(t, conn.QueryRow(t.Context(), "SELECT COUNT(*) > 0 FROM pg_locks WHERE relation = to_regclass($1) AND NOT granted", table).Scan(&waiting))
			return waiting
		}, func() {
			fixture.Check(t, conn.Close(t.Context()))
		}
}

// hashesOfFiles returns the hash of every file in a folder, hidden ones too.
func hashesOfFiles(t *testing.T, dir string) map[string][32]byte {
	t.Helper()
	hashes := map[string][32]byte{}
	fixture.Check(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(name, archive.Journal) {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		hashes[name] = sha256.Sum256(data)
		return err
	}))
	return hashes
}

// issuedBytes is all that a workspace has issued: its files, and the documents in its database, in order.
type issuedBytes struct {
	Files     map[string][32]byte
	Documents [32]byte
}

func issuedIn(t *testing.T, c cli) issuedBytes {
	t.Helper()
	return issuedBytes{hashesOfFiles(t, outFolder(c)), sha256.Sum256(c.run(t, statusDone, "invoices", "--json"))}
}

func (want issuedBytes) mustBeIn(t *testing.T, c cli) {
	t.Helper()
	if len(want.Files) == 0 {
		t.Fatal("there is nothing to compare with")
	}
	if diff := cmp.Diff(want, issuedIn(t, c)); diff != "" {
		t.Fatalf("-SQLite +PostgreSQL:\n%.3000s", diff)
	}
	c.run(t, statusDone, "verify")
}
