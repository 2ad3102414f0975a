package simulation

import (
	"fmt"

	"github.com/bolletta/bolletta/billing"
)

func init() {
	register(feature{name: "extras", rows: addExtras, signs: map[string]func(*billing.Document) bool{
		"a month recalculated for its extras":  recalculates(billing.ByExtras),
		"an extra outside the months supplied": measured(billing.NotSupplied),
	}})
}

var extraTable = &format{name: "extras.csv", head: "extra,contract,from,per,price,label\n"}

func addExtras(g *generator, p *point) {
	for _, h := range p.holders {
		for i := range g.IntN(3) {
			id, from, per := fmt.Sprintf("X%s-%d", h.contract, i), g.dayIn(h.first, g.months.To.Last()), pick(g, "once", "once", "day")
			if h.end != 0 {
				from = g.dayIn(h.first-20, min(h.end+100, g.months.To.Last()))
			}
			for day := from + pick(g, g.delay(), -g.days(1, 60)); ; day += g.days(10, 60) {
				price := fmt.Sprintf("%d.%02d", g.between(-2, 2), g.between(1, 99))
				g.add(row{day: day, point: p, format: extraTable, key: id, text: line(id, h.contract, from, per, price, "Altro")})
				if !g.sometimes(30, "an extra that is corrected") {
					break
				}
			}
		}
	}
}
