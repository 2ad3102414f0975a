package simulation

import (
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
)

func init() {
	register(feature{name: "payments", market: addPayers, commands: addBank, signs: map[string]func(*billing.Document) bool{
		"a credit set off":      func(d *billing.Document) bool { return len(d.SetOff) > 0 && d.Cancels == "" },
		"a shortfall asked for": func(d *billing.Document) bool { return d.Shortfall.Sign() > 0 && !d.Voids },
		"interest charged":      func(d *billing.Document) bool { return interestOf(d).Sign() > 0 },
		"interest given back":   func(d *billing.Document) bool { return interestOf(d).Sign() < 0 && d.Cancels == "" },
	}})
}

var paymentTable = &format{name: "payments.csv", head: "payment,invoice,contract,customer,date,amount,cancelled\n"}

// habit is how a customer pays.
type habit string

const (
	onTime habit = "on time"
	twice  habit = "on time, and sometimes twice"
	anyhow habit = "late, in part, or by a debit that comes back"
	never  habit = "never"
)

func (h habit) isPunctual() bool { return h == onTime || h == twice }

// payers is when a history's supplier begins to import payments, and how its customers pay.
type payers struct {
	tracked      civil.Day
	paymentsFrom civil.Day // is set on that day, unless it is zero
	habits       map[string]habit
	byCustomer   map[string]bool // whose payments may name no more than him
}

// customerOf gives all the contracts of a point one customer.
func customerOf(contract string) string { return "K" + contract[1:] }

func addPayers(g *generator) {
	g.payers = payers{tracked: g.months.From.First(), habits: map[string]habit{}, byCustomer: map[string]bool{}}
	if g.sometimes(15, "a supplier that imports no payments") {
		g.tracked = civil.Never
	} else if g.sometimes(50, "tracking that starts midway") {
		g.tracked = g.dayIn(g.months.From.Last(), g.latestEnd())
	}
	if g.tracked != civil.Never && g.sometimes(50, "payments_from") {
		g.paymentsFrom = g.tracked - g.days(0, 40)
	}
	for _, p := range g.points {
		customer := customerOf(p.holders[0].contract)
		g.habits[customer], g.byCustomer[customer] = pick(g, onTime, onTime, twice, anyhow, anyhow, never), g.chance(35)
	}
}

// payment is a row of the payments table, and its fact. It is for its contract, whatever the row names.
type payment struct {
	id, contract, invoice string
	byCustomer, cancelled bool
	date                  civil.Day
	amount                billing.Money
}

func (p payment) row() *row {
	text := line(p.id, p.invoice, either(p.invoice == "" && !p.byCustomer, p.contract), either(p.byCustomer, customerOf(p.contract)), p.date, p.amount, either(p.cancelled, "yes"))
	return &row{format: paymentTable, key: p.id, text: text, fact: p}
}

// transfers is what a world's customers have done so far.
type transfers struct {
	coming   []payment // not imported yet
	dealt    []string  // the documents that they have paid, or will not
	count    int
	tracking bool // money has been imported
}

// addBank imports the payments on most nights. Those made meanwhile come late.
func addBank(g *generator, n *night) {
	if do := g.withDice((*world).importPayments); n.day >= g.tracked && (g.chance(80) || n.day == g.lastNight()) {
		n.commands = append(n.commands, &command{bank: true, do: do})
	}
}

func (w *world) importPayments(g *generator) error {
	if w.Settings.PaymentsFrom != g.paymentsFrom {
		w.Settings.PaymentsFrom = g.paymentsFrom
		w.script.parts = append(w.script.parts, fmt.Sprintf("echo 'payments_from: %s' >> bolletta.yaml\n", g.paymentsFrom))
	}
	for _, doc := range w.documents {
		if doc.DueDate <= w.day && !slices.Contains(w.bank.dealt, doc.Number) {
			w.bank.dealt = append(w.bank.dealt, doc.Number)
			w.payDocument(g, doc)
		}
	}
	if err := w.importComing(); err != nil {
		return err
	}
	for _, contract := range w.billedContracts() {
		if err := w.payRefund(g, contract); err != nil {
			return err
		}
	}
	return w.importComing()
}

