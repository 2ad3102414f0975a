// Package mail e-mails the documents' PDFs through the supplier's server. What it cannot deliver it leaves to the post.
package mail

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

// ErrOff means that the settings name no server.
var ErrOff = errors.New("mail is off: give `mail` a server, a from and a since in " + settings.FileName)

// Channel returns the channel as the settings have it.
func Channel(s *settings.Settings) outbox.Channel {
	c := outbox.Channel{
		Route: store.Route{Channel: store.Mail}, Noun: "e-mail", LateAfter: 3, RefusedFor: 7,
		IfLate:    "`bolletta outbox --channel mail --late` says why, and `bolletta send` tries again",
		IfRefused: "they go by post, with `bolletta export post --new`; correct the contracts' addresses",
	}
	if s.Mail.On() {
		c.Since, c.Step = s.Mail.Since, step
		c.Takes = func(doc *billing.Document) bool { return Takes(s, doc) }
	}
	return c
}

// Takes reports whether the document goes by e-mail rather than by post.
func Takes(s *settings.Settings, doc *billing.Document) bool {
	return s.Mail.On() && doc.Date >= s.Mail.Since && addressOf(doc.Terms()) != ""
}

func addressOf(t *billing.Terms) string {
	if t.EBill {
		return t.Email
	}
	return ""
}

// ToPost returns the entries that move a document from the mail to the post.
func ToPost(seq int64, day civil.Day, messageID, why string) []store.OutboxEntry {
	return []store.OutboxEntry{
		{Seq: seq, Channel: store.Mail, State: store.Refused, Day: day, Reference: messageID, Note: why},
		{Seq: seq, Channel: store.Post, State: store.Waiting, Day: day, Note: "it could not go by e-mail"},
	}
}

// Waiting is a document that waits to be mailed.
type Waiting struct {
	store.Parcel
	// To is the contract's address of today. It is empty if the customer no longer takes bills by e-mail.
	To string `json:"to"`
}

// EachWaiting calls f with the documents that wait on the day. It changes nothing.
func EachWaiting(ctx context.Context, w *workspace.Workspace, day civil.Day, f func(*Waiting) error) error {
	if !w.Settings.Mail.On() {
		return ErrOff
	}
	return w.Store.Parcels(ctx, Channel(w.Settings).Route, store.ParcelFilter{State: store.Waiting}, func(page []store.Parcel) error {
		for _, p := range page {
			found, err := w.Store.AccountsWithTerms(ctx, []string{p.Contract})
			if err == nil {
				err = f(&Waiting{p, addressOf(found[0].Contract.In(max(day, p.Date).Month()))})
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// Report is what Send came to.
type Report struct{ outbox.Sent }

// Send mails what waits, as a run does. It takes the lock and is recorded. A failure of the server is in the report.
func Send(ctx context.Context, w *workspace.Workspace) (*Report, error) {
	if !w.Settings.Mail.On() {
		return nil, ErrOff
	}
	report := &Report{outbox.Sent{Channel: store.Mail}}
	return report, w.Recorded(ctx, store.Run{Command: "send"}, report, func(run int64) error {
		for _, sent := range outbox.Send(ctx, w, run, w.Today(), []outbox.Channel{Channel(w.Settings)}) {
			report.Sent = sent
		}
		return ctx.Err()
	})
}

// Trial mails one document to the address and records nothing: the one with the
// number, or else the first that waits, or else the newest. It returns its number.
func Trial(ctx context.Context, w *workspace.Workspace, number, to string) (_ string, err error) {
	if !w.Settings.Mail.On() {
		return "", ErrOff
	}
	if number == "" {
		if number, err = sample(ctx, w); err != nil {
			return "", err
		}
	}
	doc, pdf, err := outbox.Printed(ctx, w, number)
	if err != nil {
		return "", fmt.Errorf("%s: %w", number, err)
	}
	s, err := newSender(w)
	if err != nil {
		return "", err
	}
	defer s.server.close()
	message, err := s.writer.message(doc, pdf, to, true)
	if err != nil {
		return "", err
	}
	return number, s.server.send(ctx, message)
}

func sample(ctx context.Context, w *workspace.Workspace) (number string, err error) {
	err = EachWaiting(ctx, w, w.Today(), func(first *Waiting) error {
		number = first.Number
		return errEnough
	})
	if err != nil && !errors.Is(err, errEnough) {
		return "", err
	}
	head, err := w.Store.Head(ctx)
	if err == nil && head.Seq == 0 {
		err = errors.New("there is no document to try yet: `bolletta run` issues them")
	}
	return cmp.Or(number, head.Number), err
}
