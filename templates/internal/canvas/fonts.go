package canvas

import (
	"slices"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/jung-kurt/gofpdf"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/text/encoding/charmap"
)

// font is Helvetica, which every reader has, or the Go font, embedded for the letters that Helvetica lacks.
type font int

const (
	noFont font = iota
	helvetica
	helveticaBold
	fallback
	fallbackBold
)

// weight is 0 for regular and 1 for bold.
type weight int

var (
	gofpdfStyles  = [2]string{"", "B"}
	fallbackFiles = [2][]byte{goregular.TTF, gobold.TTF}
)

// helveticaWidths are in thousandths of the font's size, by weight and cp1252 code.
var helveticaWidths = sync.OnceValue(func() *[2][256]int {
	var widths [2][256]int
	pdf := gofpdf.New("P", "pt", "A4", "")
	for w, style := range gofpdfStyles {
		pdf.SetFont("Helvetica", style, 10)
		for code := range widths[w] {
			widths[w][code] = pdf.GetStringSymbolWidth(string([]byte{byte(code)}))
		}
	}
	return &widths
})

// fallbackWidths has every letter of the fallback font, by weight.
var fallbackWidths = sync.OnceValue(func() (widths [2]map[rune]int) {
	for w, file := range fallbackFiles {
		widths[w] = make(map[rune]int)
		parsed, err := sfnt.Parse(file)
		if err != nil {
			panic(err) // the font is part of the program
		}
		pdf := gofpdf.New("P", "pt", "A4", "")
		pdf.AddUTF8FontFromBytes("go", "", slices.Clone(file))
		pdf.SetFont("go", "", 10)
		var buf sfnt.Buffer
		for r := rune(0xA0); r <= utf8.RuneError; r++ {
			if index, err := parsed.GlyphIndex(&buf, r); err == nil && index != 0 {
				widths[w][r] = pdf.GetStringSymbolWidth(string(r))
			}
		}
	}
	return widths
})

// glyph is how a character is drawn. An invisible one has no font.
type glyph struct {
	font  font
	code  rune // cp1252 in Helvetica, else Unicode
	width int
}

// glyphOf draws a character that no font has as U+FFFD, so that it never vanishes.
func glyphOf(r rune, w weight) glyph {
	switch {
	case unicode.IsSpace(r) || unicode.IsControl(r):
		r = ' '
	case r > unicode.MaxASCII && unicode.Is(unicode.Cf, r):
		return glyph{}
	}
	if code, ok := charmap.Windows1252.EncodeRune(r); ok && r != utf8.RuneError {
		return glyph{helvetica + font(w), rune(code), helveticaWidths()[w][code]}
	}
	widths := fallbackWidths()[w]
	if _, ok := widths[r]; !ok {
		r = utf8.RuneError
	}
	return glyph{fallback + font(w), r, widths[r]}
}
