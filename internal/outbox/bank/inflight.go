package bank

import (
	"context"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/store"
)

// InFlight returns the contract's debits that are with the bank, and are collected on the day or later.
func InFlight(ctx context.Context, s *store.Store, contract string, day civil.Day) (debits []*store.DirectDebit, err error) {
	attempts, err := s.DebitAttempts(ctx, []string{contract})
	for _, a := range attempts[contract] {
		if a.Debit != nil && a.State != store.Refused && a.Debit.Collected >= day {
			debits = append(debits, a.Debit)
		}
	}
	return debits, err
}
