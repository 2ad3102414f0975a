package main

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

const projectRoot = "../.."

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	fixture.Check(t, err)
	return string(text)
}

// projectFiles returns the files in the named files and folders of the project whose paths match.
func projectFiles(t *testing.T, pattern string, places ...string) (paths []string) {
	matching := regexp.MustCompile(pattern)
	for _, place := range places {
		fixture.Check(t, filepath.WalkDir(filepath.Join(projectRoot, place), func(path string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() && matching.MatchString(path) {
				paths = append(paths, path)
			}
			return err
		}))
	}
	return paths
}

func manualPages(t *testing.T) []string { return projectFiles(t, `\.md$`, "README.md", "docs") }

var (
	fencedBlock = regexp.MustCompile("(?ms)^```.*?^```$")
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)
	link        = regexp.MustCompile(`\]\(([^)#]*)#?([^)]*)\)`)
	pageName    = regexp.MustCompile(`\b(docs/[\w/-]+\.md)#?([\w-]*)`)
)

// checkTarget checks that a path exists and, if an anchor is given, has a heading to which GitHub gives that anchor.
func checkTarget(t *testing.T, from, path, anchor string) {
	t.Helper()
	if _, err := os.Stat(path); err != nil {
		t.Errorf("%s points to %s, which is not there", from, path)
	} else if anchor != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(fencedBlock.ReplaceAllString(readText(t, path), ""), -1), func(h []string) bool {
		return strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == anchor
	}) {
		t.Errorf("%s points to #%s, which %s lacks", from, anchor, path)
	}
}

// shipped returns the files and folders that `make dist` puts beside the program.
func shipped(t *testing.T) (paths []string) {
	for _, list := range regexp.MustCompile(`(?m)^LINKED += (.*)|tar -cf - (.*) \$\(LINKED\)`).FindAllStringSubmatch(readText(t, projectRoot+"/Makefile"), -1) {
		for name := range strings.FieldsSeq(list[1] + list[2]) {
			paths = append(paths, filepath.Join(projectRoot, name))
			checkTarget(t, "the Makefile", paths[len(paths)-1], "")
		}
	}
	return paths
}

func TestTheManualsLinksResolveInTheSourceAndInTheArchive(t *testing.T) {
	archive, inContents := shipped(t), map[string]bool{}
	for _, page := range manualPages(t) {
		for _, l := range link.FindAllStringSubmatch(fencedBlock.ReplaceAllString(readText(t, page), ""), -1) {
			target := filepath.Join(filepath.Dir(page), l[1])
			if strings.Contains(l[1], "://") {
				continue
			} else if l[1] == "" {
				target = page
			}
			checkTarget(t, page, target, l[2])
			if !slices.ContainsFunc(archive, func(path string) bool { return strings.HasPrefix(target+"/", path+"/") }) {
				t.Errorf("%s points to %s, which `make dist` leaves out", page, target)
			}
			inContents[target] = inContents[target] || filepath.Base(page) == "README.md"
		}
	}
	for _, page := range projectFiles(t, `\.md$`, "docs") {
		if !inContents[page] {
			t.Errorf("the README does not list %s", page)
		}
	}
}

func TestTheManualHasThePagesThatTheProgramNames(t *testing.T) {
	named := 0
	for _, file := range projectFiles(t, `\.(go|yaml|html|sql|service|timer)$|crontab$|Makefile$`, "Makefile", "billing", "cmd", "contrib", "indices", "internal", "store", "tariffs", "templates") {
		for _, name := range pageName.FindAllStringSubmatch(readText(t, file), -1) {
			checkTarget(t, file, filepath.Join(projectRoot, name[1]), name[2])
			named++
		}
	}
	if named == 0 {
		t.Error("no file names a page")
	}
}

// This covers the commands that are not played, such as those within a sentence.
func TestTheManualNamesOnlyCommandsAndFlagsThatExist(t *testing.T) {
	root := withStrictHelp(newApp(io.Discard, os.Stderr).root())
	for _, page := range manualPages(t) {
		for _, use := range regexp.MustCompile("(?m)(?:^ *|`)(bolletta )?([a-z]+ [^`#|\n]*|[a-z]+`)").FindAllStringSubmatch(readText(t, page), -1) {
			words := strings.Fields(strings.TrimSuffix(use[2], "`"))
			cmd, _, err := root.Find(words[:min(2, len(words))])
			if err != nil {
				if strings.HasPrefix(use[0], "`") && use[1] != "" {
					t.Errorf("%s: %s is no command", page, use[0])
				}
				continue
			}
			for _, word := range words {
				if name, isFlag := strings.CutPrefix(strings.Trim(word, "[],."), "--"); isFlag && name != "help" && cmd.Flag(name) == nil {
					t.Errorf("%s: %s has no flag --%s", page, cmd.CommandPath(), name)
				}
			}
		}
	}
}
