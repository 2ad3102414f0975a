package store

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// ImportedFile is the record of one file.
type ImportedFile struct {
	ID         int64  `db:"id" json:"-"`
	Run        int64  `db:"run" json:"-"`
	Name       string `db:"name" json:"name"`
	SHA256     string `db:"sha256" json:"sha256"`
	Options    string `db:"options" json:"options,omitempty"` // the flags that gave its content a meaning
	Kind       string `db:"kind" json:"kind"`
	Rows       int    `db:"row_count" json:"rows"`
	ImportedAt string `db:"imported_at" json:"imported_at"`
	// Flags are all that bear on what it comes to. Only the journal keeps them.
	Flags string `db:"-" json:"-"`
}

const importColumns = "id, run, name, sha256, options, kind, row_count, imported_at"

// Imported returns the last import of the same content under the same options that is not undone, or ErrNotFound.
func (s *Store) Imported(ctx context.Context, sha256, options string) (ImportedFile, error) {
	return one[ImportedFile](ctx, s, "SELECT "+importColumns+" FROM imports WHERE sha256 = ? AND options = ? AND id NOT IN "+undone+" ORDER BY id DESC LIMIT 1", sha256, options)
}

// Conflict is a row that is sound by itself, and disagrees with another.
type Conflict struct {
	Row     int
	Column  string
	Message string
}

// Import is one file on its way in. Its methods take each value with the row that it came from.
type Import struct {
	// File is recorded when the import ends. The caller sets its Kind and Rows.
	File ImportedFile
	// Prices is what the file has added.
	Prices Prices
	// Changed are the contracts with documents whose rows the file changes.
	Changed Set
	// Points are those that the file has readings or curves for.
	Points Set
	// Repeats are readings, extras and payments that the file gives twice with different values. The later row wins.
	Repeats []Conflict
	// PaymentsFrom is the setting of that name. The caller sets it, for sharing out the payments that name a customer.
	PaymentsFrom civil.Day
	// StartsTracking says that the file has the first money ever received. Check sets it.
	StartsTracking bool
	// Revised, if set, is called by Check with each contract that the file has a row of. It may not use the store.
	Revised func(*Revision) error

	t        *tx
	id       int64
	again    bool // it is a missing import, whose record is there
	position int
	waiting  map[string]bool // the contracts that have an amended row in the queue

	metered           bool      // there were readings or curves before this file
	firstDay, lastDay civil.Day // of its readings and curves
	keys              int       // of its readings, curves, extras and payments, each counted once

	contracts, curves, extras, payments, prices queue
	readings                                    readingQueue
}

// queue is rows waiting for one INSERT.
type queue struct {
	statement string
	values    []any
	used      bool
}

func (im *Import) queue(q *queue, row ...any) error {
	if q.values, q.used = append(q.values, row...), true; len(q.values) < rowsAtOnce*len(row) {
		return nil
	}
	return im.flush(q)
}

func (im *Import) flush(q *queue) error {
	err := im.t.add(q.statement, q.values...)
	q.values = q.values[:0]
	return err
}

// Import stores a file whole, or not at all if fill fails. Fill must call Check after its last value.
// The file's ID is zero, unless it is that of a missing import.
func (s *Store) Import(ctx context.Context, file ImportedFile, now time.Time, fill func(*Import) error) error {
	return s.update(ctx, func(t *tx) (err error) {
		im := &Import{File: file, t: t}
		if err := im.takeID(); err != nil {
			return err
		}
		if err := t.get(&im.metered, "SELECT EXISTS (SELECT 1 FROM readings) OR EXISTS (SELECT 1 FROM curves)"); err != nil {
			return err
		}
		im.contracts.statement = "INSERT INTO contracts (contract, valid_from, import_id, row_no, terms, amended) VALUES (?)"
		im.curves.statement = "INSERT INTO curves (point, day, kind, import_id, position, row_no, quarters) VALUES (?)"
		im.extras.statement = "INSERT INTO extras (extra, import_id, row_no, contract, body, billed_apart) VALUES (?, 1)"
		im.payments.statement = "INSERT INTO payments (payment, import_id, row_no, invoice, contract, customer, day, cents, cancelled) VALUES (?)"
		im.prices.statement = "INSERT INTO prices (import_id, position, row_no, kind, body) VALUES (?)"
		if err := errors.Join(fill(im), im.readings.wait()); err != nil {
			return err
		}
		if err := errors.Join(im.wake(), im.reopen()); err != nil {
			return err
		}
		return im.record(timestamp(now))
	})
}

// Check writes what is still waiting, and returns the rows that conflict with each other or with what is stored.
func (im *Import) Check() (conflicts []Conflict, err error) {
	if err := errors.Join(im.sendReadings(), im.readings.wait()); err != nil {
		return nil, err
	}
	for _, q := range []*queue{&im.contracts, &im.curves, &im.extras, &im.payments, &im.prices} {
		if err := im.flush(q); err != nil {
			return nil, err
		}
	}
	if err = im.findRepeats(); err == nil && im.contracts.used {
		conflicts, err = im.openAccounts()
	}
	if err == nil && len(conflicts) == 0 && (im.payments.used || im.contracts.used) {
		err = im.postPayments()
	}
	return conflicts, err
}

