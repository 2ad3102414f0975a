package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// DirectDebit is one request to a customer's bank. It is a payment on the account until the outbox has it refused.
type DirectDebit struct {
	ID       string `json:"id"`   // its EndToEndId, its reference in the outbox and its payment's id
	File     string `json:"file"` // the MsgId
	Seq      int64  `json:"-"`
	Contract string `json:"contract"`
	Invoice  string `json:"invoice"`
	// Due is the day of the document, or of the Part Of so many of its plan.
	Due       civil.Day     `json:"due_date"`
	Part      int           `json:"part,omitempty"`
	Of        int           `json:"of,omitempty"`
	Collected civil.Day     `json:"collection_date"`
	PaidOn    civil.Day     `json:"paid_on"`
	Amount    billing.Money `json:"amount"`

	Mandate billing.Mandate `json:"mandate"`
	Amended bool            `json:"amended,omitempty"` // the mandate's account has changed
	Holder  string          `json:"holder"`
	Address *DebtorAddress  `json:"address,omitempty"`
	Text    string          `json:"text"`
}

// DebtorAddress goes with a debit on an account outside the EEA.
type DebtorAddress struct {
	Street   string `json:"street"`
	Postcode string `json:"postcode"`
	City     string `json:"city"`
}

// DebitFile is what a file of debits says besides them, and where it was written.
type DebitFile struct {
	ID         string         `json:"id"` // its MsgId
	Path       string         `json:"path"`
	Scheme     billing.Scheme `json:"scheme"`
	Format     string         `json:"format"`
	Created    time.Time      `json:"created"`
	Creditor   string         `json:"creditor"`
	CreditorID string         `json:"creditor_id"`
	CUC        string         `json:"cuc,omitempty"`
	IBAN       string         `json:"iban"`
}

// batchID returns the PmtInfId of a file's debits of one day.
func batchID(file string, collected civil.Day) string { return file + collected.Time().Format("-0102") }

// DebitBatch is a file's debits of one day.
type DebitBatch struct {
	ID        string
	Collected civil.Day
	Count     int
	Sum       billing.Money
}

// joinDebits gives each debit x its delivery l, and begins the conditions. A cross join keeps SQLite from starting with all deliveries.
const joinDebits = " FROM debits x CROSS JOIN deliveries l WHERE l.channel = 'debit' AND l.seq = x.seq AND l.attempt = x.payment"

// postedDebits selects the rows of matched_payments for the debits x that the condition chooses.
// Money that was imported under a debit's id takes its place.
func postedDebits(condition string) string {
	return "SELECT x.contract, x.paid_on, x.payment, -1, x.invoice, x.paid_on, x.cents" + joinDebits + " AND " + condition +
		" AND l.state <> 'refused' AND NOT EXISTS (SELECT 1 FROM payments x WHERE x.payment = l.attempt AND x.cents > 0 AND " + counts + ")"
}

// matchDebits brings the accounts up to date with the debits among the chosen entries x of the outbox.
func (t *tx) matchDebits(chosen string, args ...any) error {
	var ids []string
	err := t.all(&ids, "SELECT DISTINCT x.attempt FROM outbox x WHERE "+chosen+" AND x.channel || '' = 'debit' AND x.attempt <> ''", args...)
	for page := range slices.Chunk(ids, rowsAtOnce) {
		if err == nil {
			err = t.match(page)
		}
	}
	return err
}

// AddDebits stores debits as handed over on the day, and so puts them on their accounts.
func (s *Store) AddDebits(ctx context.Context, run int64, day civil.Day, debits []DirectDebit) error {
	var values []any
	var entries []OutboxEntry
	for i := range debits {
		d := &debits[i]
		values = append(values, d.ID, d.File, batchID(d.File, d.Collected), run, d.Seq, d.Contract, d.Invoice,
			d.Collected.String(), d.PaidOn.String(), cents(d.Amount), string(must(json.Marshal(d))))
		entries = append(entries, OutboxEntry{Seq: d.Seq, Channel: Debit, State: HandedOver, Reference: d.ID, Day: day,
			Note: fmt.Sprintf("%s EUR on %s, in %s", d.Amount, d.Collected, d.File)})
	}
	return s.update(ctx, func(t *tx) error {
		if err := t.add("INSERT INTO debits (payment, message, batch, run, seq, contract, invoice, collected, paid_on, cents, body) VALUES (?)", values...); err != nil {
			return err
		}
		return t.appendOutbox(run, 0, entries)
	})
}

// AddDebitFile stores a file's record.
func (s *Store) AddDebitFile(ctx context.Context, run int64, f *DebitFile) error {
	return s.update(ctx, func(t *tx) error {
		return t.add("INSERT INTO debit_files (message, run, body) VALUES (?)", f.ID, run, string(must(json.Marshal(f))))
	})
}

// DebitFiles returns the file with that MsgId, if any; or, given none, the files of the last export.
func (s *Store) DebitFiles(ctx context.Context, id string) ([]DebitFile, error) {
	var where conditions
	where.addIf(id != "", "message = ?", id)
	where.addIf(id == "", "run = (SELECT MAX(run) FROM debit_files)")
	return read(ctx, s, func(t *tx) (files []DebitFile, err error) {
		var body []byte
		err = t.each([]any{&body}, func() error { return decodeOnto(&files, body) }, "SELECT body FROM debit_files"+where.sql()+" ORDER BY message", where.args...)
		return files, err
	})
}

