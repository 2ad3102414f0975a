package console

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/intake/input"
	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// findPayment returns nil if no payment has the id.
func findPayment(ctx context.Context, w *workspace.Workspace, id string) (found *store.ListedPayment, err error) {
	if id != "" {
		err = w.Store.EachPayment(ctx, store.PaymentFilter{ID: id}, func(p *store.ListedPayment) { found = p })
	}
	return found, err
}

// mostChoices is decades of one contract's documents.
const mostChoices = 1000

// ownInvoice offers the contract's documents, newest first.
func (f *form) ownInvoice() (*field, error) {
	invoice := &field{Name: "invoice", Kind: choiceField}
	documents, err := f.v.w.Store.Newest(f.v.ctx, store.Filter{Contracts: []string{f.Terms.Contract}}, mostChoices)
	for _, document := range documents {
		invoice.Choices = append(invoice.Choices, document.Number)
	}
	return invoice, err
}

func reasonField() *field { return &field{Name: "reason", Required: true} }

// watched is a deed that shows what it does to the contract's account.
func (f *form) watched(do deed) deed {
	return func(ctx context.Context, w *workspace.Workspace, o *outcome) error {
		return o.watch(ctx, w, []string{f.Terms.Contract}, func() error { return do(ctx, w, o) })
	}
}

// overtakes notes the debits of a document that the bank still collects on or after the day, whatever the form does to that.
func (o *outcome) overtakes(ctx context.Context, w *workspace.Workspace, invoice string, day civil.Day) error {
	debits, err := bank.InFlight(ctx, w.Store, o.form.Terms.Contract, day)
	o.InFlight = slices.DeleteFunc(debits, func(d *store.DirectDebit) bool { return d.Invoice != invoice })
	return err
}

func paymentForm(f *form) (deed, error) {
	invoice, err := f.ownInvoice()
	if err != nil {
		return nil, err
	}
	amount, date, reference := &field{Name: "amount", Kind: moneyField, Required: true}, f.today("date"), &field{Name: "payment"}
	f.section("", amount, date, invoice, reference)
	id := cmp.Or(reference.Value, "PAY-"+f.id)
	return f.watched(func(ctx context.Context, w *workspace.Workspace, o *outcome) error {
		if earlier, err := findPayment(ctx, w, id); err != nil {
			return err
		} else if earlier != nil && !earlier.Cancelled { // the importer would replace it
			return f.v.refuse(http.StatusConflict, "Payment %s is recorded already. Another payment needs another reference.", id)
		}
		if amount.money().Sign() > 0 {
			if err := o.overtakes(ctx, w, invoice.Value, date.day()); err != nil {
				return err
			}
			o.InFlight = slices.DeleteFunc(o.InFlight, func(d *store.DirectDebit) bool { return d.ID == id }) // it takes that one's place
		}
		return o.imports(ctx, w, newRow("payment").set("payment", id).set("contract", f.Terms.Contract).add(invoice, date, amount))
	}), nil
}

// matchForm imports a payment again, with what it is for or as cancelled.
func matchForm(f *form) (deed, error) {
	invoice, contract, customer, cancelled := &field{Name: "invoice"}, &field{Name: "contract"}, &field{Name: "customer"}, &field{Name: "cancelled", Kind: yesNoField}
	f.section("", invoice, contract, customer, cancelled)
	return func(ctx context.Context, w *workspace.Workspace, o *outcome) error {
		if named := invoice.Given() || contract.Given() || customer.Given(); named == cancelled.Given() {
			return f.v.refuse(http.StatusUnprocessableEntity, "Either say what the payment is for, or withdraw it.")
		}
		payment, err := findPayment(ctx, w, f.Payment.ID)
		if err != nil || payment == nil {
			return cmp.Or(err, f.v.refuse(http.StatusNotFound, "There is no such payment."))
		}
		contracts, err := payees(ctx, w, invoice.Value, contract.Value, customer.Value)
		if errors.Is(err, store.ErrNotFound) {
			return f.v.refuse(http.StatusNotFound, "“%s” was not found, so the payment would be on no account.", cmp.Or(invoice.Value, contract.Value, customer.Value))
		} else if err != nil {
			return err
		}
		for _, share := range payment.Matched {
			if !slices.Contains(contracts, share.Contract) {
				contracts = append(contracts, share.Contract)
			}
		}
		row := newRow("payment").set("payment", payment.ID).set("date", payment.Date.String()).set("amount", payment.Amount.String())
		if err := o.watch(ctx, w, contracts, func() error { return o.imports(ctx, w, row.add(invoice, contract, customer, cancelled)) }); err != nil {
			return err
		}
		for _, file := range o.Import.Files { // the importer doubts that a payment is meant to move
			file.Warnings = slices.DeleteFunc(file.Warnings, func(p input.Problem) bool { return strings.HasPrefix(p.Message, "payment "+payment.ID+" moves from ") })
		}
		return nil
	}, nil
}

