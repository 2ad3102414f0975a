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

	"github.com/bolletta/bolletta/internal/files/table"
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
	b := builder{anchors: map[string]*Node{}, decimals: decimalsIn(tokens)}
	file, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey()) // fillMap finds them, in any letter case
	if err != nil {
		return nil, syntaxError(err, strings.Split(source, "\n"))
	}
	root = &Node{}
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
	if strings.HasPrefix(strings.TrimLeft(lines[e.Line-1], " "), "\t") {
		e.Message += "; indent with spaces, not tabs"
	} else {
		e.Message += `; check the indentation, and put quotes around a text that holds a comma, ": " or " #"`
	}
	return e
}

// builder turns the library's tree into Nodes.
type builder struct {
	anchors  map[string]*Node
	decimals map[*token.Token]bool
	values   int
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
		case b.decimals[pair.Key.GetToken()] && len(n.Pairs) > 0 && n.Pairs[len(n.Pairs)-1].Value.Kind == Scalar:
			last := &n.Pairs[len(n.Pairs)-1]
			last.Value = new(*last.Value) // an alias shares its node
			last.Value.Text += "," + key.Text
		case n.Get(key.Text) != nil:
			return key.Errorf("the key %.40q is given twice: keep one", key.Text)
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

// decimalsIn finds what follows each decimal comma: inside braces YAML reads
// "price: 0,129" as "price: 0" and a key 129 without a value.
func decimalsIn(tokens token.Tokens) map[*token.Token]bool {
	found := map[*token.Token]bool{}
	for i := 1; i+2 < len(tokens); i++ {
		before, after := tokens[i-1].Origin, tokens[i+1].Origin
		if tokens[i].Type == token.CollectEntryType && tokens[i+2].Type != token.MappingValueType &&
			before != "" && after != "" && table.IsDigits(before[len(before)-1:]+after[:1]) {
			found[tokens[i+1]] = true
		}
	}
	return found
}
