package diff

import (
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// standing is one month of one contract, net of all that was taken back.
type standing struct {
	lines []billing.Line
	// doc is the last document that rated the month, and inputs its inputs. Both are nil if it is not at hand.
	doc    *billing.Document
	inputs *billing.MonthInputs
	// asides are the interest and indemnities that travel with the month, whichever document rated it.
	asides []billing.Line
}

// inForce drops cancelled documents and their credit notes, and puts each replacement where its original was.
func inForce(docs []*billing.Document) (kept []*billing.Document) {
	gone := map[string]bool{}
	for _, doc := range docs {
		replaced := slices.IndexFunc(kept, func(d *billing.Document) bool { return d.Number == doc.Replaces })
		switch {
		case doc.Cancels != "":
			gone[doc.Cancels] = true
		case replaced >= 0:
			kept[replaced] = doc
		default:
			kept = append(kept, doc)
		}
	}
	return slices.DeleteFunc(kept, func(d *billing.Document) bool { return gone[d.Number] })
}

// monthsOf returns what a contract's documents, oldest first, leave standing. They need not be
// all of them: a correction carries the lines that stood before it.
func monthsOf(docs []*billing.Document) map[civil.Month]*standing {
	months := map[civil.Month]*standing{}
	at := func(month civil.Month) *standing {
		if months[month] == nil {
			months[month] = &standing{}
		}
		return months[month]
	}
	for _, doc := range inForce(docs) {
		for i := range doc.Inputs.Months {
			inputs := &doc.Inputs.Months[i]
			s := at(inputs.Month)
			if s.doc == nil && inputs.Billed != nil {
				s.lines = plainLines(inputs.Billed.Lines)
			}
			s.doc, s.inputs = doc, inputs
		}
		var seen []civil.Month
		for _, line := range doc.Lines {
			switch s := at(line.Month); {
			case line.Part == billing.PartInterest || line.Part == billing.PartIndemnity || line.Part == billing.PartDeposit:
				s.asides = append(s.asides, line)
			case !slices.Contains(seen, line.Month):
				seen = append(seen, line.Month)
				s.lines = plainLines(billing.StandingLines([]*billing.Document{{Lines: s.lines}, doc}, line.Month))
			}
		}
	}
	return months
}

func plainLines(billed []billing.BilledLine) []billing.Line {
	lines := make([]billing.Line, len(billed))
	for i := range billed {
		lines[i] = billed[i].Line
	}
	return lines
}

func (s *standing) allLines() []billing.Line {
	if s == nil {
		return nil
	}
	return slices.Concat(s.lines, s.asides)
}

// sameCharge reports whether two lines charge for the same thing, whatever their figures.
func sameCharge(a, b *billing.Line) bool {
	return a.Group == b.Group && a.Code == b.Code && a.Band == b.Band && a.Unit == b.Unit
}

func samePrice(a, b *billing.Line) bool {
	return sameCharge(a, b) && a.UnitPrice.Equal(b.UnitPrice) && a.VAT.Equal(b.VAT) && a.VATNature == b.VATNature
}

func sameFigures(a, b *billing.Line) bool {
	return samePrice(a, b) && a.Quantity.Equal(b.Quantity) && a.Amount.Equal(b.Amount)
}

// linePair is a line and what became of it. Either may be nil.
type linePair struct{ old, new *billing.Line }

// pairLines returns the lines that differ. A charge may have several lines, one for each tier, so the closest are paired first.
func pairLines(old, now []billing.Line) (pairs []linePair) {
	partners, taken := make([]*billing.Line, len(old)), make([]bool, len(now))
	for _, alike := range []func(a, b *billing.Line) bool{sameFigures, samePrice, sameCharge} {
		for i := range old {
			for j := 0; j < len(now) && partners[i] == nil; j++ {
				if !taken[j] && alike(&old[i], &now[j]) {
					partners[i], taken[j] = &now[j], true
				}
			}
		}
	}
	for i := range old {
		if partners[i] == nil || !sameFigures(&old[i], partners[i]) {
			pairs = append(pairs, linePair{&old[i], partners[i]})
		}
	}
	for j := range now {
		if !taken[j] {
			pairs = append(pairs, linePair{nil, &now[j]})
		}
	}
	return pairs
}
