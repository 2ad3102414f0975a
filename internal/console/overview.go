package console

import (
	"context"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/report/status"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func (v *visit) overview() (err error) {
	var data struct {
		Status            *status.Status
		Arrears           *accountList[accounts.Debt]
		Stale             bool
		Waiting           *night.Prepared
		Billed, Estimated *chart
	}
	var arrearsStale bool
	if data.Status, data.Stale, err = v.counts.get(v, countStatus); err != nil {
		return err
	}
	// One damaged account must not hide the overview: the page of the accounts names it.
	if data.Arrears, arrearsStale, err = v.lists.overdue.get(v, listOverdue); err != nil {
		data.Arrears = nil
	}
	data.Stale = data.Stale || arrearsStale
	if data.Waiting, err = night.Waiting(v.ctx, v.w); err != nil {
		return err
	}
	totals, err := v.w.Store.PeriodTotals(v.ctx)
	if err != nil {
		return err
	}
	var billed, estimated []point
	for _, t := range totals {
		amount := decimal.New(t.Cents, -2)
		billed = append(billed, point{month: t.Period, value: amount, exact: v.lang.euro(billing.Euro(amount))})
		if t.Invoices > 0 {
			estimated = append(estimated, point{month: t.Period, value: dec.Div(dec.Int(100*t.Estimated), dec.Int(t.Invoices)),
				exact: v.lang.t("%s of %s", v.lang.count(t.Estimated), v.lang.count(t.Invoices)), light: true})
		}
	}
	data.Billed = v.lang.chart(v.lang.t("Billed by month (€, with VAT)"), billed)
	data.Estimated = v.lang.chart(v.lang.t("Estimated invoices by month (%)"), estimated)
	return v.render("overview", data)
}

func countStatus(ctx context.Context, w *workspace.Workspace) (*status.Status, error) {
	s, err := status.Of(ctx, w, w.Today())
	if err != nil {
		return nil, err
	}
	return s, passOverSingleContracts(ctx, w.Store, s)
}

// passOverSingleContracts keeps last night's run in view after the operator has billed the contracts that it held.
func passOverSingleContracts(ctx context.Context, db *store.Store, s *status.Status) error {
	const lookBack = 500
	runs, err := db.Runs(ctx, store.RunFilter{Command: night.Command, NoFiles: true, Limit: lookBack})
	if i := slices.IndexFunc(runs, func(r store.Run) bool { return !strings.Contains(r.Arguments, "--contract ") }); i > 0 {
		s.LastRun = &status.LastRun{Run: runs[i]}
		s.LastRun.Report, s.LastRun.Error, err = night.ReportOf(&runs[i])
	}
	return err
}
