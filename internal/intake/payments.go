package intake

import (
	"context"
	"errors"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/base/dec"
	"github.com/bolletta/bolletta/internal/base/text"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/store"
)

// checkAccounts warns of what a file does to the accounts that its sender may not expect.
func (im *importer) checkAccounts(ctx context.Context, f *File, market *billing.Market) error {
	switch {
	case f.Status != Imported:
	case f.Kind == input.Payments:
		return errors.Join(im.warnOfTracking(ctx, f, market), im.countUnmatched(ctx, f), im.warnOfMisnamed(ctx, f),
			im.warnOfWriteOffs(ctx, f, market), im.warnOfUnknownCancelled(ctx, f))
	case f.Kind == input.BankStatement:
		return errors.Join(im.warnOfTracking(ctx, f, market), im.warnOfWriteOffs(ctx, f, market))
	case f.Kind == input.Contracts:
		return errors.Join(im.warnOfVoid(ctx, f), im.warnOfOpeningBalances(ctx, f))
	case f.Kind == input.Extras:
		return im.warnOfVoid(ctx, f)
	}
	return nil
}

// warnOfTracking counts the documents that counted as paid until the first payment came.
func (im *importer) warnOfTracking(ctx context.Context, f *File, market *billing.Market) error {
	if !f.startsTracking || market.Rules.PaymentsFrom != 0 {
		return nil
	}
	var count int
	var sum billing.Money
	err := im.w.Store.Batches(ctx, store.Scope{Billed: true}, biller.BatchSize, func(contracts []string) error {
		found, err := im.w.Store.AccountsWithPostings(ctx, contracts)
		if err != nil {
			return err
		}
		for i := range found {
			book, err := market.Reckon(&found[i], civil.Never)
			if err != nil {
				return err
			}
			for _, item := range book.Items {
				if open := item.Open(); open.Sign() > 0 {
					count, sum = count+1, sum.Plus(open)
				}
			}
		}
		return nil
	})
	if count > 0 {
		f.warn(0, "", "these are the first payments, so documents no longer count as paid: that opens %s, for %s EUR. "+
			"If their payments will not be imported, set payments_from in bolletta.yaml before the next run: documents dated earlier count as paid", text.Count(count, "document"), sum)
	}
	return err
}

func (im *importer) countUnmatched(ctx context.Context, f *File) error {
	unmatched, err := im.w.Store.UnmatchedIn(ctx, f.id)
	warn := func(count int, what string) {
		if count == 1 {
			f.warn(0, "", "1 payment names %s: it is kept, and counts once that is there (`bolletta payments --unmatched` lists it)", what)
		} else if count > 1 {
			f.warn(0, "", "%d payments name %s: they are kept, and each counts once that is there (`bolletta payments --unmatched` lists them)", count, what)
		}
	}
	warn(unmatched.Invoices, "a document that has not been issued")
	warn(unmatched.Contracts, "a contract that has not been imported")
	warn(unmatched.Customers, "a customer who has no contract")
	return err
}

func (im *importer) warnOfMisnamed(ctx context.Context, f *File) error {
	payments, err := im.w.Store.MisnamedIn(ctx, f.id)
	for _, p := range payments {
		column, named, follows := "customer", p.Customer, "contract"
		if p.Contract != "" && p.Contract != p.WentTo {
			column, named = "contract", p.Contract
		}
		if p.Invoice != "" {
			follows = "invoice " + p.Invoice
		}
		f.warn(p.Row, column, "payment %s names %s %s, but follows its %s to the account of %s (customer %s): if that is wrong, import it again corrected",
			p.Payment, column, named, follows, p.WentTo, p.Holder)
	}
	return err
}

// warnOfWriteOffs finds money for a debt that was given up: it would come back to the customer as credit.
func (im *importer) warnOfWriteOffs(ctx context.Context, f *File, market *billing.Market) error {
	payments, err := im.w.Store.PaidAfterDecisions(ctx, f.id)
	if err != nil {
		return err
	}
	for _, p := range payments {
		history, err := im.w.Store.History(ctx, p.Contract)
		if err != nil {
			return err
		}
		// A payment that is dated before the write-off leaves that nothing to write off, so the account is taken without it.
		history.Payments = slices.DeleteFunc(history.Payments, func(other billing.Payment) bool { return other.ID == p.Payment })
		book, err := account.Reckon(*history, market.Policy(), civil.Never)
		if err != nil {
			return err
		}
		for _, debt := range book.Standing(market.Policy()).Debts {
			if debt.Is(p.Invoice) && debt.WrittenOff.Sign() > 0 {
				f.warn(p.Row, "invoice", "payment %s is for %s, of which %s EUR was written off, and what it pays of that becomes the customer's credit: "+
					"to keep it, undo that much with `bolletta adjust %s --invoice %s` and a positive --amount", p.Payment, p.Invoice, debt.WrittenOff, p.Contract, p.Invoice)
			}
		}
	}
	return nil
}

func (im *importer) warnOfUnknownCancelled(ctx context.Context, f *File) error {
	payments, err := im.w.Store.CancelledUnknown(ctx, f.id)
	for _, p := range payments {
		f.warn(p.Row, "payment", "payment %s was never imported, so cancelling it withdraws nothing: check its id with `bolletta payments`", p.Payment)
	}
	return err
}

func (im *importer) warnOfVoid(ctx context.Context, f *File) error {
	rows, err := im.w.Store.RowsOnVoid(ctx, f.id)
	for _, r := range rows {
		f.doubt(r.Row, "contract", "contract %s is void, so this row is kept and nothing is billed for it: a new supply needs a new contract id", r.Contract)
	}
	return err
}

func (im *importer) warnOfOpeningBalances(ctx context.Context, f *File) error {
	rows, err := im.w.Store.ChangedFirstRows(ctx, f.id)
	if err != nil {
		return err
	}
	for page := range slices.Chunk(rows, biller.BatchSize) {
		contracts := make([]string, len(page))
		for i := range page {
			contracts[i] = page[i].Contract
		}
		found, err := im.w.Store.AccountsWithLedgers(ctx, slices.Compact(contracts))
		if err != nil {
			return err
		}
		for i := range found {
			first, ledger := &found[i].Contract[0], &found[i].Ledger
			was, is := ledger.Cuscinetto.Opening, billing.Euro(dec.Or(first.OpeningBalance, decimal.Zero))
			if !is.Equal(was) && !ledger.Void {
				row := page[slices.IndexFunc(page, func(r store.RowOn) bool { return r.Contract == first.Contract })].Row
				f.warn(row, "opening_balance", "the opening balance of contract %s changes from %s to %s: that moves its cuscinetto by %s EUR on the next bill",
					first.Contract, was, is, is.Minus(was))
			}
		}
	}
	return nil
}
