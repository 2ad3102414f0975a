package bank

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// withClaims calls f for each of a page of documents, with what can be collected under its number.
func (c *collector) withClaims(ctx context.Context, page []store.DebitAttempt, f func(store.DebitAttempt, *debtor, []claim, error)) error {
	var contracts []string
	for _, a := range page {
		contracts = append(contracts, a.Contract)
	}
	slices.Sort(contracts)
	contracts = slices.Compact(contracts)
	debtors, err := c.debtors(ctx, contracts)
	if err != nil {
		return err
	}
	for _, a := range page {
		at, _ := slices.BinarySearch(contracts, a.Contract)
		claims, err := debtors[at].claims(ctx, func(item *account.Item) bool { return item.Is(a.Invoice) })
		f(a, debtors[at], claims, err)
	}
	return ctx.Err()
}

// closeSettled ends the wait of documents that will have no debit, so that they are not warned of as late.
func (c *collector) closeSettled(ctx context.Context, run int64, route store.Route) error {
	return c.store.Parcels(ctx, route, store.ParcelFilter{State: store.Waiting}, func(parcels []store.Parcel) error {
		var page []store.DebitAttempt
		for _, p := range parcels {
			page = append(page, store.DebitAttempt{Seq: p.Seq, Contract: p.Contract, Invoice: p.Number, Reference: p.Reference})
		}
		var entries []store.OutboxEntry
		err := c.withClaims(ctx, page, func(a store.DebitAttempt, d *debtor, claims []claim, err error) {
			if err == nil && (len(claims) == 0 || !d.terms.DirectDebit) {
				entries = append(entries, store.OutboxEntry{Seq: a.Seq, Channel: store.Debit, State: store.Accepted, Reference: a.Reference, Day: c.day, Note: "nothing is left to collect by debit"})
			}
		})
		if err != nil {
			return err
		}
		return c.store.AppendOutbox(ctx, run, entries...)
	})
}

// Outcome is what an operator's request came to.
type Outcome struct {
	Done int `json:"done"`
	Left int `json:"left"`
}

// NeedsAttention reports whether a person should look.
func (o *Outcome) NeedsAttention() bool { return o.Left > 0 }

// Retry has the next export collect what is open on a document, or on those whose debits in a file came back.
// Left is told of each that cannot be tried again.
func Retry(ctx context.Context, w *workspace.Workspace, id string, day civil.Day, left func(number, why string)) (*Outcome, error) {
	c, err := newCollector(ctx, w, day)
	if err != nil {
		return nil, err
	}
	o := &Outcome{}
	return o, w.Recorded(ctx, store.Run{Command: "debits retry", Arguments: id}, o, func(run int64) error {
		if err := outbox.Open(ctx, w, Channel(w.Settings).Route); err != nil {
			return err
		}
		retry := func(page []store.DebitAttempt) error {
			var entries []store.OutboxEntry
			err := c.withClaims(ctx, page, func(a store.DebitAttempt, d *debtor, claims []claim, err error) {
				why := d.obstacle()
				if err != nil {
					why = err.Error()
				} else if len(claims) == 0 {
					why = "nothing on it can be collected: it is paid, has a debit in flight, is time-barred or is dated before debits.since"
				}
				if why != "" {
					o.Left++
					left(a.Invoice, why)
					return
				}
				for _, claim := range claims {
					if d.request(claim) == "" {
						reference := d.newReference(claim)
						d.attempts[len(d.attempts)-1] = store.DebitAttempt{Seq: claim.seq, Reference: reference, State: store.Waiting}
						entries = append(entries, store.OutboxEntry{Seq: claim.seq, Channel: store.Debit, State: store.Waiting, Reference: reference, Day: day, Note: "to be tried again"})
					}
				}
				o.Done++
			})
			if err != nil {
				return err
			}
			return w.Store.AppendOutbox(ctx, run, entries...)
		}
		if record, _, err := w.Store.Document(ctx, id); err == nil {
			return retry([]store.DebitAttempt{{Contract: record.Contract, Invoice: id}})
		} else if !errors.Is(err, store.ErrNotFound) {
			return err
		}
		err := w.Store.Debits(ctx, id, func(page []store.DebitAttempt) error {
			if page = slices.DeleteFunc(page, func(a store.DebitAttempt) bool { return a.State != store.Refused }); len(page) == 0 {
				return nil
			}
			return retry(page)
		})
		if errors.Is(err, store.ErrNotFound) {
			err = fmt.Errorf("document, %w", err)
		}
		return err
	})
}

// Withdraw records that a debit, or all those of a file, brought no money although no report says so.
func Withdraw(ctx context.Context, w *workspace.Workspace, id, reason string, day civil.Day) (*Outcome, error) {
	o := &Outcome{}
	return o, w.Recorded(ctx, store.Run{Command: "debits withdraw", Arguments: id, Reason: reason}, o, func(run int64) error {
		if err := w.CheckRecovered(ctx); err != nil {
			return err
		}
		if stopped, err := Stopped(ctx, w); err != nil {
			return err
		} else if stopped {
			return errors.New("the last export was stopped: `bolletta export debits --new` first puts its file in place")
		}
		return w.Store.AllOrNothing(ctx, func(s *store.Store) error {
			return s.Debits(ctx, id, func(page []store.DebitAttempt) error {
				var entries []store.OutboxEntry
				for _, a := range page {
					if a.State != store.Refused {
						entries = append(entries, store.OutboxEntry{Seq: a.Seq, Channel: store.Debit, State: store.Refused, Reference: a.Reference, Day: day, Note: "withdrawn: " + reason})
					}
				}
				o.Done += len(entries)
				return s.AppendOutbox(ctx, run, entries...)
			})
		})
	})
}
