package store

import (
	"context"
)

// What an import has stored and should warn of, where it touches the accounts.

// RowOn is an imported row, and the contract that it is about.
type RowOn struct {
	Row      int    `db:"row_no"`
	Contract string `db:"contract"`
}

// RowsOnVoid returns an import's rows of contracts and extras that are for a void contract.
func (s *Store) RowsOnVoid(ctx context.Context, importID int64) ([]RowOn, error) {
	const void = " WHERE import_id = ? AND contract IN (SELECT contract FROM accounts WHERE void = 1)"
	return list[RowOn](ctx, s, "SELECT row_no, contract FROM contracts"+void+" UNION ALL SELECT row_no, contract FROM extras"+void+" ORDER BY 1", importID, importID)
}

// ChangedFirstRows returns an import's rows that replace, with other values, the first row of a contract that has a cuscinetto.
func (s *Store) ChangedFirstRows(ctx context.Context, importID int64) ([]RowOn, error) {
	return list[RowOn](ctx, s, `SELECT c.row_no, c.contract FROM contracts c JOIN ledgers l ON l.contract = c.contract
		WHERE c.import_id = ? AND l.balance IS NOT NULL
		AND NOT EXISTS (SELECT 1 FROM contracts e WHERE e.contract = c.contract AND e.valid_from < c.valid_from AND e.import_id NOT IN `+undone+`)
		AND EXISTS (SELECT 1 FROM contracts e WHERE e.contract = c.contract AND e.terms <> c.terms AND e.import_id NOT IN `+undone+`) ORDER BY c.row_no`, importID)
}

// Unmatched counts an import's payments that are on no account, by what they name.
type Unmatched struct {
	Invoices, Contracts, Customers int
}

// UnmatchedIn counts those of an import.
func (s *Store) UnmatchedIn(ctx context.Context, importID int64) (Unmatched, error) {
	return one[Unmatched](ctx, s, `SELECT COUNT(CASE WHEN invoice <> '' THEN 1 END) AS invoices,
		COUNT(CASE WHEN invoice = '' AND contract <> '' THEN 1 END) AS contracts, COUNT(CASE WHEN invoice = '' AND contract = '' THEN 1 END) AS customers
		FROM payments x WHERE import_id = ? AND `+unmatched, importID)
}

// Misnamed is a payment whose row names a contract or a customer other than the one that it went to.
type Misnamed struct {
	Row                int `db:"row_no"`
	Payment, Invoice   string
	Contract, Customer string // as the row has them
	WentTo             string `db:"went_to"`
	Holder             string // the customer of WentTo
}

// MisnamedIn returns those of an import.
func (s *Store) MisnamedIn(ctx context.Context, importID int64) ([]Misnamed, error) {
	return list[Misnamed](ctx, s, `SELECT x.row_no, x.payment, x.invoice, x.contract, x.customer, a.contract AS went_to, a.customer AS holder
		FROM payments x JOIN matched_payments m ON m.payment = x.payment JOIN accounts a ON a.contract = m.contract
		WHERE x.import_id = ? AND (x.invoice <> '' OR x.contract <> '') AND (x.contract NOT IN ('', a.contract) OR x.customer NOT IN ('', a.customer))
		AND `+counts+" ORDER BY x.row_no", importID)
}

// NamedPayment is an imported payment, and the document that it names.
type NamedPayment struct {
	RowOn
	Payment, Invoice string
}

// PaidAfterDecisions returns an import's money received for documents of contracts on which an operator has decided something.
func (s *Store) PaidAfterDecisions(ctx context.Context, importID int64) ([]NamedPayment, error) {
	return list[NamedPayment](ctx, s, `SELECT x.row_no, d.contract, x.payment, x.invoice FROM payments x JOIN documents d ON d.number = x.invoice
		WHERE x.import_id = ? AND x.cents > 0 AND EXISTS (SELECT 1 FROM decisions e WHERE e.contract = d.contract) AND `+counts+" ORDER BY x.row_no", importID)
}

// CancelledUnknown returns an import's cancelled payments of which no other row was ever imported.
func (s *Store) CancelledUnknown(ctx context.Context, importID int64) ([]NamedPayment, error) {
	return list[NamedPayment](ctx, s, `SELECT row_no, contract, payment, invoice FROM payments x WHERE import_id = ? AND cancelled = 1
		AND NOT EXISTS (SELECT 1 FROM payments e WHERE e.payment = x.payment AND e.cancelled = 0 AND e.import_id NOT IN `+undone+`) ORDER BY row_no`, importID)
}
