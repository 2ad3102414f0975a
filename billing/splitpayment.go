package billing

import (
	"slices"

	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// A line is taken back under the split payment that it was charged with, and a document has only one.

// keepSplitPayment looks at a first issue of the draft. If it changes months that were charged otherwise than it
// is itself, it returns a correction of those, to be issued before it. If that holds for all its months, it
// has the draft's own inputs say so.
func (d *draft) keepSplitPayment(doc *Document) (first *Inputs, err error) {
	in := d.in
	own, split := doc.SplitPayment, map[civil.Month]bool{}
	for i := range in.Months {
		m := &in.Months[i]
		if split[m.Month], err = d.splitPaymentOf(m, doc); err != nil {
			return nil, err
		}
		if m.Month == in.TermsOf || in.Kind == Correction {
			own = split[m.Month]
		}
	}
	others := slices.DeleteFunc(slices.Clone(in.Months), func(m MonthInputs) bool { return split[m.Month] == own })
	if len(others) == 0 {
		if own != doc.SplitPayment {
			in.SplitPayment = &own
		}
		return nil, nil
	}
	first = new(*in)
	first.Kind, first.Closed, first.SplitPayment, first.Months = Correction, in.Closed && d.ledger.Closed, new(!own), others
	first.Unchanged, first.Outlook, first.TVLicence, first.Interest, first.Deposit, first.Cuscinetto = nil, nil, nil, nil, nil, nil
	return first, nil
}

func (d *draft) splitPaymentOf(m *MonthInputs, doc *Document) (split bool, err error) {
	reversed := ""
	for i := range doc.Lines {
		line := &doc.Lines[i]
		if line.Month != m.Month || line.Reverses == "" || line.VAT.IsZero() {
			continue
		}
		if reversed != "" && d.underSplitPayment[reversed] != d.underSplitPayment[line.Reverses] {
			return false, hold.For(MissingData, "%s stands billed by %s and %s, and only one of them is under split payment: reissue the one that is wrong", m.Month, reversed, line.Reverses)
		}
		reversed = line.Reverses
	}
	switch {
	case m.Billed == nil && m.Supplied() && doc.Kind != Correction:
		return doc.SplitPayment, nil
	case reversed != "":
		return d.underSplitPayment[reversed], nil
	case m.Billed != nil && len(m.Billed.Lines) > 0:
		return d.underSplitPayment[m.Billed.Lines[len(m.Billed.Lines)-1].Document], nil
	}
	return d.contract.In(m.Month).SplitPayment, nil
}

// splitPaymentAgain returns the split payment of a document's replacement, unless it is the contract's.
// A correction follows the invoice whose lines it takes back, so that must be reissued first.
func (a *Account) splitPaymentAgain(original *Document, now *Terms) (*bool, error) {
	for i := range original.Lines {
		line := &original.Lines[i]
		entry := a.Ledger.Entry(line.Month)
		if original.Kind != Correction || line.Reverses == "" || line.VAT.IsZero() || entry == nil {
			continue
		}
		invoice, err := a.Issued(entry.Documents[0])
		if err != nil || invoice.SplitPayment == now.SplitPayment {
			return nil, err
		}
		return &invoice.SplitPayment, nil
	}
	return nil, nil
}
