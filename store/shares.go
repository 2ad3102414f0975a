package store

import (
	"errors"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
)

// customerPayment is a stored payment that names only a customer.
type customerPayment struct {
	ID       string    `db:"payment"`
	Import   int64     `db:"import_id"`
	Row      int64     `db:"row_no"`
	Customer string    `db:"customer"`
	Date     civil.Day `db:"day"`
	Cents    int64     `db:"cents"`
}

// hasShares chooses the payments x that have been shared out.
const hasShares = "EXISTS (SELECT 1 FROM payment_shares s WHERE s.payment = x.payment AND s.import_id = x.import_id AND s.row_no = x.row_no)"

// sharePayments shares out the file's payments that name only a customer, and those that waited for one of its contracts, the earliest first.
func (im *Import) sharePayments() error {
	const columns = "SELECT x.payment, x.import_id, x.row_no, x.customer, x.day, x.cents FROM "
	// The two columns are tested as one, or the index on invoice would be used to walk all that name none.
	unshared := " AND x.customer <> '' AND x.invoice || x.contract = '' AND " + counts + " AND NOT " + hasShares
	var payments []customerPayment
	err := im.t.all(&payments, columns+"payments x WHERE x.import_id = ? AND EXISTS (SELECT 1 FROM accounts a WHERE a.customer = x.customer)"+unshared+
		" UNION "+columns+"contracts c CROSS JOIN accounts a CROSS JOIN payments x WHERE c.import_id = ? AND a.contract = c.contract AND x.customer = a.customer"+unshared+
		" ORDER BY 5, 2, 3", im.id, im.id)
	if err != nil || len(payments) == 0 {
		return err
	}
	policy := &account.Policy{From: im.PaymentsFrom}
	err = im.t.get(&policy.Tracked, paymentsTracked)
	for i := 0; i < len(payments) && err == nil; i++ {
		err = im.t.share(payments[i], policy)
	}
	return err
}

func (t *tx) share(p customerPayment, policy *account.Policy) error {
	shares, err := t.earlierShares(p)
	if err == nil && len(shares) == 0 {
		shares, err = t.newShares(p, policy)
	}
	if err != nil {
		return err
	}
	var values []any
	for i, s := range shares {
		values = append(values, p.ID, p.Import, p.Row, i, s.Contract, s.Invoice, cents(s.Amount))
	}
	if err := t.add("INSERT INTO payment_shares (payment, import_id, row_no, position, contract, invoice, cents) VALUES (?)", values...); err != nil {
		return err
	}
	return t.match([]string{p.ID})
}

// earlierShares keeps the shares of a payment that is imported again as it was, and undoes those of the last one that a negative payment matches.
func (t *tx) earlierShares(p customerPayment) (shares []account.Share, err error) {
	const latest = "SELECT payment, import_id, row_no, customer, day, cents FROM payments x WHERE x.customer <> '' AND customer = ? AND cents = ? AND import_id NOT IN " + undone + " AND "
	const shared = " AND " + hasShares
	var earlier customerPayment
	err = t.get(&earlier, latest+"payment = ? AND day = ?"+shared+" ORDER BY import_id DESC LIMIT 1", p.Customer, p.Cents, p.ID, p.Date)
	if errors.Is(err, ErrNotFound) && p.Cents < 0 {
		err = t.get(&earlier, latest+"day <= ? AND "+counts+shared+" ORDER BY day DESC, payment DESC LIMIT 1", p.Customer, -p.Cents, p.Date)
	}
	if errors.Is(err, ErrNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var s account.Share
	var amount int64
	err = t.each([]any{&s.Contract, &s.Invoice, &amount}, func() error {
		if s.Amount = euros(amount); earlier.Cents != p.Cents {
			s.Amount = s.Amount.Neg()
		}
		shares = append(shares, s)
		return nil
	}, "SELECT contract, invoice, cents FROM payment_shares WHERE payment = ? AND import_id = ? AND row_no = ? ORDER BY position", earlier.ID, earlier.Import, earlier.Row)
	return shares, err
}

func (t *tx) newShares(p customerPayment, policy *account.Policy) ([]account.Share, error) {
	var contracts []string
	if err := t.all(&contracts, "SELECT contract FROM accounts WHERE customer = ? ORDER BY void DESC, first_day, contract", p.Customer); err != nil {
		return nil, err
	}
	from := func(back reach) ([]account.Share, error) {
		histories, err := t.histories(contracts, back)
		if err != nil {
			return nil, err
		}
		return account.ShareOut(euros(p.Cents), p.Date, contracts, histories, policy)
	}
	if shares, err := from(sinceCheckpoint); !errors.Is(err, account.ErrNeedsHistory) {
		return shares, err
	}
	return from(wholeHistory)
}
