package table

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

// Fold keeps only a word's letters and digits, in lower case and without
// accents, so that "Città", "CITTA'" and "citta" are one word.
func Fold(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(s))
}

// Nearest returns the known word that s is most likely a misspelling of, or "".
func Nearest(s string, known []string) string {
	if s = Fold(s); len(s) > 100 {
		return ""
	}
	length := utf8.RuneCountInString(s)
	best, least := "", min(length, 2+length/4)
	if length > 3 {
		least = max(least, 3) // two letters swapped count as two changes
	}
	for _, word := range known {
		folded := Fold(word)
		distance := levenshtein.ComputeDistance(s, folded)
		if min(len(s), len(folded)) >= 4 && (strings.HasPrefix(s, folded) || strings.HasPrefix(folded, s)) {
			distance = min(distance, 2)
		}
		if distance < least {
			best, least = word, distance
		}
	}
	return best
}

// Suggest says what to write instead of s: the near word, or else all of them.
func Suggest(s string, known []string) string {
	if near := Nearest(s, known); near != "" {
		return fmt.Sprintf("did you mean %s?", near)
	}
	return "expected one of " + strings.Join(known, ", ")
}

// ParseYesNo reads yes/no, sì/no, true/false, vero/falso or 1/0.
func ParseYesNo(s string) (bool, error) {
	switch strings.ToLower(s) {
	case "yes", "y", "sì", "sí", "si", "si'", "s", "true", "vero", "1", "1.0", "x":
		return true, nil
	case "no", "n", "false", "falso", "0", "0.0":
		return false, nil
	}
	return false, fmt.Errorf("%.40q is neither yes nor no: write yes or no", s)
}

// IsDigits reports whether s is one or more of 0 to 9.
func IsDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != ""
}

const zeroWidthJoiner = '\u200D' // part of some letters and symbols

// Clean trims a cell, makes each run of spaces and line breaks in it one space,
// drops invisible characters and joins accents to their letters.
func Clean(s string) string {
	plain := true
	for i := 0; i < len(s) && plain; i++ {
		plain = s[i] > ' ' && s[i] < 0x7F || s[i] == ' ' && i > 0 && i < len(s)-1 && s[i-1] != ' '
	}
	if plain {
		return s
	}
	s = strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) && r != zeroWidthJoiner {
			return -1
		}
		return r
	}, s)
	return norm.NFC.String(strings.Join(strings.Fields(s), " "))
}
