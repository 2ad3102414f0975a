// Package text writes for people at a terminal.
package text

import (
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Safe replaces control characters, so that a customer's name cannot move the cursor or break a row.
func Safe(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || (r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r)) {
			return ' '
		}
		return r
	}, s)
}

// Count writes "1 contract" or "2 contracts".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Table writes aligned columns. Unlike text/tabwriter it aligns each column its
// own way, and writes a page at a time so that a million rows need no more memory than a thousand.
type Table struct {
	w      io.Writer
	right  []bool
	widths []int
	rows   [][]string
}

const rowsOnPage = 1000

// NewTable starts a table. A heading that begins with > marks a column of numbers, aligned right.
func NewTable(w io.Writer, headings ...string) *Table {
	t := &Table{w: w, right: make([]bool, len(headings)), widths: make([]int, len(headings))}
	row := make([]any, len(headings))
	for i, heading := range headings {
		row[i], t.right[i] = strings.CutPrefix(heading, ">")
	}
	t.Row(row...)
	return t
}

// Row adds a row.
func (t *Table) Row(cells ...any) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		row[i] = Safe(fmt.Sprint(cell))
		t.widths[i] = max(t.widths[i], utf8.RuneCountInString(row[i]))
	}
	if t.rows = append(t.rows, row); len(t.rows) >= rowsOnPage {
		t.End()
	}
}

// End writes the rows that are waiting.
func (t *Table) End() {
	var page strings.Builder
	for _, row := range t.rows {
		for i, cell := range row {
			padding := strings.Repeat(" ", t.widths[i]-utf8.RuneCountInString(cell))
			if row[i] = cell + padding; t.right[i] {
				row[i] = padding + cell
			}
		}
		page.WriteString(strings.TrimRight(strings.Join(row, "  "), " ") + "\n")
	}
	fmt.Fprint(t.w, page.String())
	t.rows = t.rows[:0]
}
