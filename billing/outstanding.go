package billing

import (
	"slices"

	"github.com/bolletta/bolletta/billing/account"
)

// A document freezes the account as it found it. What it tells the customer is the account once its own credit is set off.

// StillUnpaid returns the documents that are past their due date, less what this one sets against them.
func (d *Document) StillUnpaid() (unpaid []Unpaid) {
	if d.Inputs.Arrears == nil {
		return nil
	}
	for _, u := range d.Inputs.Arrears.Unpaid {
		if u.Amount = u.Amount.Minus(d.setOffOn(u.Number)); u.Amount.Sign() > 0 {
			unpaid = append(unpaid, u)
		}
	}
	return unpaid
}

// PaymentPlans returns the debts that are under a plan, each with the parts that this document leaves to pay.
func (d *Document) PaymentPlans() (plans []account.Debt) {
	if d.Inputs.Account == nil || d.Inputs.Reissue != nil {
		return nil
	}
	for _, debt := range d.Inputs.Account.Debts {
		credit := d.setOffOn(debt.Number)
		debt.Open, debt.Plan = debt.Open.Minus(credit), slices.Clone(debt.Plan)
		for i := 0; i < len(debt.Plan) && credit.Sign() > 0; i++ {
			debt.Plan[i].Open, credit = debt.Plan[i].Open.Minus(credit), credit.Minus(debt.Plan[i].Open)
		}
		if debt.Plan = slices.DeleteFunc(debt.Plan, func(p account.Part) bool { return p.Open.Sign() <= 0 || p.Of == 0 }); len(debt.Plan) > 0 {
			plans = append(plans, debt)
		}
	}
	return plans
}

func (d *Document) setOffOn(number string) (amount Money) {
	for _, s := range d.SetOff {
		if s.Number == number {
			amount = amount.Plus(s.Amount)
		}
	}
	return amount
}