// payees returns the contracts to which a payment with these names may go.
func payees(ctx context.Context, w *workspace.Workspace, invoice, contract, customer string) ([]string, error) {
	switch {
	case invoice != "":
		record, _, err := w.Store.Document(ctx, invoice)
		if err != nil {
			return nil, err
		}
		return []string{record.Contract}, nil
	case contract != "":
		_, err := w.Store.AccountsWithTerms(ctx, []string{contract})
		return []string{contract}, err
	case customer != "":
		return w.Store.ContractsOf(ctx, customer)
	}
	return nil, nil
}

func adjustForm(f *form) (deed, error) {
	invoice, err := f.ownInvoice()
	if err != nil {
		return nil, err
	}
	amount, date, reason := &field{Name: "amount", Kind: moneyField, Required: true}, f.today("date"), reasonField()
	cuscinetto := &field{Name: "cuscinetto", Kind: yesNoField}
	if f.section("", amount, date, invoice, reason); f.account.Ledger.Position.Plan != nil {
		f.section("", cuscinetto)
	}
	return f.watched(func(ctx context.Context, w *workspace.Workspace, o *outcome) error {
		d := account.Decision{Kind: account.Adjustment, Date: date.day(), Amount: amount.money(), Invoice: invoice.Value, Reason: reason.Value}
		if cuscinetto.Given() {
			d.Kind = account.Cuscinetto
		}
		if d.Amount.Sign() < 0 {
			if err := o.overtakes(ctx, w, invoice.Value, date.day()); err != nil {
				return err
			}
		}
		d, err := biller.Adjust(ctx, w, f.Terms.Contract, d)
		o.Decision = &d
		return err
	}), nil
}

func planForm(f *form) (deed, error) {
	parts, date, reason := &field{Name: "instalments", Kind: wholeField, Required: true}, f.today("date"), reasonField()
	f.section("", parts, date, reason)
	plan := f.watched(func(ctx context.Context, w *workspace.Workspace, o *outcome) error {
		if err := o.overtakes(ctx, w, f.Document.Number, date.day()); err != nil {
			return err
		}
		_, d, err := biller.PlanPayment(ctx, w, f.Document.Number, parts.whole(), reason.Value, date.day())
		o.Decision = &d
		return err
	})
	return func(ctx context.Context, w *workspace.Workspace, o *outcome) error {
		err := plan(ctx, w, o)
		if err == nil {
			o.Plan = o.Accounts[0].After.Planned(f.Document.Number).Plan
		}
		return err
	}, nil
}

func reissueForm(f *form) (deed, error) {
	date, reason := f.today("date"), reasonField()
	f.section("", date, reason)
	return f.watched(func(ctx context.Context, w *workspace.Workspace, o *outcome) error {
		issued, err := biller.Reissue(ctx, w, f.Document.Number, reason.Value, date.day())
		if o.issued(issued); err == nil {
			o.Reissued, err = accounts.AfterReissue(ctx, w, issued)
		}
		return err
	}), nil
}

func voidForm(f *form) (deed, error) {
	date, reason := f.today("date"), reasonField()
	f.section("", date, reason)
	return f.watched(func(ctx context.Context, w *workspace.Workspace, o *outcome) error {
		notes, err := biller.Void(ctx, w, f.Terms.Contract, reason.Value, date.day(), false)
		if o.issued(notes); err == nil {
			o.InFlight, err = bank.InFlight(ctx, w.Store, f.Terms.Contract, date.day())
		}
		return err
	}), nil
}