// DebitBatches returns a file's batches, by day.
func (s *Store) DebitBatches(ctx context.Context, file string) ([]DebitBatch, error) {
	return read(ctx, s, func(t *tx) (batches []DebitBatch, err error) {
		var b DebitBatch
		var sum int64
		err = t.each([]any{&b.ID, &b.Collected, &b.Count, &sum}, func() error {
			b.Sum = euros(sum)
			batches = append(batches, b)
			return nil
		}, "SELECT batch, collected, COUNT(*), CAST(SUM(cents) AS BIGINT) FROM debits WHERE message = ? GROUP BY batch, collected ORDER BY collected", file)
		return batches, err
	})
}

// DebitAttempt is a reference on the debit channel. One that was only asked for has no Debit.
type DebitAttempt struct {
	Seq       int64
	Contract  string
	Invoice   string
	Reference string
	State     Delivery
	Debit     *DirectDebit
}

func (t *tx) debitAttempts(query string, args ...any) (attempts []DebitAttempt, err error) {
	var a DebitAttempt
	var body []byte
	err = t.each([]any{&a.Seq, &a.Contract, &a.Invoice, &a.Reference, &a.State, &body}, func() error {
		if attempts = append(attempts, a); len(body) == 0 {
			return nil
		}
		if err := json.Unmarshal(body, &attempts[len(attempts)-1].Debit); err != nil {
			return fmt.Errorf("the stored debit %s is damaged: %w", a.Reference, err)
		}
		return nil
	}, query, args...)
	return attempts, err
}

const selectDebits = "SELECT x.seq, x.contract, x.invoice, x.payment, l.state, x.body" + joinDebits

// DebitAttempts returns those of the contracts, in the order of their exports.
func (s *Store) DebitAttempts(ctx context.Context, contracts []string) (map[string][]DebitAttempt, error) {
	all, err := read(ctx, s, func(t *tx) ([]DebitAttempt, error) {
		return t.debitAttempts(`SELECT d.seq, d.contract, d.number, l.attempt, l.state, COALESCE(x.body, '') FROM documents d
			CROSS JOIN deliveries l LEFT JOIN debits x ON x.payment = l.attempt
			WHERE d.contract IN (?) AND l.channel = 'debit' AND l.seq = d.seq AND l.attempt <> '' ORDER BY COALESCE(x.run, 0), l.entry`, contracts)
	})
	byContract := map[string][]DebitAttempt{}
	for _, a := range all {
		byContract[a.Contract] = append(byContract[a.Contract], a)
	}
	return byContract, err
}

// pagesOfDebits calls f with the debits that go by an id: their own, their batch's or their file's.
func pagesOfDebits(id string, load func(query string, args ...any) ([]DebitAttempt, error), f func([]DebitAttempt) error) error {
	for _, column := range []string{"payment", "batch", "message"} {
		for after := ""; ; {
			page, err := load(selectDebits+" AND x."+column+" = ? AND x.payment > ? ORDER BY x.payment LIMIT ?", id, after, rowsAtOnce)
			if err == nil && len(page) > 0 {
				after = page[len(page)-1].Reference // first, since f may change the page
				err = f(page)
			}
			if err != nil || (after != "" && len(page) < rowsAtOnce) {
				return err
			} else if after == "" {
				break
			}
		}
	}
	return fmt.Errorf("debit or file of debits %.40q: %w", id, ErrNotFound)
}

// Debits calls f with the debits that go by an EndToEndId, a PmtInfId or a MsgId, a page at a time.
// No transaction is open meanwhile. The error is ErrNotFound if there are none.
func (s *Store) Debits(ctx context.Context, id string, f func([]DebitAttempt) error) error {
	return pagesOfDebits(id, func(query string, args ...any) ([]DebitAttempt, error) {
		return read(ctx, s, func(t *tx) ([]DebitAttempt, error) { return t.debitAttempts(query, args...) })
	}, f)
}

// AccountsToDebit is AccountsWithPostings, with the mandates that are suspended.
func (s *Store) AccountsToDebit(ctx context.Context, contracts []string) ([]billing.Account, error) {
	return s.accounts(ctx, contracts, (*batch).ledgers, (*batch).postings, (*batch).suspensions)
}

func (b *batch) suspensions() error {
	var id string
	var body []byte
	return b.t.each([]any{&id, &body}, func() error { return decodeOnto(&b.byID[id].Suspended, body) },
		"SELECT contract, mandate FROM suspensions WHERE contract IN (?) AND import_id NOT IN "+undone, b.ids)
}

// CheckJournalWritten fails while the journal's files lack an entry.
func (s *Store) CheckJournalWritten(ctx context.Context) error {
	behind, err := one[bool](ctx, s, "SELECT EXISTS (SELECT 1 FROM journal WHERE id > COALESCE((SELECT MAX(last_id) FROM journal_files), 0))")
	if err == nil && behind {
		err = errors.New("the journal waits for documents whose files are not written: `bolletta run` writes them")
	}
	return err
}
