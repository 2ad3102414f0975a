// Package post gathers for a printer the PDFs of the documents that do not go by e-mail.
package post

import (
	"cmp"
	"context"
	"errors"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/outbox/mail"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

// recentDays is how much older than the newest document a letter may be, where the post has no starting date.
const recentDays = 20

var always = civil.MustDay("2000-01-01")

func since(s *settings.Settings) civil.Day { return cmp.Or(s.Post.Since, s.Mail.Since) }

// Channel returns the channel as the settings have it. A run only notes what waits.
func Channel(s *settings.Settings) outbox.Channel {
	return outbox.Channel{
		Route: store.Route{Channel: store.Post, Since: since(s), Takes: func(doc *billing.Document) bool { return !mail.Takes(s, doc) }},
		Noun:  "letter", LateAfter: 7, IfLate: "`bolletta export post --new --to FILE.zip` gathers them for the printer",
	}
}

// open readies the post, and returns its route.
func open(ctx context.Context, w *workspace.Workspace, run int64) (store.Route, error) {
	route := Channel(w.Settings).Route
	if route.Since == 0 {
		route.Since = always
		if err := checkRecent(ctx, w.Store, route); err != nil {
			return route, err
		}
	}
	if err := outbox.Open(ctx, w, route); err != nil {
		return route, err
	}
	// What was left to the mail, before that was turned off or given a later date, would otherwise never leave.
	until := civil.Never
	if w.Settings.Mail.On() {
		until = w.Settings.Mail.Since - 1
	}
	for {
		stranded, err := w.Store.Unsent(ctx, route.Since, until)
		if err != nil || len(stranded) == 0 {
			return route, err
		}
		var entries []store.OutboxEntry
		for _, seq := range stranded {
			entries = append(entries, mail.ToPost(seq, w.Today(), "", "mail is no longer on for its date")...)
		}
		if err := w.Store.AppendOutbox(ctx, run, entries...); err != nil {
			return route, err
		}
	}
}

// checkRecent lets the post do without a starting date only while there is no past to send.
func checkRecent(ctx context.Context, s *store.Store, route store.Route) error {
	head, err := s.Head(ctx)
	if err != nil || head.Seq == 0 {
		return err
	}
	route.Takes = nil
	old, err := s.CountParcels(ctx, route, store.ParcelFilter{State: store.Waiting, DatedBy: head.Date - recentDays})
	if err == nil && old > 0 {
		err = errors.New("there are documents of earlier months, which may have been sent already: say from which date they go by post, with `post: {since: DATE}` in " + settings.FileName)
	}
	return err
}

// mailed returns those of the documents that went by e-mail after they began to wait for the post.
func mailed(ctx context.Context, s *store.Store, page []store.Parcel) (map[int64]bool, error) {
	seqs := make([]int64, len(page))
	for i := range page {
		seqs[i] = page[i].Seq
	}
	entries, err := s.OutboxOf(ctx, store.Mail, seqs...)
	gone := map[int64]bool{}
	for _, e := range entries {
		gone[e.Seq] = e.State == store.HandedOver
	}
	return gone, err
}
