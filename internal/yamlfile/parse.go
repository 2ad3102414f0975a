// Package yamlfile reads YAML as people write it. Values keep their source text,
// so that no number passes through a float, and every error has its place.
package yamlfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/bolletta/bolletta/internal/table"
)

// The limits of a YAML file.
const (
	MaxSize   = 256 << 10
	maxDepth  = 32
	maxValues = 10_000 // with every alias written out
)

// Error is something wrong at one place in a file. Line 0 is the whole file.
type Error struct {
	Line, Column int
	Message      string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
}

func errorAt(t *token.Token, format string, args ...any) *Error {
	return nodeAt(t).Errorf(format, args...)
}

var plainText = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00A0", " ", "\uFEFF", "", "\u200B", "", "\x1A", "")

// Parse reads one YAML document. An empty one is a Null node. Its error is an *Error.
func Parse(data []byte) (root *Node, err error) {
	if len(data) > MaxSize {
		return nil, &Error{Message: fmt.Sprintf("a YAML file may have at most %d KiB", MaxSize>>10)}
	}
	text, err := table.Text(bytes.NewReader(data), int64(len(data)))
	if err == nil {
		data, err = io.ReadAll(text)
	}
	if err != nil {
		return nil, &Error{Message: err.Error()}
	}
	defer func() {
		// The library panics on some malformed files, and one must not stop a night's run.
		if recover() != nil {
			root, err = nil, &Error{Message: "this is not valid YAML: check its brackets, quotes and indentation"}
		}
	}()
	source := plainText.Replace(string(data))
	tokens := lexer.Tokenize(source)
	if err := checkTokens(tokens); err != nil {
		return nil, err
	}
	file, err := parser.Parse(tokens, 0)
	if err != nil {
		return nil, syntaxError(err, strings.Split(source, "\n"))
	}
	root = &Node{}
	b := builder{anchors: map[string]*Node{}}
	for _, doc := range file.Docs {
		if doc.Body == nil || doc.Body.Type() == ast.DirectiveType {
			continue
		}
		if root.Kind != Null {
			return nil, errorAt(doc.Body.GetToken(), "a second document begins here: put each in a file of its own")
		}
		if root, err = b.build(doc.Body, 0); err != nil {
			return nil, err
		}
	}
	return root, nil
}

// checkTokens bounds nesting before the parser, whose cost grows faster than the depth.
func checkTokens(tokens token.Tokens) error {
	brackets, dashes := 0, 0
	for i, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets = max(0, brackets-1)
		case token.SequenceEntryType, token.MappingKeyType:
			dashes++
		default:
			dashes = 0
		}
		if brackets+dashes > maxDepth {
			return errorAt(t, tooDeep, maxDepth)
		}
		if i > 4*maxValues {
			return errorAt(t, tooMany, maxValues)
		}
	}
	return nil
}

const (
	tooDeep = "lists and maps are nested more than %d deep"
	tooMany = "the file has more than %d values, counting those that aliases repeat"
)

func syntaxError(err error, lines []string) error {
	var known yaml.Error
	if !errors.As(err, &known) {
		return &Error{Message: "this is not valid YAML: " + err.Error()}
	}
	e := errorAt(known.GetToken(), "this is not valid YAML: %.200s", known.GetMessage())
	if e.Line < 1 || e.Line > len(lines) {
		return e
	}
	switch line := lines[e.Line-1]; {
	case strings.HasPrefix(strings.TrimLeft(line, " "), "\t"):
		e.Message += "; indent with spaces, not tabs"
	case !strings.Contains(e.Message, "already defined"):
		e.Message += `; check the indentation, and put quotes around a text that holds a comma, ": " or " #"`
	}
	return e
}

// builder turns the library's tree into Nodes.
type builder struct {
	anchors map[string]*Node
	values  int
}

func (b *builder) build(from ast.Node, depth int) (*Node, error) {
	n := nodeAt(from.GetToken())
	before := b.values
	if b.values++; b.values > maxValues {
		return nil, n.Errorf(tooMany, maxValues)
	}
	if depth > maxDepth {
		return nil, n.Errorf(tooDeep, maxDepth)
	}
	var err error
	switch from := from.(type) {
	case *ast.NullNode:
	case *ast.TagNode:
		return b.build(from.Value, depth+1)
	case *ast.AnchorNode:
		if n, err = b.build(from.Value, depth+1); err == nil {
			b.anchors[from.Name.GetToken().Value] = n
		}
		return n, err
	case *ast.AliasNode:
		target := b.anchors[from.Value.GetToken().Value]
		if target == nil {
			return nil, n.Errorf("no anchor &%.40s comes before this alias", from.Value.GetToken().Value)
		}
		if b.values += target.size; b.values > maxValues {
			return nil, n.Errorf(tooMany, maxValues)
		}
		return target, nil
	case *ast.SequenceNode:
		n.Kind = List
		for _, value := range from.Values {
			item, err := b.build(value, depth+1)
			if err != nil {
				return nil, err
			}
			n.Items = append(n.Items, item)
		}
	case *ast.MappingNode:
		err = b.fillMap(n, from.Values, depth)
	case *ast.MappingValueNode:
		err = b.fillMap(n, []*ast.MappingValueNode{from}, depth)
	case *ast.LiteralNode:
		n.Kind, n.Text = Scalar, strings.TrimSpace(from.Value.Value)
	case ast.ScalarNode:
		t := from.GetToken()
		n.Kind, n.Text, n.Quoted = Scalar, t.Value, t.Indicator == token.QuotedScalarIndicator
	default:
		return nil, n.Errorf("expected a value, a list or a map")
	}
	n.size = b.values - before
	return n, err
}

func (b *builder) fillMap(n *Node, pairs []*ast.MappingValueNode, depth int) error {
	n.Kind = Map
	var merged []Pair
	for _, pair := range pairs {
		value, err := b.build(pair.Value, depth+1)
		if err != nil {
			return err
		}
		key := nodeAt(pair.Key.GetToken())
		key.Kind, key.Text = Scalar, pair.Key.GetToken().Value
		switch {
		case pair.Key.IsMergeKey():
			for _, source := range append([]*Node{value}, value.Items...) {
				merged = append(merged, source.Pairs...)
			}
		case value.Kind == Null && len(n.Pairs) > 0 && splitAtComma(n.Pairs[len(n.Pairs)-1].Value, pair.Key.GetToken()):
			n.Pairs[len(n.Pairs)-1].Value.Text += "," + key.Text
		default:
			if len(n.Pairs) == 0 {
				n.Line, n.Column = key.Line, key.Column
			}
			n.Pairs = append(n.Pairs, Pair{key, value})
		}
	}
	for _, pair := range merged {
		if n.Get(pair.Key.Text) == nil {
			n.Pairs = append(n.Pairs, pair)
		}
	}
	return nil
}

// splitAtComma reports whether the key is the rest of the value before it:
// inside braces YAML reads "price: 0,129" as "price: 0" and a key 129.
func splitAtComma(before *Node, key *token.Token) bool {
	comma := key.Prev
	return before.Kind == Scalar && !before.Quoted && before.Text != "" && table.IsDigits(before.Text[len(before.Text)-1:]) &&
		comma != nil && comma.Type == token.CollectEntryType && key.Origin != "" && table.IsDigits(key.Origin[:1]) &&
		(key.Next == nil || key.Next.Type != token.MappingValueType)
}
