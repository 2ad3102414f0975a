package templates

import "github.com/bolletta/bolletta/templates/internal/canvas"

// tableColumn holds text, which wraps, or figures, which keep to the right and shrink to fit.
// The first column has no width of its own: it takes what the others leave.
type tableColumn struct {
	title   string
	width   float64
	figures bool
}

// billTable runs down the page, and repeats its header on each new one.
type billTable struct {
	b       *bill
	columns []tableColumn
}

// rowLook is how a row is drawn.
type rowLook struct {
	pen    canvas.Pen
	space  float64 // above and below the text
	indent float64
	ruled  bool // has a line above it
	fill   *canvas.Colour
	keep   float64 // room needed below, for the rows that belong with it
}

const cellInset = 6.0

func (b *bill) words(key string, width float64) tableColumn {
	return tableColumn{title: b.say(key), width: width}
}

func (b *bill) figures(key string, width float64) tableColumn {
	return tableColumn{title: b.say(key), width: width, figures: true}
}

func (b *bill) table(columns ...tableColumn) billTable {
	columns[0].width = b.width - cellInset
	for _, c := range columns[1:] {
		columns[0].width -= c.width
	}
	t := billTable{b, columns}
	b.need(30)
	t.header()
	return t
}

func (t billTable) header() {
	b, x := t.b, leftEdge
	for _, c := range t.columns {
		if pen := b.caption.Fit(c.title, c.width-cellInset); c.figures {
			b.TextRight(x+c.width, b.y+8, pen, c.title)
		} else {
			b.Text(x+cellInset, b.y+8, pen, c.title)
		}
		x += c.width
	}
	b.y += 12
}

// row adds an ordinary row.
func (t billTable) row(cells ...string) {
	t.add(rowLook{pen: t.b.small, space: 1.2, ruled: true}, cells...)
}

// total adds a row that sums those above.
func (t billTable) total(cells ...string) {
	t.add(rowLook{pen: t.b.smallBold, space: 2, fill: &t.b.paper}, cells...)
}

// add draws a row, and uses up the cells in doing so.
func (t billTable) add(look rowLook, cells ...string) {
	b, height := t.b, look.pen.Size*leading
	for first, more := true, true; more; first = false {
		above := 0.0
		if first {
			above = look.space
		}
		if b.need(above + height + look.space + look.keep) {
			t.header()
		}
		top := b.y
		if first && look.ruled {
			b.Rect(leftEdge, top, b.width, hairline, b.rule)
		}
		more = t.line(look, top+above+look.pen.Size*1.02, cells)
		b.y += above + height
		if !more {
			b.y += look.space
		}
		if look.fill != nil {
			b.Rect(leftEdge, top, b.width, b.y-top+0.1, *look.fill)
		}
	}
}

// line writes the first line of each cell, leaves the rest in cells, and reports whether there is any.
func (t billTable) line(look rowLook, y float64, cells []string) (more bool) {
	x, indent := leftEdge, look.indent
	for i, text := range cells {
		c := t.columns[i]
		if c.figures {
			t.b.TextRight(x+c.width, y, look.pen.Fit(text, c.width-cellInset), text)
			cells[i] = ""
		} else {
			text, cells[i] = look.pen.Cut(text, c.width-cellInset-indent)
			t.b.Text(x+cellInset+indent, y, look.pen, text)
			more = more || cells[i] != ""
		}
		x, indent = x+c.width, 0
	}
	return more
}

// amountList is a table of labels and amounts, which needs no header.
func (b *bill) amountList() billTable {
	return billTable{b, []tableColumn{{width: b.width - cellInset - 80}, {width: 80, figures: true}}}
}
