package simulation

import (
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

func init() {
	register(feature{name: "readings", rows: addReadings, signs: map[string]func(*billing.Document) bool{
		"a month recalculated for its readings": recalculates(billing.ByReadings),
		"an estimated invoice":                  (*billing.Document).Estimated,
		"an estimate that catches up":           hasMonth(func(m billing.MonthInputs) bool { return m.CatchUp != nil }),
		"a reading set aside":                   func(d *billing.Document) bool { return len(d.Inputs.SetAside) > 0 },
		"a bill across a rollover": func(d *billing.Document) bool {
			return slices.ContainsFunc(d.Inputs.Readings, func(r billing.UsedReading) bool { return r.Digits > 0 && r.Counted != nil })
		},
		"a bill across a change of meter": func(d *billing.Document) bool {
			return slices.ContainsFunc(d.Inputs.Readings, func(r billing.UsedReading) bool { return r.Event == billing.Removed })
		},
	}})
}

var readingTable = &format{name: "readings.csv", head: "point,date,kind,event,cancelled,reading,f1,f2,f3,k,digits,c\n"}

// reading is a row of the readings table, and its fact.
type reading struct {
	point *point
	meter *meter
	date  civil.Day
	kind  billing.Quality
	event billing.Event
	// shows is the day whose true registers it gives. A wrong reading shows another day than its own.
	shows              civil.Day
	cancelled, noBands bool
	// wrongConstants leaves them out of the reading that should give them.
	wrongConstants bool
}

func (p *point) reading(date civil.Day, kind billing.Quality) reading {
	return reading{point: p, meter: p.meterOn(date), date: date, kind: kind, shows: date}
}

func (g *generator) misread(r reading) reading {
	r.shows = max(r.meter.since, r.date+g.days(-20, 20))
	return r
}

// introduces reports whether it is the one reading that gives its meter's constants.
func (r reading) introduces() bool { return r.date == r.meter.since && !r.wrongConstants }

func (g *generator) send(day civil.Day, r reading) {
	m, dials := r.meter, r.point.dials(r.meter, r.shows)
	if m.digits > 0 {
		dials[0] %= 1e9
	}
	registers := fmt.Sprint(thousandths(dials[0]), ",,,")
	if r.noBands {
		registers = fmt.Sprint(thousandths(dials[0]+dials[1]+dials[2]), ",,,")
	} else if r.point.banded {
		registers = fmt.Sprintf(",%s,%s,%s", thousandths(dials[0]), thousandths(dials[1]), thousandths(dials[2]))
	}
	constants := ",,"
	if r.introduces() {
		constants = either(m.k != 1, fmt.Sprint(m.k)) + "," + either(m.digits > 0, fmt.Sprint(m.digits)) + "," + m.c
	}
	g.add(row{
		day: day, point: r.point, format: readingTable, key: line(r.point.id, r.date, r.kind, r.event), fact: r,
		text: line(r.point.id, r.date, r.kind, r.event, either(r.cancelled, "yes"), registers, constants),
	})
}

// sendElsewhere sends a reading of a point that p is mistaken for.
func (g *generator) sendElsewhere(p *point, other string, date civil.Day, register int) {
	g.add(row{day: date, point: p, format: readingTable, key: line(other, date), text: line(other, date, "actual,,", register, ",,,,,")})
}

func addReadings(g *generator, p *point) {
	taken := []civil.Day{g.months.To.Last()}
	g.sendActual(p.reading(taken[0], billing.Actual))
	earliest, arrives := p.reading(p.origin, billing.Actual), civil.Day(0)
	if g.sometimes(25, "constants that come late") {
		bare := earliest
		bare.wrongConstants, arrives = true, p.holders[0].first+g.days(20, 150)
		g.send(0, bare)
	}
	g.send(arrives, earliest)
	for _, m := range p.meters[1:] {
		taken = append(taken, m.since)
		g.sendMeterChange(p, m)
	}
	for i, h := range p.holders {
		if !slices.Contains(taken, h.first-1) {
			taken = append(taken, h.first-1)
			date := h.first - 1
			if !slices.Contains(taken, h.first) && g.sometimes(12, "an opening reading a day late") {
				taken, date = append(taken, h.first), h.first
			}
			g.sendBoundary(p, date, either(i > 0, "a handover")+either(i == 0, "an opening"))
		}
		next := i+1 < len(p.holders)
		if h.end != 0 && !slices.Contains(taken, h.end) && (!next || p.holders[i+1].first > h.end+1) && (next || g.chance(80)) {
			taken = append(taken, h.end)
			g.sendBoundary(p, h.end, "an end")
		}
	}
	longest := 50
	if p.curved {
		longest = 130
	}
	for day := p.holders[0].first; ; {
		if day = g.dayIn(day+8, day+civil.Day(longest)); day >= g.months.To.Last() {
			return
		}
		if !slices.Contains(taken, day) {
			g.sendOrdinary(p, day)
		}
	}
}

func (g *generator) sendActual(r reading) {
	arrives := r.date + g.delay()
	if g.sometimes(15, "an estimate before the actual reading of its day") {
		estimate := g.misread(r)
		estimate.kind = billing.Estimated
		g.send(r.date+g.days(0, 3), estimate)
	}
	if g.sometimes(15, "an actual reading that is corrected") {
		g.send(arrives, g.misread(r))
		arrives += 15 + g.delay()
	}
	g.send(arrives, r)
}

// sendBoundary sends the reading on which a contract opens or closes.
func (g *generator) sendBoundary(p *point, date civil.Day, what string) {
	if g.sometimes(8, "an opening or closing reading that is cancelled") {
		r := g.misread(p.reading(date, billing.Actual))
		g.send(date, r)
		r.cancelled = true
		g.send(date+g.days(15, 90), r)
		g.send(date+g.delay(), g.misread(p.reading(date, billing.Estimated)))
		return
	}
	switch {
	case g.sometimes(30, what+" on an estimate"):
		if g.chance(25) {
			g.send(date, g.misread(p.reading(date, billing.Estimated)))
		}
		g.send(date+g.delay(), g.misread(p.reading(date, billing.Estimated)))
	case g.sometimes(30, what+" on a self-reading"):
		g.send(date+g.delay(), g.selfReading(p, date))
	default:
		g.sendActual(p.reading(date, billing.Actual))
	}
}

func (g *generator) selfReading(p *point, date civil.Day) reading {
	r := p.reading(date, billing.Self)
	// Nothing says what the total shows once one band has rolled over.
	r.noBands = p.banded && r.meter.digits == 0 && g.sometimes(50, "a self-reading without bands")
	return r
}

func (g *generator) sendOrdinary(p *point, date civil.Day) {
	arrives := date + g.delay()
	switch {
	case g.sometimes(10, "an actual reading that is cancelled"):
		r := g.misread(p.reading(date, billing.Actual))
		g.send(arrives, r)
		r.cancelled = true
		g.send(arrives+15+g.delay(), r)
	case g.sometimes(20, "an estimated reading"):
		g.send(arrives, g.misread(p.reading(date, billing.Estimated)))
	case g.sometimes(30, "a self-reading"):
		r := g.selfReading(p, date)
		// Beside a curve, one that stays wrong would rightly hold the contract for good.
		if !p.curved && g.sometimes(35, "a wrong self-reading") {
			r = g.misread(r)
		}
		g.send(arrives, r)
	default:
		g.sendActual(p.reading(date, billing.Actual))
	}
}

func (g *generator) sendMeterChange(p *point, m *meter) {
	removed := p.reading(m.since, billing.Actual)
	installed := removed
	removed.event, installed.event, installed.meter = billing.Removed, billing.Installed, m
	arrives := m.since + g.delay()
	if g.sometimes(55, "a meter removed on an estimate") {
		estimate := g.misread(removed)
		if g.sometimes(60, "a real reading just before an estimated removal") {
			g.send(m.since, p.reading(m.since-g.days(1, 3), billing.Actual))
		}
		estimate.kind, installed.kind = billing.Estimated, pick(g, billing.Actual, billing.Estimated)
		if installed.kind == billing.Estimated && !p.curved {
			installed = g.misread(installed)
		}
		if g.send(arrives, estimate); g.chance(40) {
			g.send(arrives+15+g.delay(), removed)
		}
	} else {
		g.send(arrives, removed)
	}
	g.send(arrives+pick(g, 0, 0, g.delay()), installed)
}

func hasMonth(is func(billing.MonthInputs) bool) func(*billing.Document) bool {
	return func(d *billing.Document) bool {
		return d.Inputs.Reissue == nil && slices.ContainsFunc(d.Inputs.Months, is)
	}
}

func measured(method billing.Method) func(*billing.Document) bool {
	return hasMonth(func(m billing.MonthInputs) bool { return m.Method == method })
}

func recalculates(cause billing.Cause) func(*billing.Document) bool {
	return hasMonth(func(m billing.MonthInputs) bool { return m.Billed != nil && m.Billed.Cause == cause })
}
