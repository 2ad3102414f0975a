package simulation

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// history is what reaches a supplier over the months, and what is done there.
// Rows come late, out of order and wrong; the last row of each key is the one that stays.
type history struct {
	months   civil.Months // that are billed
	settings []string     // of the workspace
	points   []*point
	rows     []*row // in the order of their days
	nights   []night
	// settles is set if the last night takes all the rows that are left, and so ends the history.
	settles bool
	counts  counts
	payers
	mandates map[*point][]mandate
}

// format is a kind of input file.
type format struct{ name, head, foot string }

// row is a piece of an input file, which is imported on the first night from its day on.
type row struct {
	day    civil.Day
	point  *point // nil if it concerns all
	format *format
	key    string
	text   string
	fact   any // what it says, for the laws
}

// night is a day on which the rows that have arrived are imported, and then the commands are given.
type night struct {
	day      civil.Day
	commands []*command
}

// generator writes one feature's part of a history.
type generator struct {
	*history
	*rand.Rand
}

// newHistory makes a seed's history. Each reshape may change its months and its points before any row is written.
func newHistory(seed uint64, reshape ...func(*generator)) *history {
	h := &history{counts: counts{}, settles: true, settings: []string{setting}}
	stream := func(name string) *generator {
		hash := fnv.New64a()
		hash.Write([]byte(name))
		return &generator{h, rand.New(rand.NewPCG(seed, hash.Sum64()))}
	}
	g := stream("truth")
	h.months.From = gasBegins + civil.Month(g.between(-2, 1))
	h.months.To = h.months.From + civil.Month(g.between(7, 9))
	if g.sometimes(10, "a history of over a year") {
		h.months = civil.Months{From: gasBegins - 3, To: gasBegins + 11}
	}
	for n := range pick(g, 2, 2, 2, 3, 4) {
		h.points = append(h.points, g.newPoint(n+1))
	}
	for _, change := range reshape {
		change(g)
	}
	// No night falls in the last month, so the one after it gives every open contract an invoice, and with it its corrections.
	for day := h.months.From.Last(); day < h.months.To.First(); day += g.days(5, 32) {
		h.nights = append(h.nights, night{day: day})
	}
	h.nights = append(h.nights, night{day: h.lastNight()})
	stream("mandates").signMandates()

	for _, f := range features {
		g := stream(f.name)
		if f.market != nil {
			f.market(g)
		}
		for i := 0; f.rows != nil && i < len(h.points); i++ {
			f.rows(g, h.points[i])
		}
		for i := 0; f.commands != nil && i < len(h.nights); i++ {
			f.commands(g, &h.nights[i])
		}
	}
	slices.SortStableFunc(h.rows, func(a, b *row) int { return cmp.Compare(a.day, b.day) })
	for _, n := range h.nights {
		g.Shuffle(len(n.commands), func(i, j int) { n.commands[i], n.commands[j] = n.commands[j], n.commands[i] })
	}
	return h
}

// gasBegins is the first month of the built-in gas rates.
var gasBegins = civil.MustMonth("2025-10")

// lastNight is late enough for a contract that ends on an estimate to be closed.
func (h *history) lastNight() civil.Day { return h.months.To.Last() + 16 }

func (g *generator) add(r row) {
	r.day = min(r.day, g.lastNight())
	g.rows = append(g.rows, &r)
}

// line joins the cells of a table's row.
func line(cells ...any) string {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = fmt.Sprint(cell)
	}
	return strings.Join(texts, ",") + "\n"
}

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

// sometimes is a chance that is counted: the default seeds must take it at least once.
func (g *generator) sometimes(percent int, what string) bool {
	return g.counts.note(what, g.chance(percent))
}

func (g *generator) between(least, most int) int { return least + g.IntN(most-least+1) }

func (g *generator) days(least, most int) civil.Day { return civil.Day(g.between(least, most)) }

// dayIn returns a day from first to last, which is often the end of a month.
func (g *generator) dayIn(first, last civil.Day) civil.Day {
	day := first + g.days(0, int(last-first))
	if g.chance(50) {
		return min(day.Month().Last(), last)
	}
	return day
}

// delay is mostly short, and sometimes months.
func (g *generator) delay() civil.Day {
	if g.chance(25) {
		return g.days(0, 110)
	}
	return g.days(0, 6)
}

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

// either returns the text if the condition holds, and else an empty cell.
func either(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}
