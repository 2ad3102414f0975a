package store

import (
	"context"

	"github.com/bolletta/bolletta/billing"
)

// AccountsWithTerms is Accounts with only each contract's rows.
func (s *Store) AccountsWithTerms(ctx context.Context, contracts []string) ([]billing.Account, error) {
	return s.accounts(ctx, contracts)
}

// AccountsWithLedgers is Accounts with only each contract's rows and ledger, which spares a report the readings.
func (s *Store) AccountsWithLedgers(ctx context.Context, contracts []string) ([]billing.Account, error) {
	return s.accounts(ctx, contracts, (*batch).ledgers)
}

// AccountsWithPayments is Accounts with only each contract's rows, receivables and payments.
func (s *Store) AccountsWithPayments(ctx context.Context, contracts []string) ([]billing.Account, error) {
	return s.accounts(ctx, contracts, (*batch).receivables)
}

// AccountsWithPostings is Accounts with only each contract's rows, ledger and postings: what Market.Reckon needs.
func (s *Store) AccountsWithPostings(ctx context.Context, contracts []string) ([]billing.Account, error) {
	return s.accounts(ctx, contracts, (*batch).ledgers, (*batch).postings)
}

// AccountsWithExtras is AccountsWithPostings with the extras too.
func (s *Store) AccountsWithExtras(ctx context.Context, contracts []string) ([]billing.Account, error) {
	return s.accounts(ctx, contracts, (*batch).ledgers, (*batch).postings, (*batch).extras)
}

// PaymentsImported reports whether any money received was ever imported.
func (s *Store) PaymentsImported(ctx context.Context) (bool, error) {
	return one[bool](ctx, s, paymentsTracked)
}

// CuscinettoSums returns the sum of the balances below zero, and of those above.
func (s *Store) CuscinettoSums(ctx context.Context) (debts, credits billing.Money, err error) {
	sums, err := one[struct{ Debts, Credits int64 }](ctx, s, `SELECT
		CAST(COALESCE(SUM(CASE WHEN balance < 0 THEN balance END), 0) AS BIGINT) AS debts,
		CAST(COALESCE(SUM(CASE WHEN balance > 0 THEN balance END), 0) AS BIGINT) AS credits FROM ledgers`)
	return euros(sums.Debts), euros(sums.Credits), err
}

// balancesAtOnce is large because no index orders the balances, so each page reads them all.
const balancesAtOnce = 50_000

// ByCuscinetto calls f with the open contracts that have or had a cuscinetto, the
// largest debt first and a page at a time. No transaction is open meanwhile.
func (s *Store) ByCuscinetto(ctx context.Context, f func(contracts []string) error) error {
	type row struct {
		Contract string
		Balance  int64
	}
	for last := (row{}); ; {
		var where conditions
		where.addIf(true, "balance IS NOT NULL AND (closed = 0 OR balance <> 0)")
		where.addIf(last.Contract != "", "(balance > ? OR (balance = ? AND contract > ?))", last.Balance, last.Balance, last.Contract)
		page, err := list[row](ctx, s, "SELECT contract, balance FROM ledgers"+where.sql()+" ORDER BY balance, contract LIMIT ?", append(where.args, balancesAtOnce)...)
		if err != nil || len(page) == 0 {
			return err
		}
		contracts := make([]string, len(page))
		for i := range page {
			contracts[i], last = page[i].Contract, page[i]
		}
		if err := f(contracts); err != nil || len(page) < balancesAtOnce {
			return err
		}
	}
}
