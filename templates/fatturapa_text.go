package templates

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// fpaSpellings are the characters outside Latin-1 that do not decompose into it.
var fpaSpellings = map[rune]string{
	'€': "EUR", '‘': "'", '’': "'", '‚': "'", 'ʼ': "'", '“': `"`, '”': `"`, '„': `"`,
	'‐': "-", '‑': "-", '–': "-", '—': "-", '−': "-", '•': "-", '⁄': "/",
	'Œ': "OE", 'œ': "oe", 'Ł': "L", 'ł': "l", 'Đ': "D", 'đ': "d", 'Ħ': "H", 'ħ': "h", 'ı': "i", 'ẞ': "SS",
}

// fpaText returns the text on one line, in Latin-1 and cut to the schema's length.
// A letter loses an accent that Latin-1 lacks, and what has no Latin spelling becomes a question mark.
func fpaText(text string, length int) string {
	if len(text) <= length && isPlainLine(text) {
		return text
	}
	var b strings.Builder
	for _, r := range norm.NFC.String(text) {
		b.WriteString(fpaSpell(r))
	}
	runes := []rune(strings.Join(strings.Fields(b.String()), " "))
	return strings.TrimSpace(string(runes[:min(length, len(runes))]))
}

// isPlainLine reports whether the text is ASCII words with single spaces between them, as nearly all are.
func isPlainLine(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) && !strings.Contains(text, "  ") && strings.TrimSpace(text) == text
}

func fpaSpell(r rune) string {
	switch {
	case unicode.IsSpace(r) || unicode.IsControl(r):
		return " "
	case r <= unicode.MaxLatin1:
		return string(r)
	case unicode.In(r, unicode.Mn, unicode.Cf):
		return ""
	case fpaSpellings[r] != "":
		return fpaSpellings[r]
	}
	parts := norm.NFKD.String(string(r))
	if parts == string(r) {
		return "?"
	}
	var b strings.Builder
	for _, part := range parts {
		b.WriteString(fpaSpell(part))
	}
	return b.String()
}
