// Package messages puts the engine's messages into Italian: holds, a run's warnings, and the problems of an import.
// They are made and stored as English text, so each is matched against the format strings that may have made it.
package messages

import (
	"regexp"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/italian"
)

// Part is a stretch of a message in one language.
type Part struct {
	Text    string
	English bool // the catalogue has no Italian for it
}

// Italian translates a message as far as the catalogue goes.
func Italian(message string) []Part {
	if len(message) > longest {
		return []Part{{message, true}}
	}
	return translator{}.translate(message).parts
}

// longest bounds the work. No sentence comes near it, but a stack trace may.
const longest = 4000

var lowerCaseWord = regexp.MustCompile(`\b[a-z]{2}`)

// translation is one reading of a message. The best accounts for most of its text by format strings.
type translation struct {
	parts   []Part
	matched int
	partial bool
}

// translator remembers the stretches of one message, which many entries may try.
type translator map[string]translation

func (t translator) translate(message string) translation {
	best, known := t[message]
	if known || message == "" {
		return best
	}
	english := lowerCaseWord.MatchString(message) // codes, numbers and units are in no language
	best = translation{parts: []Part{{message, english}}, partial: english}
	for _, e := range catalogue() {
		if !strings.Contains(message, e.clue) {
			continue
		}
		values := e.pattern.FindStringSubmatch(message)
		if values == nil {
			continue
		}
		if next := t.fill(e, values); next.matched > best.matched && (!e.vague || !next.partial) {
			best = next
		}
	}
	t[message] = best
	return best
}

func (t translator) fill(e *entry, values []string) translation {
	result := translation{matched: e.fixed}
	for _, p := range e.italian {
		result.add(Part{Text: p.before})
		switch value := values[p.value]; {
		case p.value == 0:
		case p.kind == nested:
			inner := t.translate(value)
			result.add(inner.parts...)
			result.matched, result.partial = result.matched+inner.matched, result.partial || inner.partial
		case p.kind == number:
			result.add(Part{Text: numeral.ReplaceAllStringFunc(between.Replace(value), italianNumber)})
		case p.kind == date:
			result.add(Part{Text: calendar.ReplaceAllStringFunc(between.Replace(value), dayOrMonth)})
		default:
			result.add(Part{Text: value})
		}
	}
	return result
}

func (t *translation) add(parts ...Part) {
	for _, p := range parts {
		if last := len(t.parts) - 1; last >= 0 && t.parts[last].English == p.English {
			t.parts[last].Text += p.Text
		} else if p.Text != "" {
			t.parts = append(t.parts, p)
		}
	}
}

var (
	// A value may have several: the registers of three bands, or a list of days.
	numeral  = regexp.MustCompile(`\b\d+(\.\d+)?\b`)
	calendar = regexp.MustCompile(`\b\d{4}-\d\d(-\d\d)?\b`)
	between  = strings.NewReplacer(" to ", " – ", "(converter ", "(convertitore ")
)

// italianNumber keeps the decimals that the number has, since money has two.
func italianNumber(value string) string {
	d, err := dec.Parse(value)
	if err != nil {
		return value
	}
	_, decimals, _ := strings.Cut(value, ".")
	return italian.AtLeast(d, len(decimals))
}

func dayOrMonth(value string) string {
	if day, err := civil.ParseDay(value); err == nil {
		return italian.Day(day)
	}
	if month, err := civil.ParseMonth(value); err == nil {
		return italian.Month(month)
	}
	return value
}
