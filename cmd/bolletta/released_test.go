package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/workspace/settings"
)

func TestReleasedCommandsAndFlagsStay(t *testing.T) {
	fixture.KeepsReleased(t, "commands.txt", commandLines(newApp(io.Discard, os.Stderr).root()))
}

func commandLines(cmd *cobra.Command) []string {
	lines := []string{cmd.CommandPath()}
	add := func(flag *pflag.Flag) {
		value := ""
		if flag.NoOptDefVal == "" {
			value = " VALUE"
		}
		lines = append(lines, cmd.CommandPath()+" --"+flag.Name+value, cmd.CommandPath()+" -"+flag.Shorthand+value)
	}
	cmd.InitDefaultHelpFlag()
	cmd.InitDefaultVersionFlag()
	cmd.LocalFlags().VisitAll(add)
	cmd.InheritedFlags().VisitAll(add)
	for _, sub := range cmd.Commands() {
		lines = append(lines, commandLines(sub)...)
	}
	return lines
}

func TestReleasedSettingsStay(t *testing.T) {
	_, err := settings.Parse([]byte(strings.Join(fixture.ReleasedList(t, "settings.yaml"), "\n")))
	fixture.Check(t, err)
}

func TestAReleasedWorkspaceVerifiesAndBillsTheNextMonth(t *testing.T) {
	head := fixture.ReleasedList(t, "head.txt")[0]
	fixture.OnBoth(t, func(t *testing.T, database string) {
		c := cli{dir: fixture.ReleasedDir(t, database)}
		c.run(t, statusDone, "init") // the upgrade: commands that only read do not migrate
		c.run(t, statusDone, "verify", "--head", head)

		next := func(name string) string { return filepath.Join(c.dir, "next", name) }
		c.run(t, statusDone, "import", next("indices.csv"), next("readings.csv"))
		c.run(t, statusDone, "import", "--point", "IT001E00000001", next("curve-06.csv"))
		// A run looks only at the contracts that are awake, so the closed ones are asked for by name.
		billed := c.billedAnew(t, "run", "--date", "2026-07-16")
		for _, closed := range []string{"LEFT", "OLD"} {
			billed = append(billed, c.billedAnew(t, "run", "--date", "2026-07-16", "--contract", closed)...)
		}
		if diff := cmp.Diff(fixture.ReleasedList(t, "next-month.txt"), billed); diff != "" {
			t.Errorf("June is not billed as the release bills it (-release +now):\n%s", diff)
		}
		c.run(t, statusDone, "verify", "--head", head)
		c.keepsFatturaPANames(t)
	})
}

func TestALostReleasedPDFIsDrawnAgain(t *testing.T) {
	c := cli{dir: fixture.ReleasedDir(t, "")}
	c.run(t, statusDone, "init")
	pdfs, err := filepath.Glob(filepath.Join(c.dir, "out", "*", "*", "*.pdf"))
	if err != nil || len(pdfs) < 2 {
		t.Fatalf("%d PDFs: %v", len(pdfs), err)
	}
	kept, err := os.ReadFile(pdfs[0])
	fixture.Check(t, err)
	for _, lost := range pdfs[1:] {
		fixture.Check(t, os.Remove(lost))
	}
	c.run(t, statusDone, "reprint")
	c.run(t, statusDone, "verify")
	if now, err := os.ReadFile(pdfs[0]); err != nil || string(now) != string(kept) {
		t.Errorf("%s was written again: %v", pdfs[0], err)
	}
}

// billedAnew returns a line for each document that a command issues, and fails if one changes a billed month.
func (c cli) billedAnew(t *testing.T, args ...string) (lines []string) {
	t.Helper()
	for line := range strings.Lines(string(c.run(t, statusDone, append(args, "--json")...))) {
		var d billing.Document
		fixture.Check(t, json.Unmarshal([]byte(line), &d))
		if len(d.Recalculated)+len(d.Corrects) > 0 {
			t.Errorf("%s of %s reopens %v, billed by %v", d.Number, d.Contract, d.Recalculated, d.Corrects)
		}
		lines = append(lines, fmt.Sprintf("%s %s %s %s %s total %s to_pay %s", d.Number, d.Contract, d.Kind, d.From, d.To, d.Total, d.ToPay))
	}
	return lines
}

// keepsFatturaPANames exports every month again: a name that was sent to the SDI may never go to another document.
func (c cli) keepsFatturaPANames(t *testing.T) {
	t.Helper()
	again := t.TempDir()
	for _, month := range []string{"2026-07", "2026-06", "2026-05", "2026-04", "2026-03", "2026-02", "2026-01", "2025-12"} {
		c.run(t, statusDone, "export", "fatturapa", "--month", month, "--to", again)
	}
	now := numbersByFileName(t, again)
	for name, number := range numbersByFileName(t, filepath.Join(c.dir, "sdi")) {
		if now[name] != number {
			t.Errorf("%s was document %s, and is now %q", name, number, now[name])
		}
	}
	if issued := strings.Count(string(c.run(t, statusDone, "invoices", "--json")), "\n"); len(now) != issued {
		t.Errorf("%d documents have %d FatturaPA names", issued, len(now))
	}
}

var fatturaPANumber = regexp.MustCompile(`<Numero>(.*?)</Numero>`)

func numbersByFileName(t *testing.T, dir string) map[string]string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, "*.xml"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no FatturaPA files in %s: %v", dir, err)
	}
	numbers := map[string]string{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		fixture.Check(t, err)
		numbers[filepath.Base(path)] = string(fatturaPANumber.FindSubmatch(text)[1])
	}
	return numbers
}
