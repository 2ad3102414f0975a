// Package outbox is what all the channels share by which documents leave: their step in a run, and the
// warnings of what is late or refused. It knows no channel's format; each has a package beneath this one.
package outbox

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/panics"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Channel is one way out, as the settings have it.
type Channel struct {
	store.Route
	// Noun is what leaves, in the singular: "e-invoice".
	Noun string
	// Step, if set, hands over what waits at the end of every run.
	Step Step

	// LateAfter is how many days after its date a document that still waits is late. Zero is never.
	LateAfter int
	// RefusedFor is for how many days a refusal is warned of. Zero is until another entry follows it.
	RefusedFor int
	// IfLate and IfRefused say what to do.
	IfLate, IfRefused string
	// OnceUsed keeps a channel that needs no setting from warning until something has left by it.
	OnceUsed bool
}

// Step hands over what waits on a channel, on that day and within a run that holds the lock. It counts in sent as it goes.
type Step func(ctx context.Context, w *workspace.Workspace, run int64, day civil.Day, sent *Sent) error

// Sent is what a channel's step came to. It is stored with the run, so it holds no personal data.
type Sent struct {
	Channel    store.Channel `json:"channel"`
	HandedOver int           `json:"handed_over"`
	Refused    int           `json:"refused,omitempty"`
	// Left counts those that could not go, and still wait.
	Left  int    `json:"left,omitempty"`
	Error string `json:"error,omitempty"`
}

// NeedsAttention reports whether a person should look.
func (s Sent) NeedsAttention() bool { return s.Refused+s.Left > 0 || s.Error != "" }

// Print writes what was sent for a person.
func (s Sent) Print(w io.Writer) {
	if s.HandedOver+s.Refused+s.Left > 0 {
		fmt.Fprintf(w, "Outbox, %s: %d handed over", s.Channel, s.HandedOver)
		if s.Refused+s.Left > 0 {
			fmt.Fprintf(w, ", %d refused, %d still waiting: `bolletta outbox --channel %s` says why", s.Refused, s.Left, s.Channel)
		}
		fmt.Fprintln(w, ".")
	}
	if s.Error != "" {
		fmt.Fprintf(w, "Outbox, %s: stopped, and the next run tries again: %s\n", s.Channel, text.Safe(s.Error))
	}
}

// Open readies a channel for sending, within a run that holds the lock. It refuses a workspace that is not recovered.
func Open(ctx context.Context, w *workspace.Workspace, route store.Route) error {
	if err := w.CheckRecovered(ctx); err != nil {
		return fmt.Errorf("nothing is sent for now: %w", err)
	}
	return w.Store.Enqueue(ctx, route)
}

// Record appends entries and writes them to the journal, so that a restored database will know of them too.
func Record(ctx context.Context, w *workspace.Workspace, run int64, entries ...store.OutboxEntry) error {
	if err := w.Store.AppendOutbox(ctx, run, entries...); err != nil {
		return err
	}
	return w.WriteJournal(ctx)
}

// Send takes each channel's step. A failure is in its result, and stops neither the run nor the other channels.
func Send(ctx context.Context, w *workspace.Workspace, run int64, day civil.Day, channels []Channel) (results []Sent) {
	for i := range channels {
		sent := Sent{Channel: channels[i].Channel}
		if err := channels[i].send(ctx, w, run, day, &sent); err != nil {
			sent.Error = workspace.Impersonal(err)
		}
		if sent.HandedOver > 0 || sent.NeedsAttention() {
			results = append(results, sent)
		}
	}
	return results
}

func (c *Channel) send(ctx context.Context, w *workspace.Workspace, run int64, day civil.Day, sent *Sent) (err error) {
	defer panics.Rescue(&err)
	if c.Step == nil {
		if on, err := c.inUse(ctx, w.Store); err != nil || !on {
			return err
		}
		return w.Store.Enqueue(ctx, c.Route)
	}
	if err := Open(ctx, w, c.Route); err != nil {
		return err
	}
	return c.Step(ctx, w, run, day, sent)
}

func (c *Channel) inUse(ctx context.Context, s *store.Store) (bool, error) {
	if !c.OnceUsed {
		return true, nil
	}
	return s.OutboxUsed(ctx, c.Channel)
}

// Backlog is what a channel has yet to get out.
type Backlog struct {
	Channel store.Channel `json:"channel"`
	Waiting int           `json:"waiting"`
	Late    int           `json:"late"` // of those waiting
	Refused int           `json:"refused"`

	of *Channel
}

// Late chooses the channel's late documents on a day. It reports whether any can be.
func (c *Channel) Late(day civil.Day) (store.ParcelFilter, bool) {
	return store.ParcelFilter{State: store.Waiting, DatedBy: day - civil.Day(c.LateAfter)}, c.LateAfter > 0
}

// Backlogs counts, on a day, for each channel that is in use.
func Backlogs(ctx context.Context, s *store.Store, day civil.Day, channels []Channel) (all []Backlog, err error) {
	for i := range channels {
		c := &channels[i]
		if on, err := c.inUse(ctx, s); err != nil {
			return nil, err
		} else if !on {
			continue
		}
		count := func(filter store.ParcelFilter) int {
			n, countErr := s.CountParcels(ctx, c.Route, filter)
			err = errors.Join(err, countErr)
			return n
		}
		refused := store.ParcelFilter{State: store.Refused, NotRetried: true}
		if c.RefusedFor > 0 {
			refused.From = day - civil.Day(c.RefusedFor)
		}
		b := Backlog{Channel: c.Channel, Waiting: count(store.ParcelFilter{State: store.Waiting}), Refused: count(refused), of: c}
		if late, can := c.Late(day); can && b.Waiting > 0 {
			b.Late = count(late)
		}
		if c.Since != 0 || b.Waiting+b.Refused > 0 {
			all = append(all, b)
		}
	}
	return all, err
}

// Warnings returns what a person should act on, each with what to do.
func (b Backlog) Warnings() (warnings []string) {
	if b.Late > 0 {
		warnings = append(warnings, fmt.Sprintf("%s not handed over after %s: %s", text.Count(b.Late, b.of.Noun), text.Count(b.of.LateAfter, "day"), b.of.IfLate))
	}
	if b.Refused > 0 {
		warnings = append(warnings, fmt.Sprintf("%s refused (`bolletta outbox --channel %s --state refused` says why): %s", text.Count(b.Refused, b.of.Noun), b.Channel, b.of.IfRefused))
	}
	return warnings
}
