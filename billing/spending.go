package billing

import (
	"slices"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// Spending is what the supply itself has cost in each of some months, with taxes and less the bonus.
// Each document freezes it and hands it on through the ledger, so that no run need open the earlier ones.
type Spending struct {
	From   civil.Month `json:"from"`
	Months []Money     `json:"months"`
}

// In returns the month's cost, and whether it is among them.
func (s *Spending) In(month civil.Month) (Money, bool) {
	if s == nil || month < s.From || int(month-s.From) >= len(s.Months) {
		return Money{}, false
	}
	return s.Months[month-s.From], true
}

// Spent returns the cost of the months in the document's history, its own lines included, or nil if it froze none.
func (d *Document) Spent() *Spending {
	before := d.Inputs.Spent
	if before == nil {
		return nil
	}
	after := &Spending{before.From, slices.Clone(before.Months)}
	for i := range d.Inputs.Months {
		month := d.Inputs.Months[i].Month
		if cost, ok := after.In(month); ok {
			after.Months[month-after.From] = cost.Plus(d.costOf(month))
		}
	}
	return after
}

// costOf returns what the document adds to a month's cost.
func (d *Document) costOf(month civil.Month) Money {
	counts := func(l *Line) bool {
		return l.Month == month && (l.Group == Sales || l.Group == Network || l.Group == System || l.Group == Excise || l.Group == Bonus)
	}
	for i := range d.Lines {
		if !counts(&d.Lines[i]) {
			return payable(vatOf(slices.DeleteFunc(slices.Clone(d.Lines), func(l Line) bool { return !counts(&l) })), false)
		}
	}
	return d.Total
}

// addSpent takes the cost of the history's months from the ledger. It opens a month's documents only if the ledger lacks it:
// once, for the months that were billed before documents froze their cost.
func (d *draft) addSpent() error {
	history := d.in.History
	spent := &Spending{From: history[0].Month, Months: make([]Money, history[len(history)-1].Month-history[0].Month+1)}
	for i := range spent.Months {
		month := spent.From + civil.Month(i)
		entry := d.ledger.Entry(month)
		cost, known := d.ledger.Spent.In(month)
		switch {
		case entry == nil:
		case known && entry.Supplied():
			spent.Months[i] = cost
		case d.known.Issued == nil:
			return nil // the bill then says nothing of it
		default:
			for _, number := range entry.Documents {
				doc, err := d.fetch(number)
				if err != nil {
					return err
				}
				spent.Months[i] = spent.Months[i].Plus(doc.costOf(month))
			}
		}
	}
	d.in.Spent = spent
	return nil
}
