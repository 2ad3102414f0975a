package console

import (
	"context"
	"maps"
	"net/http"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/audit/diff"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// previewRows bounds the contracts that a preview lists. Its totals and its digest cover all.
const previewRows = 5000

// preview is a rebill's dry run. It stays on the server, so a confirmation cannot name anything else.
type preview struct {
	diff.Rebill
	Job    biller.Job
	Causes []*diff.CauseTotal

	rows   []rebillRow
	digest string
}

// rebillRow is a contract that differs. If Deferred, its next invoice carries the difference.
type rebillRow struct {
	diff.RebillRow
	Deferred bool
}

// Listed is how many contracts have a row.
func (p *preview) Listed() int { return len(p.rows) }

func (v *visit) rebillPage() error {
	market, err := v.w.Market(v.ctx)
	if err != nil {
		return err
	}
	return v.render("rebill", slices.Sorted(maps.Keys(market.Offers)))
}

func (v *visit) previewRebill() error {
	months := v.months("from", "to")
	job := biller.Job{Date: v.day("date"), Contract: v.value("contract"),
		Rebill: &billing.Rebill{Months: months, Offer: v.value("offer"), Reason: v.reason(), Collect: v.value("collect") != ""}}
	if job.Rebill.NextInvoice = v.value("next_invoice") != ""; job.Rebill.NextInvoice && job.Rebill.Collect {
		v.complain("A difference cannot be both asked for at once and left to the next invoice.")
	}
	v.checkDate(job.Date)
	if job.Contract != "" {
		if _, err := v.w.Store.Account(v.ctx, job.Contract); err != nil {
			v.complain("This contract cannot be used: %s.", err)
		}
	}
	if v.problems != nil {
		return v.rebillPage()
	}
	p := &preview{Job: job}
	job.DryRun = true
	return v.start(&task{Kind: "preview", Again: v.again("/rebill")}, func(ctx context.Context, w *workspace.Workspace, r *result) error {
		summary, err := biller.Rebill(ctx, w, job, "", nil, func(doc *store.Sealed) error {
			if row := p.Add(ctx, w.Store, doc.Document); len(p.rows) < previewRows {
				p.rows = append(p.rows, rebillRow{row, doc.Preview})
			}
			return nil
		})
		if err == nil {
			causes := p.Rebill.Causes.ByCause()
			p.digest, p.Causes = summary.Digest, causes[:min(len(causes), pageSize)]
			r.Preview, r.Summary = p, summary
		}
		return err
	})
}

func (v *visit) issueRebill() error {
	t, err := v.ownTask()
	if err != nil {
		return err
	}
	// An empty digest would have the biller issue whatever it finds.
	if !t.Ended() || t.result.Preview == nil || t.result.Preview.Contracts == 0 || t.result.Preview.digest == "" {
		return v.refuse(http.StatusConflict, "Nothing differs, so there is nothing to issue.")
	}
	p := t.result.Preview
	return v.start(&task{Kind: "rebill", Again: t.Again, confirms: t}, func(ctx context.Context, w *workspace.Workspace, r *result) error {
		summary, err := biller.Rebill(ctx, w, p.Job, p.digest, nil, nil)
		if err == nil || summary.Documents+summary.Deferred > 0 {
			r.Summary = summary
		}
		return err
	})
}
