// Package diff compares documents by contract and month, and names the input behind each difference. It changes nothing.
package diff

import (
	"cmp"
	"maps"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// Kind is what a difference is in.
type Kind string

// The kinds. The amounts of InLine and OneSide add up to the difference before VAT.
const (
	InLine     Kind = "line"
	OneSide    Kind = "month"    // a month that only one side bills
	InDocument Kind = "document" // outside the lines: the customer, VAT, what is paid
)

// Difference is one thing on which two sides disagree.
type Difference struct {
	Kind     Kind        `json:"kind"`
	Contract string      `json:"contract"`
	Month    civil.Month `json:"month"`
	What     string      `json:"what"`
	Old      string      `json:"old"` // "none" on the side that lacks it
	New      string      `json:"new"`
	// Amount is New less Old, where those are money.
	Amount  *billing.Money `json:"difference,omitempty"`
	Causes  Causes         `json:"causes,omitempty"`
	OldLine *billing.Line  `json:"old_line,omitempty"`
	NewLine *billing.Line  `json:"new_line,omitempty"`
}

// diffContract compares what two sides hold of one contract, each oldest first.
func diffContract(contract string, old, now []*billing.Document, linesOnly bool) (diffs []Difference) {
	before, after := monthsOf(old), monthsOf(now)
	months := slices.Concat(slices.Collect(maps.Keys(before)), slices.Collect(maps.Keys(after)))
	for _, doc := range slices.Concat(old, now) {
		months = append(months, doc.Period)
	}
	slices.Sort(months)
	for _, month := range slices.Compact(months) {
		lines := diffMonth(contract, month, before[month], after[month])
		switch {
		case len(lines) == 0:
		case len(old) == 0:
			lines[0].Causes = Causes{{Input: "contract only on the new side"}}
		case len(now) == 0:
			lines[0].Causes = Causes{{Input: "contract only on the old side"}}
		case now[len(now)-1].Voids != old[len(old)-1].Voids:
			lines[0].Causes = Causes{{Input: "contract void on one side"}}
		}
		// Of a month that one side lacks, everything else differs too.
		if diffs = append(diffs, lines...); !linesOnly && (len(lines) == 0 || lines[0].Kind != OneSide) {
			diffs = append(diffs, diffHeads(contract, month, headOf(old, month), headOf(now, month))...)
		}
	}
	return diffs
}

func diffMonth(contract string, month civil.Month, old, now *standing) (diffs []Difference) {
	before, after := old.allLines(), now.allLines()
	pairs := pairLines(before, after)
	if len(pairs) == 0 {
		return nil
	}
	if old == nil || now == nil {
		d := Difference{Kind: OneSide, Contract: contract, Month: month, What: "all lines", Old: audit.Absent, New: audit.Absent, Amount: new(sumOf(after).Minus(sumOf(before)))}
		if old == nil {
			d.New, d.Causes = sumOf(after).String(), Causes{{Input: "month only on the new side"}}
		} else {
			d.Old, d.Causes = sumOf(before).String(), Causes{{Input: "month only on the old side"}}
		}
		return []Difference{d}
	}
	var q *inquiry
	if old.doc != nil && now.doc != nil {
		q = newInquiry(old, now)
	}
	for _, pair := range pairs {
		line := cmp.Or(pair.new, pair.old)
		d := Difference{Kind: InLine, Contract: contract, Month: month, What: audit.LineName(line), Old: audit.Absent, New: audit.Absent, OldLine: pair.old, NewLine: pair.new}
		var amount billing.Money
		if pair.old != nil {
			d.Old, amount = pair.old.Amount.String(), pair.old.Amount.Neg()
		}
		if pair.new != nil {
			d.New, amount = pair.new.Amount.String(), amount.Plus(pair.new.Amount)
		}
		switch d.Amount = &amount; {
		case line.Part == billing.PartInterest:
			d.Causes = Causes{{Input: "late payments"}}
		case line.Part == billing.PartIndemnity:
			d.Causes = Causes{{Input: "late billing"}}
		case line.Part == billing.PartDeposit:
			d.Causes = Causes{{Input: "return of the deposit"}}
		case q != nil:
			d.Causes = q.causes(pair)
		case now.inputs != nil && now.inputs.Billed != nil:
			d.Causes = Causes{{Input: "recalculated: " + string(now.inputs.Billed.Cause)}}
		default:
			d.Causes = Causes{{Input: "the inputs of one side are not at hand"}}
		}
		diffs = append(diffs, d)
	}
	return diffs
}

func sumOf(lines []billing.Line) (sum billing.Money) {
	for i := range lines {
		sum = sum.Plus(lines[i].Amount)
	}
	return sum
}

// Documents compares two documents. If one corrects the other, it compares the months corrected.
// If they have no contract and month in common, it compares the months that they end with.
func Documents(old, now *billing.Document, linesOnly bool) (diffs []Difference) {
	olds, news := []*billing.Document{old}, []*billing.Document{now}
	before, after := monthsOf(olds), monthsOf(news)
	var shared []civil.Month
	for _, month := range slices.Sorted(maps.Keys(after)) {
		if before[month] != nil && old.Contract == now.Contract {
			shared = append(shared, month)
		}
	}
	oldHead, newHead := headOf(olds, old.Period), headOf(news, now.Period)
	switch {
	case len(shared) == 0 && old.Cancels == "" && now.Cancels == "":
		diffs = diffMonth(now.Contract, now.Period, before[old.Period], after[now.Period])
	case corrects(now, old) || corrects(old, now):
		for _, month := range shared {
			before[month].asides, after[month].asides = nil, nil // they stay, whatever is corrected
			diffs = append(diffs, diffMonth(now.Contract, month, before[month], after[month])...)
		}
		oldHead, newHead = head{parties: oldHead.parties}, head{parties: newHead.parties}
	default:
		diffs = diffContract(now.Contract, olds, news, true)
	}
	if linesOnly {
		return diffs
	}
	return append(diffs, diffHeads(now.Contract, now.Period, oldHead, newHead)...)
}

func corrects(later, earlier *billing.Document) bool {
	return later.Cancels == "" && later.Replaces != earlier.Number && slices.Contains(later.Corrects, billing.Link{Number: earlier.Number, Date: earlier.Date})
}

// Fetch returns the document with that number.
type Fetch func(number string) (*billing.Document, error)

// Correction compares the months that a document recalculates as they stood before it and as it leaves
// them. The earlier documents give the old inputs: with a nil fetch, the causes are only the document's own.
func Correction(doc *billing.Document, fetch Fetch) (diffs []Difference, err error) {
	if stored := doc.Inputs.Reissue; stored != nil && fetch != nil {
		original, err := fetch(stored.Original.Number)
		if err != nil {
			return nil, err
		}
		return Documents(original, doc, false), nil
	}
	after := monthsOf([]*billing.Document{doc})
	for i := range doc.Inputs.Months {
		month := &doc.Inputs.Months[i]
		if month.Billed == nil || after[month.Month] == nil {
			continue
		}
		old := &standing{lines: plainLines(month.Billed.Lines)}
		if n := len(month.Billed.Documents); n > 0 && fetch != nil {
			earlier, err := fetch(month.Billed.Documents[n-1].Number)
			if err != nil {
				return nil, err
			}
			if old.inputs = audit.MonthOf(earlier, month.Month); old.inputs != nil {
				old.doc = earlier
			}
		}
		after[month.Month].asides = nil
		diffs = append(diffs, diffMonth(doc.Contract, month.Month, old, after[month.Month])...)
	}
	return diffs, nil
}
