package store

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// What a bank's files do. All of it is journalled but the payments, which an import that is made good takes from its movements.

// Debits is the store's, within the import.
func (im *Import) Debits(id string, f func([]DebitAttempt) error) error {
	return pagesOfDebits(id, im.t.debitAttempts, f)
}

// DebitsOn returns the debits of a document's contract that are for that amount.
func (im *Import) DebitsOn(number string, amount billing.Money) ([]DebitAttempt, error) {
	return im.t.debitAttempts(selectDebits+" AND x.seq IN (SELECT seq FROM documents WHERE contract = (SELECT contract FROM documents WHERE number = ?)) AND x.cents = ?", number, cents(amount))
}

// HasDebits reports whether the id is that of a debit, a batch or a file.
func (im *Import) HasDebits(id string) (has bool, err error) {
	if id != "" {
		err = im.t.get(&has, `SELECT EXISTS (SELECT 1 FROM debits WHERE payment = ?) OR EXISTS (SELECT 1 FROM debits WHERE batch = ?)
			OR EXISTS (SELECT 1 FROM debit_files WHERE message = ?)`, id, id, id)
	}
	return has, err
}

// DebitTotals returns the sums in which a bank may credit the debits collected between two days:
// by batch and by day, each with and without those that were refused.
func (im *Import) DebitTotals(from, to civil.Day) (totals []billing.Money, err error) {
	var all, standing int64
	for _, group := range []string{"x.batch", "x.collected"} {
		err = errors.Join(err, im.t.each([]any{&all, &standing}, func() error {
			totals = append(totals, euros(all), euros(standing))
			return nil
		}, "SELECT CAST(SUM(x.cents) AS BIGINT), CAST(SUM(CASE WHEN l.state = 'refused' THEN 0 ELSE x.cents END) AS BIGINT)"+joinDebits+
			" AND x.collected >= ? AND x.collected <= ? GROUP BY "+group, from, to))
	}
	return totals, err
}

// Suspend keeps a debit's mandate from being used, until the import is undone.
func (im *Import) Suspend(d *DirectDebit) error {
	var done bool
	if err := im.t.get(&done, "SELECT EXISTS (SELECT 1 FROM suspensions WHERE contract = ? AND payment = ? AND import_id = ?)", d.Contract, d.ID, im.id); err != nil || done || im.again {
		return err
	}
	return im.t.add("INSERT INTO suspensions (contract, payment, import_id, mandate) VALUES (?)", d.Contract, d.ID, im.id, string(must(json.Marshal(d.Mandate))))
}

// TakenBackByHand returns the id of an imported negative payment that looks like the debit's return, if there is one.
func (im *Import) TakenBackByHand(d *DirectDebit) (id string, err error) {
	err = im.t.get(&id, "SELECT COALESCE(MAX(payment), '') FROM payments x WHERE invoice = ? AND cents = ? AND "+counts, d.Invoice, -cents(d.Amount))
	return id, err
}

// NumberOn is a document's number, with its contract.
type NumberOn struct{ Number, Contract string }

// IssuedBy returns those of the numbers that were issued by the day, in order.
func (im *Import) IssuedBy(day civil.Day, numbers []string) (found []NumberOn, err error) {
	if len(numbers) > 0 {
		err = im.t.all(&found, "SELECT number, contract FROM documents WHERE number IN (?) AND day || '' <= ? ORDER BY seq", numbers, day)
	}
	return found, err
}

// UnknownInvoice is what a movement's payment names if its text names no document.
const UnknownInvoice = "unknown"

// Movement is money on a bank's statement that is not one of the workspace's own debits.
type Movement struct {
	Row       int
	Source    string // the kind of message, since two kinds may give one movement different references
	Reference string
	Day       civil.Day
	Amount    billing.Money
	Invoice   string
	Note      string // who sent it, and what they wrote
}

// Movement stores a movement. One that another file has shown keeps its id, and so
// counts once; it is then seen. What an operator has imported under that id stays as it is.
func (im *Import) Movement(m Movement) (seen bool, err error) {
	if im.again {
		return false, nil
	}
	im.position++
	id, invoice, err := im.sameMovement(m)
	if err != nil {
		return false, err
	}
	var standing struct{ Versions, Mended int }
	err = im.t.get(&standing, `SELECT COUNT(*) AS versions, COUNT(*) - COUNT(m.payment) AS mended FROM payments x
		LEFT JOIN movements m ON m.payment = x.payment AND m.import_id = x.import_id WHERE x.payment = ? AND x.import_id NOT IN `+undone, id)
	if err != nil {
		return false, err
	}
	return standing.Versions > 0, im.t.add("INSERT INTO movements (import_id, position, row_no, payment, source, reference, day, cents, invoice, note, posts) VALUES (?)",
		im.id, im.position, m.Row, id, m.Source, m.Reference, m.Day.String(), cents(m.Amount), invoice, m.Note, bit(standing.Mended == 0))
}

// PostMovements makes payments of the import's movements. It follows the last of them.
func (im *Import) PostMovements() error {
	for after := 0; ; {
		var page []struct {
			Position, Line   int
			Payment, Invoice string
			Day              civil.Day
			Cents            int64
		}
		err := im.t.all(&page, `SELECT position, row_no AS line, payment, invoice, day, cents FROM movements
			WHERE import_id = ? AND position > ? AND posts = 1 ORDER BY position LIMIT ?`, im.id, after, rowsAtOnce)
		if err != nil || len(page) == 0 {
			return err
		}
		for _, m := range page {
			if err := im.Payment(m.Line, billing.Payment{ID: m.Payment, Invoice: m.Invoice, Date: m.Day, Amount: euros(m.Cents).Decimal()}); err != nil {
				return err
			}
			after = m.Position
		}
	}
}

// sameMovement returns the id of the movement, and the document that any file has named for it.
// Undone imports count here: they lend only an id, which an operator's correction may still go by.
func (im *Import) sameMovement(m Movement) (id, invoice string, err error) {
	const alike = `SELECT payment, invoice FROM movements m WHERE day = ? AND cents = ? AND %s
		AND NOT EXISTS (SELECT 1 FROM movements own WHERE own.payment = m.payment AND own.import_id = ?) ORDER BY import_id DESC, position LIMIT 1`
	var earlier struct{ Payment, Invoice string }
	err = im.t.get(&earlier, fmt.Sprintf(alike, "reference = ? AND (invoice = ? OR ? IN (invoice, ?))"), m.Day, cents(m.Amount), m.Reference, m.Invoice, UnknownInvoice, m.Invoice, im.id)
	if errors.Is(err, ErrNotFound) {
		err = im.t.get(&earlier, fmt.Sprintf(alike, `invoice = ? AND (invoice <> ? OR note IN ('', ?) OR ? = '')
			AND NOT EXISTS (SELECT 1 FROM movements kin WHERE kin.payment = m.payment AND kin.source = ?)`),
			m.Day, cents(m.Amount), m.Invoice, UnknownInvoice, m.Note, m.Note, m.Source, im.id)
	}
	switch {
	case errors.Is(err, ErrNotFound):
		return fmt.Sprintf("BANK-%d-%d", im.id, im.position), m.Invoice, nil
	case m.Invoice == UnknownInvoice:
		return earlier.Payment, earlier.Invoice, err
	}
	return earlier.Payment, m.Invoice, err
}
