package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing/account"
)

// reach is how far back the postings of an account are read.
type reach bool

const (
	wholeHistory    reach = true
	sinceCheckpoint reach = false
)

// histories returns the postings of the contracts.
func (t *tx) histories(contracts []string, whole reach) (map[string]*account.History, error) {
	all := make(map[string]*account.History, len(contracts))
	for _, id := range contracts {
		all[id] = &account.History{}
	}
	var id string
	var body []byte
	decode := func(into func(*account.History) error, query string) error {
		return t.each([]any{&id, &body}, func() error {
			if err := into(all[id]); err != nil {
				return fmt.Errorf("the stored account of contract %s is damaged: %w", id, err)
			}
			return nil
		}, query, contracts)
	}
	rows := func(table string) string { return " FROM " + table + " p WHERE p.contract IN (?)" }
	if !whole {
		rows = func(table string) string {
			// A cross join keeps SQLite from starting with all of a contract's rows.
			return " FROM accounts a LEFT JOIN checkpoints c ON c.contract = a.contract CROSS JOIN " + table +
				" p WHERE a.contract IN (?) AND p.contract = a.contract AND p.day > COALESCE(c.through, '')"
		}
		err := decode(func(h *account.History) error { return decodeOwn(body, &h.Checkpoint) }, "SELECT contract, body FROM checkpoints WHERE contract IN (?)")
		if err != nil {
			return nil, err
		}
	}
	err := decode(func(h *account.History) error { return decodeOnto(&h.Documents, body) }, "SELECT p.contract, p.body"+rows("postings")+" ORDER BY p.contract, p.day, p.ordinal")
	if err != nil {
		return nil, err
	}
	err = decode(func(h *account.History) error { return decodeOnto(&h.Decisions, body) }, "SELECT contract, body FROM decisions WHERE contract IN (?) ORDER BY contract, ordinal")
	if err != nil {
		return nil, err
	}
	var p account.Payment
	var amount int64
	return all, t.each([]any{&id, &p.ID, &p.Invoice, &p.Date, &amount}, func() error {
		p.Amount = euros(amount).Decimal()
		all[id].Payments = append(all[id].Payments, p)
		return nil
	}, "SELECT p.contract, p.payment, p.invoice, p.paid_on, p.cents"+rows("matched_payments")+" ORDER BY p.contract, p.day, p.payment, p.position", contracts)
}

// History returns all of a contract's postings.
func (s *Store) History(ctx context.Context, contract string) (*account.History, error) {
	return read(ctx, s, func(t *tx) (*account.History, error) {
		all, err := t.histories([]string{contract}, wholeHistory)
		return all[contract], err
	})
}

func (b *batch) postings() error {
	all, err := b.t.histories(b.ids, sinceCheckpoint)
	for id, history := range all {
		b.byID[id].Postings = history
	}
	return err
}

const insertPostings = "INSERT INTO postings (contract, day, ordinal, body) VALUES (?)"

func postingRow(contract string, ordinal int, posting account.Document) []any {
	return []any{contract, posting.Date.String(), ordinal, string(must(json.Marshal(posting)))}
}

// Keep stores a contract's checkpoint with the batch's documents, unless it is nil.
func (b *Batch) Keep(contract string, c *account.Checkpoint) {
	if c != nil {
		b.checkpoints = append(b.checkpoints, contract, c.Through.String(), string(must(json.Marshal(c))))
	}
}

// Decide stores an operator's decision under the batch's run.
func (b *Batch) Decide(contract string, d account.Decision) {
	b.decisions = append(b.decisions, contract, d.Ordinal, b.Run, string(must(json.Marshal(d))))
	if b.Wake(contract, 0); d.Kind == account.Void {
		b.voids = append(b.voids, contract)
	}
}

// post stores what the batch does to accounts, once its documents are in.
func (t *tx) post(b *Batch) error {
	for _, step := range []queue{
		{statement: insertPostings, values: b.postings},
		{statement: "INSERT INTO decisions (contract, ordinal, run, body) VALUES (?)", values: b.decisions},
		{statement: "INSERT INTO checkpoints (contract, through, body) VALUES (?) ON CONFLICT (contract) DO UPDATE SET through = excluded.through, body = excluded.body", values: b.checkpoints},
	} {
		if err := t.add(step.statement, step.values...); err != nil {
			return err
		}
	}
	for _, contract := range b.voids {
		// The contract before it on the point may have closed on its opening reading.
		err := errors.Join(t.exec("UPDATE accounts SET void = 1 WHERE contract = ?", contract), t.exec("DELETE FROM holds WHERE contract = ?", contract),
			t.exec(wakeUp+" AND point IN (SELECT point FROM accounts WHERE contract = ?)", contract))
		if err != nil {
			return err
		}
	}
	// A payment may have been waiting for one of the numbers.
	for docs := range slices.Chunk(b.Documents, largestSet) {
		var numbers, early []string
		for i := range docs {
			numbers = append(numbers, docs[i].Number)
		}
		err := t.all(&early, "SELECT payment FROM payments WHERE invoice IN (?)", numbers)
		if err == nil && len(early) > 0 {
			err = t.match(early)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
