package export

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
)

// unbilledLayout has a row for each contract and month up to the given one that was not billed in full at its end.
// What documents have billed since counts as they billed it, and the calculation drafts the rest.
func unbilledLayout(ctx context.Context, w *workspace.Workspace, market *billing.Market, month civil.Month, unpriced func(*billing.Hold)) (dayLayout, error) {
	head, err := w.Store.Head(ctx)
	if err != nil {
		return dayLayout{}, err
	}
	today := max(w.Today(), head.Date)
	if month > today.Month() {
		return dayLayout{}, fmt.Errorf("%s has not begun, so nothing was supplied in it: give %s or an earlier month", month, today.Month())
	}
	request := billing.Request{
		Through: month, Date: max(today, month.Last()+civil.Day(market.Rules.EstimateAfterDays)), // by then the month is due, read or not
		Number: func(n int) string { return "draft " + strconv.Itoa(n) },
	}
	return dayLayout{
		headings: "contract name point offer month basis quantity unit sales network system excise other amount problem",
		totals:   []string{"sales", "network", "system", "excise", "other", "amount"},
		load:     w.Store.AccountsToBill,
		add: func(t *table, known *billing.Account) error {
			months := accruals{}
			err := backwards(known, func(doc *billing.Document) bool {
				if doc.Date > month.Last() {
					months.add(doc, month, false)
				}
				return doc.Date > month.Last()
			})
			if err != nil {
				return err
			}
			result, err := draft(market, known, request)
			if err != nil {
				return err
			}
			for _, doc := range result.Documents {
				months.add(doc, month, true)
			}
			months.write(t, known.Contract)
			if h := result.Hold; h != nil && h.Month <= month {
				terms := known.Contract.In(h.Month)
				t.row(terms.Contract, terms.Name, terms.Point, terms.Offer, civil.Months{From: h.Month, To: max(h.Month, min(month, known.Contract.End().Month()))}.String(),
					"unpriced", "", "", "", "", "", "", "", "", h.Message)
				unpriced(h)
			}
			return nil
		},
	}, nil
}

// draft computes what is left to bill, a month at a time, so that an invoice of several months does not wait for its last.
func draft(market *billing.Market, known *billing.Account, request billing.Request) (result billing.Result, err error) {
	if known.Contract.FirstDay() > request.Through.Last() {
		return result, nil
	}
	for i := range known.Contract {
		known.Contract[i].BillEvery = 1
	}
	result, err = biller.Next(market, known, request)
	if h := result.Hold; h != nil && h.Reason == biller.Failed {
		h.Month = min(h.Month, request.Through)
		h.Message, _, _ = strings.Cut(h.Message, "\n") // a cell is no place for a stack
	}
	return result, err
}

// accrual is what was left to bill of one month.
type accrual struct {
	quantity decimal.Decimal
	groups   map[billing.Group]billing.Money
	drafted  bool
	guessed  bool // a draft rests on an estimated consumption
}

type accruals map[civil.Month]*accrual

func (a accruals) of(month civil.Month, drafted bool) *accrual {
	if a[month] == nil {
		a[month] = &accrual{groups: map[billing.Group]billing.Money{}}
	}
	a[month].drafted = a[month].drafted || drafted
	return a[month]
}

// add takes in what a document bills for the months up to the last.
func (a accruals) add(doc *billing.Document, last civil.Month, drafted bool) {
	for i := range doc.Lines {
		if l := &doc.Lines[i]; l.Month <= last && isRevenue(l) {
			groups := a.of(l.Month, drafted).groups
			groups[l.Group] = groups[l.Group].Plus(l.Amount)
		}
	}
	for i := range doc.Inputs.Months {
		m := &doc.Inputs.Months[i]
		if m.Month > last {
			continue
		}
		quantity := m.Total().Sub(cmp.Or(m.Billed, &billing.Billed{}).Quantity)
		if doc.Cancels != "" {
			quantity = quantity.Neg()
		}
		month := a.of(m.Month, drafted)
		month.quantity = month.quantity.Add(quantity)
		if drafted {
			month.guessed = m.Quality == billing.Estimated
		}
	}
}

// isRevenue leaves out what is held or collected for others, and what comes of being late rather than of the supply.
func isRevenue(l *billing.Line) bool {
	return l.Group != billing.Deposit && l.Group != billing.CMOR && l.Part != billing.PartInterest && l.Part != billing.PartIndemnity
}

func (a accruals) write(t *table, contract billing.Contract) {
	for _, month := range slices.Sorted(maps.Keys(a)) {
		m, terms, basis := a[month], contract.In(month), "billed"
		var amount billing.Money
		for _, sum := range m.groups {
			amount = amount.Plus(sum)
		}
		switch {
		case amount.IsZero() && m.quantity.IsZero():
			continue // as after a reissue
		case m.guessed:
			basis = "estimated"
		case m.drafted:
			basis = "read"
		}
		sales, network, system, excise := m.groups[billing.Sales], m.groups[billing.Network], m.groups[billing.System], m.groups[billing.Excise]
		t.row(terms.Contract, terms.Name, terms.Point, terms.Offer, month.String(), basis, m.quantity, string(terms.Commodity().Unit()),
			sales, network, system, excise, amount.Minus(sales).Minus(network).Minus(system).Minus(excise), amount, "")
	}
}
