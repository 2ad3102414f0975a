package simulation

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/internal/outbox/sdi"
	"github.com/bolletta/bolletta/store"
)

// These laws go by the files that the bank and the intermediary got, and by what those answered.

func init() { register(feature{name: "laws of the channels", laws: channelLaws}) }

const (
	lawAskedOnce  = "no cent is asked of the bank twice unless it came back"
	lawOnRequest  = "a debit that came back is tried again only on request"
	lawWithinOpen = "a debit never exceeds what is open on its day"
	lawMandate    = "a debit has the mandate of its day, and is collected neither early nor at short notice"
	lawCollected  = "an export leaves nothing that it could collect"
	lawHandedOnce = "a document goes to the SDI once unless it is rejected"
	lawHandedAll  = "an export leaves no e-invoice waiting"
	lawOutbox     = "the outbox has all that left and all that was answered"
)

func channelLaws() []law {
	return []law{
		eachNewDebit(lawAskedOnce, isAskedOnce),
		eachNewDebit(lawOnRequest, isRequested),
		eachNewDebit(lawMandate, hasItsMandate),
		withinOpenLaw(),
		{name: lawCollected, afterCommand: collectsAll},
		{name: lawHandedOnce, afterCommand: isHandedOnce},
		{name: lawHandedAll, afterCommand: handsAllOver},
		{name: lawOutbox, afterCommand: func(w *world, _ *command) error { return outboxAgrees(w, nil) }, afterNight: outboxAgrees},
	}
}

// eachNewDebit is a law about a debit, given those on the same document before it.
func eachNewDebit(name string, holds func(w *world, d *debit, earlier []*debit) error) law {
	seen := 0
	return law{name: name, afterCommand: func(w *world, _ *command) error {
		for ; seen < len(w.sepa.debits); seen++ {
			d := w.sepa.debits[seen]
			if err := holds(w, d, w.debitsOn(d.Invoice, w.sepa.debits[:seen])); err != nil {
				return fmt.Errorf("debit %s of %s: %w", d.ID, d.Amount, err)
			}
		}
		return nil
	}}
}

func (w *world) debitsOn(number string, among []*debit) []*debit {
	return slices.DeleteFunc(slices.Clone(among), func(d *debit) bool { return w.original(d.Invoice) != w.original(number) })
}

func isAskedOnce(w *world, d *debit, earlier []*debit) error {
	original, taken := w.original(d.Invoice), d.Amount
	for _, e := range earlier {
		if e.ID == d.ID {
			return errors.New("its id was used before")
		} else if !e.cameBack() {
			taken = taken.Plus(e.Amount)
		}
	}
	asked := billing.Money{}
	if original.ToPay.Sign() > 0 {
		asked = original.ToPay
	}
	for _, doc := range w.documents {
		if doc.Replaces != "" && w.original(doc.Number) == original {
			if more := asks(doc).Minus(asks(w.document(doc.Replaces))); more.Sign() > 0 {
				asked = asked.Plus(more)
			}
		}
	}
	for _, p := range facts[payment](w, nil) {
		// A refund gives a debit back as well.
		if p.contract == d.Contract && p.amount.Sign() < 0 && (p.invoice == "" || w.original(p.invoice) == original) {
			taken = taken.Plus(p.amount)
		}
	}
	if taken.Minus(asked).Sign() > 0 {
		return fmt.Errorf("%s asked for %s, and its debits come to %s", original.Number, asked, taken)
	}
	return nil
}

// isRequested lets the later parts of a plan go on after one has come back.
func isRequested(w *world, d *debit, earlier []*debit) error {
	earlier = slices.DeleteFunc(earlier, func(e *debit) bool {
		return e.File == d.File || (e.Of > 0 && d.Of > 0 && (e.Part != d.Part || e.Of != d.Of || e.Due != d.Due))
	})
	if n := len(earlier) - 1; n >= 0 && w.counts.note("a debit tried again", earlier[n].cameBack()) && !d.requested {
		return fmt.Errorf("%s came back, and nobody asked for another", earlier[n].ID)
	}
	return nil
}

func hasItsMandate(w *world, d *debit, _ []*debit) error {
	const leadDays, reach = 3, 14
	if m, usable := w.usableMandate(d.Contract); !usable || m != d.Mandate {
		return fmt.Errorf("it is under %+v; the contract has %+v, and usable is %t", d.Mandate, m, usable)
	}
	doc, weekday := w.original(d.Invoice), d.Collected.Time().Weekday()
	if doc.Contract != d.Contract || doc.Date < w.sepa.since {
		return fmt.Errorf("%s is of %s, and dated %s", doc.Number, doc.Contract, doc.Date)
	}
	if d.Collected < max(doc.DueDate, d.Due, w.day+leadDays) || d.Collected > w.day+reach || weekday == time.Saturday || weekday == time.Sunday {
		return fmt.Errorf("it is due on %s, and collected on %s", d.Due, d.Collected)
	}
	return nil
}