// Terms stores a contract's row.
func (im *Import) Terms(row int, t billing.Terms) error { return im.terms(row, t, givenWhole) }

func (im *Import) terms(row int, t billing.Terms, how amendment) error {
	body, err := json.Marshal(t)
	if err != nil {
		return err
	}
	return im.queue(&im.contracts, t.Contract, cmp.Or(t.ValidFromDay.String(), t.ValidFrom.String()), im.id, row, string(body), int(how))
}

// Curve stores a day of a load curve.
func (im *Import) Curve(row int, c billing.CurveDay) error {
	if err := im.readings.wait(); err != nil { // the connection serves one statement at a time
		return err
	}
	im.meter(c.Point, c.Date)
	im.position++
	im.keys++
	return im.queue(&im.curves, c.Point, c.Date.String(), string(c.Kind), im.id, im.position, row, encodeQuarters(&c))
}

// meter notes where the file's readings and curves lie.
func (im *Import) meter(point string, day civil.Day) {
	im.Points.add(point)
	im.firstDay, im.lastDay = min(cmp.Or(im.firstDay, day), day), max(im.lastDay, day)
}

// Extra stores an extra.
func (im *Import) Extra(row int, e billing.Extra) error {
	body, err := json.Marshal(e)
	if err != nil {
		return err
	}
	im.keys++
	return im.queue(&im.extras, e.ID, im.id, row, e.Contract, string(body))
}

// Payment stores a payment.
func (im *Import) Payment(row int, p billing.Payment) error {
	im.Prices.Payments = im.Prices.Payments || (p.Amount.IsPositive() && !p.Cancelled)
	im.keys++
	return im.queue(&im.payments, p.ID, im.id, row, p.Invoice, p.Contract, p.Customer, p.Date.String(), cents(billing.Euro(p.Amount)), bit(p.Cancelled))
}

const wakeUp = "UPDATE accounts SET wake = '' WHERE wake <> ''"

// wake has the next run look at every contract for which the file may have made something due.
// Prices wake nobody: a contract that waits for one is held, and a held contract is always awake.
func (im *Import) wake() error {
	if im.Points.All || im.StartsTracking || len(im.Prices.ECB)+len(im.Prices.LegalInterest) > 0 || len(im.Prices.Offers) > 0 {
		return im.t.exec(wakeUp)
	}
	err := im.Points.chunks(func(points []string) error { return im.t.exec(wakeUp+" AND point IN (?)", points) })
	// A replaced extra may have belonged to another contract, so every version counts.
	for query, used := range map[string]bool{
		"point IN (SELECT a.point FROM contracts c JOIN accounts a ON a.contract = c.contract WHERE c.import_id = ?)": im.contracts.used,
		"contract IN (SELECT contract FROM extras WHERE extra IN (SELECT extra FROM extras WHERE import_id = ?))":     im.extras.used,
	} {
		if used && err == nil {
			err = im.t.exec(wakeUp+" AND "+query, im.id)
		}
	}
	return err
}

// RulesChanged reports whether the rules differ from those that the contracts' wake days were set under.
func (s *Store) RulesChanged(ctx context.Context, rules *billing.Rules) (bool, error) {
	last, err := s.State(ctx, "rules")
	return last != string(must(json.Marshal(rules))), err
}

// WakeIfChanged has the next run look at every contract, if the rules have changed.
func (s *Store) WakeIfChanged(ctx context.Context, rules *billing.Rules) error {
	if changed, err := s.RulesChanged(ctx, rules); err != nil || !changed {
		return err
	}
	return s.update(ctx, func(t *tx) error {
		return errors.Join(t.exec(wakeUp), t.exec(setState, "rules", string(must(json.Marshal(rules)))))
	})
}

// Orphans counts what an import holds that nothing claims: readings and curve
// days of points with no contract, and payments that match no document, contract or customer.
func (s *Store) Orphans(ctx context.Context, importID int64, points Set, payments bool) (count int, err error) {
	err = s.view(ctx, func(t *tx) error {
		add := func(query string, args ...any) error {
			var n int
			err := t.get(&n, query, args...)
			count += n
			return err
		}
		if payments {
			return add("SELECT COUNT(*) FROM payments x WHERE import_id = ? AND "+unmatched, importID)
		}
		for _, table := range []string{"readings", "curves"} {
			query := fmt.Sprintf("SELECT COUNT(*) FROM %s r WHERE import_id = ? AND NOT EXISTS (SELECT 1 FROM accounts WHERE point = r.point)", table)
			if points.All {
				err = add(query, importID)
			} else {
				err = points.chunks(func(some []string) error { return add(query+" AND point IN (?)", importID, some) })
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	return count, err
}
