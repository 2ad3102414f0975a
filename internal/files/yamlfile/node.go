package yamlfile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml/token"
	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/files/table"
)

// Kind is the shape of a Node.
type Kind int

// The kinds.
const (
	Null Kind = iota
	Scalar
	List
	Map
)

// Node is a value with its place in the file.
type Node struct {
	Kind         Kind
	Line, Column int
	Text         string // of a Scalar, as written
	Quoted       bool
	Items        []*Node // of a List
	Pairs        []Pair  // of a Map, in the order written

	size int // values within it
}

// Pair is a key of a map and its value.
type Pair struct{ Key, Value *Node }

func nodeAt(t *token.Token) *Node {
	if t == nil || t.Position == nil {
		return &Node{}
	}
	return &Node{Line: t.Position.Line, Column: t.Position.Column}
}

// Errorf returns an error at the node's place.
func (n *Node) Errorf(format string, args ...any) *Error {
	return &Error{n.Line, n.Column, fmt.Sprintf(format, args...)}
}

// Get returns the value of a map's key, or nil.
func (n *Node) Get(key string) *Node {
	for _, pair := range n.Pairs {
		if pair.Is(key) {
			return pair.Value
		}
	}
	return nil
}

// Is reports whether the pair has that key, in any letter case.
func (p Pair) Is(key string) bool { return strings.EqualFold(p.Key.Text, key) }

// Unknown returns the error for a key that is none of the known ones.
func (p Pair) Unknown(known []string) *Error {
	advice := table.Suggest(p.Key.Text, known)
	switch {
	case p.Value.Kind != Null:
	case strings.Contains(p.Key.Text, ":"):
		advice = "put a space after the colon"
	default:
		advice = "inside {...} a comma ends a value, so put quotes around a text or formula that holds one; otherwise " + advice
	}
	return p.Key.Errorf("unknown key %.40q: %s", p.Key.Text, advice)
}

// Scalar returns the text of a single value.
func (n *Node) Scalar() (string, error) {
	switch n.Kind {
	case Null:
		return "", errors.New("the value is missing")
	case Scalar:
		return n.Text, nil
	}
	return "", errors.New("expected a single value, not a list or a map")
}

// Bool reads yes/no, sì/no or true/false.
func (n *Node) Bool() (bool, error) {
	text, err := n.Scalar()
	if err != nil {
		return false, err
	}
	switch strings.ToLower(text) {
	case "on":
		return true, nil
	case "off":
		return false, nil
	}
	return table.ParseYesNo(table.Clean(text))
}

// Int reads a whole number in base ten, whatever zeros lead it.
func (n *Node) Int() (int, error) {
	text, err := n.Scalar()
	if err != nil {
		return 0, err
	}
	i, err := strconv.Atoi(text)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a whole number such as 12", text)
	}
	return i, nil
}

// Decimal reads a number with a decimal point or comma. It refuses 20.000,
// which is twenty to YAML and twenty thousand to an Italian.
func (n *Node) Decimal() (decimal.Decimal, error) {
	text, err := n.Scalar()
	if err != nil {
		return decimal.Zero, err
	}
	d, err := table.ParseNumber(table.Clean(text), table.NoMark)
	if errors.Is(err, table.ErrAmbiguous) {
		err = fmt.Errorf("%w; leave out the mark for thousands, or write the decimals as %s0", err, text)
	}
	return d, err
}
