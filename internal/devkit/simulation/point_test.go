package simulation

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// point is the truth about a POD or PDR: who held it, which meters it had, and what flowed through them.
type point struct {
	n                   int
	id                  string
	gas, banded, curved bool
	annual              int // roughly what it uses
	holders             []holder
	meters              []*meter

	origin  civil.Day
	quarter []int64    // what flows in each quarter-hour of each day from origin on, in thousandths of a kWh or m³
	flowed  [][3]int64 // by the end of each day, in each band
}

// holder is the days on which a contract is billed here.
type holder struct {
	contract   string
	first, end civil.Day // end is zero while it goes on
}

// meter is in place from the end of the day since, and gives its constants only on that day's reading.
type meter struct {
	since  civil.Day
	start  [3]int64 // its dials then, in thousandths
	k      int64
	c      string // empty leaves it to the contract
	digits int    // given only if it rolls over
}

const (
	contractC = "1.027235"
	// margin is how many days the truth runs before and after the months billed, for wrong dates to fall in.
	margin = 70
)

func (g *generator) newPoint(n int) *point {
	p := &point{n: n, gas: g.chance(35), annual: g.between(4000, 24000), origin: g.months.From.First() - margin}
	p.id, p.banded = p.code(0), !p.gas && g.chance(65)
	p.curved = !p.gas && g.sometimes(30, "a point with load curves")
	g.flow(p)
	g.hold(p)
	g.install(p)
	return p
}

// code returns the point's own code, or with another number that of a point which it is mistaken for.
func (p *point) code(other int) string {
	if p.gas {
		return fmt.Sprintf("0088%08d%02d", other, p.n)
	}
	return fmt.Sprintf("IT001E%06d%02d", other, p.n)
}

// earliest is the first day that has rates.
func (g *generator) earliest(p *point) civil.Day {
	if p.gas {
		return max(gasBegins, g.months.From-1).First()
	}
	return (g.months.From - 1).First()
}

// latestEnd leaves the last months to the contracts that go on.
func (h *history) latestEnd() civil.Day { return (h.months.To - 2).Last() }

func (g *generator) flow(p *point) {
	const step = 40 // every meter's constant divides it, so that dials are exact
	winter := []int{20, 18, 14, 9, 5, 4, 3, 3, 4, 8, 14, 18}
	var sum [3]int64
	tenths := 10
	for day := p.origin; day <= g.months.To.Last()+margin; day++ {
		if day.OfMonth() == 1 {
			tenths = g.between(5, 15)
		}
		level := p.annual * tenths * g.between(80, 120) / (365 * 96 * step)
		if p.gas {
			level = level * winter[day.Month().OfYear()-1] / 10
		}
		quarter := int64(max(1, level) * step)
		for _, band := range indices.QuarterBands(day) {
			sum[band] += quarter
		}
		p.quarter, p.flowed = append(p.quarter, quarter), append(p.flowed, sum)
	}
}

func (g *generator) hold(p *point) {
	first := g.dayIn(max(g.earliest(p), g.months.From.First())-1, max(gasBegins, g.months.From).Last()) + 1
	for letter := 'A'; ; letter++ {
		h := holder{contract: fmt.Sprintf("%c%d", letter, p.n), first: first}
		if first+20 < g.latestEnd() && g.chance(60) {
			h.end = g.dayIn(first+5, g.latestEnd())
		}
		if p.holders = append(p.holders, h); h.end == 0 || h.end+30 > g.latestEnd() || !g.sometimes(65, "a change of holder") {
			return
		}
		if first = h.end + 1; g.sometimes(30, "a gap between holders") {
			first += g.days(1, 25)
		}
	}
}

func (g *generator) install(p *point) {
	ownC := p.gas && g.sometimes(60, "a meter with its own c")
	for since := p.origin; since < g.latestEnd(); {
		m := &meter{since: since, k: 1, c: either(ownC, pick(g, "1.015", "1.25", "2.04"))}
		if !p.gas && g.sometimes(40, "a meter with a constant") {
			m.k = pick[int64](g, 10, 40)
		}
		for band := range m.start {
			m.start[band] = int64(g.between(1, 9000)) * 1000
		}
		if p.meters = append(p.meters, m); g.chance(30) {
			// Its first dial passes the top on this day.
			top := g.dayIn(max(since+1, p.holders[0].first), g.months.To.Last())
			m.digits, m.start = 6, [3]int64{}
			m.start[0] = 1e9 + 1 - p.dials(m, top)[0]
		}
		if !g.sometimes(35, "a change of meter") {
			return
		}
		since = g.dayIn(max(since, p.holders[0].first)+15, g.months.To.Last()+30)
		if end := pick(g, p.holders...).end; end > m.since+15 && g.chance(15) {
			since = end
		}
	}
}

// meterOn returns the meter that is in place during the day.
func (p *point) meterOn(day civil.Day) *meter {
	after := slices.IndexFunc(p.meters, func(m *meter) bool { return m.since >= day })
	if after < 0 {
		after = len(p.meters)
	}
	return p.meters[max(0, after-1)]
}

// dials returns a meter's registers at the end of a day, as if they had no top: one, or one for each band.
func (p *point) dials(m *meter, day civil.Day) []int64 {
	dials := m.start
	for band := range dials {
		dials[band] += (p.flowed[day-p.origin][band] - p.flowed[m.since-p.origin][band]) / m.k
	}
	if p.banded {
		return dials[:]
	}
	return []int64{dials[0] + dials[1] + dials[2] - m.start[1] - m.start[2]}
}

// energy returns the kWh or Smc that a meter counts after one day and through another.
func (p *point) energy(m *meter, after, through civil.Day) decimal.Decimal {
	var sum int64
	for band := range 3 {
		sum += p.flowed[through-p.origin][band] - p.flowed[after-p.origin][band]
	}
	switch {
	case !p.gas:
		return thousandths(sum)
	case m.c == "":
		return thousandths(sum).Mul(decimal.RequireFromString(contractC))
	}
	return thousandths(sum).Mul(decimal.RequireFromString(m.c))
}

func thousandths(n int64) decimal.Decimal { return decimal.New(n, -3) }
