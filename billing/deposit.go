package billing

import (
	"cmp"
	"fmt"

	"github.com/bolletta/bolletta/billing/account"
)

const (
	depositNature = "N1"
	cmorNature    = "N2.2"
)

// TakesOver reports whether the extra is a deposit that another system charged, before billing began here.
// Such a one is returned like any other, and is not charged again.
func (c Contract) TakesOver(e *Extra) bool {
	return e.Group == Deposit && c[0].Start < c.FirstDay() && e.From < c.FirstDay()
}

// addDeposit has a closed contract's deposits stand returned, with interest from their dates to the supply's end.
// If the contract opens again, so are they taken again.
func (d *draft) addDeposit() error {
	if !d.job.isRoutine() {
		return nil
	}
	due := &account.DepositReturn{Before: d.ledger.DepositReturned}
	for i := range d.known.Extras {
		e := &d.known.Extras[i]
		if e.Group == Deposit {
			due.Nature = cmp.Or(e.VATNature, due.Nature)
		}
		billed := e.From <= d.in.Date || d.contract.supplies(e.From.Month())
		if !d.in.Closed || e.Group != Deposit || e.Daily || !billed {
			continue
		}
		if err := due.Add(Euro(e.Price), e.From, d.contract.End(), d.market.LegalInterest); err != nil {
			return err
		}
	}
	if !due.Now().IsZero() {
		d.in.Deposit = due
	}
	return nil
}

func (d *Document) addDeposit() {
	if d.Inputs.Deposit == nil {
		return
	}
	add := func(code string, back Money, label, otherwise string) {
		if back.Sign() < 0 {
			label = otherwise
		}
		if line := outsideVAT(PartDeposit, d.Period, label, back.Neg(), cmp.Or(d.Inputs.Deposit.Nature, depositNature)); !back.IsZero() {
			line.Group, line.Code = Deposit, code
			d.Lines = append(d.Lines, line)
		}
	}
	now := d.Inputs.Deposit.Now()
	add("deposit", now.Deposit, "Restituzione del deposito cauzionale", "Storno della restituzione del deposito cauzionale")
	add("deposit_interest", now.Interest, "Interessi legali sul deposito cauzionale", "Storno degli interessi legali sul deposito cauzionale")
}

func depositWorking(r *account.DepositReturn, line *Line) Working {
	if line.Code == "deposit" {
		return Working{Price: fmt.Sprintf("%s returned before - %s to return", r.Before.Deposit, r.Amount)}
	}
	w := Working{Price: r.Before.Interest.String() + " credited before"}
	for _, s := range r.Spans {
		w.Price += fmt.Sprintf(" - %s × %s%% × %d / 365", s.Amount, s.Percent, s.To-s.From+1)
		w.Facts = append(w.Facts, Fact{Name: fmt.Sprintf("held from %s to %s", s.From, s.To), Value: s.Amount.String(), Source: "legal rate " + s.Percent.String() + "%"})
	}
	return w
}
