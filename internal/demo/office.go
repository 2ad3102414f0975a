package demo

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/intake"
	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/internal/outbox/sdi"
	"github.com/bolletta/bolletta/internal/report/accounts"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Where the files for the intermediary and the bank go.
const sdiFolder, bankFolder = "sdi", "bank"

// officeBegins is the first month whose bills are collected by debit, and the one that gets a plan.
var officeBegins = LastMonth - 2

// hasOffice reports whether the demo does more than bill. A short one has no time to, and a large one is for measuring.
func (o Options) hasOffice() bool { return o.Months >= 4 && o.Contracts <= 1000 }

// WithOffice returns settings, made from the template, with debits and e-invoices turned on if the demo shows them.
func (o Options) WithOffice(settings string) string {
	if !o.hasOffice() {
		return settings
	}
	return strings.Replace(settings, "  # iban:", "  iban:", 1) + fmt.Sprintf(`
## The demo's
payments_from: %s
debits: {creditor_id: IT91ZZZ0000001234567897, cuc: 0000000X, since: %s}
einvoice: {folder: %s, since: %s}
`, o.FirstMonth().First(), Night(officeBegins), sdiFolder, Night(LastMonth))
}

// office plays what happens between the nights: the customers, the operator, the bank and the SDI.
type office struct {
	w       *workspace.Workspace
	open    bool                         // or else the customers only pay
	last    map[string]*billing.Document // of each contract
	planned *billing.Document
}

func (f *office) notice(doc *billing.Document) {
	if f.open {
		f.last[doc.Contract] = doc
	}
}

var paymentColumns = []string{"payment", "invoice", "date", "amount"}

// pay adds how a customer pays a document: most on time, a few in a way of their own.
func (f *office) pay(doc *billing.Document, payments *table) {
	add := func(id string, date civil.Day) {
		payments.add([]string{id + doc.Number, doc.Number, date.String(), doc.ToPay.String()})
	}
	oneIn1000 := func(n int) bool { return strings.HasSuffix(doc.Contract, fmt.Sprintf("%03d", n)) }
	switch {
	case doc.ToPay.Sign() <= 0, oneIn1000(stopsPaying) && doc.Period >= LastMonth-2:
	case oneIn1000(paysLate):
		add("PAY-", doc.DueDate+7)
	case f.open && doc.PaidByDebit() && doc.Date >= f.w.Settings.Debits.Since:
	case f.open && doc.Contract == contractID(asksForPlan) && doc.Period == officeBegins:
		f.planned = doc
	case f.open && doc.Contract == contractID(paysTwice) && doc.Kind == billing.Closing:
		add("AGAIN-", doc.DueDate)
		fallthrough
	default:
		add("PAY-", doc.DueDate-2)
	}
}

// afterNight does the month's work. The last night's debits are left for the user to export.
func (f *office) afterNight(ctx context.Context, month civil.Month, payments *table) error {
	switch {
	case !f.open || month < officeBegins:
		return nil
	case month == LastMonth:
		return f.importReceipts(ctx)
	case month == officeBegins && f.planned != nil:
		if err := f.agreePlan(ctx, payments); err != nil {
			return err
		}
	}
	return f.collect(ctx, month)
}

// agreePlan splits a bill, and pays the parts that fall due by the last night.
func (f *office) agreePlan(ctx context.Context, payments *table) error {
	number := f.planned.Number
	contract, plan, err := biller.PlanPayment(ctx, f.w, number, 4, "Richiesta del cliente", f.planned.Date+5)
	if err != nil {
		return err
	}
	balance, err := accounts.BalanceOf(ctx, f.w, contract, plan.Date)
	if err != nil {
		return err
	}
	for _, posting := range balance.Postings {
		for _, part := range posting.Plan {
			if part.Due <= Night(LastMonth) {
				payments.add([]string{fmt.Sprintf("PAY-%s-%d", number, part.N), number, part.Due.String(), part.Open.String()})
			}
		}
	}
	return nil
}

// debitDay is when a month's debits are exported: all its due dates are then within a bank's reach.
func debitDay(month civil.Month) civil.Day { return Night(month) + 9 }

// collect exports a month's debits, and leaves the bank's statement in the inbox.
func (f *office) collect(ctx context.Context, month civil.Month) error {
	folder := f.w.Path(bankFolder)
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	var s statement
	_, err := bank.Export(ctx, f.w, bank.Options{Path: filepath.Join(folder, "debits-"+debitDay(month).String()+".xml"), Day: debitDay(month), Each: func(d *store.DirectDebit) {
		s.collected(d)
		if d.Contract == contractID(paysLate) || (d.Contract == contractID(lacksFunds) && month == LastMonth-1) {
			s.returned(d)
		}
	}})
	if err != nil {
		return err
	}
	if month == LastMonth-1 {
		s.transfer(Night(LastMonth)-5, "50.00", "Pagatore Esempio", "Acconto bolletta luce")
	}
	return os.WriteFile(filepath.Join(f.w.Path(workspace.Inbox), "statement-"+(month+2).String()+".xml"), s.file(), 0o600)
}

// importReceipts has the SDI answer the first few e-invoices, so that the outbox shows each state.
func (f *office) importReceipts(ctx context.Context) error {
	var paths []string
	err := f.w.Store.Parcels(ctx, sdi.Channel(f.w.Settings).Route, store.ParcelFilter{State: store.HandedOver}, func(page []store.Parcel) error {
		for _, p := range page {
			if p.Contract > contractID(len(offers)) {
				continue
			}
			name, text := receipt(p.Reference, p.Day, p.Contract == contractID(badSDICode))
			paths = append(paths, filepath.Join(f.w.Path(sdiFolder), name))
			if err := os.WriteFile(paths[len(paths)-1], text, 0o600); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	report, err := intake.Command(ctx, f.w, paths, intake.Options{})
	if err != nil {
		return err
	}
	return refusal(report)
}

// Story is something that happened, with the arguments of the command that shows it.
type Story struct {
	What    string `json:"what"`
	Command string `json:"command"`
}

// stories returns those whose customers the demo has.
func (f *office) stories() []Story {
	stories, today := []Story{}, " --date "+Night(LastMonth).String()
	tell := func(n int, what string, command func(*billing.Document) string) {
		if doc := f.last[contractID(n)]; doc != nil {
			stories = append(stories, Story{what, command(doc)})
		}
	}
	run := func(command string) func(*billing.Document) string {
		return func(*billing.Document) string { return command }
	}
	tell(dualCustomerGas, "a customer with gas and power", run("balance --customer "+contractID(dualCustomer)+today))
	tell(negotiates, "a negotiated price", func(doc *billing.Document) string { return "explain " + doc.Number })
	tell(dualCustomer, "direct debits to collect", run("export debits --new --dry-run --date "+debitDay(LastMonth).String()))
	tell(paysLate, "debits that came back", run("outbox --channel debit --state refused"))
	tell(badSDICode, "a rejected e-invoice", run("outbox --channel sdi --state refused"))
	tell(asksForPlan, "a payment plan", run("balance "+contractID(asksForPlan)+today))
	tell(1, "an unmatched payment", run("payments --unmatched"))
	tell(stopsPaying, "overdue bills", run("overdue"+today))
	tell(paysTwice, "a refund", run("refunds"+today))
	return stories
}
