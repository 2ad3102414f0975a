package simulation

import (
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing"
)

func init() {
	register(feature{name: "prices", market: addIndices, signs: map[string]func(*billing.Document) bool{
		"a threshold passed": func(d *billing.Document) bool {
			return slices.ContainsFunc(d.Lines, func(l billing.Line) bool { return l.Code == "energy-above" })
		},
		"a threshold confirmed": func(d *billing.Document) bool {
			return d.OfferTerms().ConfirmThresholds && recalculates(billing.ByTiers)(d)
		},
	}})
}

var indexTable = &format{name: "indices.csv", head: "index,month,band,value,unit\n"}

// correctedIndex is the fact of an index value that replaces another.
type correctedIndex struct{}

func addIndices(g *generator) {
	values := func() (text string) {
		for month := g.months.From - 1; month <= g.months.To; month++ {
			for _, band := range []string{"F0", "F1", "F2", "F3"} {
				text += line("PUN", month, band, fmt.Sprintf("0.1%04d", g.IntN(9999)), "EUR/kWh")
			}
			text += line("PSV", month, "", fmt.Sprintf("0.4%04d", g.IntN(9999)), "EUR/Smc")
		}
		return text
	}
	g.add(row{format: indexTable, text: values()})
	if g.sometimes(12, "corrected indices") {
		g.add(row{day: g.dayIn(g.months.From.Last(), g.months.To.Last()), format: indexTable, text: values(), fact: correctedIndex{}})
	}
}

// Every unit is billed by exactly one charge whose code begins with "energy": the law of energy adds those up.
const (
	indexed    = "  - {code: energy, label: Energia, per: %[1]s, price: %[2]s + 0.02%[3]s}\n"
	stepped    = "  - {code: energy, label: Energia, per: %[1]s, price: 0.15, months: 1-3}\n  - {code: energy-later, label: Energia, per: %[1]s, price: %[2]s + 0.03%[3]s, months: 4-}\n"
	thresholds = "  - {code: energy, label: Energia, per: %[1]s, price: 0.12, up_to: 3000}\n  - {code: energy-above, label: Oltre soglia, per: %[1]s, price: %[2]s + 0.05%[3]s, above: 3000}\n"
)

type offer struct{ name, keys, charges string }

var offers = []offer{
	{"indexed", "", indexed},
	{"stepped", "", stepped},
	{"tiered", "", thresholds},
	{"confirmed", "confirm_thresholds: yearly\n", thresholds},
	{"rata", "instalments: true\n", indexed},
	{"rata-tiered", "instalments: true\n", thresholds},
	{"rata-confirmed", "instalments: true\nconfirm_thresholds: yearly\n", thresholds},
}

func (o offer) id(p *point) string {
	if p.gas {
		return o.name + "-gas"
	}
	return o.name + "-power"
}

// use imports the offer at the beginning, and returns its id.
func (g *generator) use(p *point, o offer) string {
	id, commodity, unit, index, bands := o.id(p), "power", "kWh", "PUN", ", bands: [F1, F2, F3]"
	if p.gas {
		commodity, unit, index, bands = "gas", "Smc", "PSV", ""
	}
	if name := id + ".yaml"; !slices.ContainsFunc(g.rows, func(r *row) bool { return r.format.name == name }) {
		g.add(row{format: &format{name: name}, text: fmt.Sprintf("offer: %s\nname: %[1]s\ncommodity: %s\n%scharges:\n%s  - {code: fee, label: Quota fissa, per: year, price: 120}\n",
			id, commodity, o.keys, fmt.Sprintf(o.charges, unit, index, bands))})
	}
	return id
}
