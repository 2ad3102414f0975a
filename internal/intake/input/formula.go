package input

import (
	"errors"
	"regexp"
	"strings"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/internal/files/yamlfile"
	"github.com/bolletta/bolletta/tariffs"
)

func readPrice(n *yamlfile.Node, c *tariffs.Charge) (err error) {
	if n.Kind != yamlfile.Map {
		c.Price, err = formula(n)
		return err
	}
	c.Prices = map[indices.Band]*tariffs.Formula{}
	for _, pair := range n.Pairs {
		b, err := band(cell{text: pair.Key.Text})
		if err != nil {
			return pair.Unknown([]string{"F0", "F1", "F2", "F3", "F23"})
		}
		if c.Prices[b] != nil {
			return pair.Key.Errorf("price: band %s has two prices: keep one", b)
		}
		if c.Prices[b], err = formula(pair.Value); err != nil {
			return err
		}
	}
	return nil
}

var (
	decimalComma = regexp.MustCompile(`(\d),(\d)`)
	listCall     = regexp.MustCompile(`(?i)\b(min|max)\b`)
	// lookBack is the start of a call. Elsewhere these words are free to name an index.
	lookBack = regexp.MustCompile(`(?i)\b(lag|last_quarter) ?\(`)
	// tightLag has a comma between digits that is no decimal mark, as in lag(ETS2,1).
	tightLag    = regexp.MustCompile(`(\blag ?\( ?\pL\w*\d,)(\d)`)
	formulaWord = regexp.MustCompile(`[\pL_][\pL\d_]*`)
	// A word processor or a PDF gives these for the operators.
	printedSigns = strings.NewReplacer("−", "-", "–", "-", "×", "*")
)

func formula(n *yamlfile.Node) (*tariffs.Formula, error) {
	written, err := n.Scalar()
	if err != nil {
		return nil, n.Errorf("price: %v", err)
	}
	s := formulaWord.ReplaceAllStringFunc(printedSigns.Replace(table.Clean(written)), spellName)
	s = tightLag.ReplaceAllString(lookBack.ReplaceAllStringFunc(s, strings.ToLower), "$1 $2")
	if !listCall.MatchString(s) { // within min and max a comma parts the values
		s = decimalComma.ReplaceAllString(s, "$1.$2")
	}
	f, err := tariffs.ParseFormula(s)
	if err == nil {
		return f, nil
	}
	e := n.Errorf("price: in %.80q, %v", s, err)
	if at, ok := errors.AsType[*tariffs.FormulaError](err); ok && len(s) == len(written) {
		if e.Column += at.Position - 1; n.Quoted {
			e.Column++
		}
	}
	if !n.Quoted && (listCall.MatchString(s) || lookBack.MatchString(s)) && strings.Count(s, "(") > strings.Count(s, ")") {
		e.Message += "; inside {...} put quotes around a formula that holds a comma"
	}
	return nil, e
}

// spellName mends the letter case of the names that every formula may use.
func spellName(name string) string {
	if lower := strings.ToLower(name); lower == tariffs.Lambda || lower == "min" || lower == "max" {
		return lower
	}
	if name == "λ" {
		return tariffs.Lambda
	}
	return spellIndex(name)
}
