package input

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/bolletta/bolletta/internal/files/table"
)

func (c cell) markFor(text string) table.Mark {
	if c.typed {
		return table.Point
	}
	if !c.in.marked && table.Ambiguous(text) {
		c.in.findMark(text)
	}
	return c.in.mark
}

// unambiguous writes a number so that it reads the same away from the rest of its file.
func (c cell) unambiguous() string {
	if !table.Ambiguous(c.text) {
		return c.text
	}
	at := len(c.text) - 4
	switch c.markFor(c.text) {
	case table.NoMark:
		return c.text
	case table.Mark(c.text[at]):
		return c.text + "0"
	}
	return c.text[:at] + c.text[at+1:]
}

// findMark settles the file's decimal mark. That is put off until a
// number such as 1.234 needs it, which in most files none does.
func (r *tableReader) findMark(needed string) {
	r.marked = true
	if r.mark != table.NoMark {
		const sample = 1000
		if shown := r.shownMark(r.row.Number + sample); shown != table.NoMark && shown != r.mark {
			n, _ := table.ParseNumber(needed, r.mark)
			r.result.warn(r.at("", fmt.Sprintf("%s is read as %s, since the decimal mark is set to %s, though the file seems to have a decimal %q", needed, n, r.opts.Decimal, shown)))
		}
		return
	}
	r.mark = r.shownMark(math.MaxInt)
	if r.mark == table.Point && r.table.Separator == ';' || r.mark == table.Comma && r.table.Separator == ',' {
		n, _ := table.ParseNumber(needed, r.mark)
		r.result.warn(r.at("", fmt.Sprintf("%s is read as %s, because the file's other numbers have a decimal %q: --decimal says otherwise", needed, n, r.mark)))
	}
}

var errEnough = errors.New("enough rows")

// shownMark returns the decimal mark that the rows show, up to the last one named.
func (r *tableReader) shownMark(lastRow int) table.Mark {
	proved := map[table.Mark]bool{}  // by a number that can be read in one way only
	written := map[table.Mark]bool{} // in a number such as 1.234
	pointGroups := false             // some number is written like 1.234,5 or 1.234.567
	err := r.table.Each(func(row *table.Row) error {
		if row.Number > lastRow {
			return errEnough
		}
		for i, c := range r.columns {
			if c == nil || !c.numeric || i >= len(row.Cells) || row.IsTyped(i) || !strings.ContainsAny(row.Cells[i], ".,") {
				continue
			}
			text := strings.TrimRight(cell{text: row.Cells[i]}.digits(), " %")
			if table.Ambiguous(text) {
				written[table.Mark(text[len(text)-4])] = true
			} else if mark := table.MarkOf(text); !proved[mark] || mark == table.Comma && strings.Contains(text, ".") {
				_, err := table.ParseNumber(text, mark)
				proved[mark] = proved[mark] || err == nil
				pointGroups = pointGroups || err == nil && mark == table.Comma && strings.Contains(text, ".")
			}
		}
		return nil
	})
	switch separator := r.table.Separator; {
	case err != nil && !errors.Is(err, errEnough), proved[table.Point] && proved[table.Comma]: // the error is met again by the main reading
	case proved[table.Point], !proved[table.Comma] && separator == ',' && !written[table.Comma]:
		return table.Point
	case separator == ',' && written[table.Point] && !pointGroups:
		// One "4,5" typed into such a file must not turn its 520.125 into thousands.
	case proved[table.Comma], separator == ';' && written[table.Comma]:
		return table.Comma
	}
	return table.NoMark
}
