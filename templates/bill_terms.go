package templates

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/indices"
	"github.com/bolletta/bolletta/internal/base/italian"
	"github.com/bolletta/bolletta/tariffs"
)

// pricing is how the consumption of the month that heads the document is priced.
type pricing struct {
	indices        []tariffs.Reference // of the market: fixed offers pass regulated ones through too
	banded, hourly bool
}

// pricing counts a price above a threshold, or under a condition, only once it is billed.
func (b *bill) pricing() (p pricing) {
	month := b.doc.Inputs.TermsOf
	ofSupply := b.doc.Inputs.Contract.MonthOfSupply(month, &b.doc.Inputs.Rules)
	for i := range b.offer.Charges {
		c := &b.offer.Charges[i]
		if c.Per != b.doc.Commodity.Unit() || c.Service {
			continue
		}
		inForce := c.AppliesIn(month, ofSupply) && c.Above == nil && len(c.AllConditions()) == 0
		if !inForce && !slices.ContainsFunc(b.doc.Lines, func(l billing.Line) bool { return l.Month == month && l.Code == c.Code && b.charges(&l) }) {
			continue
		}
		p.banded, p.hourly = p.banded || len(c.Bands) > 1, p.hourly || c.Hourly
		for _, r := range c.References() {
			if !tariffs.IsOwn(r.Name) && !indices.IsRegulated(r.Name) {
				p.indices = append(p.indices, r)
			}
		}
	}
	return p
}

func (b *bill) offerFacts() {
	p, in := b.pricing(), &b.doc.Inputs
	kind, bands := b.say("offer.fixed"), ""
	if len(p.indices) > 0 {
		kind = b.say("offer.variable")
	}
	if b.offer.Instalments {
		kind = b.say("offer.instalments", "kind", kind)
	}
	switch {
	case b.doc.Commodity == tariffs.Gas:
	case p.hourly:
		bands = b.say("offer.bands.hourly")
	case p.banded:
		bands = b.say("offer.bands.banded")
	default:
		bands = b.say("offer.bands.single")
	}
	var names, updates []string
	for _, r := range p.indices {
		update := "offer.update.monthly"
		if r.LastQuarter {
			update = "offer.update.quarterly"
		} else if p.hourly && !r.LooksBack() {
			update = "offer.update.hourly"
		}
		names, updates = appendNew(names, cmp.Or(b.wording["index."+r.Name], b.inItalian(r.Name))), appendNew(updates, b.say(update))
	}
	b.facts(3,
		fact{"offer.name", b.offer.Name},
		fact{"offer.code", b.offer.Code},
		fact{"offer.kind", kind},
		fact{"offer.start", italian.Day(in.Contract.OfferStart(in.TermsOf))},
		fact{"offer.expiry", b.expiry()},
		fact{"offer.contract_expiry", cmp.Or(italian.Day(in.Contract[len(in.Contract)-1].End), b.say("offer.open_ended"))},
		fact{"offer.exit_fees", cmp.Or(b.offer.ExitFees, b.say("offer.exit_fees_unstated"))},
		fact{"offer.bands", bands},
		fact{"offer.index", joinGiven("; ", names...)},
		fact{"offer.update", joinGiven("; ", updates...)})
}

func appendNew(texts []string, text string) []string {
	if slices.Contains(texts, text) {
		return texts
	}
	return append(texts, text)
}

// conditionsOf says when, and on what, a charge applies.
func (b *bill) conditionsOf(c *tariffs.Charge) (text string) {
	add := func(applies bool, key string, pairs ...string) {
		if applies {
			text = joinGiven("; ", text, b.say(key, pairs...))
		}
	}
	add(c.Quantity != tariffs.Metered, "when.quantity."+string(c.Quantity))
	period := b.say("when.a_year")
	if c.MonthlyThresholds {
		period = b.say("when.a_month")
	}
	add(c.Above != nil, "when.above", "quantity", numberIfGiven(c.Above)+" "+b.unit, "period", period)
	add(c.UpTo != nil, "when.up_to", "quantity", numberIfGiven(c.UpTo)+" "+b.unit, "period", period)
	first := strconv.Itoa(max(1, c.FirstMonth))
	add(c.LastMonth != 0 && c.Per != tariffs.Once, "when.months", "first", first, "last", strconv.Itoa(c.LastMonth))
	add(c.LastMonth == 0 && c.FirstMonth > 1 && c.Per != tariffs.Once, "when.from_month", "first", first)
	add(c.Until != 0, "when.until", "month", italian.Month(c.Until))
	for _, when := range c.AllConditions() {
		add(!when.Not, "when.with", "name", b.inItalian(when.Column))
		add(when.Not, "when.without", "name", b.inItalian(when.Column))
	}
	add(c.Service, "when.service")
	return text
}
