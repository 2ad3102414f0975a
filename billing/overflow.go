package billing

import (
	"github.com/bolletta/bolletta/billing/internal/hold"
	"github.com/bolletta/bolletta/internal/base/dec"
)

// largestAmount is far beyond any bill. Below it, the cents of nine million documents add up within 64 bits.
var largestAmount = dec.Int(10_000_000_000)

// checkAmounts holds the contract if the document has an amount that could not be stored or added up.
func (d *Document) checkAmounts() error {
	check := func(what string, amount Money) error {
		if amount.Decimal().Abs().LessThan(largestAmount) {
			return nil
		}
		return hold.For(Implausible, "%s would be %s EUR, and no amount may reach ten billion: correct the reading, price, extra or instalment behind it", what, amount)
	}
	for i := range d.Lines {
		if line := &d.Lines[i]; !line.Amount.Decimal().Abs().LessThan(largestAmount) {
			return check("the line "+line.Code, line.Amount)
		}
	}
	amounts := []Money{d.Total, d.ToPay, d.TVLicence, d.Shortfall, d.CreditLeft}
	if rata := d.Instalment; rata != nil {
		amounts = append(amounts, rata.Amount, rata.Balance, rata.Plan.Balance)
	}
	for _, amount := range amounts {
		if err := check("a sum on the document", amount); err != nil {
			return err
		}
	}
	return nil
}
