package simulation

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

func init() {
	register(feature{name: "contracts", rows: addContracts, signs: map[string]func(*billing.Document) bool{
		"a month recalculated for its dates": recalculates(billing.ByDates),
		"a month taken back":                 measured(billing.TakenBack),
		"a closing invoice":                  func(d *billing.Document) bool { return d.Kind == billing.Closing },
		"a two-month invoice":                func(d *billing.Document) bool { return d.Kind == billing.Periodic && d.From.Month() < d.To.Month() },
		"an invoice under split payment":     func(d *billing.Document) bool { return d.SplitPayment },
		"an invoice under a second offer":    func(d *billing.Document) bool { return d.Offer != d.Inputs.Contract[0].Offer },
		"a TV licence charged":               func(d *billing.Document) bool { return d.TVLicence.Sign() > 0 && d.Cancels == "" },
		"a TV licence given back":            func(d *billing.Document) bool { return d.TVLicence.Sign() < 0 && d.Cancels == "" },
	}})
}

var contractTable = &format{name: "contracts.csv", head: "contract,valid_from,name,vat_number,address,postcode,city,province,point,start,end,bill_from," +
	"use,offer,annual,power_kw,c,pcs,excise,split_payment,tv_licence,bill_every,opening_balance,customer,direct_debit,mandate,mandate_date,mandate_scheme,iban\n"}

// terms is a row of the contracts table, and its fact.
type terms struct {
	contract, name, point string
	validFrom             civil.Day // zero on the first row
	start, end            civil.Day
	billFrom              civil.Month
	pricing
	mandate mandate
}

// pricing is the columns whose change leaves billed months alone until a rebill.
type pricing struct {
	use, offer, powerKW, c, pcs, excise, billEvery, openingBalance string
	annual                                                         int
	splitPayment, tvLicence                                        bool
}

func (t *terms) first() civil.Day {
	if t.billFrom != 0 {
		return max(t.start, t.billFrom.First())
	}
	return t.start
}

func (t *terms) last() civil.Day { return cmp.Or(t.end, civil.Never) }

func (t *terms) line() string {
	return line(t.contract, t.validFrom, t.name, "00000010157,Via Uno,20100,Milano,MI", t.point, t.start, t.end, t.billFrom,
		t.use, t.offer, t.annual, t.powerKW, t.c, t.pcs, t.excise, either(t.splitPayment, "yes"), either(t.tvLicence, "yes"), t.billEvery, t.openingBalance, customerOf(t.contract), t.mandate.cells())
}

// contract is a contract as it truly is, and what the supplier believes of it meanwhile.
type contract struct {
	truth terms
	// careful is set if its prices are right and known in time, so that no rebill hides what does not come right by itself.
	careful  bool
	known    civil.Day
	changes  []change // in the order of their validFrom
	mistakes []mistake
}

// change is a later row.
type change struct {
	validFrom, known civil.Day
	apply            func(*terms)
}

// mistake is believed from one day until another.
type mistake struct {
	from, until civil.Day
	apply       func(*terms)
}

func addContracts(g *generator, p *point) {
	var contracts []*contract
	for i, h := range p.holders {
		c := g.newContract(p, h)
		if i > 0 {
			c.known = max(contracts[i-1].known, h.first-10+g.delay())
		}
		g.addChanges(p, c)
		g.addMistakes(p, c)
		contracts = append(contracts, c)
	}
	if last := contracts[len(contracts)-1]; last.truth.end != 0 && g.sometimes(35, "a stranger's contract on the point") {
		contracts = append(contracts, g.stranger(p, last))
	}
	sent := map[string]terms{}
	for _, n := range g.nights {
		for _, t := range believed(contracts, n.day, n.day == g.lastNight()) {
			t.mandate = g.mandateOn(p, n.day)
			if key := line(t.contract, t.validFrom); sent[key] != t {
				sent[key] = t
				g.add(row{day: n.day, point: p, format: contractTable, key: key, text: t.line(), fact: t})
			}
		}
	}
}

func (g *generator) newContract(p *point, h holder) *contract {
	t := terms{contract: h.contract, name: "Esempio " + h.contract, point: p.id, start: h.first, end: h.end, pricing: pricing{
		use: pick(g, "business", "resident"), offer: g.use(p, pick(g, offers...)), annual: p.annual * pick(g, 2, 2, 5, 8, 12) / 10,
		splitPayment: g.chance(15), billEvery: either(g.chance(25), "2"), openingBalance: either(g.chance(20), "-40.50"),
	}}
	if p.gas {
		t.c, t.pcs, t.excise = contractC, "0.039528", "domestic"
	} else {
		t.powerKW, t.tvLicence = pick(g, "3", "6"), g.chance(50)
	}
	if h == p.holders[0] && h.first.OfMonth() == 1 && g.sometimes(60, "a contract taken over") {
		t.start, t.billFrom = h.first-g.days(100, 330), h.first.Month()
	}
	return &contract{truth: t, careful: g.chance(50)}
}

// addChanges adds later rows, at most one in a month. Some are known in time, and some too late.
func (g *generator) addChanges(p *point, c *contract) {
	for month := c.truth.first().Month() + 2; month.First() < min(c.truth.last(), g.latestEnd()); month++ {
		later := change{validFrom: month.First(), known: month.First() - 35}
		if !c.careful {
			later.known += g.days(0, 100)
		}
		switch {
		case g.sometimes(14, "a change of offer"):
			id := g.use(p, pick(g, offers...))
			later.apply = func(t *terms) { t.offer = id }
		case g.sometimes(5, "a change of bill_every and annual"):
			every, annual := pick(g, "1", "2"), p.annual*pick(g, 5, 15)/10
			later.apply = func(t *terms) { t.billEvery, t.annual = every, annual }
		case g.sometimes(5, "a change of split payment"):
			later.apply = func(t *terms) { t.splitPayment = !t.splitPayment }
		case !p.gas && g.sometimes(12, "a row that turns the TV licence on or off"):
			on := g.chance(50)
			later.apply = func(t *terms) { t.tvLicence = on }
		case !p.gas && g.sometimes(12, "a change of power in mid-month"):
			kW := fmt.Sprintf("%d.5", month.OfYear())
			later.validFrom, later.apply = month.First()+g.days(1, 26), func(t *terms) { t.powerKW = kW }
		default:
			continue
		}
		c.changes = append(c.changes, later)
	}
}

// believed returns the rows of a point's contracts as the supplier has them on a day. They never overlap.
func believed(contracts []*contract, day civil.Day, settled bool) (rows []terms) {
	next := map[string]civil.Day{} // by point, the first day of the contract that follows
	for _, c := range slices.Backward(contracts) {
		if c.known > day && !settled {
			continue
		}
		t := c.truth
		for _, m := range c.mistakes {
			if m.from <= day && day < m.until && !settled {
				m.apply(&t)
			}
		}
		if follows, ok := next[t.point]; ok {
			t.end = min(t.last(), follows-1)
		}
		if t.last() < t.first() {
			t.start, t.billFrom = min(c.truth.start, t.end), min(c.truth.billFrom, t.end.Month())
		}
		next[t.point], rows = t.first(), append(rows, t)
		for _, later := range c.changes {
			if later.known <= day || settled {
				t.validFrom = later.validFrom
				later.apply(&t)
				rows = append(rows, t)
			}
		}
	}
	return rows
}
