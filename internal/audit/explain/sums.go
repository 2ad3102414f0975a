package explain

import (
	"fmt"
	"strings"

	"github.com/bolletta/bolletta/billing"
)

// sums leads from the lines to what is paid.
func sums(doc *billing.Document) (steps []Step) {
	add := func(name string, amount billing.Money, format string, args ...any) {
		steps = append(steps, Step{Name: name, Amount: amount, Working: fmt.Sprintf(format, args...)})
	}
	for _, e := range doc.VAT {
		rate := strings.TrimSpace(fmt.Sprintf("%s%% %s", e.Rate, e.Nature))
		add("Lines at VAT "+rate, e.Taxable, "lines %s", lineRanges(doc, func(l *billing.Line) bool { return l.VAT.Equal(e.Rate) && l.VATNature == e.Nature }))
		add("VAT "+rate, e.Tax, "%s × %s%% = %s, to the cent", e.Taxable, e.Rate, e.Taxable.Decimal().Mul(e.Rate).Shift(-2))
	}
	steps = append(steps, Step{Name: "Total", Amount: doc.Total, Subtotal: true})
	if doc.SplitPayment {
		add("Split payment", doc.Tax().Neg(), "the customer pays the VAT to the treasury")
	}
	if rata := doc.Instalment; rata != nil {
		add("Cuscinetto", rata.Buffer, "instalment %s - owed %s", rata.Amount, rata.Owed)
	}
	if doc.Cancels != "" && !doc.TVLicence.IsZero() {
		add("TV licence", doc.TVLicence, "that of %s, negated", doc.Cancels)
	} else if doc.Cancels == "" {
		for _, tv := range doc.Inputs.TVLicence {
			if tv.Amount.Sign() < 0 {
				add("TV licence", tv.Amount, "given back: it was not due on %s", tv.Month.First())
			} else {
				add("TV licence", tv.Amount, "rate tv_licence, due on %s; outside VAT", tv.Month.First())
			}
		}
	}
	steps = append(steps, AccountSteps(doc)...)
	return append(steps, Step{Name: "To pay", Amount: doc.ToPay, Subtotal: true})
}

// lineRanges writes the numbers of the chosen lines, as "1-4, 7".
func lineRanges(doc *billing.Document, chosen func(*billing.Line) bool) string {
	var ranges []string
	for i := 0; i < len(doc.Lines); i++ {
		first := i
		for i < len(doc.Lines) && chosen(&doc.Lines[i]) {
			i++
		}
		if i == first+1 {
			ranges = append(ranges, fmt.Sprint(i))
		} else if i > first {
			ranges = append(ranges, fmt.Sprintf("%d-%d", first+1, i))
		}
	}
	return strings.Join(ranges, ", ")
}

// instalmentSteps is the arithmetic of a sound document's rata fissa.
func instalmentSteps(doc *billing.Document) (steps []Step) {
	rata := doc.Instalment
	if rata == nil {
		return nil
	}
	add := func(name string, amount billing.Money, working string) {
		steps = append(steps, Step{Name: name, Amount: amount, Working: working})
	}
	review := func(name string, r *billing.Review) {
		if r != nil {
			add(fmt.Sprintf("%s (%s)", name, r.Reason), r.Amount, reviewWorking(doc, r))
		}
	}
	before := rata.Balance.Minus(rata.Buffer) // once the moves are in
	owed := "total " + doc.Total.String()
	if doc.SplitPayment {
		owed += " - VAT " + doc.Tax().String()
	}
	if !rata.PassedThrough.IsZero() {
		passes := func(l *billing.Line) bool {
			return l.PassedThrough || l.Part == billing.PartExtra || l.Part == billing.PartInterest || l.Part == billing.PartIndemnity || l.Part == billing.PartDeposit
		}
		add("Passed through", rata.PassedThrough, "lines "+lineRanges(doc, passes)+", with the VAT that the customer pays on them")
		owed += " - passed through " + rata.PassedThrough.String()
	}
	add("Owed", rata.Owed, owed)
	review("Instalment set", rata.First)
	add("Instalment", rata.Amount, instalmentWorking(doc, before))
	balance := before.Minus(rata.Moved).String() + " before"
	for _, move := range doc.Inputs.Cuscinetto {
		add("Moved", move.Amount, WhyMoved(move))
		balance += " + moved " + move.Amount.String()
	}
	add("Balance", rata.Balance, fmt.Sprintf("%s + instalment %s - owed %s", balance, rata.Amount, rata.Owed))
	review("Next instalment", rata.Review)
	review("Forecast", rata.Forecast)
	if rata.Review == nil && rata.NextAmount != nil {
		why := "no review applies"
		if rata.ReviewWaits {
			why = "the yearly review waits for a real reading"
		}
		add("Next instalment", *rata.NextAmount, why)
	}
	return steps
}

