package store

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
)

// fillAccounts derives from the documents and payments of schema 1 what schema 2 keeps of each account, and the outbox.
func (t *tx) fillAccounts() error {
	for after := int64(0); ; {
		var page []Record
		if err := t.all(&page, "SELECT "+recordColumns+" FROM documents WHERE seq > ? ORDER BY seq LIMIT ?", after, rowsAtOnce); err != nil {
			return err
		}
		if len(page) == 0 {
			return errors.Join(t.exec(insertMatches+matching("1 = 1")), t.fillOutbox())
		}
		var postings []any
		for i := range page {
			r := &page[i]
			// A damaged document must not keep the workspace shut. Its columns stand in for it, and verify names it.
			posting := account.Document{Number: r.Number, Date: r.Date, DueDate: r.DueDate, Asks: euros(r.ToPayCents), ToPay: euros(r.ToPayCents)}
			if doc, err := r.Document(); err == nil {
				posting = doc.Posting()
				if err := t.countOpeningBalance(doc); err != nil {
					return err
				}
			}
			postings = append(postings, postingRow(r.Contract, r.Ordinal, posting)...)
		}
		if err := t.add(insertPostings, postings...); err != nil {
			return err
		}
		after = page[len(page)-1].Seq
	}
}

// countOpeningBalance notes in the ledger the opening balance that a document took into the cuscinetto, if it did.
func (t *tx) countOpeningBalance(doc *billing.Document) error {
	alone, _ := billing.Ledger{}.After(doc)
	if alone.Cuscinetto.IsZero() {
		return nil
	}
	var body []byte
	var ledger billing.Ledger
	if err := t.get(&body, "SELECT body FROM ledgers WHERE contract = ?", doc.Contract); err != nil && !errors.Is(err, ErrNotFound) {
		return err
	}
	if decodeLedger(body, &ledger, 0) != nil {
		return nil //nolint:nilerr // verify names a ledger that is missing or damaged
	}
	ledger.Cuscinetto = alone.Cuscinetto
	body, err := encodeLedger(&ledger)
	if err != nil {
		return err
	}
	return t.exec("UPDATE ledgers SET body = ? WHERE contract = ?", body, doc.Contract)
}

// preview reads from a private copy that is migrated, and removed when the store is closed.
func (d sqlite) preview(ctx context.Context, s *Store, _ []string) error {
	dir, err := os.MkdirTemp("", "bolletta-")
	if err != nil {
		return err
	}
	s.discard = func() error { return os.RemoveAll(dir) }
	path := filepath.Join(dir, "migrated.db")
	if _, err := s.reader.ExecContext(ctx, "VACUUM INTO ?", path); err != nil {
		return err
	}
	migrated, err := Open(ctx, path, Options{scratch: true})
	if err != nil {
		return err
	}
	s.reader, migrated.reader = migrated.reader, s.reader
	return migrated.Close()
}

// preview reads inside a transaction that makes the migrations, and is never committed.
func (d *postgres) preview(ctx context.Context, s *Store, pending []string) error {
	writer, reader, err := d.open(ctx, Options{})
	if err != nil {
		return err
	}
	trial, err := writer.BeginTxx(ctx, nil)
	s.rehearsal, s.discard = trial, func() error {
		if trial != nil {
			rollback(trial)
		}
		return errors.Join(reader.Close(), writer.Close())
	}
	for i := 0; i < len(pending) && err == nil; i++ {
		err = s.apply(&tx{Tx: trial, ctx: ctx}, pending[i])
	}
	return err
}
