package billing_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// TestOtherModulesCanNameEveryType reads the exported signatures and fields. An
// internal type may appear in them only if billing gives it a public name.
func TestOtherModulesCanNameEveryType(t *testing.T) {
	aliased := []string{"civil.Day", "civil.Month", "civil.Months", "hold.Hold", "hold.Reason"}
	for _, pkg := range []string{"billing", "billing/metering", "tariffs", "indices"} {
		paths, err := filepath.Glob(filepath.Join("..", pkg, "*.go"))
		if err != nil || len(paths) == 0 {
			t.Fatalf("no source for %s: %v", pkg, err)
		}
		for _, path := range slices.DeleteFunc(paths, func(p string) bool { return strings.HasSuffix(p, "_test.go") }) {
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			internal := map[string]bool{}
			for _, spec := range file.Imports {
				internal[filepath.Base(strings.Trim(spec.Path.Value, `"`))] = strings.Contains(spec.Path.Value, "/internal/")
			}
			for _, name := range exportedTypeUses(file) {
				from, _, qualified := strings.Cut(name, ".")
				if qualified && internal[from] && !slices.Contains(aliased, name) || !qualified && !token.IsExported(name) && types.Universe.Lookup(name) == nil {
					t.Errorf("%s shows the type %s, which no other module can name", path, name)
				}
			}
		}
	}
}

// exportedTypeUses lists the types that the file's exported functions, methods and types are written with.
func exportedTypeUses(file *ast.File) (names []string) {
	var visit func(ast.Node) bool
	visit = func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Field:
			ast.Inspect(n.Type, visit)
			return false
		case *ast.SelectorExpr, *ast.Ident:
			names = append(names, types.ExprString(n.(ast.Expr)))
			return false
		}
		return true
	}
	ast.FileExports(file)
	ast.Inspect(file, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.FuncDecl:
			if n.Recv == nil || token.IsExported(strings.TrimPrefix(types.ExprString(n.Recv.List[0].Type), "*")) {
				ast.Inspect(n.Type, visit)
			}
			return false
		case *ast.TypeSpec:
			ast.Inspect(n.Type, visit)
			return false
		}
		return true
	})
	return names
}
