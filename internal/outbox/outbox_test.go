package outbox_test

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/demo"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func TestTheLatestEntryCountsAndThePastNeverWaits(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		ctx, w := t.Context(), fixture.Demo(t, demo.Options{Contracts: 4, Months: 2, Seed: 1}, database)
		s, day := w.Store, demo.Night(demo.LastMonth)
		var all, recent []int64
		var first string
		fixture.Check(t, s.EachDocument(ctx, store.Filter{}, func(r *store.Record, _ *billing.Document) error {
			if all = append(all, r.Seq); r.Date >= day {
				if recent = append(recent, r.Seq); first == "" {
					first = r.Number
				}
			}
			return nil
		}))
		if len(recent) < 2 || len(recent) == len(all) {
			t.Fatalf("%v of %v are recent", recent, all)
		}
		expect := func(r store.Route, state store.Delivery, want ...int64) {
			t.Helper()
			for range 2 { // before and after they are queued
				var got []int64
				fixture.Check(t, s.Parcels(ctx, r, store.ParcelFilter{State: state}, func(page []store.Parcel) error {
					for _, p := range page {
						got = append(got, p.Seq)
					}
					return nil
				}))
				count, err := s.CountParcels(ctx, r, store.ParcelFilter{State: state})
				if slices.Sort(got); !slices.Equal(got, want) || count != len(want) {
					t.Fatalf("%s, %s: got %v, counted %d, want %v: %v", r.Channel, state, got, count, want, err)
				}
				fixture.Check(t, s.Enqueue(ctx, r))
			}
		}
		sdi, debit := store.Route{Channel: store.SDI, Since: day}, store.Route{Channel: store.Debit}
		expect(sdi, store.Waiting, recent...)
		expect(store.Route{Channel: store.SDI, Since: day - 100}, store.Waiting, all...)
		expect(sdi, store.Waiting, recent...)
		expect(store.Route{Channel: store.Mail, Since: day, Takes: func(d *billing.Document) bool { return d.Number != first }}, store.Waiting, recent[1:]...)

		entry := func(channel store.Channel, state store.Delivery, reference string) store.OutboxEntry {
			return store.OutboxEntry{Seq: recent[0], Channel: channel, State: state, Reference: reference, Day: day}
		}
		fixture.Check(t, outbox.Record(ctx, w, 1, entry(store.SDI, store.Waiting, "a"), entry(store.SDI, store.HandedOver, "a"),
			entry(store.Debit, store.HandedOver, "a"), entry(store.Debit, store.HandedOver, "b")))
		expect(sdi, store.Waiting, recent[1:]...)
		expect(debit, store.HandedOver, recent[0], recent[0])
		if err := s.AppendOutbox(ctx, 1, store.OutboxEntry{Seq: recent[1], Channel: store.SDI, State: store.HandedOver, Reference: "a", Day: day}); err == nil {
			t.Error("two documents got one reference")
		}

		undo := store.Undo{Run: 1}
		fixture.Check(t, s.Import(ctx, store.ImportedFile{Run: 1}, time.Now(), func(im *store.Import) error {
			undo.Import = im.File.ID
			return im.AppendOutbox(entry(store.SDI, store.Refused, "a"), entry(store.Debit, store.Refused, "b"))
		}))
		expect(debit, "", recent[0], recent[0])
		channel := []outbox.Channel{{Route: sdi, LateAfter: 8, RefusedFor: 7}}
		for after, want := range map[civil.Day][2]int{7: {0, 1}, 8: {len(recent) - 1, 0}} {
			b, err := outbox.Backlogs(ctx, s, day+after, channel)
			if err != nil || [2]int{b[0].Late, b[0].Refused} != want || len(b[0].Warnings()) != 1 {
				t.Errorf("after %d days: %+v, want %v: %v", after, b, want, err)
			}
		}
		fixture.Check(t, s.Undo(ctx, &undo, time.Now()))
		expect(sdi, store.HandedOver, recent[0])
		expect(debit, store.Refused)

		sent := outbox.Send(ctx, w, 1, day, []outbox.Channel{
			{Step: func(context.Context, *workspace.Workspace, int64, civil.Day, *outbox.Sent) error {
				return errors.New("down")
			}},
			{Step: func(_ context.Context, _ *workspace.Workspace, _ int64, _ civil.Day, sent *outbox.Sent) error {
				sent.HandedOver++
				return nil
			}},
		})
		if len(sent) != 2 || !sent[0].NeedsAttention() || sent[1].HandedOver != 1 {
			t.Errorf("a step that fails stopped the next: %+v", sent)
		}
	})
}
