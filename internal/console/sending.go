package console

import (
	"context"
	"io"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/outbox/mail"
	"github.com/bolletta/bolletta/internal/outbox/post"
	"github.com/bolletta/bolletta/internal/outbox/sdi"
	"github.com/bolletta/bolletta/internal/report/export"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// proposeOn proposes a change on one channel of the outbox, unless its form has a mistake.
func (v *visit) proposeOn(channel store.Channel, kind string, c change) error {
	if v.problems != nil {
		return v.showOutbox(channel)
	}
	page := link("/outbox", "channel", string(channel))
	return v.propose(&task{Kind: kind, Again: page, Outbox: page}, c)
}

func rowOf(p *store.Parcel) listed {
	return listed{Number: p.Number, Contract: p.Contract, Day: p.Date}
}

// handOverEInvoices takes those that wait, or all those of a month.
func (v *visit) handOverEInvoices() error {
	month := v.optionalMonth("month")
	return v.proposeOn(store.SDI, "einvoices", func(ctx context.Context, w *workspace.Workspace, r *result) error {
		if r.DryRun {
			return r.rehearsed(ctx, w, func(w *workspace.Workspace) error { return r.previewEInvoices(ctx, w, month) })
		}
		path, err := nextPath(ctx, w, store.SDI, "fatturapa", ".zip")
		if err != nil {
			return err
		}
		report, err := export.FatturaPAToZip(ctx, w, month, path)
		if r.offer(w, store.SDI, path); err == nil {
			r.Exported = report
		}
		return err
	})
}

func (r *result) previewEInvoices(ctx context.Context, w *workspace.Workspace, month civil.Month) error {
	if month == 0 {
		err := w.Store.Parcels(ctx, sdi.Channel(w.Settings).Route, store.ParcelFilter{State: store.Waiting}, func(page []store.Parcel) error {
			for i := range page {
				r.list(rowOf(&page[i]), string(page[i].Detail))
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	report, err := export.FatturaPAZip(ctx, w, month, io.Discard)
	if err == nil {
		r.Exported, r.Confirmable = report, report.Documents+len(report.Refused) > 0
		r.cover(report)
	}
	return err
}

// resent is an e-invoice that waits again, with the buyer that it will name.
type resent struct {
	*sdi.Resent
	Buyer *billing.Terms
}

func (v *visit) resend() error {
	number := v.value("number")
	record, _, err := v.w.Store.Document(v.ctx, number)
	if err != nil {
		return err
	}
	return v.proposeOn(store.SDI, "resend", func(ctx context.Context, w *workspace.Workspace, r *result) error {
		return r.rehearsed(ctx, w, func(w *workspace.Workspace) error {
			outcome, err := sdi.Resend(ctx, w, number)
			if err != nil {
				return err
			}
			entries, err := w.Store.OutboxOf(ctx, store.SDI, record.Seq)
			if err != nil {
				return err
			}
			var detail store.EInvoice
			err = entries[len(entries)-1].Detail.Decode(&detail)
			r.Resent, r.Confirmable = &resent{outcome, detail.Buyer}, true
			r.cover(outcome, detail)
			return err
		})
	})
}

func (v *visit) sendMail() error {
	return v.proposeOn(store.Mail, "mail", func(ctx context.Context, w *workspace.Workspace, r *result) error {
		if r.DryRun {
			return mail.EachWaiting(ctx, w, w.Today(), func(p *mail.Waiting) error {
				row := rowOf(&p.Parcel)
				if row.To = p.To; p.To == "" {
					r.leaveOut(p.Number, "the contract no longer has e_bill and an email")
					r.Confirmable = true
				} else {
					r.list(row)
				}
				return nil
			})
		}
		report, err := mail.Send(ctx, w)
		if report != nil {
			r.Sent = []outbox.Sent{report.Sent}
		}
		return err
	})
}

func (v *visit) handOverLetters() error {
	return v.proposeOn(store.Post, "letters", func(ctx context.Context, w *workspace.Workspace, r *result) error {
		if r.DryRun {
			return post.EachWaiting(ctx, w, func(p *store.Parcel) { r.list(rowOf(p)) })
		}
		path, err := nextPath(ctx, w, store.Post, "letters", ".zip")
		if err != nil {
			return err
		}
		report, err := export.Letters(ctx, w, path)
		if report != nil {
			if report.Finished != "" && !r.offer(w, store.Post, report.Finished) {
				r.Elsewhere = append(r.Elsewhere, report.Finished)
			}
			r.Sent = []outbox.Sent{report.Sent}
		}
		r.offer(w, store.Post, path)
		return err
	})
}
