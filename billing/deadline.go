package billing

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// Days allowed for an invoice after the last day that it bills.
const (
	periodicDeadline     = 45
	closingDeadline      = 34
	closingEBillDeadline = 40 // no time is lost in the post
	timeBarMonths        = 24
)

// Deadline returns the last day for issuing the invoice that bills up to the given day.
func (c Contract) Deadline(lastDay civil.Day) civil.Day {
	switch {
	case lastDay != c.End():
		return lastDay + periodicDeadline
	case c.In(lastDay.Month()).EBill:
		return lastDay + closingEBillDeadline
	}
	return lastDay + closingDeadline
}

// indemnity is what an invoice that many days late owes the customer.
func (r *Rules) indemnity(kind Kind, days int) Money {
	further := func(step int) int { return (max(0, days-10) + step - 1) / step }
	switch {
	case kind == Closing:
		c := r.ClosingIndemnity
		return Euro(decimal.Min(c.Most, c.First.Add(c.Step.Mul(dec.Int(further(10))))))
	case days > 90:
		return Euro(dec.Int(60))
	case days > 45:
		return Euro(dec.Int(40))
	}
	return Euro(dec.Int(6 + 2*further(5)))
}

func (d *Document) addLateness() {
	rules := &d.Inputs.Rules
	deadline := d.Inputs.Contract.Deadline(d.To)
	if d.Kind == Correction || d.Date <= deadline {
		return
	}
	days := int(d.Date - deadline)
	d.Late = &Lateness{Deadline: deadline, Days: days, Indemnity: rules.indemnity(d.Kind, days), Credited: rules.CreditIndemnities}
	if d.Late.Credited {
		label := fmt.Sprintf("Indennizzo automatico per bolletta emessa in ritardo (%d gg)", days)
		d.Lines = append(d.Lines, outsideVAT(PartIndemnity, d.Period, label, d.Late.Indemnity.Neg(), rules.IndemnityNature))
	}
}

// markTimeBarred marks a month's lines if they come more than two years after
// its deadline and ask for more. A refund is never time-barred, nor is an extra, which is not consumption.
func (d *Document) markTimeBarred(month *MonthInputs, lines []Line) {
	if !month.Supplied() || d.Date <= d.Inputs.Contract.Deadline(month.To).AddMonths(timeBarMonths) {
		return
	}
	var asked Money
	for i := range lines {
		if !lines[i].isApartFromSupply() {
			asked = asked.Plus(lines[i].Amount)
		}
	}
	for i := range lines {
		lines[i].TimeBarred = asked.Sign() > 0 && !lines[i].isApartFromSupply()
	}
}
