package simulation

import (
	"fmt"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/codes"
)

// mandate is what every row of a point's contracts says of direct debit, from the day on which it is known.
type mandate struct {
	known   civil.Day
	byDebit bool
	billing.Mandate
}

func (m mandate) cells() string {
	return strings.TrimSpace(line(either(m.byDebit, "yes"), m.ID, m.Signed, m.Scheme, m.IBAN))
}

func (g *generator) iban() string {
	account := fmt.Sprintf("X0000000000%012d", g.IntN(1e9))
	return "IT" + codes.IBANCheckDigits("IT", account) + account
}

// signMandates has most customers sign, and some of them then revoke, sign again or change their bank.
func (g *generator) signMandates() {
	g.mandates = map[*point][]mandate{}
	for _, p := range g.points {
		var m mandate
		for day := g.months.From.First() - 30; day < g.lastNight(); day += g.days(50, 200) {
			switch {
			case !m.byDebit && g.sometimes(75, "a mandate that starts"):
				m = mandate{byDebit: true, Mandate: billing.Mandate{ID: fmt.Sprint("M", p.n, "-", day), Signed: day + g.days(-5, 20), Scheme: pick(g, billing.Core, billing.Core, billing.B2B), IBAN: g.iban()}}
			case m.byDebit && g.sometimes(30, "a mandate that ends"):
				m.byDebit = false
			case m.byDebit && g.sometimes(50, "a mandate on another account"):
				m.IBAN = g.iban()
			}
			m.known = day
			g.mandates[p] = append(g.mandates[p], m)
		}
	}
}

func (h *history) mandateOn(p *point, day civil.Day) (last mandate) {
	for _, m := range h.mandates[p] {
		if m.known <= day {
			last = m
		}
	}
	last.known = 0 // so that a row is sent again only if it says something else
	return last
}

// usableMandate returns the mandate under which a contract may be debited today, if it has one.
func (w *world) usableMandate(contract string) (billing.Mandate, bool) {
	var row terms
	for _, t := range facts[terms](w, nil) {
		if t.contract == contract && t.validFrom.Month() <= w.day.Month() && t.validFrom >= row.validFrom {
			row = t
		}
	}
	for _, t := range facts[phantom](w, nil) {
		if t.contract == contract && !w.isVoid(contract) {
			row = terms(t)
		}
	}
	m := row.mandate
	for _, d := range w.sepa.debits {
		if d.Contract == contract && d.Mandate == m.Mandate && d.reason == accountClosed && d.isReported() {
			w.counts.note("a mandate suspended", true)
			return m.Mandate, false
		}
	}
	return m.Mandate, m.byDebit && m.Signed <= w.day
}
