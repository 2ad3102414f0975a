package simulation

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/civil"
)

func init() {
	register(feature{name: "curves", rows: addCurves, signs: map[string]func(*billing.Document) bool{
		"a month billed from its curve": measured(billing.FromCurve),
		"a month billed from a curve with estimated days": hasMonth(func(m billing.MonthInputs) bool {
			return m.Method == billing.FromCurve && m.Quality == billing.Estimated
		}),
	}})
}

var curveFlow = &format{name: "curves.xml", head: "<FlussoMisure CodFlusso=\"PDO2G\">\n", foot: "</FlussoMisure>\n"}

// curve is some days of one month's load curve, and its fact.
type curve struct {
	point    *point
	from, to civil.Day
	kind     billing.Quality
	percent  int64 // of the truth
}

// quarter returns the thousandths of a kWh that the curve gives for each quarter-hour of the day.
func (c curve) quarter(day civil.Day) int64 {
	return c.point.quarter[day-c.point.origin] * c.percent / 100
}

func addCurves(g *generator, p *point) {
	for month := p.holders[0].first.Month(); p.curved && month <= g.months.To; month++ {
		if !g.chance(55) {
			continue
		}
		actual := curve{p, month.First(), month.Last(), billing.Actual, 100}
		arrives := month.Last() + g.delay()
		if g.sometimes(35, "a curve with estimated days") {
			rest := actual
			actual.to -= g.days(1, 3)
			rest.from = actual.to + 1
			if !g.sometimes(20, "a curve that lacks days") {
				g.sendCurve(arrives, curve{p, rest.from, rest.to, billing.Estimated, pick[int64](g, 50, 75)})
			}
			if g.chance(50) {
				g.sendCurve(arrives+15+g.delay(), rest)
			}
		}
		if g.sometimes(30, "a curve that is corrected") {
			wrong := actual
			wrong.percent = pick[int64](g, 50, 75, 125)
			g.sendCurve(arrives, wrong)
			arrives += 20 + g.delay()
		}
		g.sendCurve(arrives, actual)
	}
}

func (g *generator) sendCurve(day civil.Day, c curve) {
	var text strings.Builder
	fmt.Fprintf(&text, "<DatiPod><Pod>%s</Pod><MeseAnno>%s</MeseAnno><Misura><TipoDato>%s</TipoDato>\n",
		c.point.id, c.from.Time().Format("01/2006"), either(c.kind == billing.Actual, "E")+either(c.kind != billing.Actual, "S"))
	for date := c.from; date <= c.to; date++ {
		kWh := thousandths(c.quarter(date)).String()
		part := func(dst int, has func(quarter int) bool) {
			fmt.Fprintf(&text, `<Ea Dst="%d"`, dst)
			for q := 1; q <= 96; q++ {
				if has(q) {
					text.WriteString(" E" + strconv.Itoa(q) + `="` + kWh + `"`)
				}
			}
			fmt.Fprintf(&text, ">%d</Ea>", date.OfMonth())
		}
		switch indices.QuartersIn(date) {
		case 92:
			part(1, func(q int) bool { return q < 9 || q > 12 })
		case 100:
			part(2, func(q int) bool { return q <= 12 })
			part(3, func(q int) bool { return q >= 9 })
		default:
			part(0, func(int) bool { return true })
		}
	}
	text.WriteString("\n</Misura></DatiPod>\n")
	g.add(row{day: day, point: c.point, format: curveFlow, key: line(c.point.id, c.from, c.kind), text: text.String(), fact: c})
}

// curveDays is the best curve known of each day.
type curveDays map[civil.Day]curve

func (w *world) curvesOf(p *point) curveDays {
	days := curveDays{}
	for _, c := range facts[curve](w, p) {
		for day := c.from; day <= c.to; day++ {
			if days[day].kind != billing.Actual {
				days[day] = c
			}
		}
	}
	return days
}

// sum returns the thousandths of a kWh of the days, and their worst kind, which is empty if one is lacking.
func (days curveDays) sum(from, to civil.Day) (sum int64, kind billing.Quality) {
	kind = billing.Actual
	for day := from; day <= to; day++ {
		c, ok := days[day]
		if !ok {
			return 0, ""
		}
		if sum += c.quarter(day) * int64(indices.QuartersIn(day)); c.kind != billing.Actual {
			kind = c.kind
		}
	}
	return sum, kind
}
