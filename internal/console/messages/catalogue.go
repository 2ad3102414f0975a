package messages

import (
	"embed"
	"io/fs"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// Each entry in these files is a line with an English format string, and an indented line with the Italian.
// There {2} stands for the value of the second verb, as it is. A letter says that it is not to stay so: see kind.
//
//go:embed catalogue
var files embed.FS

// kind is what a value is. Only the Italian says so, and a contract named 2026-03 therefore keeps its name.
type kind string

const (
	number kind = "n"
	date   kind = "d" // a day or a month
	nested kind = "m" // a message, or a part of one
)

// piece is some Italian text, and the value that follows it.
type piece struct {
	before string
	value  int // from 1; the last piece has none
	kind   kind
}

type entry struct {
	file, english string
	italian       []piece
	pattern       *regexp.Regexp
	clue          string // the longest stretch between verbs, which rules most messages out at once
	fixed         int    // the length of all those stretches
	// A vague entry, such as "%s of %s", would fit anything. Its values must be single words, or parts that have Italian.
	vague bool
}

var (
	verb        = regexp.MustCompile(`%(?:\[\d+\])?[\d.]*[sdvqw]`)
	placeholder = regexp.MustCompile(`\{(\d+)([ndm]?)\}`)
	word        = regexp.MustCompile(`[A-Za-z]{2,}`)
	lineBreaks  = strings.NewReplacer(`\n`, "\n")
)

var catalogue = sync.OnceValue(func() (entries []*entry) {
	names, _ := fs.Glob(files, "catalogue/*.txt") // embedded files cannot fail
	for _, name := range names {
		text, _ := files.ReadFile(name)
		var english string
		for line := range strings.SplitSeq(string(text), "\n") {
			if italian, indented := strings.CutPrefix(line, "\t"); indented {
				entries = append(entries, newEntry(name, lineBreaks.Replace(english), lineBreaks.Replace(italian)))
			}
			english = line
		}
	}
	return entries
})

func newEntry(file, english, italian string) *entry {
	e := &entry{file: file, english: english, vague: len(word.FindAllString(verb.ReplaceAllString(english, " "), 3)) < 3}
	kinds, texts := map[int]kind{}, placeholder.Split(italian, -1)
	for i, found := range placeholder.FindAllStringSubmatch(italian, -1) {
		value, _ := strconv.Atoi(found[1])
		e.italian, kinds[value] = append(e.italian, piece{texts[i], value, kind(found[2])}), kind(found[2])
	}
	e.italian = append(e.italian, piece{before: texts[len(texts)-1]})

	pattern, verbs := "", verb.FindAllString(english, -1)
	for i, stretch := range verb.Split(english, -1) {
		stretch = strings.ReplaceAll(stretch, "%%", "%")
		if e.fixed += len(stretch); len(stretch) > len(e.clue) {
			e.clue = stretch
		}
		if pattern += regexp.QuoteMeta(stretch); i < len(verbs) {
			pattern += "(" + e.valuePattern(verbs[i], kinds[i+1]) + ")"
		}
	}
	e.pattern = regexp.MustCompile("(?s)^" + pattern + "$")
	return e
}

func (e *entry) valuePattern(verb string, k kind) string {
	switch {
	case strings.HasSuffix(verb, "q"):
		return `"(?:[^"\\]|\\.)*"|'.'`
	case strings.HasSuffix(verb, "d"):
		return `-?\d+`
	case e.vague && k == date:
		return `\d{4}-[\d-]+`
	case e.vague && k != nested:
		return `\S+`
	}
	return `.*?`
}