// openAfterDebits returns what is open today, less the debits that are still on their way, by contract and by original document.
func (w *world) openAfterDebits() (map[string]billing.Money, error) {
	open := map[string]billing.Money{}
	for _, contract := range w.billedContracts() {
		book, err := w.book(contract)
		if err != nil {
			return nil, err
		}
		open[contract] = book.Open()
		for _, it := range book.Items {
			number := w.original(it.Number).Number
			open[number] = open[number].Plus(it.Open())
		}
	}
	for _, d := range w.sepa.debits {
		if !d.cameBack() && d.PaidOn > w.day {
			w.takeOff(open, d)
		}
	}
	return open, nil
}

// takeOff reports whether that much was open.
func (w *world) takeOff(open map[string]billing.Money, d *debit) bool {
	number := w.original(d.Invoice).Number
	open[number], open[d.Contract] = open[number].Minus(d.Amount), open[d.Contract].Minus(d.Amount)
	return open[number].Sign() >= 0 && open[d.Contract].Sign() >= 0
}

func withinOpenLaw() law {
	var open map[string]billing.Money
	var seen int
	return law{
		name: lawWithinOpen,
		beforeCommand: func(w *world, c *command) (err error) {
			if seen = len(w.sepa.debits); c.debits && w.Settings.PaymentsFrom != 0 {
				open, err = w.openAfterDebits()
			}
			return err
		},
		afterCommand: func(w *world, _ *command) error {
			for _, d := range w.sepa.debits[seen:] {
				if !w.takeOff(open, d) || d.Amount.Sign() <= 0 {
					return fmt.Errorf("debit %s of %s leaves %s on its document and %s on %s", d.ID, d.Amount, open[w.original(d.Invoice).Number], open[d.Contract], d.Contract)
				}
			}
			return nil
		},
	}
}

// collectsAll looks at the documents that have had no debit, and at those that are to be tried again.
func collectsAll(w *world, c *command) error {
	const surelyInReach = 9 // days, whatever holidays follow
	if !c.debits || w.sepa.since == 0 {
		return nil
	}
	for _, contract := range w.billedContracts() {
		if _, usable := w.usableMandate(contract); !usable {
			continue
		}
		h, err := w.Store.History(w.ctx, contract)
		if err != nil {
			return err
		}
		book, err := account.Reckon(*h, w.policy(), civil.Never)
		if err != nil {
			return err
		}
		for _, it := range book.Items {
			original := w.original(it.Number)
			wanted := len(w.debitsOn(it.Number, w.sepa.debits)) == 0 || w.sepa.retried[original.Number] == w.sepa.exports
			if left, due := it.Overdue(w.day + surelyInReach); wanted && original.Date >= w.sepa.since && !left.IsZero() {
				return fmt.Errorf("%s of %s has %s open, due on %s", it.Number, contract, left, due)
			}
		}
	}
	return nil
}

func isHandedOnce(w *world, _ *command) error {
	for _, again := range w.sdi.copies {
		if !again.asked || again.text != w.sdi.named(again.name).text {
			return fmt.Errorf("%s came again, unasked or with other content", again.name)
		}
	}
	last := map[string]*einvoice{}
	for _, f := range w.sdi.files {
		if before := last[f.number]; before != nil && !before.resent {
			return fmt.Errorf("%s went as %s, and again as %s", f.number, before.name, f.name)
		} else if before == nil && !f.asked && w.document(f.number).Date < w.Settings.EInvoice.Since {
			return fmt.Errorf("%s went, and is dated before einvoice.since", f.number)
		}
		last[f.number] = f
	}
	return nil
}

func handsAllOver(w *world, c *command) error {
	if byRun := c.isNightly() && w.Settings.EInvoice.Folder != ""; !c.einvoices && !byRun {
		return nil
	}
	for _, doc := range w.documents {
		if state, f := w.sdi.state(doc.Number); state == store.Waiting && (f != nil || doc.Date >= w.Settings.EInvoice.Since) {
			return fmt.Errorf("%s has not reached the intermediary", doc.Number)
		}
	}
	return nil
}

func outboxAgrees(w *world, _ *night) error {
	want, got := map[string]string{}, map[string]string{}
	for _, doc := range w.documents {
		if state, f := w.sdi.state(doc.Number); state != store.Waiting {
			want[doc.Number] = fmt.Sprint(state, " ", f.name)
		} else if f != nil || doc.Date >= w.Settings.EInvoice.Since {
			want[doc.Number] = fmt.Sprint(state, " ")
		}
	}
	for _, d := range w.sepa.debits {
		if want["debit "+d.ID] = string(store.HandedOver); d.cameBack() {
			want["debit "+d.ID] = string(store.Refused)
		}
	}
	note := func(page []store.Parcel) error {
		for _, p := range page {
			if p.Channel == store.SDI {
				got[p.Number] += fmt.Sprint(p.State, " ", p.Reference)
			} else if p.State == store.HandedOver || p.State == store.Refused { // the others are no debits yet, or never will be
				got["debit "+p.Reference] += string(p.State)
			}
		}
		return nil
	}
	debits := bank.Channel(w.Settings).Route
	debits.Since = 0 // which spares opening the documents that wait
	return errors.Join(
		w.Store.Parcels(w.ctx, sdi.Channel(w.Settings).Route, store.ParcelFilter{}, note),
		w.Store.Parcels(w.ctx, debits, store.ParcelFilter{}, note),
		differences("known outside", want, "in the outbox", got))
}
