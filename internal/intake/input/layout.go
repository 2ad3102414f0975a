package input

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/bolletta/bolletta/internal/files/table"
	"github.com/bolletta/bolletta/tariffs"
)

// layout describes one kind of table. Its columns fill one value, row after row,
// so each file needs a layout of its own.
type layout struct {
	kind    Kind
	columns []column
	anyOf   []string     // columns of which the header needs at least one
	own     *tariffs.Own // if set, the table may have the supplier's own columns, which fill it

	// reset gives the value its defaults before each row.
	reset func()
	// check looks at a row's cells together, once each has been read.
	check func(r *tableReader)
	// key, if set, names the row and returns its value: one key may not have two values in a file.
	key func() (string, any)
	// send gives the value to the sink.
	send func(r *tableReader) error
	// finish, if set, comes after the last row. It counts the good values, which send only collects.
	finish func(r *tableReader) error
	// load, if set, takes a value of the layout's type as if a row had given it. It reports whether the value is of that type.
	load func(value any) bool
	// amend, if set, is called when the header lacks required columns. It reports whether such a table can be read, and prepares for it.
	amend func(r *tableReader, lacking []string) bool
}

// column is one column of a layout.
type column struct {
	name     string
	aliases  []string
	required bool
	numeric  bool // its cells show the file's decimal mark
	set      func(cell) error
	to       any        // points to its value
	show     func() any // if set, returns the value as its cell says it
	// save returns a function that gives the column its present value again, in whatever row is then loaded.
	save func() (restore func())
	bit  uint64 // its own among the columns of its layout
}

// field is a column whose cells parse reads into to. Its names are separated by
// commas: the documented one, with a * if it is required, then the others.
func field[V any](names string, to *V, parse func(cell) (V, error)) column {
	all := strings.Split(names, ", ")
	name, required := strings.CutSuffix(all[0], "*")
	save := func() func() {
		value := *to
		return func() { *to = value }
	}
	return column{name: name, aliases: all[1:], required: required, to: to, save: save, set: func(c cell) (err error) {
		*to, err = parse(c)
		return err
	}}
}

// numeric is field for decimal numbers.
func numeric[V any](names string, to *V, parse func(cell) (V, error)) column {
	c := field(names, to, parse)
	c.numeric = true
	return c
}

var layouts = []func() *layout{
	contractsLayout, readingsLayout, indicesLayout, quotesLayout, ratesLayout,
	pcsLayout, profilesLayout, extrasLayout, paymentsLayout, ecbLayout, legalInterestLayout,
}

// heading is what is needed to recognise a layout's header.
type heading struct {
	layout   func() *layout
	columns  map[string]int // by each folded name
	required []int
	amends   bool
}

var headings = sync.OnceValue(func() (all []heading) {
	for _, newLayout := range layouts {
		all = append(all, headingOf(newLayout))
	}
	return all
})

func headingOf(newLayout func() *layout) heading {
	l := newLayout()
	h := heading{layout: newLayout, columns: map[string]int{}, amends: l.amend != nil}
	for i, c := range l.columns {
		for _, name := range append(c.aliases, c.name) {
			h.columns[headerWord(name)] = i
		}
		if c.required {
			h.required = append(h.required, i)
		}
	}
	return h
}

// problemColumn is added to a file of bad rows. Like a column of remarks, it is not read.
const problemColumn = "problem"

var remarks = []string{problemColumn, "note", "notes", "nota", "remarks", "comment", "comments", "commento", "commenti", "osservazioni"}

// IsRemark reports whether a column is not to be read: it has no heading, or is the user's own.
func IsRemark(heading string) bool {
	return heading == "" || heading[0] == '#' || slices.Contains(remarks, headerWord(heading))
}

// unitSuffix is a unit that changes nothing, as in "Lettura (kWh)".
var unitSuffix = regexp.MustCompile(`(?i)[(\[] ?(kwh|kw|kvarh|smc|mc|m3|m³|€|eur|euro|%|gj/smc) ?[)\]]$`)

func headerWord(text string) string {
	if strings.HasSuffix(text, ")") || strings.HasSuffix(text, "]") {
		text = unitSuffix.ReplaceAllString(text, "")
	}
	return table.Fold(text)
}

