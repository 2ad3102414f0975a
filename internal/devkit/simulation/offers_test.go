package simulation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

func init() {
	takesBack := func(code string) func(*billing.Document) bool {
		return func(d *billing.Document) bool {
			return d.Cancels == "" && slices.ContainsFunc(d.Lines, func(l billing.Line) bool { return l.Code == code && l.Reverses != "" })
		}
	}
	register(feature{
		name: "offers", market: enrichOffers,
		laws: func() []law { return []law{{name: lawOnce, atEnd: welcomesOnce}} },
		signs: map[string]func(*billing.Document) bool{
			"a welcome bonus taken back":                takesBack("welcome"),
			"a price from earlier indices recalculated": takesBack("mix"),
			"a charge on an own column's condition": func(d *billing.Document) bool {
				return slices.ContainsFunc(d.Lines, func(l billing.Line) bool { return l.Code == "green" })
			},
			"a service beside an instalment": func(d *billing.Document) bool {
				return d.Instalment != nil && slices.ContainsFunc(d.Lines, func(l billing.Line) bool { return l.Group == billing.Service })
			},
		},
	})
}

const (
	lawOnce = "a welcome bonus stands once, in the month in which its offer began"

	richCharges = `  - {code: welcome, label: Benvenuto, per: once, price: -50}
  - {code: loyalty, label: Fedeltà, per: once, price: -5, months: 1-3}
  - {code: mix, label: Indicizzazione, per: %s, price: "(lag(MIX, 1) + last_quarter(MIX)) / 10 + x_spread", above: 300, thresholds: month}
  - {code: green, label: Verde, per: month, price: 2, when: [x_green, not e_bill]}
  - {code: cover, label: Polizza, per: month, price: 4, group: service, vat: 0, vat_nature: N4}
defaults: {x_spread: 0.01, x_green: no}
`
)

// richOffer is the fact of an offer that has those charges.
type richOffer string

// enrichOffers adds to the offers and contracts that are written already. It must come after the feature "contracts".
func enrichOffers(g *generator) {
	table := &format{name: "contracts-own.csv", head: strings.TrimSpace(contractTable.head) + ",x_spread,x_green\n"}
	own := map[string]string{}
	for _, r := range g.rows {
		id, isOffer := strings.CutSuffix(r.format.name, ".yaml")
		if t, isContract := r.fact.(terms); isContract && r.format == contractTable {
			if own[t.contract] == "" {
				own[t.contract] = line("", pick(g, "", "0.0125", "-0.002"), pick(g, "", "yes", "no"))
			}
			r.format, r.text = table, strings.TrimSpace(r.text)+own[t.contract]
		} else if isOffer && g.chance(50) {
			unit := "kWh"
			if strings.HasSuffix(id, "gas") {
				unit = "Smc"
			}
			r.text, r.fact = r.text+fmt.Sprintf(richCharges, unit), richOffer(id)
		}
	}
	var values string
	for month := g.months.From - 8; month <= g.months.To; month++ {
		values += line("MIX", month, "", g.between(30, 90), "EUR/MWh")
	}
	g.add(row{format: indexTable, key: "MIX", text: values})
}

// welcomesOnce comes after the law of the fresh workspace, whose rebills put late changes of offer in force.
func welcomesOnce(w *world) error {
	held, err := w.held()
	if err != nil {
		return err
	}
	compared := func(contract string, month civil.Month) bool {
		return !slices.Contains(held, contract) && !isPhantom(contract) && month < w.history.months.To
	}
	rows, due := facts[terms](w, nil), map[string]string{}
	slices.SortStableFunc(rows, func(a, b terms) int { return int(a.validFrom - b.validFrom) })
	for _, c := range w.contracts() {
		before := ""
		for month := c.start.Month(); month <= c.last().Month() && compared(c.contract, month); month++ {
			var offer string
			for _, t := range rows {
				if t.contract == c.contract && t.validFrom <= month.Last() {
					offer = t.offer
				}
			}
			rich := slices.ContainsFunc(w.imported, func(r *row) bool { return r.fact == richOffer(offer) })
			if rich && offer != before && month >= c.first().Month() {
				due[line(c.contract, month)] = "1"
			}
			before = offer
		}
	}
	times, billed := map[string]int64{}, map[string]string{}
	for _, doc := range w.documents {
		for _, l := range doc.Lines {
			if l.Code == "welcome" && compared(doc.Contract, l.Month) {
				times[line(doc.Contract, l.Month)] += l.Quantity.IntPart()
			}
		}
	}
	for key, n := range times {
		if n != 0 {
			billed[key] = fmt.Sprint(n)
		}
	}
	return differences("due", due, "billed", billed)
}
