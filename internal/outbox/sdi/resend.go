package sdi

import (
	"context"
	"fmt"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
	"github.com/bolletta/bolletta/templates"
)

// Resent is an invoice that waits again.
type Resent struct {
	Number string `json:"number"`
	// Unchanged says that the new file will differ from the refused one only in its name.
	Unchanged bool `json:"unchanged"`
}

// Resend puts a refused invoice back among those that wait, with the buyer and the seller as they are today.
// It keeps its number, date and amounts, and gets a new name when it is written.
func Resend(ctx context.Context, w *workspace.Workspace, number string) (*Resent, error) {
	resent := &Resent{Number: number}
	return resent, w.Recorded(ctx, store.Run{Command: "resend", Arguments: number}, nil, func(run int64) error {
		if err := w.CheckRecovered(ctx); err != nil {
			return err
		}
		record, doc, err := w.Store.Document(ctx, number)
		if err != nil {
			return err
		}
		was, notice, err := refusal(ctx, w, record)
		if err != nil {
			return err
		}
		account, err := w.Store.Account(ctx, doc.Contract)
		if err != nil {
			return err
		}
		now := store.EInvoice{Rename: true, Buyer: buyerOf(account.Contract.In(max(w.Today(), doc.Date).Month())), Seller: &w.Settings.Supplier}
		_, text, err := templates.EInvoice{Counter: 1, Buyer: now.Buyer, Seller: now.Seller}.File(doc)
		if err != nil {
			return fmt.Errorf("%s would be refused again, so first import contract %s corrected: %w", number, doc.Contract, err)
		}
		_, before, _ := templates.EInvoice{Counter: 1, Buyer: was.Buyer, Seller: was.Seller, FirstRelease: was.FirstRelease}.File(doc)
		resent.Unchanged = string(before) == string(text)
		return outbox.Record(ctx, w, run, store.OutboxEntry{
			Seq: record.Seq, Channel: store.SDI, State: store.Waiting, Day: w.Today(), Note: "to be sent again", Detail: store.DetailOf(now), RestsOn: notice,
		})
	})
}

// refusal returns the detail of a document that may be sent again: it is refused, or waits after that with no file yet.
// It also returns the import of the notice that refused it, which one that failed its checks here lacks.
func refusal(ctx context.Context, w *workspace.Workspace, record *store.Record) (detail store.EInvoice, notice int64, err error) {
	entries, err := w.Store.OutboxOf(ctx, store.SDI, record.Seq)
	if err != nil {
		return detail, 0, err
	}
	last := store.OutboxEntry{State: store.Waiting}
	if len(entries) > 0 {
		last = entries[len(entries)-1]
	}
	switch err := last.Detail.Decode(&detail); {
	case err != nil || last.State == store.Refused || (detail.Buyer != nil && last.Reference == ""):
		return detail, last.Import, err
	case last.State == store.Waiting:
		return detail, 0, fmt.Errorf("%s has not been handed over yet: `bolletta export fatturapa --new --to DIR` writes it", record.Number)
	case last.State == store.HandedOver:
		return detail, 0, fmt.Errorf("%s was handed over as %s, and is not known to be refused: import the SDI's notice first", record.Number, last.Reference)
	}
	return detail, 0, fmt.Errorf("the SDI has accepted %s, so it is issued: `bolletta reissue` corrects its data", record.Number)
}

// buyerOf keeps of a contract's row what an e-invoice says of the buyer.
func buyerOf(t *billing.Terms) *billing.Terms {
	return &billing.Terms{
		Name: t.Name, TaxCode: t.TaxCode, VATNumber: t.VATNumber, Country: t.Country, Use: t.Use,
		Address: t.Address, Postcode: t.Postcode, City: t.City, Province: t.Province,
		BillingAddress: t.BillingAddress, BillingPostcode: t.BillingPostcode, BillingCity: t.BillingCity,
		BillingProvince: t.BillingProvince, BillingCountry: t.BillingCountry,
		SDICode: t.SDICode, PEC: t.PEC, CIG: t.CIG, CUP: t.CUP,
	}
}
