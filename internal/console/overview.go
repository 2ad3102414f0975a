package console

import (
	"context"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/panics"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/report/status"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func (v *visit) overview() (err error) {
	var data struct {
		*count
		Stale             bool
		Waiting           *night.Prepared
		Billed, Estimated *chart
	}
	if data.count, data.Stale, err = v.counts.get(v.ctx, v.Console); err != nil {
		return err
	}
	if data.count == nil || data.Stale {
		v.out.Header().Set("Refresh", "1")
	}
	if data.count == nil {
		data.count = &count{}
	}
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

const (
	countLasts = time.Minute
	countWait  = 50 * time.Millisecond
)

// statusCache keeps the overview quick. A status reads every contract, so it is counted
// in the background, and again only after a command has begun or ended, or after countLasts.
type statusCache struct {
	mu            sync.Mutex
	last, pending *count
}

// count is one status.
type count struct {
	Status *status.Status

	after string // the newest command when it began
	began time.Time
	err   error
	ended chan struct{}
}

// get returns the status, or if that takes long the one before it, which is then stale and may be nil.
func (sc *statusCache) get(ctx context.Context, c *Console) (_ *count, stale bool, err error) {
	runs, err := c.w.Store.Runs(ctx, store.RunFilter{Limit: 1, NoFiles: true})
	if err != nil {
		return nil, false, err
	}
	var newest string
	for _, run := range runs {
		newest = plain(run.ID) + string(run.Outcome)
	}
	sc.mu.Lock()
	last := sc.last
	if last != nil && last.after == newest && c.w.Now().Sub(last.began) < countLasts {
		sc.mu.Unlock()
		return last, false, last.err
	}
	if sc.pending == nil {
		sc.pending = &count{after: newest, began: c.w.Now(), ended: make(chan struct{})}
		go sc.fill(c, sc.pending)
	}
	pending := sc.pending
	sc.mu.Unlock()
	select {
	case <-pending.ended:
		return pending, pending.after != newest, pending.err
	case <-time.After(countWait):
		if last != nil && last.err != nil {
			last = nil
		}
		return last, true, nil
	}
}

func (sc *statusCache) fill(c *Console, n *count) {
	defer func() {
		sc.mu.Lock()
		defer sc.mu.Unlock()
		sc.last, sc.pending = n, nil
		close(n.ended)
	}()
	defer panics.Rescue(&n.err)
	w := *c.w
	// Settings that cannot be read stop every action with their fault, and need not hide the overview.
	if settings, err := workspace.ReadSettings(w.Dir); err == nil {
		w.Settings = settings
	}
	if n.Status, n.err = status.Of(c.tasks.ctx, &w, w.Today()); n.err == nil {
		n.err = passOverSingleContracts(c.tasks.ctx, w.Store, n.Status)
	}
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
