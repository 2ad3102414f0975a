package messages

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var (
	// All the prose in these files is taken for messages.
	wholeFiles = regexp.MustCompile(`^(internal/(intake|files/(table|yamlfile)|base/(codes|dec))/|indices/|tariffs/|billing/(decide|reissue|void|notices|overflow|metering/warnings)\.go|store/(contracts|midmonth)\.go|internal/biller/missing\.go)`)
	// These only write for the terminal.
	terminalFiles = regexp.MustCompile(`^internal/intake/(undo|history|report)\.go`)
	// In the other files of these folders, it is the prose of each function that makes a hold or a problem.
	folders = []string{"billing", "indices", "tariffs", "store", "internal/base", "internal/files", "internal/intake", "internal/biller", "internal/night", "internal/outbox"}
	makers  = regexp.MustCompile(`hold\.For\(|holdOf\(|\b(Hold|Conflict|Problem)\{`)

	prose = regexp.MustCompile(`(^|[ (])[a-z]{2,}\b.* | .*\b[a-z]{2,}\b`)
	// Regular expressions, SQL, and the names by which a column or a value is known.
	notProse = regexp.MustCompile(`^\(\?i\)|\\[bdps]|\b(SELECT|INSERT|UPDATE|VALUES|AND|WHERE)\b`)
	synonyms = regexp.MustCompile(`^[\w/*-]+(, [^,%:]+)+$`)
)

// text is a string of the source, with what is added to it as %s.
type text struct {
	format, place string
	message       bool
}

func sourceTexts(t *testing.T) (texts []text) {
	root, positions := os.DirFS("../../.."), token.NewFileSet()
	for _, folder := range folders {
		err := fs.WalkDir(root, folder, func(name string, _ fs.DirEntry, err error) error {
			if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
				return err
			}
			source, err := fs.ReadFile(root, name)
			if err != nil {
				return err
			}
			file, err := parser.ParseFile(positions, name, source, parser.SkipObjectResolution)
			for _, d := range file.Decls {
				shown := wholeFiles.MatchString(name) && !terminalFiles.MatchString(name) ||
					makers.Match(source[positions.Position(d.Pos()).Offset:positions.Position(d.End()).Offset])
				eachFormat(d, func(at token.Pos, format string) {
					names := path.Dir(name) == "internal/intake/input" && synonyms.MatchString(format) && !strings.Contains(format, " and ")
					texts = append(texts, text{format, positions.Position(at).String(),
						shown && prose.MatchString(verb.ReplaceAllString(format, "0")) && !notProse.MatchString(format) && !names})
				})
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return texts
}

func eachFormat(within ast.Node, found func(token.Pos, string)) {
	ast.Inspect(within, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Field, *ast.ImportSpec:
			return false
		case *ast.AssignStmt:
			if n.Tok == token.ADD_ASSIGN {
				eachFormat(&ast.BinaryExpr{X: n.Lhs[0], Op: token.ADD, Y: n.Rhs[0]}, found)
				return false
			}
		case *ast.CallExpr:
			if f, ok := n.Fun.(*ast.SelectorExpr); ok && f.Sel.Name == "Count" && len(n.Args) == 2 {
				if noun, _ := joined(n.Args[1]); noun != "%s" {
					found(n.Pos(), "1 "+noun)
					found(n.Pos(), "%d "+noun+"s")
					return false
				}
			}
		case *ast.BasicLit, *ast.BinaryExpr:
			format, values := joined(n.(ast.Expr))
			if format == "%s" {
				return true
			}
			found(n.Pos(), format)
			for _, value := range values {
				eachFormat(value, found)
			}
			return false
		}
		return true
	})
}

// joined writes a sum of strings as one format, and returns the operands that became verbs.
func joined(e ast.Expr) (format string, values []ast.Expr) {
	switch e := e.(type) {
	case *ast.BasicLit:
		if text, err := strconv.Unquote(e.Value); err == nil && e.Kind == token.STRING {
			return text, nil
		}
	case *ast.CallExpr:
		if f, ok := e.Fun.(*ast.SelectorExpr); ok && f.Sel.Name == "Sprintf" {
			format, values = joined(e.Args[0])
			return format, append(values, e.Args[1:]...)
		}
	case *ast.BinaryExpr:
		left, a := joined(e.X)
		right, b := joined(e.Y)
		if e.Op == token.ADD && strings.ReplaceAll(left+right, "%s", "") != "" {
			return left + right, append(a, b...)
		}
	}
	return "%s", []ast.Expr{e}
}

// oneLine is how a format is written in the catalogue, where a line cannot hold a line break.
func oneLine(format string) string { return strings.ReplaceAll(format, "\n", `\n`) }

func TestTheCatalogueFollowsTheSource(t *testing.T) {
	list, err := os.ReadFile("testdata/not-shown.txt")
	if err != nil {
		t.Fatal(err)
	}
	notShown := strings.Split(strings.TrimSuffix(string(list), "\n"), "\n")
	listed, inSource := map[string]bool{}, map[string]bool{}
	for _, e := range catalogue() {
		listed[oneLine(e.english)] = true
	}
	for _, s := range sourceTexts(t) {
		format := oneLine(s.format)
		if s.message && !listed[format] && !inSource[format] && !slices.Contains(notShown, format) {
			t.Errorf("%s has no Italian: add it to catalogue/, or to testdata/not-shown.txt if no page shows it\n%s", s.place, format)
		}
		inSource[format] = inSource[format] || s.message || listed[format]
	}
	for _, e := range catalogue() {
		if !inSource[oneLine(e.english)] && !slices.Contains([]string{"joined.txt", "released.txt"}, path.Base(e.file)) {
			t.Errorf("%s: the source no longer says this: remove it, or move it to released.txt if a stored hold may\n%s", e.file, e.english)
		}
	}
	for _, format := range notShown {
		if !inSource[format] {
			t.Errorf("testdata/not-shown.txt: the source no longer says %q", format)
		}
	}
}
