package simulation

import (
	"errors"
	"slices"
	"testing"

	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/internal/outbox/sdi"
	"github.com/bolletta/bolletta/store"
)

// channelSeed has debits that come back, and e-invoices exported by hand.
const channelSeed = 0

// beforeExport is a fault that acts just before the debits are exported.
func beforeExport(fault func(*world) error) law {
	return law{beforeCommand: func(w *world, c *command) error {
		if !c.debits || w.sepa.since == 0 {
			return nil
		}
		return fault(w)
	}}
}

func retriesUnasked(w *world) (err error) {
	for _, d := range w.sepa.debits {
		_, failed := bank.Retry(w.ctx, w.Workspace, d.Invoice, w.day, func(string, string) {})
		err = errors.Join(err, failed)
	}
	return err
}

// forgetsDebits takes them off their accounts, although the bank collects them.
func forgetsDebits(w *world) (err error) {
	for _, d := range w.sepa.debits {
		_, failed := bank.Withdraw(w.ctx, w.Workspace, d.ID, reason, w.day)
		err = errors.Join(err, failed)
	}
	return errors.Join(err, retriesUnasked(w))
}

// movesEInvoices is a fault that takes every e-invoice in one state for being in another.
func movesEInvoices(from, to store.Delivery) law {
	return law{beforeCommand: func(w *world, _ *command) error {
		return w.Store.Parcels(w.ctx, sdi.Channel(w.Settings).Route, store.ParcelFilter{State: from}, func(page []store.Parcel) error {
			var entries []store.OutboxEntry
			for _, p := range page {
				entries = append(entries, store.OutboxEntry{Seq: p.Seq, Channel: store.SDI, State: to, Day: w.day, Detail: store.DetailOf(store.EInvoice{Rename: true})})
			}
			return w.Store.AppendOutbox(w.ctx, 1, entries...)
		})
	}}
}

// losesRejections stands for a product that forgets what the SDI has answered.
func losesRejections(w *world, _ *command) error {
	for _, f := range w.sdi.files {
		if f.rejected && f.receipt.stands() {
			return w.undoAnswer(&answer{id: f.receipt.id})
		}
	}
	return nil
}

// Each law is alone with its fault, since a debit too many also upsets the account and the outbox.
func TestEachLawOfTheChannelsCatchesItsFault(t *testing.T) {
	for name, fault := range map[string]law{
		lawAskedOnce:  beforeExport(forgetsDebits),
		lawOnRequest:  beforeExport(retriesUnasked),
		lawWithinOpen: beforeExport(forgetsDebits),
		lawMandate: beforeExport(func(w *world) error {
			var rows []*row
			for _, t := range facts[terms](w, nil) {
				t.mandate.ID = either(t.mandate.ID != "", "OTHER")
				rows = append(rows, &row{format: contractTable, key: line(t.contract, t.validFrom), text: t.line()})
			}
			return w.smuggle(rows...)
		}),
		lawCollected: beforeExport(func(w *world) error {
			w.Settings.Debits.Since = w.day
			return nil
		}),
		lawHandedOnce: movesEInvoices(store.HandedOver, store.Waiting),
		lawHandedAll:  movesEInvoices(store.Waiting, store.Accepted),
		lawOutbox:     {beforeCommand: losesRejections},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			h := newHistory(channelSeed)
			w := stage{t: t, database: onSQLite}.newWorld(h)
			defer w.discard()
			w.laws = append(slices.DeleteFunc(w.laws, func(l law) bool { return l.name != name }), fault)
			if err := w.playNights(h.nights); err == nil || asBreach("", err).law != name {
				t.Errorf("the planted fault gave: %v", err)
			}
		})
	}
}
