package billing_test

import (
	"go/build"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// TestImportDirections keeps data flowing one way, and the calculation free of clocks, files and databases.
func TestImportDirections(t *testing.T) {
	const module = "github.com/bolletta/bolletta/"
	values := []string{"internal/base/civil", "internal/base/dec"}
	for pkg, rule := range map[string]struct {
		pure bool
		may  []string
	}{
		"indices":   {true, nil},
		"tariffs":   {true, []string{"indices"}},
		"billing":   {true, []string{"indices", "tariffs"}},
		"store":     {false, []string{"indices", "tariffs", "billing", "internal/files/docjson"}},
		"templates": {false, []string{"indices", "tariffs", "billing", "templates/internal/canvas", "internal/base/italian", "internal/files/yamlfile", "internal/files/table", "internal/base/codes"}},
	} {
		found, err := build.ImportDir(filepath.Join("..", pkg), 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range found.Imports {
			own, ours := strings.CutPrefix(path, module)
			root, _, _ := strings.Cut(path, "/")
			impure := slices.Contains([]string{"os", "net", "database", "log", "io", "syscall"}, root) || (strings.Contains(root, ".") && path != "github.com/shopspring/decimal")
			if (ours && !slices.Contains(append(values, rule.may...), own)) || (!ours && rule.pure && impure) {
				t.Errorf("%s imports %s", pkg, path)
			}
		}
	}
}
