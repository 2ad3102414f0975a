package templates

import (
	"cmp"

	"github.com/bolletta/bolletta/templates/internal/canvas"
)

// card is a column of wrapped text, perhaps on a panel.
type card struct {
	x, width, inset float64
	fill            *canvas.Colour
	lines           []cardLine
}

type cardLine struct {
	pen    canvas.Pen
	text   string
	height float64 // with the gap above it
}

func newCard(x, width float64, fill *canvas.Colour) *card {
	c := &card{x: x, width: width, fill: fill, lines: make([]cardLine, 0, 8)}
	if fill != nil {
		c.inset = padding
	}
	return c
}

// add wraps the text, and leaves a gap above it unless it comes first.
func (c *card) add(gap float64, pen canvas.Pen, text string) {
	if len(c.lines) == 0 {
		gap = 0
	}
	for text != "" {
		var line string
		line, text = pen.Cut(text, c.width-2*c.inset)
		c.lines = append(c.lines, cardLine{pen, line, gap + pen.Size*leading})
		gap = 0
	}
}

func (c *card) height() float64 {
	height := 1.6 * c.inset
	for _, line := range c.lines {
		height += line.height
	}
	return height
}

// field adds a value under its label, or nothing if there is no value.
func (b *bill) field(c *card, key, value string) {
	if value == "" {
		return
	}
	// A code or a short text reads better a little smaller than broken in two.
	pen := b.body.Fit(value, c.width-2*c.inset-1)
	if pen.Size < b.caption.Size {
		pen = b.body
	}
	c.add(7, b.caption, b.say(key))
	c.add(b.body.Size-pen.Size, pen, value)
}

func (b *bill) titledCard(x, width float64, key string) *card {
	c := newCard(x, width, &b.paper)
	c.add(0, b.subheading, b.say(key))
	return c
}

// warningCard is a card that asks for the reader's attention.
func (b *bill) warningCard(x, width float64, key string) *card {
	c, pen := newCard(x, width, &b.warningPaper), b.subheading
	pen.Colour = b.warning
	c.add(0, pen, b.say(key))
	return c
}

// cards draws cards side by side, equally tall. Only cards taller than half a page are split between pages.
func (b *bill) cards(cards ...*card) {
	tallest := 0.0
	for _, c := range cards {
		tallest = max(tallest, c.height())
	}
	if tallest > canvas.Height/2 {
		tallest = 60
	}
	b.need(tallest)
	for {
		top, more := b.y, false
		for _, c := range cards {
			y := top + 0.8*c.inset
			for len(c.lines) > 0 && y+c.lines[0].height+0.8*c.inset <= bottomEdge+1 {
				line := c.lines[0]
				y += line.height
				b.Text(c.x+c.inset, y-line.pen.Size*(leading-1), line.pen, line.text)
				c.lines = c.lines[1:]
			}
			b.y, more = max(b.y, y+0.8*c.inset), more || len(c.lines) > 0
		}
		for _, c := range cards {
			if c.fill != nil {
				b.Panel(c.x, top, c.width, b.y-top, *c.fill)
			}
		}
		if !more {
			return
		}
		b.newPage()
	}
}

// fact is a value with the key of its label.
type fact struct{ key, value string }

// factsRoom returns how tall the facts are if none wraps.
func factsRoom(columns int, facts []fact) float64 {
	given := 0
	for _, f := range facts {
		if f.value != "" {
			given++
		}
	}
	return 8 + 26*float64((given+columns-1)/columns)
}

// facts lays out the facts that have a value, in rows of that many columns. Outside a box they are on a panel.
func (b *bill) facts(columns int, facts ...fact) {
	inset := cmp.Or(b.inset(), padding)
	width := (fullWidth - 2*inset + gutter) / float64(columns)
	row := make([]*card, 0, columns)
	b.need(factsRoom(columns, facts))
	top, page, panel := b.y, b.Pages(), b.boxTop == 0
	if panel {
		b.y += 2
	} else {
		b.y -= 2
	}
	for i, f := range facts {
		if f.value != "" {
			c := newCard(leftEdge+inset+float64(len(row))*width, width-gutter, nil)
			b.field(c, f.key, f.value)
			row = append(row, c)
		}
		if len(row) == columns || len(row) > 0 && i == len(facts)-1 {
			b.y += 4.5
			b.cards(row...)
			row = row[:0]
		}
	}
	if panel {
		if b.y += 6; page == b.Pages() {
			b.Panel(leftEdge, top, fullWidth, b.y-top, b.paper)
		}
	}
}
