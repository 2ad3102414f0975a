package biller

import (
	"context"
	"fmt"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/store"
)

// MissingImport is the reason of a hold on a contract that needs an import which a restored database lacks.
// Billed without it, the contract would have its bills taken back, or be charged interest on what it has paid.
const MissingImport billing.Reason = "missing_import"

// MissingHold returns the hold of a contract that needs the import.
func MissingHold(known *billing.Account, importID int64) *billing.Hold {
	return holdOf(known, MissingImport, needsImport(importID))
}

func needsImport(id int64) string {
	if id == store.UnknownImports {
		return "it may need files that were imported after the backup"
	}
	return fmt.Sprintf("it needs import %d, which came after the backup", id)
}

// holdOf holds a contract from its first month that is not billed.
func holdOf(known *billing.Account, reason billing.Reason, message string) *billing.Hold {
	return &billing.Hold{Contract: known.Contract[0].Contract, Month: max(known.Ledger.Last()+1, known.Contract.FirstDay().Month()), Reason: reason, Message: message}
}

// whole returns a contract's account for an operator's command, unless it needs a missing import.
func whole(ctx context.Context, s *store.Store, contract string) (*billing.Account, error) {
	needing, err := s.Needing(ctx, []string{contract})
	if err != nil {
		return nil, err
	}
	if id, needs := needing[contract]; needs {
		return nil, fmt.Errorf("contract %s is held, since %s: %s", contract, needsImport(id), Remedy(MissingImport))
	}
	return s.Account(ctx, contract)
}
