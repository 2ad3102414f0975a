package billing

import (
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/internal/base/dec"
)

// Rated is a line with its working.
type Rated struct {
	Line
	Working
}

// ExplainMonth rates one of the document's months again, and returns all its
// lines with their working: also those that a correction left standing.
func ExplainMonth(doc *Document, month *MonthInputs) (rated []Rated, err error) {
	defer guard(&err)
	r := doc.Inputs.rating(month, doc.Inputs.book())
	r.trace = &trace{}
	lines, err := r.rate()
	if err != nil {
		return nil, err
	}
	for i, line := range lines {
		rated = append(rated, Rated{line, r.trace.lines[i]})
	}
	return rated, nil
}

// Explain returns the document's lines with their working. A line that takes
// back another has none of its own: it is that line, negated.
func Explain(doc *Document) ([]Rated, error) {
	var all []Rated
	for i := range doc.Inputs.Months {
		rated, err := ExplainMonth(doc, &doc.Inputs.Months[i])
		if err != nil {
			return nil, err
		}
		all = append(all, rated...)
	}
	result := make([]Rated, len(doc.Lines))
	interest := doc.Inputs.Interest
	for i, line := range doc.Lines {
		result[i].Line = line
		switch at := slices.IndexFunc(all, func(r Rated) bool { return r.same(&line) }); {
		case line.Reverses != "":
			result[i].Price = fmt.Sprintf("line %d of %s, negated", line.ReversesLine, line.Reverses)
		case line.Part == PartInterest && len(interest) > 0:
			result[i].Working, interest = interestWorking(&interest[0]), interest[1:]
		case line.Part == PartDeposit:
			result[i].Working = depositWorking(doc.Inputs.Deposit, &line)
		case line.Part == PartIndemnity:
			result[i].Price = "the indemnity for a late invoice"
			if late := doc.Late; late != nil {
				result[i].Facts = []Fact{{Name: "billing deadline", Value: late.Deadline.String()}, {Name: "days late", Value: fmt.Sprint(late.Days)}}
			}
		case at >= 0:
			result[i].Working = all[at].Working
		default:
			return nil, fmt.Errorf("line %d does not follow from the document's inputs", line.Line)
		}
	}
	return result, nil
}

func interestWorking(c *InterestCharge) Working {
	w := Working{Facts: []Fact{{Name: "due date of " + c.Invoice, Value: c.DueDate.String()}}}
	for i, s := range c.Spans {
		if i > 0 {
			w.Price += " + "
		}
		w.Price += fmt.Sprintf("%s × (%s + %s)%% × %d / 365", s.Amount, dec.AtLeast(s.ECB, 2), s.Points, s.To-s.From+1)
		w.Facts = append(w.Facts, Fact{Name: fmt.Sprintf("unpaid from %s to %s", s.From, s.To), Value: s.Amount.String(), Source: "ECB rate " + dec.AtLeast(s.ECB, 2) + "%"})
	}
	if len(c.Spans) == 0 {
		w.Price = "0"
	}
	if !c.Charged.IsZero() {
		w.Price += " - " + c.Charged.String()
		w.Facts = append(w.Facts, Fact{Name: "interest already charged on " + c.Invoice, Value: c.Charged.String()})
	}
	return w
}
