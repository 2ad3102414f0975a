package main

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/workspace/move"
	"github.com/bolletta/bolletta/internal/workspace/settings"
)

func TestCasesOnPostgreSQL(t *testing.T) {
	for _, c := range fixture.Cases(t) {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			bolletta := onPostgres(t, fixture.PostgreSQL(t))
			checkCase(t, c, bolletta)
			if _, err := os.Stat(filepath.Join(bolletta.dir, "bolletta.db")); err == nil {
				t.Error("a SQLite file was made")
			}
		})
	}
}

// refusedWith checks that the command fails and says so, and returns all that it printed.
func refusedWith(t *testing.T, c cli, words string, args ...string) string {
	t.Helper()
	out, err := c.command(args...).CombinedOutput()
	if status := exitStatus(err); (status != statusFailed && status != statusUsage) || !strings.Contains(string(out), words) {
		t.Fatalf("%v: exit status %d, want a refusal with %q:\n%s", args, status, words, out)
	}
	return string(out)
}

func TestMoveToPostgreSQL(t *testing.T) {
	t.Parallel()
	url, c := fixture.PostgreSQL(t), cli{dir: t.TempDir()}
	c.run(t, statusDone, "demo", "--contracts", "30", "--months", "4")
	before, verified := issuedIn(t, c), c.run(t, statusDone, "verify")
	file := cli{dir: c.dir, env: []string{"BOLLETTA_DATABASE=bolletta.db"}}

	// Naming an empty database is not moving: it would issue the same numbers again.
	refusedWith(t, cli{dir: c.dir, env: []string{"BOLLETTA_DATABASE=" + url}}, "bolletta move", "run")

	report := jsonLines[move.Report](t, c.run(t, statusDone, "move", "--to", url, "--json"))[0]
	if !bytes.Contains(readSettingsText(t, c), []byte(url)) {
		t.Error("the setting was not switched")
	}
	before.mustBeIn(t, c)
	for _, out := range [][]byte{verified, c.run(t, statusDone, "verify")} {
		if len(report.ChainHead) != 64 || !bytes.Contains(out, []byte(report.ChainHead)) {
			t.Errorf("the move's chain head is %q, and verify says:\n%s", report.ChainHead, out)
		}
	}
	refusedWith(t, file, "was moved to", "run")
	refusedWith(t, c, "already", "move", "--to", url)

	// The way back is a backup, which bills on as the server does.
	back := cli{dir: t.TempDir(), env: file.env}
	c.run(t, statusDone, "backup", filepath.Join(back.dir, "bolletta.db"))
	copyFile(t, filepath.Join(c.dir, settings.FileName), filepath.Join(back.dir, settings.FileName))
	fixture.Check(t, os.CopyFS(outFolder(back), os.DirFS(outFolder(c))))
	for _, either := range []cli{c, back} {
		either.run(t, statusDone, "reissue", "2026-000030", "--reason", "Indirizzo", "--date", "2026-08-20")
	}
	issuedIn(t, back).mustBeIn(t, c)
	refusedWith(t, back, "holds a workspace already", "move", "--to", url)
	back.run(t, statusAttention, "move", "--to", fixture.PostgreSQL(t)) // the variable still names the file
}

func TestTheSettingIsEnoughToStartOnPostgreSQL(t *testing.T) {
	t.Parallel()
	setting, c := fixture.OnPostgreSQL(t), cli{dir: t.TempDir()}
	c.run(t, statusDone, "init")
	fixture.Check(t, os.WriteFile(filepath.Join(c.dir, settings.FileName), append(readSettingsText(t, c), setting...), 0o600))
	refusedWith(t, c, "holds no workspace", "invoices") // which may not write
	c.run(t, statusDone, "import", filepath.Join(c.dir, "examples", "offers"))
	c.run(t, statusDone, "invoices")

	// Once the folder is used, another empty database takes an init.
	c.env = []string{"BOLLETTA_DATABASE=" + fixture.PostgreSQL(t)}
	refusedWith(t, c, "this folder has been used", "run")
	c.run(t, statusDone, "init")
	c.run(t, statusDone, "run")
}

func TestWorkersAreRefusedOnSQLite(t *testing.T) {
	t.Parallel()
	c := cli{dir: t.TempDir()}
	c.run(t, statusDone, "init")
	refusedWith(t, c, "workers need a PostgreSQL database", "worker")
	refusedWith(t, c, "workers need a PostgreSQL database", "run", "--distributed")
}

func TestPasswordsStayOutOfMessages(t *testing.T) {
	t.Parallel()
	server, dir := fixture.PostgreSQL(t), t.TempDir()
	_, address, _ := strings.Cut(server, "@")
	cli{dir: dir}.run(t, statusDone, "init")
	for url, words := range map[string]string{
		"postgres://nobody:segreto@" + address:                   "nobody",
		"postgres://nobody@" + address + "&password=segreto":     "nobody",
		"postgres://nobody:segreto@" + address + "&port=ottanta": "cannot be read",
		"postgres://nobody:segreto/x@" + address:                 "cannot be read",
		"postgres://nobody:1/segreto@" + address:                 "cannot be read",
		"postgres://nobody:1?segreto@" + address:                 "cannot be read",
		"postgress://nobody:segreto@" + address:                  "postgres://",
		"postgres:/nobody:segreto@" + address:                    "postgres://",
		"nobody:segreto@" + address:                              "postgres://",
		"postgres://127.0.0.1:1/bills&password=segreto":          "cannot be read",
		"user=nobody password=segreto":                           "postgres://",
	} {
		out := refusedWith(t, cli{dir: dir, env: []string{"BOLLETTA_DATABASE=" + url}}, words, "run") + refusedWith(t, cli{dir: dir}, words, "move", "--to", url)
		if strings.Contains(out, "segreto") {
			t.Errorf("%s:\n%s", url, out)
		}
	}
}

func TestCommandsSayTheSameOnPostgreSQL(t *testing.T) {
	t.Parallel()
	server, file := onPostgres(t, fixture.PostgreSQL(t)), cli{dir: t.TempDir()}
	for _, c := range []*cli{&server, &file} {
		c.cwd, c.dir = c.dir, "."
		c.run(t, statusDone, "demo", "--contracts", "30", "--months", "4")
	}
	for _, line := range []string{
		"holds", "indices", "invoices --period 2026-07", "show 2026-000100", "diff 2026-000100 2026-000101",
		"cuscinetto", "overdue --date 2026-08-30", "balance C0000009", "renewals",
		"export lines --month 2026-08 --to out/lines.csv", "export vat --month 2026-08 --to out/vat.csv", "export excise --month 2026-08 --to out/excise.csv",
		"export cuscinetto --month 2026-08 --to out/cuscinetto.csv", "export fatturapa --month 2026-08 --to out/xml",
		"run --dry-run --date 2026-09-16", "release C0000002 --period 2026-07 --reason Vero", "run --date 2026-08-20",
	} {
		want, got := inBackground(t, file, strings.Fields(line)...).succeeds(t), inBackground(t, server, strings.Fields(line)...).succeeds(t)
		if got != want {
			t.Errorf("%s on SQLite:\n%s\non PostgreSQL:\n%s", line, want, got)
		}
	}
	if !maps.Equal(hashesOfFiles(t, filepath.Join(file.cwd, "out")), hashesOfFiles(t, filepath.Join(server.cwd, "out"))) {
		t.Error("the documents or the exports differ")
	}
}
