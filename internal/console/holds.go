package console

import (
	"context"
	"net/http"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func (v *visit) holds() error {
	counts, err := v.w.Store.HoldCounts(v.ctx)
	if err != nil {
		return err
	}
	reason := billing.Reason(v.value("reason"))
	if reason == "" && len(counts) > 0 {
		reason = counts[0].Reason
	}
	holds, err := v.w.Store.Holds(v.ctx, store.HoldFilter{Reason: reason, After: v.value("after"), Limit: pageSize + 1})
	if err != nil {
		return err
	}
	return v.render("holds", struct {
		paged[billing.Hold]
		Counts []store.HoldCount
		Reason billing.Reason
	}{pageOf(holds, func(h billing.Hold) any { return h.Contract }), counts, reason})
}

// hold shows a contract's hold and its remedies. It also serves one that is not held, to enter a reading or to bill it.
func (v *visit) hold() error {
	view, err := v.contractView()
	if err != nil {
		return err
	}
	return v.render("hold", view)
}

func (v *visit) release() error {
	contract, month, reason := v.value("contract"), v.month("month"), v.reason()
	if v.problems != nil {
		return v.hold()
	}
	return v.start(&task{Kind: "release", Contract: contract}, func(ctx context.Context, w *workspace.Workspace, r *result) error {
		release, err := biller.Release(ctx, w, contract, month, reason)
		if err == nil {
			r.Released = &release
		}
		return err
	})
}

// bill does the nightly run for one contract. A program that does not ask for a preview gets none.
func (v *visit) bill() error {
	job := v.job()
	job.Contract = v.value("contract")
	// Without a contract, the job would bill them all.
	if _, err := v.w.Store.Account(v.ctx, job.Contract); err != nil {
		return err
	}
	if v.problems != nil {
		return v.hold()
	}
	if v.value("preview") != "" {
		return v.proposeRun(&task{Kind: "bill", Contract: job.Contract, Again: v.again("/hold")}, job)
	}
	return v.startRun(job)
}

func (v *visit) approve() error {
	digest := v.value("digest")
	return v.start(&task{Kind: "approve"}, func(ctx context.Context, w *workspace.Workspace, r *result) error {
		return r.ofNight(night.Approve(ctx, w, digest, nil, nil))
	})
}

// rerun does the waiting run again, which is the way on when a remedy has changed what it would issue.
func (v *visit) rerun() error {
	waiting, err := night.Waiting(v.ctx, v.w)
	if err != nil {
		return err
	}
	if waiting == nil {
		return v.refuse(http.StatusConflict, "No run waits for approval.")
	}
	return v.startRun(waiting.Job)
}

func (v *visit) startRun(job biller.Job) error {
	return v.start(&task{Kind: "bill", Contract: job.Contract}, func(ctx context.Context, w *workspace.Workspace, r *result) error {
		return r.ofNight(night.Run(ctx, w, night.Options{Job: job, ByClock: job.Date == w.Today()}))
	})
}

func (r *result) ofNight(report *night.Report, err error) error {
	if len(report.Inbox.Files) > 0 {
		r.Import = &report.Inbox
	}
	if r.Sent = report.Sent; err == nil || report.Issued() > 0 {
		r.Summary, r.Stopped = &report.Summary, report.Stopped
	}
	return err
}
