package templates

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/agnivade/levenshtein"
	"github.com/goccy/go-yaml"
)

//go:embed wording.yaml
var wordingFile []byte

// DefaultWording returns the bill's texts as a commented YAML file of keys and texts.
func DefaultWording() []byte { return bytes.Clone(wordingFile) }

// wording is the bill's texts by key. A text may hold placeholders such as {amount}.
type wording map[string]string

// namePrefix begins the key of a name in a formula. A supplier may add those of its own indices and columns.
const namePrefix = "name."

// retiredKeys had texts that the regulation does not allow. Wording files and stored styles that have them still load.
var retiredKeys = strings.Fields(`
	arrears.more barred.notice chart.bands_title chart.history_title consumption.peak front.annual front.annual_declared
	front.annual_partial front.annual_since front.refund group.network group.sales notices.title notices.tv_licence
	offer.price_type offer.values_with_lambda ricalcoli.cause
	scontrino.credit_carried scontrino.credit_used scontrino.instalment
	scontrino.instalment_and_extras scontrino.of_which_sales scontrino.reactive scontrino.settlement system.arim system.asos
	technical.title`)

// Retired returns the keys of the style's wording that no bill prints any more.
func (s Style) Retired() []string {
	return slices.DeleteFunc(slices.Clone(retiredKeys), func(key string) bool {
		_, given := s.Wording[key]
		return !given
	})
}

var placeholderPattern = regexp.MustCompile(`\{[^{}]*\}`)

// builtInWording is parsed once, since that takes longer than printing several bills.
var builtInWording = sync.OnceValues(func() (texts wording, err error) {
	err = yaml.Unmarshal(wordingFile, &texts)
	return texts, err
})

// newWording returns the default texts with the overrides applied, or all that is wrong with those.
func newWording(overrides map[string]string) (wording, error) {
	builtIn, err := builtInWording()
	if err != nil {
		return nil, fmt.Errorf("built-in wording: %w", err)
	}
	texts := maps.Clone(builtIn)
	var problems []error
	for _, key := range slices.Sorted(maps.Keys(overrides)) {
		if err := texts.override(key, overrides[key]); err != nil {
			problems = append(problems, fmt.Errorf("wording: %w", err))
		}
	}
	return texts, errors.Join(problems...)
}

func (w wording) override(key, text string) error {
	standard, known := w[key]
	switch {
	case slices.Contains(retiredKeys, key):
		return nil
	case !known && !strings.HasPrefix(key, namePrefix):
		return fmt.Errorf("unknown key %.60q: the nearest is %q", key, w.nearest(key))
	}
	allowed := placeholderPattern.FindAllString(standard, -1)
	for _, used := range placeholderPattern.FindAllString(text, -1) {
		switch {
		case len(allowed) == 0:
			return fmt.Errorf("%s: unknown placeholder %.40s: this text takes none", key, used)
		case !slices.Contains(allowed, used):
			return fmt.Errorf("%s: unknown placeholder %.40s: this text takes %s", key, used, strings.Join(allowed, ", "))
		}
	}
	if strings.ContainsAny(placeholderPattern.ReplaceAllString(text, ""), "{}") {
		return fmt.Errorf("%s: a brace is not matched: write a placeholder as {name}", key)
	}
	w[key] = text
	return nil
}

func (w wording) nearest(key string) string {
	return slices.MinFunc(slices.Sorted(maps.Keys(w)), func(a, b string) int {
		return levenshtein.ComputeDistance(key, a) - levenshtein.ComputeDistance(key, b)
	})
}

// say returns a text, with its placeholders filled from pairs of name and value.
// A key that has no text, such as a value from a later format, is printed as it is.
func (w wording) say(key string, pairs ...string) string {
	text, known := w[key]
	if !known {
		return strings.Clone(key)
	}
	if len(pairs) == 0 {
		return text
	}
	var buf [256]byte
	out := buf[:0]
	for {
		before, after, found := strings.Cut(text, "{")
		out = append(out, before...)
		if !found {
			return string(out)
		}
		var name string
		name, text, _ = strings.Cut(after, "}")
		for i := 0; i < len(pairs); i += 2 {
			if pairs[i] == name {
				out = append(out, pairs[i+1]...)
			}
		}
	}
}
