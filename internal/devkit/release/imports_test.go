package release

import (
	"errors"
	"go/build"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

const (
	module = "github.com/bolletta/bolletta/"
	root   = "../../.."
)

// layers are the groups of packages, from the top. A package may import its own group and those of lower
// layers. A group is a folder with all that is beneath it, less the folders that are groups themselves.
var layers = [][]string{
	{"cmd"},
	{"internal/devkit"},
	{"internal/console", "internal/demo"},
	{"internal/report"},
	{"internal/night"},
	{"internal/outbox"},
	{"internal/intake"},
	{"internal/biller"},
	{"internal/audit"},
	{"internal/workspace"},
	{"store", "templates"},
	{"internal/files"},
	{"billing"},
	{"billing/metering", "billing/account"},
	{"billing/internal"},
	{"tariffs"},
	{"indices"},
	{"internal/base"},
}

// unknownTo are the lower groups that a group may not reach, even through others.
var unknownTo = map[string][]string{
	"billing/metering": {"tariffs"},
}

// pure are the folders whose packages know no clock, file, network or database.
var pure = []string{"billing", "tariffs", "indices"}

// pureImports are all that those may take from outside the module, with the packages beneath each.
var pureImports = []string{
	"bufio", "bytes", "cmp", "crypto/sha256", "embed", "encoding", "errors", "fmt", "hash", "iter", "maps", "math", "reflect",
	"regexp", "slices", "sort", "strconv", "strings", "sync", "time", "unicode", "github.com/shopspring/decimal",
	"go/ast", "go/parser", "go/scanner", "go/token", // for price formulas
}

var clock = regexp.MustCompile(`\btime\.(Now|Since|Until|Sleep|After|AfterFunc|Tick|NewTimer|NewTicker|Local)\b`)

func within(path string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return path == folder || strings.HasPrefix(path, folder+"/") })
}

// groupOf returns a package's group, which is empty if it has none, and the group's depth.
func groupOf(path string) (group string, depth int) {
	for i, layer := range layers {
		for _, folder := range layer {
			if within(path, folder) && len(folder) > len(group) {
				group, depth = folder, i
			}
		}
	}
	return group, depth
}

// sources returns the module's packages by their folder. Their imports leave out those of tests.
func sources(t *testing.T) map[string]*build.Package {
	t.Helper()
	all := map[string]*build.Package{}
	fixture.Check(t, fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if name := entry.Name(); name == "testdata" || path != "." && strings.HasPrefix(name, ".") {
			return fs.SkipDir
		}
		found, err := build.ImportDir(filepath.Join(root, path), 0)
		if errors.As(err, new(*build.NoGoError)) {
			return nil
		}
		all[path] = found
		return err
	}))
	if all["billing"] == nil {
		t.Fatalf("%s is not the module's root", root)
	}
	return all
}

func ownImports(p *build.Package) (paths []string) {
	for _, path := range p.Imports {
		if own, ours := strings.CutPrefix(path, module); ours {
			paths = append(paths, own)
		}
	}
	return paths
}

func TestImportsPointDown(t *testing.T) {
	for path, p := range sources(t) {
		group, depth := groupOf(path)
		if group == "" {
			t.Errorf("%s is in no group: move it into one, or give it a place in layers", path)
			continue
		}
		for _, imported := range ownImports(p) {
			if other, otherDepth := groupOf(imported); other != group && otherDepth <= depth {
				t.Errorf("%s imports %s, which is not below %s", path, imported, group)
			}
		}
	}
}

func TestWhatAGroupMayNotKnowIsOutOfItsReach(t *testing.T) {
	all := sources(t)
	for path := range all {
		group, _ := groupOf(path)
		reached := []string{path}
		for i := 0; i < len(reached); i++ {
			for _, imported := range ownImports(all[reached[i]]) {
				if within(imported, unknownTo[group]...) {
					t.Errorf("%s may not know %s, which %s imports", path, imported, reached[i])
				} else if !slices.Contains(reached, imported) {
					reached = append(reached, imported)
				}
			}
		}
	}
}

func TestTheCalculationIsPure(t *testing.T) {
	for path, p := range sources(t) {
		if !within(path, pure...) {
			continue
		}
		for _, imported := range p.Imports {
			if !strings.HasPrefix(imported, module) && !within(imported, pureImports...) || within(imported, "math/rand") {
				t.Errorf("%s must stay pure, and imports %s", path, imported)
			}
		}
		for _, name := range p.GoFiles {
			text, err := os.ReadFile(filepath.Join(p.Dir, name))
			fixture.Check(t, err)
			if call := clock.Find(text); call != nil {
				t.Errorf("%s/%s must stay pure, and uses %s", path, name, call)
			}
		}
	}
}

func TestEveryPackageOpensWithAComment(t *testing.T) {
	for path, p := range sources(t) {
		opening := "Package " + p.Name + " "
		if p.IsCommand() {
			opening = "Command " + filepath.Base(path) + " "
		}
		if !slices.ContainsFunc(slices.Concat(p.GoFiles, p.TestGoFiles, p.XTestGoFiles), func(name string) bool {
			file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(p.Dir, name), nil, parser.PackageClauseOnly|parser.ParseComments)
			fixture.Check(t, err)
			return strings.HasPrefix(file.Doc.Text(), opening)
		}) {
			t.Errorf("%s has no package comment that begins %q", path, opening)
		}
	}
}
