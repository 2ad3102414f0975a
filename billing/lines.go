package billing

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing/internal/digest"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// ofMonth reports whether the line is part of the month's cost. Interest, indemnities
// and a deposit's return only travel with a month, and stay when it is recalculated.
func (l *Line) ofMonth(month civil.Month) bool {
	return l.Month == month && l.Part != PartInterest && l.Part != PartIndemnity && l.Part != PartDeposit
}

func (l *Line) passesThrough() bool { return l.PassedThrough || l.isApartFromSupply() }

func (l *Line) isApartFromSupply() bool {
	return l.Group == Service || l.Part == PartExtra || l.Part == PartInterest || l.Part == PartIndemnity || l.Part == PartDeposit
}

// same reports whether two lines charge the same thing at the same price. A new label alone is no reason for a correction.
func (l *Line) same(other *Line) bool {
	return l.Month == other.Month && l.Group == other.Group && l.Code == other.Code && l.Band == other.Band && l.Unit == other.Unit &&
		l.Quantity.Equal(other.Quantity) && l.UnitPrice.Equal(other.UnitPrice) && l.VAT.Equal(other.VAT) && l.VATNature == other.VATNature
}

func (l *Line) negated() Line {
	n := *l
	n.Quantity, n.Amount = l.Quantity.Neg(), l.Amount.Neg()
	return n
}

// linesDigest adds up a digest of what same compares for each of the month's
// lines. A line taken back subtracts its own, so the sum over a month's
// documents is that of the lines that stand.
func linesDigest(lines []Line, month civil.Month) (sum uint64) {
	for i := range lines {
		l := &lines[i]
		if !l.ofMonth(month) {
			continue
		}
		quantity, sign := l.Quantity, uint64(1)
		if l.Reverses != "" {
			quantity, sign = quantity.Neg(), ^uint64(0)
		}
		sum += sign * uint64(digest.Empty.Text(string(l.Group)).Text(l.Code).Text(string(l.Band)).Text(l.Unit).
			Number(&quantity).Number(&l.UnitPrice).Number(&l.VAT).Text(l.VATNature))
	}
	return sum
}

// StandingLines returns the lines of a month that are left once the documents,
// oldest first, have taken back what they take back.
func StandingLines(docs []*Document, month civil.Month) []BilledLine {
	var standing []BilledLine
	for _, doc := range docs {
		for i := range doc.Lines {
			line := &doc.Lines[i]
			if !line.ofMonth(month) {
				continue
			}
			negated := line.negated()
			if at := slices.IndexFunc(standing, func(b BilledLine) bool { return b.same(&negated) }); at >= 0 && line.Reverses != "" {
				standing = slices.Delete(standing, at, at+1)
				continue
			}
			standing = append(standing, BilledLine{doc.Number, *line})
		}
	}
	return standing
}

// difference returns the stored lines that no longer hold, negated, and then the fresh ones that are new.
func difference(billed []BilledLine, fresh []Line) []Line {
	var back []Line
	for i := range billed {
		old := &billed[i]
		if at := slices.IndexFunc(fresh, func(l Line) bool { return l.same(&old.Line) }); at >= 0 {
			fresh = slices.Delete(fresh, at, at+1)
			continue
		}
		line := old.negated()
		line.Reverses, line.ReversesLine, line.TimeBarred = old.Document, old.Line.Line, false
		back = append(back, line)
	}
	return append(back, fresh...)
}

func sumOf(lines []Line) (sum Money) {
	for i := range lines {
		sum = sum.Plus(lines[i].Amount)
	}
	return sum
}

// vatOf computes VAT once for each rate, lowest first, on the sum of the lines at that rate.
func vatOf(lines []Line) []VATEntry {
	entries := []VATEntry{}
	for i := range lines {
		line := &lines[i]
		at := slices.IndexFunc(entries, func(e VATEntry) bool { return e.Rate.Equal(line.VAT) && e.Nature == line.VATNature })
		if at < 0 {
			at, entries = len(entries), append(entries, VATEntry{Rate: line.VAT, Nature: line.VATNature})
		}
		entries[at].Taxable = entries[at].Taxable.Plus(line.Amount)
	}
	for i := range entries {
		entries[i].Tax = Euro(entries[i].Taxable.Decimal().Mul(entries[i].Rate).Shift(-2))
	}
	slices.SortStableFunc(entries, func(a, b VATEntry) int { return a.Rate.Cmp(b.Rate) })
	return entries
}

// payable returns what the customer pays of the entries: under split payment the VAT goes to the treasury instead.
func payable(entries []VATEntry, split bool) (sum Money) {
	for _, e := range entries {
		if sum = sum.Plus(e.Taxable); !split {
			sum = sum.Plus(e.Tax)
		}
	}
	return sum
}

// outsideVAT returns a line for a sum that is not a price.
func outsideVAT(part Part, month civil.Month, label string, amount Money, nature string) Line {
	return Line{
		Month: month, Group: Other, Part: part, Code: string(part), Label: label,
		Quantity: decimal.NewFromInt(1), Unit: "each", UnitPrice: amount.Decimal(), Amount: amount, VATNature: nature,
	}
}
