package console

import (
	"context"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/internal/outbox/channels"
	"github.com/bolletta/bolletta/internal/report/status"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func (v *visit) runPage() error {
	head, err := v.w.Store.Head(v.ctx)
	if err != nil {
		return err
	}
	return v.render("run", struct{ LastDate civil.Day }{head.Date})
}

// job reads the dates of a run.
func (v *visit) job() biller.Job {
	job := biller.Job{Date: v.day("date"), Through: v.optionalMonth("through")}
	v.checkDate(job.Date)
	return job
}

// run is the night over all contracts.
func (v *visit) run() error {
	job := v.job()
	if v.problems != nil {
		return v.runPage()
	}
	return v.proposeRun(&task{Kind: "run", Again: v.again("/run")}, job)
}

// proposeRun previews a run. Its date is one that a person has confirmed, so the clock is not doubted.
func (v *visit) proposeRun(t *task, job biller.Job) error {
	var seen proposal // of the inbox, to which files may come at any time: no lock keeps them out
	return v.propose(t, func(ctx context.Context, w *workspace.Workspace, r *result) error {
		options := night.Options{Job: job, Warnings: status.WarningsOn}
		if !r.DryRun {
			options.CheckInbox = func(inbox *intake.Report) error {
				if proposalOf(inbox) != seen {
					return biller.ErrChanged
				}
				return nil
			}
			return r.ofNight(night.Run(ctx, w, options))
		}
		options.DryRun, options.Each = true, func(doc *store.Sealed) error {
			r.list(listed{Contract: doc.Contract, Period: doc.Period, Amount: new(doc.Total), To: doc.Customer.Name})
			return nil
		}
		report, err := night.Run(ctx, w, options)
		for _, c := range channels.Of(w.Settings) {
			if c.Step != nil {
				r.Sends = append(r.Sends, c.Channel)
			}
		}
		seen, r.WouldStop = proposalOf(&report.Inbox), report.WouldStop
		r.cover(report.Digest, report.Held, seen.covered, r.WouldStop, r.Sends)
		r.Confirmable = report.Documents+report.Held+len(report.Inbox.Files) > 0
		return r.ofNight(report, err)
	})
}

func proposalOf(report *intake.Report) (p proposal) {
	p.coverImport(report)
	return p
}
