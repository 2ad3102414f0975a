package canvas

import (
	"encoding/binary"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Pen is how text is written.
type Pen struct {
	Size   float64
	Bold   bool
	Colour Colour
}

func (p Pen) weight() weight {
	if p.Bold {
		return 1
	}
	return 0
}

func isPlain(r rune) bool { return r >= ' ' && r <= '~' }

// composed joins each accent to its letter: the fonts have no accents that stand alone.
func composed(s string) string {
	const highBits = 0x8080808080808080
	i := 0
	for i+8 <= len(s) && binary.LittleEndian.Uint64([]byte(s[i:i+8]))&highBits == 0 {
		i += 8 // all ASCII
	}
	for ; i < len(s); i++ {
		// Every combining mark begins with such a byte, and the common €, – and ’ do not.
		if s[i] >= 0xCC && s[i] != 0xE2 {
			return norm.NFC.String(s)
		}
	}
	return s
}

// Width returns how wide the text is on one line.
func (p Pen) Width(s string) float64 {
	w, total := p.weight(), 0
	plain := &helveticaWidths()[w]
	for _, r := range composed(s) {
		if isPlain(r) {
			total += plain[r]
		} else {
			total += glyphOf(r, w).width
		}
	}
	return float64(total) * p.Size / 1000
}

// Fit returns the pen, made smaller if the text would be wider than width.
func (p Pen) Fit(s string, width float64) Pen {
	if full := p.Width(s); full > width {
		p.Size = max(float64(int(p.Size*width/full*grid)), 1) / grid
	}
	return p
}

// Cut returns the first line of the text, and what is left. It breaks at a
// new line or a space, and within a word only if that is wider than the line.
func (p Pen) Cut(s string, width float64) (line, rest string) {
	s = composed(s)
	w, room, space := p.weight(), int(width*1000/p.Size), 0
	plain := &helveticaWidths()[w]
	for i, r := range s {
		switch {
		case r == '\n':
			return s[:i], s[i+1:]
		case r == ' ':
			if !strings.HasPrefix(s[i+1:], "€") { // an amount keeps its sign
				space = i
			}
			room -= plain[r]
		case isPlain(r):
			room -= plain[r]
		default:
			room -= glyphOf(r, w).width
		}
		if room < 0 && i > 0 {
			if space > 0 {
				i = space
			}
			return s[:i], strings.TrimLeft(s[i:], " ")
		}
	}
	return s, ""
}

// Text writes one line, with its baseline at y.
func (c *Canvas) Text(x, y float64, pen Pen, s string) {
	if s == "" {
		return
	}
	p, w, size := c.page, pen.weight(), steps(pen.Size)
	l := &p.text
	l.fillWith(pen.Colour)
	toX, toY := steps(x), steps(Height-y)
	l.op("Td", toX-p.x, toY-p.y)
	p.x, p.y = toX, toY

	open := false
	for s = composed(s); s != ""; {
		r, n := utf8.DecodeRuneInString(s)
		g := glyph{font: helvetica + font(w), code: r}
		s = s[n:]
		if !isPlain(r) {
			if g = glyphOf(r, w); g.font == noFont {
				continue
			}
		}
		if g.font != p.font || size != p.size {
			if open {
				l.op(")Tj")
			}
			l.ops = append(l.ops, g.font.resource()...)
			l.op("Tf", size)
			p.font, p.size, open = g.font, size, false
		}
		if !open {
			l.ops, open = append(l.ops, '('), true
		}
		if g.font >= fallback {
			if !slices.Contains(c.fallback[w], g.code) {
				c.fallback[w] = append(c.fallback[w], g.code)
			}
			l.ops = appendEscaped(l.ops, byte(g.code>>8))
		}
		l.ops = appendEscaped(l.ops, byte(g.code))
		if g.font < fallback { // most of a text follows in the same font, and can be copied as it is
			n = verbatim(s)
			l.ops, s = append(l.ops, s[:n]...), s[n:]
		}
	}
	if open {
		l.op(")Tj")
	}
}

// verbatim returns how many bytes at the start of the text need neither encoding nor escaping.
func verbatim(s string) int {
	for i := range len(s) {
		if b := s[i]; b < ' ' || b > '~' || b == '(' || b == ')' || b == '\\' {
			return i
		}
	}
	return len(s)
}

func appendEscaped(ops []byte, b byte) []byte {
	switch b {
	case '(', ')', '\\':
		return append(ops, '\\', b)
	case '\r':
		return append(ops, '\\', 'r')
	}
	return append(ops, b)
}

// TextRight writes one line that ends at x.
func (c *Canvas) TextRight(x, y float64, pen Pen, s string) { c.Text(x-pen.Width(s), y, pen, s) }

// TextCentre writes one line whose middle is at x.
func (c *Canvas) TextCentre(x, y float64, pen Pen, s string) { c.Text(x-pen.Width(s)/2, y, pen, s) }
