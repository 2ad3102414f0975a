package main

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/workspace/archive"
)

var nightOfTheDemo = []string{"run", "--date", "2026-08-16"}

// unbilledDemo returns a workspace with the demo's files in its inbox.
func unbilledDemo(t *testing.T, contracts, settings string) cli {
	t.Helper()
	c := cli{dir: filepath.Join(t.TempDir(), "w")}
	c.run(t, 0, "demo", "--no-run", "--contracts", contracts, "--months", "2")
	path := filepath.Join(c.dir, "bolletta.yaml")
	text, err := os.ReadFile(path)
	fixture.Check(t, err)
	fixture.Check(t, os.WriteFile(path, append(text, "\ninbox_settle: 0s\n"+settings...), 0o600))
	return c
}

func (c cli) runToItsEnd(t *testing.T) {
	t.Helper()
	if out, err := c.command(nightOfTheDemo...).CombinedOutput(); err != nil && exitStatus(err) != statusAttention {
		t.Fatalf("%v\n%s", err, out)
	}
}

// privateFiles returns the files in a folder of the workspace, and checks that only their owner can reach them.
func (c cli) privateFiles(t *testing.T, folder string) map[string]string {
	t.Helper()
	files, root := map[string]string{}, os.DirFS(filepath.Join(c.dir, folder))
	fixture.Check(t, fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		fixture.Check(t, err)
		info, err := entry.Info()
		fixture.Check(t, err)
		if info.Mode().Perm()&0o077 != 0 {
			t.Errorf("%s has mode %s", name, info.Mode())
		}
		if !entry.IsDir() && !strings.HasPrefix(name, archive.Journal) {
			var data []byte
			data, err = fs.ReadFile(root, name)
			files[name] = string(data)
		}
		return err
	}))
	return files
}

func TestRunsKilledTwoAtATimeEndLikeACalmOne(t *testing.T) {
	calm, killed := unbilledDemo(t, "300", ""), unbilledDemo(t, "300", "")
	began := time.Now()
	calm.runToItsEnd(t)
	whole := time.Since(began) // only to spread the kills over a run, however fast the machine

	random, kills := rand.New(rand.NewPCG(7, 7)), 0
	for round := 1; round <= 12; round++ {
		var pair [2]*exec.Cmd
		for i := range pair {
			pair[i] = killed.command(nightOfTheDemo...)
			pair[i].Stderr = &bytes.Buffer{}
			fixture.Check(t, pair[i].Start())
			time.AfterFunc(time.Duration(random.Int64N(int64(whole)*int64(round)/12)), func() { _ = pair[i].Process.Kill() }) // it may have ended
		}
		killed.run(t, 0, "status")
		for _, cmd := range pair {
			switch exitStatus(cmd.Wait()) {
			case -1:
				kills++
			case statusFailed, statusUsage:
				t.Fatal(cmd.Stderr)
			}
		}
	}
	killed.runToItsEnd(t)
	want := calm.privateFiles(t, "out")
	t.Logf("%d kills, %d files", kills, len(want))
	if got := killed.privateFiles(t, "out"); kills == 0 || len(want) < 1000 || !maps.Equal(got, want) {
		t.Errorf("after %d kills there are %d files, and %d in the calm run", kills, len(got), len(want))
		for name := range want {
			if diff := cmp.Diff(want[name], got[name]); diff != "" && strings.HasSuffix(name, ".json") {
				t.Fatalf("%s: %s", name, diff)
			}
		}
	}
	killed.run(t, 0, "verify")
	if left := killed.privateFiles(t, "inbox"); len(left) > 0 {
		t.Errorf("%d files are still in the inbox", len(left))
	}
	killed.privateFiles(t, ".")
}

// A recovered file is printed from the stored JSON, and a first one from memory: only many bills show a difference.
func TestReprintedFilesHaveTheSameBytes(t *testing.T) {
	c := unbilledDemo(t, "300", "")
	c.runToItsEnd(t)
	want := c.privateFiles(t, "out")
	fixture.Check(t, os.RemoveAll(filepath.Join(c.dir, "out")))
	c.run(t, 0, "reprint")
	got := c.privateFiles(t, "out")
	for name := range want {
		if got[name] != want[name] {
			t.Errorf("%s differs", name)
		}
	}
}

func TestAKilledHolderLeavesNoLock(t *testing.T) {
	c := unbilledDemo(t, "100", "lock_wait: 0s\n")
	holder := c.command(append(nightOfTheDemo[:3:3], "--json")...)
	out, err := holder.StdoutPipe()
	fixture.Check(t, err)
	fixture.Check(t, holder.Start())
	defer holder.Process.Kill() //nolint:errcheck // only if the test ends early
	// With nobody reading its documents, it stays in the middle of its run.
	_, err = out.Read(make([]byte, 1))
	fixture.Check(t, err)
	for _, second := range [][]string{nightOfTheDemo, {"rebill", "--period", "2026-06", "--reason", "x"}} {
		if said, err := c.command(second...).CombinedOutput(); exitStatus(err) != statusFailed || !bytes.Contains(said, []byte("locked by `run` of")) {
			t.Errorf("%s: %v: %s", second[0], err, said)
		}
	}
	for _, reader := range [][]string{{"status"}, {"runs"}, {"invoices"}, {"holds"}, {"backup", filepath.Join(t.TempDir(), "copy.db")}} {
		c.run(t, 0, reader...)
	}
	fixture.Check(t, holder.Process.Kill())
	_ = holder.Wait()
	c.runToItsEnd(t)
}

func TestTheDaemonCatchesUpServesMetricsAndStops(t *testing.T) {
	daemon := unbilledDemo(t, "3", "metrics: {listen: '127.0.0.1:0'}\n").command("daemon")
	log, err := daemon.StderrPipe()
	fixture.Check(t, err)
	fixture.Check(t, daemon.Start())
	defer daemon.Process.Kill() //nolint:errcheck // only if the test ends early
	address := ""
	for lines := bufio.NewScanner(log); lines.Scan() && !strings.Contains(lines.Text(), "next_run="); {
		if _, after, found := strings.Cut(lines.Text(), "address="); found {
			address = after
		}
	}
	if address == "" {
		t.Fatal("it serves no metrics")
	}
	response, err := http.Get("http://" + address + "/metrics")
	fixture.Check(t, err)
	body, err := io.ReadAll(response.Body)
	fixture.Check(t, errors.Join(err, response.Body.Close()))
	if !bytes.Contains(body, []byte("\nbolletta_last_run_failed 0\n")) || bytes.Contains(body, []byte("\nbolletta_documents_issued_total 0\n")) {
		t.Errorf("%s", body)
	}
	fixture.Check(t, daemon.Process.Signal(syscall.SIGTERM))
	fixture.Check(t, daemon.Wait())
}
