// Package canvas draws A4 pages and makes a PDF of them, cheaply and always with the same bytes.
//
// gofpdf supplies the font metrics, embeds the fallback font and writes the file's structure.
// The pages' operators are written and compressed here, because gofpdf's own drawing
// calls and its new zlib writer for each page would cost more than all the rest of a bill.
//
// Lengths are in points, from the top left corner.
package canvas

import (
	"math"
	"strconv"
	"sync"
)

// The size of a page.
const (
	Width  = 595.0
	Height = 842.0
)

// grid is the steps in a point. Operators count whole steps, which are short to write.
const grid = 10

// Canvas is a document being drawn. It is not safe for concurrent use.
type Canvas struct {
	pages    []*page
	page     *page
	fallback [2][]rune // the letters drawn with the fallback font, regular and bold
	image    *Image

	// These are kept from one document to the next.
	packer    packer
	lastShape shape
	lastBlank *blankFile
}

// page has three layers, so that a panel can be drawn once its content has shown how tall it is.
type page struct {
	panels, shapes, text layer

	font font
	size int
	x, y int // of the last text
}

type layer struct {
	ops      []byte
	colour   Colour
	coloured bool
}

var canvases = sync.Pool{New: func() any { return new(Canvas) }}

// New returns a canvas with one empty page.
func New() *Canvas {
	c := canvases.Get().(*Canvas)
	c.pages, c.fallback, c.image = c.pages[:0], [2][]rune{}, nil
	c.AddPage()
	return c
}

// AddPage begins a page after the last.
func (c *Canvas) AddPage() {
	p := new(page)
	if n := len(c.pages); n < cap(c.pages) && c.pages[:n+1][n] != nil {
		p = c.pages[:n+1][n]
		*p = page{panels: layer{ops: p.panels.ops[:0]}, shapes: layer{ops: p.shapes.ops[:0]}, text: layer{ops: p.text.ops[:0]}}
	}
	c.pages, c.page = append(c.pages, p), p
}

// Pages returns how many pages there are.
func (c *Canvas) Pages() int { return len(c.pages) }

// TurnTo goes back to a page, counted from 1.
func (c *Canvas) TurnTo(number int) { c.page = c.pages[number-1] }

// Rect fills a rectangle, above the panels and below all text.
func (c *Canvas) Rect(x, y, w, h float64, colour Colour) {
	l := &c.page.shapes
	l.fillWith(colour)
	l.op("re f", steps(x), steps(Height-y-h), steps(w), steps(h))
}

// Frame draws the edge of a rectangle, on its inside.
func (c *Canvas) Frame(x, y, w, h, thickness float64, colour Colour) {
	l := &c.page.shapes
	l.fillWith(colour)
	left, bottom, width, height, t := steps(x), steps(Height-y-h), steps(w), steps(h), steps(thickness)
	l.op("re", left, bottom, width, t)
	l.op("re", left, bottom+height-t, width, t)
	l.op("re", left, bottom, t, height)
	l.op("re f", left+width-t, bottom, t, height)
}

// Panel fills a rectangle with round corners, below everything else.
func (c *Canvas) Panel(x, y, w, h float64, colour Colour) {
	const radius, bend = 6 * grid, 27 // bend puts the control points where they give a quarter circle
	left, right, top, bottom := steps(x), steps(x+w), steps(Height-y), steps(Height-y-h)
	l := &c.page.panels
	l.fillWith(colour)
	l.op("m", left+radius, top)
	l.op("l", right-radius, top)
	l.op("c", right-bend, top, right, top-bend, right, top-radius)
	l.op("l", right, bottom+radius)
	l.op("c", right, bottom+bend, right-bend, bottom, right-radius, bottom)
	l.op("l", left+radius, bottom)
	l.op("c", left+bend, bottom, left, bottom+bend, left, bottom+radius)
	l.op("l", left, top-radius)
	l.op("c f", left, top-bend, left+bend, top, left+radius, top)
}

func steps(points float64) int { return int(math.Round(points * grid)) }

func (l *layer) op(operator string, operands ...int) {
	for _, n := range operands {
		l.ops = append(strconv.AppendInt(l.ops, int64(n), 10), ' ')
	}
	l.ops = append(append(l.ops, operator...), '\n')
}

func (l *layer) fillWith(colour Colour) {
	if l.coloured && l.colour == colour {
		return
	}
	l.colour, l.coloured = colour, true
	for _, channel := range [3]uint8{colour.R, colour.G, colour.B} {
		if n := (int(channel)*1000 + 127) / 255; n == 1000 {
			l.ops = append(l.ops, '1', ' ')
		} else {
			l.ops = append(l.ops, '.', byte('0'+n/100), byte('0'+n/10%10), byte('0'+n%10), ' ')
		}
	}
	l.op("rg")
}

// appendTo adds the page's content stream to buf.
func (p *page) appendTo(buf []byte) []byte {
	buf = append(buf, ".1 0 0 .1 0 0 cm\n"...)
	buf = append(append(buf, p.panels.ops...), p.shapes.ops...)
	return append(append(append(buf, "BT\n"...), p.text.ops...), "ET"...)
}
