package simulation

import (
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// addMistakes has the supplier believe wrong things of a contract for a while.
func (g *generator) addMistakes(p *point, c *contract) {
	truth := c.truth
	first := truth.first()
	atFirst := func(apply func(*terms)) { c.mistakes = append(c.mistakes, mistake{0, first + g.days(20, 150), apply}) }

	if g.sometimes(40, "a wrong start or bill_from") {
		wrong := first + pick(g, g.days(-3, 3), g.days(-35, 35))
		if truth.billFrom != 0 {
			wrong = (first.Month() + pick[civil.Month](g, -1, 1)).First()
		}
		floor := g.earliest(p)
		if i := slices.IndexFunc(p.holders, func(h holder) bool { return h.first == first }); i > 0 {
			floor = p.holders[i-1].first + 1
		}
		if wrong >= floor && wrong <= truth.last() {
			g.send(wrong, p.reading(wrong-1, billing.Actual))
			atFirst(func(t *terms) {
				if t.billFrom != 0 {
					t.billFrom = wrong.Month()
				} else {
					t.start = wrong
				}
			})
		}
	}
	if truth.billFrom != 0 && g.sometimes(30, "a wrong start before bill_from") {
		start := truth.start + g.days(-60, 60)
		atFirst(func(t *terms) { t.start = start })
	}
	if g.sometimes(12, "a wrong point") {
		other := p.code(int(truth.contract[0]))
		g.sendElsewhere(p, other, first-1, 500)
		atFirst(func(t *terms) { t.point = other })
	}
	if g.mistakeEnd(c); c.careful {
		return
	}
	if g.sometimes(30, "wrong technical data") {
		atFirst(func(t *terms) {
			if p.gas {
				t.c, t.pcs, t.excise = "1", "0.038", "non_domestic"
			} else {
				t.powerKW = "15"
			}
		})
	}
	if g.sometimes(16, "a wrong offer") {
		id := g.use(p, pick(g, offers...))
		atFirst(func(t *terms) { t.offer = id })
	}
	if !p.gas && g.sometimes(40, "a wrong tv_licence") {
		atFirst(func(t *terms) { t.tvLicence = !t.tvLicence })
	}
	if g.sometimes(40, "a wrong opening_balance") {
		atFirst(func(t *terms) { t.openingBalance = "112.50" })
	}
	if g.sometimes(25, "a wrong name and split_payment") {
		atFirst(func(t *terms) { t.name, t.splitPayment = "Errato", !t.splitPayment })
	}
}

func (g *generator) mistakeEnd(c *contract) {
	first, end := c.truth.first(), c.truth.end
	believe := func(from, until, end civil.Day) {
		c.mistakes = append(c.mistakes, mistake{from, until, func(t *terms) { t.end = end }})
	}
	if end == 0 {
		if first < g.latestEnd() && g.sometimes(25, "an end that is removed") {
			wrong := g.dayIn(first, g.latestEnd())
			from := wrong - 10 + g.delay()
			believe(from, from+g.days(20, 90), wrong)
		}
		return
	}
	known := end - 10
	if g.sometimes(50, "a late end") {
		known = end + g.days(15, 110)
	}
	believe(0, known, 0)
	if g.sometimes(35, "an end that moves") {
		believe(known, known+g.days(20, 90), max(first, end+g.days(-50, 50)))
	}
}

// stranger returns a contract of another point, which is taken at first to follow the given one.
func (g *generator) stranger(p *point, before *contract) *contract {
	first := before.truth.end + 1
	c := g.newContract(p, holder{contract: "S" + before.truth.contract[1:], first: first, end: first + 20})
	c.truth.point, c.known = p.code(1), max(before.known, first)
	c.mistakes = []mistake{{0, first + g.days(30, 120), func(t *terms) { t.point = p.id }}}
	g.sendElsewhere(p, c.truth.point, first-1, 500)
	g.sendElsewhere(p, c.truth.point, c.truth.end, 600)
	// The one before it ends, meanwhile, on this estimate of the stranger's first day.
	g.send(first, g.misread(p.reading(first, billing.Estimated)))
	return c
}
