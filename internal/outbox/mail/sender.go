package mail

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

const (
	// journalEvery is how many messages share a file of the journal. The database has each one at once.
	journalEvery = 100
	longestNote  = 300
)

var errEnough = errors.New("no more are wanted")

// sender mails the waiting documents one by one.
type sender struct {
	w      *workspace.Workspace
	writer *writer
	server *server
	pace   pace

	run      int64
	day      civil.Day
	sent     *outbox.Sent
	recorded int
}

func newSender(w *workspace.Workspace) (s *sender, err error) {
	m := &w.Settings.Mail
	s = &sender{w: w, pace: pace{every: time.Minute / time.Duration(m.PerMinute), until: time.Now().Add(m.TimeLimit)}}
	if s.writer, err = newWriter(w); err == nil {
		s.server, err = newServer(m, s.writer.from.Address)
	}
	return s, err
}

func step(ctx context.Context, w *workspace.Workspace, run int64, day civil.Day, sent *outbox.Sent) error {
	s, err := newSender(w)
	if err != nil {
		return err
	}
	defer s.server.close()
	s.run, s.day, s.sent = run, day, sent
	// Those that were tried before come last, so that one at which the server always fails holds up no other.
	for _, triedBefore := range []bool{false, true} {
		if err == nil {
			err = EachWaiting(ctx, w, day, func(p *Waiting) error {
				if (p.ID != 0) != triedBefore || (triedBefore && p.Run == run) {
					return nil
				}
				return s.mail(ctx, p)
			})
		}
	}
	left, countErr := w.Store.CountParcels(ctx, Channel(w.Settings).Route, store.ParcelFilter{State: store.Waiting})
	sent.Left = left
	return errors.Join(err, countErr)
}

// mail sends one document, and records what came of it before the next begins.
func (s *sender) mail(ctx context.Context, p *Waiting) error {
	entry := store.OutboxEntry{Seq: p.Seq, Channel: store.Mail, State: store.Waiting, Day: s.day, Reference: p.Reference}
	if p.To == "" {
		s.sent.Refused++
		return s.record(ctx, ToPost(p.Seq, s.day, p.Reference, "the contract no longer has e_bill and an email")...)
	}
	doc, pdf, err := outbox.Printed(ctx, s.w, p.Number)
	if errors.Is(err, outbox.ErrUnfit) {
		entry.Note = err.Error()
		return s.record(ctx, entry)
	} else if err != nil {
		return err
	}
	message, err := s.writer.message(doc, pdf, p.To, false)
	if err == nil {
		err = s.pace.wait(ctx)
	}
	if err != nil {
		return err
	}
	entry.Reference = message.GetMessageID()
	var refused refusal
	switch err = s.server.send(ctx, message); {
	case err == nil:
		s.sent.HandedOver++
		entry.State, entry.Note = store.HandedOver, "to "+p.To
		return s.record(ctx, entry)
	case errors.As(err, &errUntried{}):
		return err
	case !errors.As(err, &refused):
		entry.Note = noteOf(err)
		return errors.Join(err, s.record(ctx, entry))
	case refused.permanent:
		s.sent.Refused++
		return s.record(ctx, ToPost(p.Seq, s.day, entry.Reference, noteOf(err))...)
	}
	entry.Note = noteOf(err)
	return s.record(ctx, entry)
}

// record goes on after an interrupt, since what the server has taken must be known.
func (s *sender) record(ctx context.Context, entries ...store.OutboxEntry) error {
	ctx = context.WithoutCancel(ctx)
	if s.recorded++; s.recorded%journalEvery == 0 {
		return outbox.Record(ctx, s.w, s.run, entries...)
	}
	return s.w.Store.AppendOutbox(ctx, s.run, entries...)
}

func noteOf(err error) string {
	note, _, _ := strings.Cut(text.Safe(err.Error()), ", affected message ID")
	return strings.ToValidUTF8(note[:min(len(note), longestNote)], "")
}

// pace keeps messages apart, and ends the sending in time for the next command to get the lock.
type pace struct {
	every       time.Duration
	next, until time.Time
}

var errTimeLimit = errors.New("mail.time_limit is reached: `bolletta send` goes on, and a higher mail.per_minute sends more")

func (p *pace) wait(ctx context.Context) error {
	if p.next.After(p.until) || time.Now().After(p.until) {
		return errTimeLimit
	}
	select {
	case <-ctx.Done():
	case <-time.After(time.Until(p.next)):
	}
	p.next = time.Now().Add(p.every)
	return ctx.Err()
}