func instalmentWorking(doc *billing.Document, before billing.Money) string {
	rata, in := doc.Instalment, &doc.Inputs
	switch {
	case rata.Settles:
		return fmt.Sprintf("owed %s - balance %s, which settles the cuscinetto", rata.Owed, before)
	case doc.Cancels != "":
		return "that of " + doc.Cancels + ", negated"
	case doc.Replaces != "":
		return "that of " + doc.Replaces
	case in.Collect:
		return "what is owed, asked for at once"
	case doc.Kind == billing.Correction:
		return "a correction asks for nothing: its difference goes into the balance"
	}
	var monthly billing.Money
	var source string
	if rata.First != nil {
		monthly, source = rata.First.Amount, "as set above"
	} else if plan := in.Position.Plan; plan != nil {
		monthly, source = plan.Amount, "as it stood after "+in.Position.Previous
	}
	var parts []string
	for i := range in.Months {
		if m := &in.Months[i]; m.Billed == nil {
			part := monthly.String()
			if days := int(m.To-m.From) + 1; days < m.Month.Days() {
				part += fmt.Sprintf(" × %d / %d days", days, m.Month.Days())
			}
			parts = append(parts, part+" for "+m.Month.String())
		}
	}
	return strings.Join(parts, " + ") + ", " + source
}

func reviewWorking(doc *billing.Document, r *billing.Review) string {
	if r.Quote == nil && r.Reason == billing.ReviewManual {
		return "set by an operator: " + r.Note
	} else if r.Quote == nil {
		return "the contract's own figure"
	}
	return fmt.Sprintf("(a year's quote %s - balance %s) / 12, not below 0; quoted for %s %s (%s)", r.Quote, r.Balance, r.Basis, doc.Commodity.Unit(), basisWorking(doc, r))
}

func basisWorking(doc *billing.Document, r *billing.Review) string {
	outlook, until := doc.Inputs.Outlook, ""
	if at := len(outlook.Earlier) - int(doc.Period-r.After); r.After != 0 && at >= 0 {
		outlook, until = &outlook.Earlier[at], " to "+r.After.String()
	}
	switch annualised := fmt.Sprintf("%s used in the supply year%s, annualised", outlook.YearUsed, until); {
	case r.Reason == billing.ReviewYearly && outlook.YearlyUsed != nil:
		return fmt.Sprintf("%s used in the supply year under review, annualised", outlook.YearlyUsed)
	case r.Reason == billing.ReviewYearly && len(doc.Inputs.History) >= 12:
		return "the last twelve billed months" + until
	case r.Reason == billing.ReviewYearly:
		return annualised
	case r.Reason == billing.ReviewRevised && r.Basis.Equal(doc.Instalment.Basis):
		return "the same basis, at the prices of offer " + doc.Instalment.Plan.Priced
	case r.Reason == billing.ReviewRevised:
		return fmt.Sprintf("%s to %s, or if higher the basis before the supero that rested on an estimate", annualised, outlook.YearAnnualised)
	case r.Reason == billing.ReviewSupero:
		return fmt.Sprintf("%s to %s, or the old basis %s if higher", annualised, outlook.YearAnnualised, doc.Instalment.Basis)
	case r.Reason == billing.ReviewExtraordinary && r.Basis.Equal(outlook.YearAnnualised):
		return fmt.Sprintf("%s: over %s × the old basis %s", annualised, doc.Inputs.Rules.ExtraordinaryTimes, doc.Instalment.Basis)
	}
	return "the contract's yearly consumption"
}
