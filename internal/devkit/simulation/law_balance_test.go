package simulation

import (
	"fmt"

	"github.com/bolletta/bolletta/billing"
)

func init() {
	reviewed := func(reason billing.ReviewReason) func(*billing.Document) bool {
		return func(d *billing.Document) bool {
			return d.Instalment != nil && d.Instalment.Review != nil && d.Instalment.Review.Reason == reason
		}
	}
	register(feature{name: "law of the balance", laws: func() []law { return []law{balanceLaw()} }, signs: map[string]func(*billing.Document) bool{
		"a yearly review":         reviewed(billing.ReviewYearly),
		"a supero review":         reviewed(billing.ReviewSupero),
		"an extraordinary review": reviewed(billing.ReviewExtraordinary),
		"a revised review":        reviewed("revised"),
		"instalments settled":     func(d *billing.Document) bool { return d.Instalment != nil && d.Instalment.Settles },
	}})
}

const lawBalance = "what was asked less what was owed is the balance"

// balanceLaw uses only what the customer sees, and not the instalment's own arithmetic.
func balanceLaw() law {
	ahead := map[string]billing.Money{}
	return law{name: lawBalance, onDocument: func(_ *world, doc *billing.Document) error {
		cost := doc.Total.Plus(doc.TVLicence)
		if doc.SplitPayment {
			cost = cost.Minus(doc.Tax())
		}
		// What concerns the account, and not this supply, is taken out of what is to pay.
		asked := doc.ToPay.Plus(doc.CreditUsed).Minus(doc.CreditLeft).Minus(doc.Shortfall).Minus(doc.WriteOffUndone)
		for _, s := range doc.SetOff {
			asked = asked.Minus(s.Amount)
		}
		sum := ahead[doc.Contract].Plus(asked).Minus(cost)
		for _, move := range doc.Inputs.Cuscinetto {
			sum = sum.Plus(move.Amount)
		}
		var balance billing.Money
		if plan := doc.Inputs.Position.Plan; plan != nil {
			balance = plan.Balance
		} else if opening := doc.Inputs.Contract[0].OpeningBalance; doc.Instalment != nil && opening != nil {
			sum = sum.Plus(billing.Euro(*opening))
		}
		if ahead[doc.Contract] = sum; doc.Instalment != nil {
			balance = doc.Instalment.Balance
		}
		if !sum.Equal(balance) {
			return fmt.Errorf("%s of %s: asked less owed is %s, and the balance %s", doc.Number, doc.Contract, sum, balance)
		}
		if doc.Inputs.Closed && doc.Cancels == "" && !sum.IsZero() {
			return fmt.Errorf("%s of %s: %s is left after closing", doc.Number, doc.Contract, sum)
		}
		return nil
	}, afterNight: func(w *world, _ *night) error {
		for contract, sum := range ahead {
			if w.isVoid(contract) && !sum.IsZero() {
				return fmt.Errorf("%s is void, and %s is left", contract, sum)
			}
		}
		return nil
	}}
}