func (w *world) importComing() error {
	var rows []*row
	w.bank.coming = slices.DeleteFunc(w.bank.coming, func(p payment) bool {
		if p.date <= w.day {
			rows = append(rows, p.row())
		}
		return p.date <= w.day
	})
	for _, r := range newest(rows) {
		p := r.fact.(payment)
		w.bank.tracking = w.bank.tracking || (p.amount.Sign() > 0 && !p.cancelled)
	}
	return w.importRows(rows)
}

// leftToPay returns a document's to_pay, less what credit notes have set against it by its due date.
func (w *world) leftToPay(doc *billing.Document) billing.Money {
	left := doc.ToPay
	for _, note := range w.documents {
		for _, s := range note.SetOff {
			if s.Number == doc.Number && note.Date <= doc.DueDate {
				left = left.Minus(s.Amount)
			}
		}
	}
	return left
}

func (w *world) send(p payment, date civil.Day, amount billing.Money) payment {
	w.bank.count++
	p.id, p.date, p.amount = fmt.Sprintf("P%03d", w.bank.count), date, amount
	w.bank.coming = append(w.bank.coming, p)
	return p
}

func (w *world) payDocument(g *generator, doc *billing.Document) {
	customer, left, early := customerOf(doc.Contract), w.leftToPay(doc), doc.Date < g.paymentsFrom
	habit, p := g.habits[customer], payment{contract: doc.Contract, invoice: doc.Number}
	if left.Sign() <= 0 || habit == never || (early && !w.counts.note("a payment on a document that counts as paid", g.chance(30))) {
		return
	}
	// With a debit on the document, nobody could tell that a payment which names only the customer is meant for it.
	if !early && g.chance(40) && (!g.byCustomer[customer] || len(w.debitsOn(doc.Number, w.sepa.debits)) == 0) {
		p.invoice, p.byCustomer = "", w.counts.note("a payment by customer", g.byCustomer[customer])
		w.counts.note("a payment by contract", !p.byCustomer)
	}
	due, late := doc.DueDate, doc.DueDate+g.days(1, 70)
	switch does := func(what string) bool { return w.counts.note(what, habit == anyhow && g.chance(30)) }; {
	case does("a payment in parts"):
		part := billing.Euro(left.Decimal().Shift(-1))
		w.send(p, due, part)
		w.send(p, late, left.Minus(part))
	case does("a payment that is returned"):
		w.send(p, due, left)
		w.send(p, due+g.days(1, 40), left.Neg())
	case does("a payment whose date is corrected"), does("a payment that is cancelled"):
		first := w.send(p, due+1, left)
		first.date, first.cancelled = late, g.chance(50)
		w.bank.coming = append(w.bank.coming, first)
	case habit == anyhow:
		w.send(p, late, left)
	default:
		if w.send(p, due, left); w.counts.note("a document paid twice", habit == twice && g.chance(30)) {
			w.send(p, due, left)
		}
	}
}

// payRefund pays out, as an operator would, what the account lists.
func (w *world) payRefund(g *generator, contract string) error {
	book, err := w.book(contract)
	if err != nil {
		return err
	}
	docs := w.documentsOf(contract)
	last := docs[len(docs)-1]
	if refund := book.ToRefund(last.Inputs.Closed); w.counts.note("a refund paid out", refund.Sign() > 0 && g.chance(70)) {
		w.send(payment{contract: contract, invoice: either(w.original(last.Number).Date >= g.paymentsFrom && g.chance(50), last.Number)}, w.day, refund.Neg())
	}
	return nil
}

func (w *world) billedContracts() (contracts []string) {
	for _, doc := range w.documents {
		contracts = append(contracts, doc.Contract)
	}
	slices.Sort(contracts)
	return slices.Compact(contracts)
}

func interestOf(doc *billing.Document) billing.Money {
	return sumOfLines(doc, func(l *billing.Line) bool { return l.Part == billing.PartInterest })
}

func sumOfLines(doc *billing.Document, chosen func(*billing.Line) bool) (sum billing.Money) {
	for i := range doc.Lines {
		if chosen(&doc.Lines[i]) {
			sum = sum.Plus(doc.Lines[i].Amount)
		}
	}
	return sum
}
