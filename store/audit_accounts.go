package store

import (
	"context"
	"errors"
	"fmt"
)

// RawAccount is what is stored of a contract's account besides its documents, with nothing parsed.
type RawAccount struct {
	Void       string
	Postings   []RawPosting
	Payments   []RawPayment
	Decisions  []RawDecision
	Checkpoint *RawCheckpoint
}

// RawPosting is a row of postings.
type RawPosting struct{ Day, Ordinal, Body string }

// RawPayment is a row of matched_payments.
type RawPayment struct{ Day, ID, Invoice, PaidOn, Cents string }

// RawDecision is a row of decisions, with the record of the command that made it.
type RawDecision struct{ Ordinal, Body, Command, Arguments, Reason string }

// RawCheckpoint is a row of checkpoints.
type RawCheckpoint struct{ Through, Body string }

// rawAccounts gives each row to the account that own returns, once the row's contract is in id.
func (t *tx) rawAccounts(where conditions, id *string, own func() *RawAccount) error {
	each := func(query, order string, add func(*RawAccount), into ...any) error {
		return t.each(append([]any{id}, into...), func() error {
			add(own())
			return nil
		}, query+where.sql()+order, where.args...)
	}
	var void string
	var posting RawPosting
	var p RawPayment
	var d RawDecision
	var c RawCheckpoint
	return errors.Join(
		each("SELECT contract, void FROM accounts", "", func(a *RawAccount) { a.Void = void }, &void),
		each("SELECT contract, day, ordinal, body FROM postings", " ORDER BY contract, day, ordinal",
			func(a *RawAccount) { a.Postings = append(a.Postings, posting) }, &posting.Day, &posting.Ordinal, &posting.Body),
		each("SELECT contract, day, payment, invoice, paid_on, cents FROM matched_payments", " ORDER BY contract, day, payment, position",
			func(a *RawAccount) { a.Payments = append(a.Payments, p) }, &p.Day, &p.ID, &p.Invoice, &p.PaidOn, &p.Cents),
		each("SELECT contract, ordinal, body, COALESCE(command, ''), COALESCE(arguments, ''), COALESCE(reason, '') FROM decisions LEFT JOIN runs ON id = run", " ORDER BY contract, ordinal",
			func(a *RawAccount) { a.Decisions = append(a.Decisions, d) }, &d.Ordinal, &d.Body, &d.Command, &d.Arguments, &d.Reason),
		each("SELECT contract, through, body FROM checkpoints", "", func(a *RawAccount) { a.Checkpoint = new(c) }, &c.Through, &c.Body))
}

// EachAccountFault calls f for each row that the payments, or the record of commands, do not bear out.
// These are checked for all contracts at once, since a row that is wrong may name any.
func (s *Store) EachAccountFault(ctx context.Context, f func(contract, message string)) error {
	const stored = "SELECT contract, day, payment, position, invoice, paid_on, cents FROM matched_payments"
	derived := "SELECT * FROM (" + matching("1 = 1") + ") derived"
	const version = "s.payment = x.payment AND s.import_id = x.import_id AND s.row_no = x.row_no"
	return s.view(ctx, func(t *tx) (err error) {
		var contract, id, cents, other string
		check := func(message func() string, query string, into ...any) {
			if err == nil {
				err = t.each(into, func() error {
					f(contract, message())
					return nil
				}, query)
			}
			contract = ""
		}
		row := []any{&contract, &other, &id, &other, &other, &other, &cents}
		check(func() string {
			return fmt.Sprintf("matched_payments has %s cents of payment %s, which is not as that was imported", cents, id)
		}, stored+" EXCEPT "+derived, row...)
		check(func() string { return fmt.Sprintf("matched_payments lacks %s cents of payment %s", cents, id) }, derived+" EXCEPT "+stored, row...)
		check(func() string {
			return fmt.Sprintf("the shares of payment %s come to %s cents, not %s", id, cents, other)
		},
			"SELECT s.payment, SUM(s.cents), COALESCE(MAX(x.cents), 0) FROM payment_shares s LEFT JOIN payments x ON "+version+
				" WHERE s.import_id NOT IN (SELECT import_id FROM missing_imports) GROUP BY s.payment, s.import_id, s.row_no HAVING SUM(s.cents) <> COALESCE(MAX(x.cents), 0)", &id, &cents, &other)
		check(func() string {
			return fmt.Sprintf("a share of payment %s names no contract, or a document of another", id)
		},
			`SELECT contract, payment FROM payment_shares s WHERE (import_id NOT IN `+undone+` AND NOT EXISTS (SELECT 1 FROM accounts a WHERE a.contract = s.contract)
					AND NOT EXISTS (SELECT 1 FROM missing_needs WHERE name IN ('', s.contract)))
				OR (invoice <> '' AND NOT EXISTS (SELECT 1 FROM documents d WHERE d.number = s.invoice AND d.contract = s.contract))`, &contract, &id)
		check(func() string { return fmt.Sprintf("payment %s of customer %s has no shares", id, other) },
			"SELECT payment, customer FROM payments x WHERE x.customer <> '' AND x.invoice = '' AND x.contract = '' AND "+counts+
				" AND EXISTS (SELECT 1 FROM accounts a WHERE a.customer = x.customer) AND NOT EXISTS (SELECT 1 FROM payment_shares s WHERE "+version+")", &id, &other)
		check(func() string { return fmt.Sprintf("the decision that run %s made (%s) is missing", id, other) },
			`SELECT id, command || ' ' || arguments FROM runs JOIN run_ends e ON e.run = id
				WHERE command IN ('adjust', 'plan', 'void') AND outcome <> 'failed' AND id NOT IN (SELECT run FROM decisions)`, &id, &other)
		return err
	})
}
