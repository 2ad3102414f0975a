package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/devkit/mailtest"
)

// TestTheManualsCommandsDoWhatItShows plays each page that has a console block, in a folder with the files
// of testdata/manual. With -v it prints all that the commands say. A page is read from the top:
//
//	<!-- after: PAGE -->       plays that page first
//	<!-- today: 2026-08-05 --> sets the program's calendar
//	```csv >FILE               writes the block to FILE, and >>FILE adds it
//	```console                 runs each "$ COMMAND" in sh
//
// A command must exit with 0, or as a comment "# status N" says. The lines under it must be among
// those that it prints, in that order. In them "..." is any text, and $NAME is a word that later commands can use.
func TestTheManualsCommandsDoWhatItShows(t *testing.T) {
	for _, page := range manualPages(t) {
		if !strings.Contains(readText(t, page), "```console") {
			if strings.Contains(page, "recipes") || strings.Contains(page, "tutorial") {
				t.Errorf("%s has no commands to play", page)
			}
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			r := &reader{t: t, dir: t.TempDir(), mailServer: new(mailtest.Server).Start(t)}
			r.env = append(os.Environ(), "BOLLETTA_DIR=", "BOLLETTA_DATABASE=", "BOLLETTA_MAIL_PASSWORD=")
			fixture.Check(t, os.CopyFS(r.dir, os.DirFS("testdata/manual")))
			r.play(page)
		})
	}
}

// reader is someone who types in what a page says.
type reader struct {
	t          *testing.T
	dir        string
	env        []string
	mailServer string
}

var (
	pageStep    = regexp.MustCompile("(?ms)^<!-- (after|today): (\\S+) -->$|^```(\\w+)(?: (>>?)(\\S+))?\n(.*?)^```$")
	shownStatus = regexp.MustCompile(`# status (\d)`)
	shownName   = regexp.MustCompile(`\\\$([A-Z]+)`)
	serverLine  = regexp.MustCompile(`(smtps?://)\S+`)
)

func (r *reader) play(page string) {
	for _, step := range pageStep.FindAllStringSubmatch(readText(r.t, page), -1) {
		directive, argument, language, redirection, file, block := step[1], step[2], step[3], step[4], step[5], step[6]
		switch {
		case directive == "after":
			r.play(filepath.Join(filepath.Dir(page), argument))
		case directive == "today":
			r.env = append(r.env, todayVariable+"="+argument)
		case redirection != "":
			r.write(file, redirection == ">>", serverLine.ReplaceAllString(block, "smtp://"+r.mailServer))
		case language == "console":
			for _, exchange := range strings.Split("\n"+block, "\n$ ")[1:] {
				command, shown, _ := strings.Cut(exchange, "\n")
				r.expect(page, command, shown, r.run(page, command))
			}
		}
	}
}

func (r *reader) write(name string, add bool, text string) {
	path := filepath.Join(r.dir, name)
	if add {
		text = readText(r.t, path) + text
	}
	fixture.Check(r.t, os.WriteFile(path, []byte(text), 0o600))
}

func (r *reader) run(page, command string) string {
	shell := exec.Command("sh", "-c", command)
	shell.Dir, shell.Env = r.dir, r.env
	output, err := shell.CombinedOutput()
	r.t.Logf("$ %s\n%s", command, output)
	want := "0"
	if status := shownStatus.FindStringSubmatch(command); status != nil {
		want = status[1]
	}
	if got := strconv.Itoa(exitStatus(err)); got != want {
		r.t.Errorf("%s: `%s` exits with %s, and the page says %s", page, command, got, want)
	}
	return string(output)
}

func (r *reader) expect(page, command, shown, output string) {
	printed := strings.Split(output, "\n")
	for line := range strings.Lines(shown) {
		if line = squeezed(line); line == "" || line == "..." {
			continue
		}
		pattern := strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, ".*")
		wanted := regexp.MustCompile("^" + shownName.ReplaceAllString(pattern, `(?P<$1>\w+)`) + "$")
		at := slices.IndexFunc(printed, func(l string) bool { return wanted.MatchString(squeezed(l)) })
		if at < 0 {
			r.t.Errorf("%s: `%s` does not print %q", page, command, line)
			continue
		}
		for i, word := range wanted.FindStringSubmatch(squeezed(printed[at]))[1:] {
			r.env = append(r.env, wanted.SubexpNames()[i+1]+"="+word)
		}
		printed = printed[at+1:]
	}
}

func squeezed(line string) string { return strings.Join(strings.Fields(line), " ") }
