package biller_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// history is what reaches a supplier over the months, as rows of the product's own tables.
// Rows come late, out of order and wrong; the last row of each key is the truth.
type history struct {
	*rand.Rand
	rows []arrival
}

type arrival struct {
	day    civil.Day
	header string
	key    string
	row    string
}

const (
	contractsHeader = "contract,valid_from,name,vat_number,address,postcode,city,province,use,point,offer,start,end,annual,power_kw,c,pcs,excise,split_payment,tv_licence,bill_every,opening_balance"
	readingsHeader  = "point,date,kind,event,cancelled,reading,f1,f2,f3"
	extrasHeader    = "extra,contract,from,to,per,price,label"
	indicesHeader   = "index,month,band,value,unit"
)

var (
	firstMonth, lastMonth = civil.MustMonth("2025-01"), civil.MustMonth("2026-10")
	gasBegins             = civil.MustMonth("2025-10")
	// settled is the day by which every row has arrived.
	settled = (lastMonth + 2).First()
)

func (h *history) add(day civil.Day, header string, keyFields int, format string, args ...any) {
	row := fmt.Sprintf(format, args...)
	h.rows = append(h.rows, arrival{min(day, settled), header, strings.Join(strings.Split(row, ",")[:keyFields], ","), row})
}

func (h *history) chance(percent int) bool { return h.IntN(100) < percent }

func (h *history) days(most int) civil.Day { return civil.Day(h.IntN(most + 1)) }

// delay is mostly short, and sometimes months.
func (h *history) delay() civil.Day {
	if h.chance(25) {
		return h.days(150)
	}
	return h.days(6)
}

func newHistory(seed uint64, points int, offers []string) *history {
	h := &history{Rand: rand.New(rand.NewPCG(seed, 0))}
	for month := firstMonth; month <= lastMonth; month++ {
		for _, series := range []string{"PUN,%s,F0,0.1%d,EUR/kWh", "PUN,%s,F1,0.1%d,EUR/kWh", "PUN,%s,F2,0.1%d,EUR/kWh", "PUN,%s,F3,0.1%d,EUR/kWh", "PSV,%s,,0.4%d,EUR/Smc"} {
			h.add(0, indicesHeader, 3, series, month, h.IntN(9999))
			if h.chance(10) {
				h.add(month.Last()+h.days(120), indicesHeader, 3, series, month, h.IntN(9999))
			}
		}
	}
	for n := range points {
		h.addPoint(n, offers)
	}
	slices.SortStableFunc(h.rows, func(a, b arrival) int { return int(a.day - b.day) })
	return h
}

type point struct {
	n           int
	id          string
	gas, banded bool
	annual      int
}

func (h *history) addPoint(n int, offers []string) {
	offer := offers[n%len(offers)]
	p := point{n: n, id: fmt.Sprintf("IT001E%08d", n), gas: strings.HasSuffix(offer, "gas"), annual: 1000 + h.IntN(24000)}
	start := firstMonth.First() + h.days(90)
	if p.banded = !p.gas && h.chance(60); p.gas {
		p.id, p.annual, start = fmt.Sprintf("0088%010d", n), p.annual/2, gasBegins.First()+h.days(45)
	}
	must := []civil.Day{start - 1, lastMonth.Last()}
	var end civil.Day
	if h.chance(50) {
		end = start + 20 + h.days(int(lastMonth.Last()-start)-70)
	}
	h.addContract(fmt.Sprintf("A%03d", n), p, offer, start, end, 0)
	if end != 0 && h.chance(50) { // a new holder, known once the old one's true end is
		h.addContract(fmt.Sprintf("B%03d", n), p, offer, end+1, 0, end+200)
		must = append(must, end)
	}
	h.addReadings(p, must)
}

