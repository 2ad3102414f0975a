package store

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// EInvoice is the detail of an entry on the SDI's channel: all that, with the document, makes the file again.
type EInvoice struct {
	// Counter is zero until the file has its name, and SHA256 is the start of its hash.
	Counter int64  `json:"counter,omitempty"`
	SHA256  string `json:"sha256,omitempty"`
	// Rename says that the document's own counter is spent.
	Rename bool `json:"rename,omitempty"`
	// FirstRelease says that the first release wrote the file.
	FirstRelease bool `json:"first_release,omitempty"`
	// Buyer and Seller take the place of the document's, once it is sent again.
	Buyer  *billing.Terms    `json:"buyer,omitempty"`
	Seller *billing.Supplier `json:"seller,omitempty"`
	// Answer is the kind of receipt that the entry comes from.
	Answer string `json:"answer,omitempty"`
}

func (t *tx) nextCounter(least int64) (int64, error) {
	var first, again int64
	err := t.each([]any{&first, &again}, func() error { return nil },
		"SELECT COALESCE((SELECT MAX(counter) FROM einvoices), 0), COALESCE((SELECT MAX(counter) FROM einvoice_renames), 0)")
	return max(first+1, again+1, least), err
}

// TakeCounters returns the FatturaPA counters of some documents, given in order, by Seq. Those that have none get the next,
// and at least least. So do the earlier documents dated from since, so that the counters follow the order of issue whichever month is exported first.
func (s *Store) TakeCounters(ctx context.Context, seqs []int64, since civil.Day, least int64) (counters map[int64]int64, err error) {
	err = s.update(ctx, func(t *tx) error {
		var seq, counter, from int64
		if counters, err = t.counters("seq IN (?)", seqs); err != nil || len(counters) == len(seqs) {
			return err
		}
		last := seqs[len(seqs)-1]
		if err := t.get(&from, "SELECT COALESCE((SELECT seq FROM documents WHERE day >= ? ORDER BY day, seq LIMIT 1), ?)", since, last+1); err != nil {
			return err
		}
		if err := t.get(&seq, "SELECT COALESCE(MAX(seq), 0) FROM einvoices"); err != nil {
			return err
		}
		from = max(from, seq+1)
		if counter, err = t.nextCounter(least); err != nil {
			return err
		}
		var values []any
		count := func(seq int64) {
			if _, asked := slices.BinarySearch(seqs, seq); asked {
				counters[seq] = counter
			}
			values, counter = append(values, seq, counter), counter+1
		}
		for _, seq := range seqs {
			if seq < from && counters[seq] == 0 {
				count(seq)
			}
		}
		const insert = "INSERT INTO einvoices (seq, counter) VALUES (?)"
		for seq := from; seq <= last && err == nil; seq++ {
			if count(seq); len(values) >= 2*rowsAtOnce {
				err, values = t.add(insert, values...), nil
			}
		}
		if err != nil {
			return err
		}
		return t.add(insert, values...)
	})
	return counters, err
}

// CountEInvoices gives a FatturaPA counter to the documents up to that Seq that follow the last with one.
func (s *Store) CountEInvoices(ctx context.Context, through int64) error {
	head, err := s.Head(ctx)
	if through = min(through, head.Seq); err == nil && through > 0 {
		_, err = s.TakeCounters(ctx, []int64{through}, 0, 0)
	}
	return err
}

// EInvoiceCounters returns the first counters of a span of documents, by Seq.
func (s *Store) EInvoiceCounters(ctx context.Context, span Span) (map[int64]int64, error) {
	return read(ctx, s, func(t *tx) (map[int64]int64, error) {
		return t.counters("seq >= ? AND seq <= ?", span.First, span.Last)
	})
}

func (t *tx) counters(where string, args ...any) (map[int64]int64, error) {
	counters := map[int64]int64{}
	var seq, counter int64
	return counters, t.each([]any{&seq, &counter}, func() error {
		counters[seq] = counter
		return nil
	}, "SELECT seq, counter FROM einvoices WHERE "+where, args...)
}

// RenameEInvoice gives a document whose counter is spent the next one, and at least least.
func (s *Store) RenameEInvoice(ctx context.Context, seq, least int64) (counter int64, err error) {
	err = s.update(ctx, func(t *tx) error {
		if counter, err = t.nextCounter(least); err != nil {
			return err
		}
		return t.add("INSERT INTO einvoice_renames (counter, seq) VALUES (?)", counter, seq)
	})
	return counter, err
}

// fillOutbox enters what the first release exported. Its runs say which months, and which documents got no file.
// What only an export that did not end may have written keeps its name, and waits.
func (t *tx) fillOutbox() error {
	t.copying = true // any copy of the database comes to the same entries
	var exports []struct {
		ID                 int64
		Arguments, Summary string
		Day                civil.Day
		Ended              bool
	}
	err := t.all(&exports, `SELECT id, arguments, COALESCE(summary, '') AS summary, SUBSTR(started_at, 1, 10) AS day, COALESCE(outcome, '') IN (?, ?) AS ended
		FROM runs LEFT JOIN run_ends ON run = id WHERE command = 'export' AND arguments LIKE 'fatturapa --month %' ORDER BY ended DESC, id`, string(Done), string(Attention))
	if err != nil {
		return err
	}
	noFile := map[string]bool{}
	for _, export := range exports {
		var summary struct{ Refused []struct{ Number string } }
		month, err := civil.ParseMonth(strings.Fields(export.Arguments)[2])
		if err == nil && export.Ended {
			err = json.Unmarshal([]byte(export.Summary), &summary)
		}
		if err != nil {
			return fmt.Errorf("the record of run %d: %w", export.ID, err)
		}
		for _, refused := range summary.Refused {
			noFile[refused.Number] = true
		}
		entry := OutboxEntry{Channel: SDI, State: Waiting, Day: export.Day, Run: export.ID}
		if export.Ended {
			entry.State = HandedOver
		}
		if err := t.fillExport(month, entry, noFile); err != nil {
			return err
		}
	}
	return nil
}

func (t *tx) fillExport(month civil.Month, entry OutboxEntry, noFile map[string]bool) error {
	for filter := (Filter{IssuedIn: month}); ; {
		where := filter.conditions()
		where.addIf(true, "run < ? AND NOT EXISTS (SELECT 1 FROM outbox x WHERE x.seq = d.seq)", entry.Run)
		var page []struct {
			Record
			Counter int64
		}
		err := t.all(&page, "SELECT seq, number, body, counter FROM documents d JOIN einvoices USING (seq)"+where.sql()+" ORDER BY seq LIMIT ?", append(where.args, rowsAtOnce)...)
		if err != nil || len(page) == 0 {
			return err
		}
		var entries []OutboxEntry
		for i := range page {
			// A damaged document must not keep the workspace shut. Verify names it.
			if doc, err := page[i].Document(); err == nil && !noFile[doc.Number] {
				entry.Seq, entry.Detail = page[i].Seq, DetailOf(EInvoice{Counter: page[i].Counter, FirstRelease: true})
				entry.Reference = fmt.Sprintf("IT%s_%05s.xml", doc.Inputs.Supplier.VATNumber, strings.ToUpper(strconv.FormatInt(page[i].Counter, 36)))
				entries = append(entries, entry)
			}
		}
		if err := t.appendOutbox(entry.Run, 0, entries); err != nil {
			return err
		}
		filter.After = page[len(page)-1].Seq
	}
}
