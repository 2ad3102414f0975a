package export

import (
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
)

// accountsLayout has a row for each contract that has begun or has any posting by the day.
func accountsLayout(w *workspace.Workspace, market *billing.Market, day civil.Day) dayLayout {
	return dayLayout{
		headings: "contract customer name point open overdue credit deposit cuscinetto",
		totals:   []string{"open", "overdue", "credit", "deposit", "cuscinetto"},
		load:     w.Store.AccountsWithExtras,
		add: func(t *table, known *billing.Account) error {
			book, err := market.Reckon(known, day)
			if err != nil {
				return err
			}
			held, err := heldOn(known, day)
			if err != nil {
				return err
			}
			if known.Contract.FirstDay() > day && !held.billed && book.Open().IsZero() && book.Credit().IsZero() {
				return nil
			}
			var overdue billing.Money
			for _, item := range book.Items {
				late, _ := item.Overdue(day)
				overdue = overdue.Plus(late)
			}
			terms := known.Contract.In(day.Month())
			t.row(terms.Contract, terms.Customer, terms.Name, terms.Point, book.Open(), overdue, book.Credit(), held.deposit, held.cuscinetto)
			return nil
		},
	}
}

// holding is what the supplier holds for a customer outside the account.
type holding struct {
	billed              bool
	deposit, cuscinetto billing.Money
}

// heldOn reads the deposit and the cuscinetto from the documents dated up to the day, and from what was taken over.
func heldOn(known *billing.Account, day civil.Day) (h holding, err error) {
	// A deposit is an extra. Where none stands billed, and no later document takes one back, the older documents need not be read.
	mayHaveDeposit := !known.Ledger.DepositReturned.IsZero() ||
		slices.ContainsFunc(known.Ledger.Months, func(m billing.BilledMonth) bool { return m.ExtrasDigest != "" })
	charged := map[string]billing.Money{} // by extra
	err = backwards(known, func(doc *billing.Document) bool {
		for i := range doc.Lines {
			if l := &doc.Lines[i]; l.Group == billing.Deposit && (l.Part != billing.PartDeposit || l.Code != "deposit_interest") {
				if mayHaveDeposit = true; doc.Date <= day {
					h.deposit, charged[l.Code] = h.deposit.Plus(l.Amount), charged[l.Code].Plus(l.Amount)
				}
			}
		}
		if doc.Date <= day && !h.billed {
			if h.billed = true; doc.Instalment != nil {
				h.cuscinetto = doc.Instalment.Balance
			} else if plan := doc.Inputs.Position.Plan; plan != nil {
				h.cuscinetto = plan.Balance
			}
		}
		return !h.billed || mayHaveDeposit
	})
	for i := range known.Extras {
		// One that was charged here, before bill_from was moved past it, is counted already.
		if e := &known.Extras[i]; known.Contract.TakesOver(e) && e.From <= day && charged[e.ID].IsZero() {
			h.deposit = h.deposit.Plus(billing.Euro(e.Price))
		}
	}
	if opening := known.Contract[0].OpeningBalance; opening != nil && !h.billed && !known.IsVoid() {
		h.cuscinetto = billing.Euro(*opening)
	}
	return h, err
}
