package console

import (
	"cmp"
	"errors"
	"net/http"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/store"
)

// statementRow is a posting on a page.
type statementRow struct {
	*accounts.Posting
	Contract string
	Reason   string // of an adjustment
	Imported bool   // a payment that can be matched anew, which a direct debit cannot
}

// statement returns a page of the accounts' postings, newest first.
func (v *visit) statement(balances ...*accounts.Balance) paged[statementRow] {
	var rows []statementRow
	for _, b := range balances {
		for i := range b.Postings {
			row := statementRow{Posting: &b.Postings[i], Contract: b.Contract}
			for _, d := range b.Decisions {
				if d.Kind == account.Adjustment && accounts.AdjustmentRef(d.Decision) == row.Ref {
					row.Reason = d.Reason
				}
			}
			rows = append(rows, row)
		}
	}
	slices.SortStableFunc(rows, func(a, b statementRow) int { return cmp.Compare(a.Date, b.Date) })
	slices.Reverse(rows)
	return pageFrom(rows, v.value("postings"))
}

// customerContract is a row of a customer's page.
type customerContract struct {
	*accounts.Balance
	Terms *billing.Terms // the latest
}

func (v *visit) customer() error {
	c, err := accounts.BalanceOfCustomer(v.ctx, v.withSettingsNow(), v.value("customer"), v.w.Today())
	if errors.Is(err, store.ErrNotFound) {
		return v.refuse(http.StatusNotFound, "There is no such customer.")
	} else if err != nil {
		return err
	}
	shown := pageFrom(c.Contracts, v.value("after"))
	data := struct {
		paged[customerContract]
		Name      string // on the newest contract
		Balance   *accounts.CustomerBalance
		Statement paged[statementRow]
	}{paged[customerContract]{Next: shown.Next}, c.Contracts[len(c.Contracts)-1].Name, c, v.statement(c.Contracts...)}
	for _, b := range shown.Rows {
		found, err := v.w.Store.AccountsWithTerms(v.ctx, []string{b.Contract})
		if err != nil {
			return err
		}
		data.Rows = append(data.Rows, customerContract{b, &found[0].Contract[len(found[0].Contract)-1]})
	}
	return v.render("customer", data)
}