func (h *history) addContract(id string, p point, offer string, start, end, known civil.Day) {
	yes := func(percent int) string { return map[bool]string{true: "yes"}[h.chance(percent)] }
	tail := fmt.Sprintf("%s,%s,%s,%s", yes(15), yes(20), map[bool]string{true: "2"}[h.chance(20)], map[bool]string{true: "-40.50"}[h.chance(20)])
	row := func(day civil.Day, from civil.Month, offer string, end civil.Day, wrong bool) {
		technical := map[bool]string{false: "6,,,", true: "10,,,"}[wrong]
		if p.gas {
			technical = map[bool]string{false: ",1.027235,0.039528,domestic", true: ",1,0.038,non_domestic"}[wrong]
		}
		h.add(max(day, known), contractsHeader, 2, "%s,%s,Esempio,00000010157,Via Uno,20100,Milano,MI,business,%s,%s,%s,%s,%d,%s,%s", id, from, p.id, offer, start, end, p.annual*4/5, technical, tail)
	}
	row(0, 0, offer, 0, h.chance(20))
	row(start+h.days(15), 0, offer, 0, false)
	switch {
	case end != 0:
		if h.chance(40) {
			row(end+h.days(40), 0, offer, max(start, end+h.days(100)-50), false)
		}
		row(end+41+h.days(100), 0, offer, end, false)
	case known == 0 && h.chance(30):
		from := start.Month() + 2 + civil.Month(h.IntN(8))
		other := map[string]string{"nen-luce": "iren-luce", "iren-luce": "nen-luce", "inenergy-luce": "iren-luce", "nen-gas": "iren-gas", "iren-gas": "nen-gas"}[offer]
		row(from.First()+h.days(100)-40, from, other, 0, false)
	}
	for i := range h.IntN(3) {
		from, per := start+h.days(200), []string{"once", "day"}[h.IntN(2)]
		for day := from + h.delay(); ; day += 1 + h.days(60) {
			if h.add(day, extrasHeader, 1, "X%s-%d,%s,%s,,%s,%d.%02d,Altro", id, i, id, from, per, h.IntN(4)-2, h.IntN(100)); h.chance(70) {
				break
			}
		}
	}
}

func (h *history) addReadings(p point, must []civil.Day) {
	dates := slices.Clone(must)
	for day := must[0] + 10; day < must[1]; day += 10 + h.days(50) {
		if h.chance(50) {
			day = min(day.Month().Last(), must[1])
		}
		dates = append(dates, day)
	}
	slices.Sort(dates)
	dates = slices.Compact(dates)
	dial := 5000
	for i, date := range dates {
		if i > 0 {
			dial += p.annual * int(date-dates[i-1]) * (50 + h.IntN(100)) / 36500
		}
		row := func(day civil.Day, kind, event, cancelled string, dial int) {
			registers := fmt.Sprintf("%d,,,", dial)
			if p.banded {
				registers = fmt.Sprintf(",%d,%d,%d", dial/2, dial/5, dial/3)
			}
			h.add(day, readingsHeader, 4, "%s,%s,%s,%s,%s,%s", p.id, date, kind, event, cancelled, registers)
		}
		arrives := date + h.delay()
		switch needed := slices.Contains(must, date); {
		case !needed && h.chance(5):
			row(arrives, "actual", "removed", "", dial)
			dial = 3000
			row(arrives+h.delay(), "actual", "installed", "", dial)
		case !needed && h.chance(15):
			row(arrives, "actual", "", "", dial+h.IntN(900)-300)
			row(arrives+1+h.delay(), "actual", "", "yes", dial)
		case !needed && h.chance(35):
			row(arrives, []string{"self", "estimated"}[h.IntN(2)], "", "", dial+h.IntN(900)-300)
		default:
			if h.chance(20) {
				row(date+h.days(3), "estimated", "", "", dial+h.IntN(400)-200)
			}
			if h.chance(15) {
				row(arrives, "actual", "", "", dial+h.IntN(400)-200)
				arrives += 1 + h.delay()
			}
			row(arrives, "actual", "", "", dial)
		}
	}
}

// tables returns the rows that arrive after one day and up to another, as files. Of rows with one key the last stays.
func (h *history) tables(after, through civil.Day) (files []string) {
	for _, header := range []string{indicesHeader, contractsHeader, readingsHeader, extrasHeader} {
		var rows []string
		place := map[string]int{}
		for _, a := range h.rows {
			if a.header != header || a.day <= after || a.day > through {
				continue
			}
			if at, known := place[a.key]; known {
				rows[at] = a.row
			} else {
				place[a.key], rows = len(rows), append(rows, a.row)
			}
		}
		if len(rows) > 0 {
			files = append(files, header+"\n"+strings.Join(rows, "\n")+"\n")
		}
	}
	return files
}