// recognise returns the layout whose header the cells are most like, and how
// like it they are: zero for none.
func recognise(cells []string) (best heading, score int) {
	if h, ok := wideIndices(cells); ok {
		return h, 3 * len(cells)
	}
	words, own, unread := make([]string, len(cells)), 0, 0
	for i, text := range cells {
		if words[i] = headerWord(text); tariffs.IsOwn(text) {
			own++
		} else if IsRemark(text) {
			unread++
		}
	}
	for _, h := range headings() {
		var found []int
		for _, word := range words {
			if i, ok := h.columns[word]; ok && !slices.Contains(found, i) {
				found = append(found, i)
			}
		}
		points := 3 * len(found)
		for _, i := range h.required {
			if !slices.Contains(found, i) {
				points--
			}
		}
		// Two known words make a header only if they are nearly all that it needs.
		if len(found) >= 2 && points >= 5 && points > score {
			best, score = h, points
		}
		// A table that amends contracts needs only their id and one more column, which may be misspelt.
		if points = 3 * (len(found) + own); len(found)+own+unread < len(cells) {
			points -= 2
		}
		if h.amends && slices.Contains(found, 0) && (len(found)+own >= 2 || len(cells) == 2) && points > score {
			best, score = h, points
		}
	}
	return best, score
}

// bind finds the column of each cell of the header, and says what is wrong with it.
func (r *tableReader) bind() (problems []Problem) {
	header := r.table.Header
	h, _ := recognise(header.Cells)
	r.layout = h.layout()
	r.result.Kind = r.layout.kind
	own, problems := r.addOwnColumns()
	for i := range r.layout.columns {
		r.layout.columns[i].bit = 1 << i
	}
	r.columns = make([]*column, len(header.Cells))
	r.heads = map[string]string{}
	report := func(column, format string, args ...any) {
		problems = append(problems, Problem{header.Number, column, fmt.Sprintf(format, args...)})
	}
	var unknown []string
	for i, text := range header.Cells {
		index, known := h.columns[headerWord(text)]
		if r.layout.own != nil && tariffs.IsOwn(text) {
			if index, known = own[text]; !known {
				continue
			}
		}
		switch {
		case strings.HasPrefix(text, "#"): // set aside by the user
		case known:
			c := &r.layout.columns[index]
			// A file of both commodities may have a POD column and a PDR column.
			if earlier := r.heads[c.name]; earlier != "" && (c.name != "point" || headerWord(earlier) == headerWord(text)) {
				report(text, "%s and %s are both the column %s: keep one", earlier, text, c.name)
			}
			r.columns[i], r.heads[c.name] = c, text
		case !IsRemark(text):
			unknown = append(unknown, text)
		}
	}
	suggested := map[string]bool{}
	for _, text := range unknown {
		advice := "rename it, or put # before its name to have it ignored; the columns are " + strings.Join(r.layout.names(), ", ")
		if r.layout.own != nil {
			advice += ", and your own, which begin with " + tariffs.OwnPrefix
		}
		if near := r.nearColumn(text); near != "" {
			advice, suggested[near] = "did you mean "+near+"?", true
		}
		report(fmt.Sprintf("%.40s", text), "a table of %s has no such column: %s", r.layout.kind, advice)
	}
	absent := func(name string) bool { return r.heads[name] == "" && !suggested[name] }
	var lacking []string
	for _, c := range r.layout.columns {
		if c.required && absent(c.name) {
			lacking = append(lacking, c.name)
		}
	}
	some := r.layout.anyOf
	none := some != nil && !slices.ContainsFunc(some, func(name string) bool { return !absent(name) })
	if all := lacking; r.layout.amend != nil && (none || len(all) > 0) {
		if none {
			all = append(slices.Clip(all), strings.Join(some, " or "))
		}
		if r.layout.amend(r, all) {
			return problems
		}
	}
	for _, name := range lacking {
		report("", "this looks like a table of %s, but it lacks the column %s: add it", r.layout.kind, name)
	}
	if none {
		report("", "a table of %s needs one of the columns %s: add it", r.layout.kind, strings.Join(some, ", "))
	}
	return problems
}

func (l *layout) names() (names []string) {
	for _, c := range l.columns {
		names = append(names, c.name)
	}
	return names
}

// nearColumn returns the absent column that the text may be a misspelling of, in either language.
func (r *tableReader) nearColumn(text string) string {
	var words []string
	names := map[string]string{}
	for _, c := range r.layout.columns {
		if r.heads[c.name] == "" {
			for _, word := range append([]string{c.name}, c.aliases...) {
				words, names[word] = append(words, word), c.name
			}
		}
	}
	return names[table.Nearest(text, words)]
}
