package console

import (
	"cmp"
	"errors"
	"slices"

	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/outbox/channels"
	"github.com/bolletta/bolletta/store"
)

var deliveries = []store.Delivery{store.Waiting, store.HandedOver, store.Accepted, store.Refused}

// outboxView is one channel of the outbox.
type outboxView struct {
	paged[store.Parcel]
	Tabs    []outbox.Backlog
	Backlog outbox.Backlog
	Channel outbox.Channel
	// Unset says that the settings leave the channel off, or give the post no starting date.
	Unset bool

	States []store.Delivery
	State  store.Delivery // empty in a search

	Files      paged[keptFile]
	DebitFiles paged[debitFile]
}

func (v *visit) outbox() error { return v.showOutbox(store.Channel(v.value("channel"))) }

func (v *visit) showOutbox(name store.Channel) error {
	all := channels.Of(v.withSettingsNow().Settings)
	at := slices.IndexFunc(all, func(c outbox.Channel) bool { return c.Channel == cmp.Or(name, store.SDI) })
	if at < 0 {
		return v.notFound()
	}
	backlogs, err := outbox.Backlogs(v.ctx, v.w.Store, v.w.Today(), all)
	if err != nil {
		return err
	}
	view := &outboxView{Channel: all[at], Unset: all[at].Since == 0, States: deliveries}
	for _, c := range all {
		tab := outbox.Backlog{Channel: c.Channel}
		if i := slices.IndexFunc(backlogs, func(b outbox.Backlog) bool { return b.Channel == c.Channel }); i >= 0 {
			tab = backlogs[i]
		}
		view.Tabs = append(view.Tabs, tab)
	}
	view.Backlog = view.Tabs[at]
	if view.Channel.Channel == store.Debit {
		view.DebitFiles, err = v.debitFiles()
	} else {
		view.Files, err = v.keptFiles(view.Channel.Channel)
	}
	if err := errors.Join(err, v.findParcels(view)); err != nil {
		return err
	}
	return v.render("outbox", view)
}

func (v *visit) findParcels(view *outboxView) error {
	filter := store.ParcelFilter{After: v.olderThan()}
	if find := v.value("find"); find == "" {
		filter.State = deliveries[max(0, slices.Index(deliveries, store.Delivery(v.value("state"))))]
	} else if record, _, err := v.w.Store.Document(v.ctx, find); record != nil {
		filter.Number = find
	} else if errors.Is(err, store.ErrNotFound) {
		filter.Contract = find
	} else {
		return err
	}
	parcels, more, err := v.w.Store.FirstParcels(v.ctx, view.Channel.Route, filter, pageSize)
	if view.State, view.Rows = filter.State, parcels; more {
		view.Next = plain(parcels[len(parcels)-1].Seq)
	}
	return err
}
