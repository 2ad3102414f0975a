package tariffs

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"strings"
	"sync"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/dec"
)

// Lambda is the name of the network losses in a formula.
const Lambda = "lambda"

const maxFormulaLength = 1000

// Formula is a price: decimals, + - * /, brackets, min, max, names, and lag or last_quarter of a name.
type Formula struct {
	text  string
	root  *term
	names []mention // in the order written
}

// mention is a reference, and where it stands in the formula's text.
type mention struct {
	Reference
	text     string // as Reference.String has it
	from, to int
}

// term is a number, a name, or an operation on other terms.
type term struct {
	op    token.Token // FLOAT, IDENT, ADD, SUB, MUL, QUO, or LSS for min and GTR for max
	value decimal.Decimal
	name  string
	args  []*term
}

// FormulaError says where a formula is wrong.
type FormulaError struct {
	Position int // of the character, from 1
	Problem  string
}

func (e *FormulaError) Error() string {
	return fmt.Sprintf("at character %d: %s", e.Position, e.Problem)
}

// ParseFormula reads a formula. Its error is a *FormulaError.
func ParseFormula(text string) (*Formula, error) {
	if len(text) > maxFormulaLength {
		return nil, &FormulaError{maxFormulaLength, fmt.Sprintf("a formula may have at most %d characters", maxFormulaLength)}
	}
	// Go's parser would skip these as comments, and bill half a formula.
	for _, comment := range []string{"//", "/*"} {
		if i := strings.Index(text, comment); i >= 0 {
			return nil, &FormulaError{i + 2, "expected a number or a name after /"}
		}
	}
	expr, err := parser.ParseExprFrom(token.NewFileSet(), "", text, parser.SkipObjectResolution)
	if err != nil {
		var list scanner.ErrorList
		if errors.As(err, &list) && len(list) > 0 {
			return nil, syntaxError(text, list[0].Pos.Offset)
		}
		return nil, &FormulaError{1, err.Error()}
	}
	f := &Formula{text: text}
	if f.root, err = f.compile(expr); err != nil {
		return nil, err
	}
	if len(f.names) == 0 {
		if _, err := f.Eval(nil); err != nil {
			return nil, &FormulaError{strings.Index(text, "/") + 1, err.Error()}
		}
	}
	return f, nil
}

func syntaxError(text string, offset int) error {
	switch {
	case offset >= len(text):
		return &FormulaError{len(text) + 1, "the formula ends too early: a number, a name or a closing bracket is missing"}
	case text[offset] == ',':
		return &FormulaError{offset + 1, "unexpected comma: write decimals with a point"}
	}
	return &FormulaError{offset + 1, fmt.Sprintf("unexpected %.12q: expected numbers and names joined by + - * /", text[offset:])}
}

func (f *Formula) compile(expr ast.Expr) (*term, error) {
	fail := func(at token.Pos, problem string) (*term, error) { return nil, &FormulaError{int(at), problem} }
	switch e := expr.(type) {
	case *ast.ParenExpr:
		return f.compile(e.X)
	case *ast.BasicLit:
		value, err := dec.Parse(e.Value)
		if err != nil {
			return fail(e.Pos(), err.Error())
		}
		return &term{op: token.FLOAT, value: value}, nil
	case *ast.Ident:
		return f.name(Reference{Name: e.Name}, e), nil
	case *ast.UnaryExpr:
		if e.Op == token.ADD || e.Op == token.SUB {
			return f.operation(e.Op, &ast.BasicLit{Value: "0"}, e.X)
		}
	case *ast.BinaryExpr:
		if e.Op != token.ADD && e.Op != token.SUB && e.Op != token.MUL && e.Op != token.QUO {
			return fail(e.OpPos, fmt.Sprintf("%s is not an operator here: use + - * /", e.Op))
		}
		return f.operation(e.Op, e.X, e.Y)
	case *ast.CallExpr:
		name, _ := e.Fun.(*ast.Ident)
		if name != nil && (name.Name == lagFunction || name.Name == quarterFunction) {
			return f.lookBack(name.Name, e)
		}
		if name == nil || (name.Name != "min" && name.Name != "max") {
			return fail(e.Lparen, "only min, max, lag and last_quarter take brackets: is a * missing?")
		}
		if len(e.Args) < 2 || e.Ellipsis.IsValid() {
			return fail(e.Lparen, name.Name+" needs two or more values")
		}
		for i := 1; i < len(e.Args); i++ {
			if at := int(e.Args[i].Pos()) - 1; at >= 2 && isDigit(f.text[at]) && f.text[at-1] == ',' && isDigit(f.text[at-2]) {
				return fail(token.Pos(at), "a comma between digits: write decimals with a point, and a space after a comma that separates values")
			}
		}
		if name.Name == "min" {
			return f.operation(token.LSS, e.Args...)
		}
		return f.operation(token.GTR, e.Args...)
	}
	return fail(expr.Pos(), "expected a number, a name, min(...) or max(...)")
}

func (f *Formula) name(r Reference, written ast.Expr) *term {
	f.names = append(f.names, mention{r, r.String(), int(written.Pos()) - 1, int(written.End()) - 1})
	return &term{op: token.IDENT, name: r.String()}
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func (f *Formula) operation(op token.Token, args ...ast.Expr) (*term, error) {
	t := &term{op: op}
	for _, arg := range args {
		compiled, err := f.compile(arg)
		if err != nil {
			return nil, err
		}
		t.args = append(t.args, compiled)
	}
	return t, nil
}

// String returns the formula as written.
func (f *Formula) String() string { return f.text }

// With returns the formula with each name replaced by the text that value gives for it.
// A call of lag or last_quarter counts as one name.
func (f *Formula) With(value func(name string) string) string {
	var b strings.Builder
	done := 0
	for _, name := range f.names {
		b.WriteString(f.text[done:name.from])
		b.WriteString(value(name.text))
		done = name.to
	}
	return b.String() + f.text[done:]
}

// MarshalText writes the formula as written.
func (f *Formula) MarshalText() ([]byte, error) { return []byte(f.text), nil }

// parsed saves parsing the same few formulas again in each stored document.
var parsed sync.Map

// UnmarshalText reads a formula.
func (f *Formula) UnmarshalText(text []byte) error {
	known, ok := parsed.Load(string(text))
	if !ok {
		fresh, err := ParseFormula(string(text))
		if err != nil {
			return err
		}
		known, _ = parsed.LoadOrStore(fresh.text, fresh)
	}
	*f = *known.(*Formula)
	return nil
}
