package console

import (
	"cmp"
	"context"
	"strconv"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// mostListed bounds the rows that a list keeps in memory. Its totals cover all.
const mostListed = 50_000

// accountLists are the three lists of the section Accounts.
type accountLists struct {
	overdue   background[accountList[accounts.Debt]]
	refunds   background[accountList[accounts.Refund]]
	unmatched background[accountList[store.ListedPayment]]
}

// accountList is sums of money that wait for somebody.
type accountList[T any] struct {
	Count     int
	Total     billing.Money
	Untracked bool // no payment was ever imported
	Ages      []accounts.Age

	rows []T
}

func (l *accountList[T]) add(row T, amount billing.Money) {
	if l.Count, l.Total = l.Count+1, l.Total.Plus(amount); len(l.rows) < mostListed {
		l.rows = append(l.rows, row)
	}
}

// Listed is how many have a row.
func (l *accountList[T]) Listed() int { return len(l.rows) }

func listOverdue(ctx context.Context, w *workspace.Workspace) (*accountList[accounts.Debt], error) {
	var debts []accounts.Debt
	a, err := accounts.Overdue(ctx, w, w.Today(), mostListed, func(d *accounts.Debt) { debts = append(debts, *d) })
	if err != nil {
		return nil, err
	}
	return &accountList[accounts.Debt]{Count: a.Documents, Total: a.Open, Untracked: !a.PaymentsImported, Ages: a.Ages, rows: debts}, nil
}

func listRefunds(ctx context.Context, w *workspace.Workspace) (*accountList[accounts.Refund], error) {
	list := &accountList[accounts.Refund]{}
	tracked, err := accounts.Refunds(ctx, w, w.Today(), func(r *accounts.Refund) { list.add(*r, r.Amount) })
	list.Untracked = !tracked
	return list, err
}

func listUnmatched(ctx context.Context, w *workspace.Workspace) (*accountList[store.ListedPayment], error) {
	list := &accountList[store.ListedPayment]{}
	return list, w.Store.EachPayment(ctx, store.PaymentFilter{Unmatched: true}, func(p *store.ListedPayment) { list.add(*p, p.Amount) })
}

func (v *visit) accountLists() error {
	switch name := cmp.Or(v.value("list"), "overdue"); name {
	case "overdue":
		return showList(v, name, &v.lists.overdue, listOverdue)
	case "refunds":
		return showList(v, name, &v.lists.refunds, listRefunds)
	case "unmatched":
		return showList(v, name, &v.lists.unmatched, listUnmatched)
	}
	return v.notFound()
}

func showList[T any](v *visit, name string, kept *background[accountList[T]], build func(context.Context, *workspace.Workspace) (*accountList[T], error)) (err error) {
	data := struct {
		paged[T]
		Name  string
		List  *accountList[T]
		Stale bool
	}{Name: name}
	if data.List, data.Stale, err = kept.get(v, build); err != nil {
		return err
	}
	if data.List != nil {
		data.paged = pageFrom(data.List.rows, v.value("after"))
	}
	return v.render("accounts", data)
}

// pageFrom pages rows that are all in memory, by how many to pass over. Anything but a number is the first page.
func pageFrom[T any](rows []T, passed string) paged[T] {
	after, _ := strconv.Atoi(passed)
	after = min(max(after, 0), len(rows))
	return pageOf(rows[after:], func(T) any { return after + pageSize })
}
