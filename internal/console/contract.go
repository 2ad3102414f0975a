package console

import (
	"errors"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/tariffs"
)

// readingsShown is how many readings a page has. They are paged apart from the documents.
const readingsShown = 12

// contractView is what the pages of a contract and of its hold share.
type contractView struct {
	Terms       *billing.Terms // the latest
	Unit        string
	Gas         bool
	Hold        *billing.Hold
	Readings    paged[billing.Reading] // newest first
	CurveDays   int
	Consumption *chart
	LastDate    civil.Day // of the workspace's last document

	account *billing.Account
}

func (v *visit) contractView() (*contractView, error) {
	known, err := v.w.Store.Account(v.ctx, v.value("contract"))
	if err != nil {
		return nil, err
	}
	terms := &known.Contract[len(known.Contract)-1]
	view := &contractView{Terms: terms, Unit: plain(terms.Commodity().Unit()), Gas: terms.Commodity() == tariffs.Gas, CurveDays: len(known.Curves), account: known}
	holds, err := v.w.Store.Holds(v.ctx, store.HoldFilter{Contract: terms.Contract, Limit: 1})
	if err != nil {
		return nil, err
	}
	if len(holds) > 0 {
		view.Hold = &holds[0]
	}
	before, _ := civil.ParseDay(v.value("readings")) // anything else is the first page
	view.Readings = readingsBefore(known.Readings, before)
	var points []point
	for _, m := range known.Ledger.Months {
		if m.Supplied() {
			points = append(points, point{month: m.Month, value: m.Total(), light: m.Quality == billing.Estimated,
				exact: v.lang.number(m.Total()) + " " + view.Unit + ", " + v.lang.word("quality", m.Quality)})
		}
	}
	view.Consumption = v.lang.chart(v.lang.t("Consumption billed (%s)", view.Unit), points)
	head, err := v.w.Store.Head(v.ctx)
	view.LastDate = head.Date
	return view, err
}

// readingsBefore returns a page of readings, which never ends in the middle of a day.
func readingsBefore(readings []billing.Reading, before civil.Day) (page paged[billing.Reading]) {
	slices.SortStableFunc(readings, func(a, b billing.Reading) int { return int(b.Date - a.Date) })
	for _, r := range readings {
		if n := len(page.Rows); n >= readingsShown && page.Rows[n-1].Date != r.Date {
			page.Next = page.Rows[n-1].Date.String()
			break
		}
		if before == 0 || r.Date < before {
			page.Rows = append(page.Rows, r)
		}
	}
	return page
}

func (v *visit) contract() (err error) {
	var data struct {
		*contractView
		Start      civil.Day
		Suspended  bool // the mandate
		Extras     []billing.Extra
		Documents  paged[store.Listed]
		Balance    *accounts.Balance
		Statement  paged[statementRow]
		Entries    map[string]accounts.Entry // by number
		Cuscinetto *accounts.Statement
	}
	if data.contractView, err = v.contractView(); err != nil {
		return err
	}
	id, w, known := data.Terms.Contract, v.withSettingsNow(), data.account
	data.Start, data.Suspended, data.Extras = known.Contract[0].Start, known.DebitSuspended(w.Today()), known.Extras
	slices.SortStableFunc(data.Extras, func(a, b billing.Extra) int { return int(b.From - a.From) })
	if data.Documents, err = v.newest(store.Filter{Contracts: []string{id}}); err != nil {
		return err
	}
	if data.Balance, err = accounts.BalanceOf(v.ctx, w, id, w.Today()); err != nil {
		return err
	}
	data.Statement = v.statement(data.Balance)
	err = w.Store.EachPayment(v.ctx, store.PaymentFilter{Contract: id}, func(p *store.ListedPayment) {
		for i, row := range data.Statement.Rows {
			if row.Ref == (account.Ref{Kind: account.ByPayment, ID: p.ID}) {
				data.Statement.Rows[i].Imported = true
			}
		}
	})
	if err != nil {
		return err
	}
	data.Entries = map[string]accounts.Entry{}
	for _, entry := range data.Balance.Documents {
		data.Entries[entry.Number] = entry
	}
	if statement, err := accounts.StatementOf(v.ctx, w, id); err == nil {
		slices.Reverse(statement.Movements)
		data.Cuscinetto = statement
	} else if !errors.Is(err, accounts.ErrNoCuscinetto) {
		return err
	}
	return v.render("contract", data)
}
