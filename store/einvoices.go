package store

import "context"

// CountEInvoices gives a FatturaPA counter to every document up to that Seq that has none.
// Earlier documents get theirs too, so the counters follow the order of issue whichever month is exported first.
func (s *Store) CountEInvoices(ctx context.Context, through int64) error {
	return s.update(ctx, func(t *tx) error {
		var last struct{ Seq, Counter int64 }
		if err := t.get(&last, `SELECT COALESCE((SELECT MAX(seq) FROM einvoices), 0) AS seq,
			COALESCE((SELECT MAX(counter) FROM einvoices), 0) AS counter`); err != nil {
			return err
		}
		return t.exec("INSERT INTO einvoices (seq, counter) SELECT seq, seq + ? FROM documents WHERE seq > ? AND seq <= ?",
			last.Counter-last.Seq, last.Seq, through)
	})
}

// EInvoiceCounters returns the counters of a span of documents, by Seq.
func (s *Store) EInvoiceCounters(ctx context.Context, span Span) (map[int64]int64, error) {
	return read(ctx, s, func(t *tx) (map[int64]int64, error) {
		counters := map[int64]int64{}
		var seq, counter int64
		return counters, t.each([]any{&seq, &counter}, func() error {
			counters[seq] = counter
			return nil
		}, "SELECT seq, counter FROM einvoices WHERE seq >= ? AND seq <= ?", span.First, span.Last)
	})
}
