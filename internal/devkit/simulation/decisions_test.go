package simulation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/biller"
)

func init() {
	moves := func(opening bool) func(*billing.Document) bool {
		return func(d *billing.Document) bool {
			return !d.Voids && slices.ContainsFunc(d.Inputs.Cuscinetto, func(m billing.CuscinettoMove) bool { return m.Opening == opening })
		}
	}
	register(feature{name: "decisions", rows: addDepositsAndPhantoms, commands: addDecisions, signs: map[string]func(*billing.Document) bool{
		"a deposit returned":                          func(d *billing.Document) bool { return d.Inputs.Deposit != nil },
		"a document voided":                           func(d *billing.Document) bool { return d.Voids },
		"a write-off undone":                          func(d *billing.Document) bool { return !d.WriteOffUndone.IsZero() },
		"a cuscinetto adjusted":                       moves(false),
		"a corrected opening_balance":                 moves(true),
		"a correction under an earlier split payment": func(d *billing.Document) bool { return d.Inputs.SplitPayment != nil },
	}})
}

var (
	depositTable = &format{name: "deposits.csv", head: "extra,contract,from,per,price,label,group\n"}
	phantomTable = &format{name: "phantoms.csv", head: contractTable.head}
)

// isPhantom reports whether the contract is one that was never supplied. Only the laws of the account know those.
func isPhantom(contract string) bool { return strings.HasPrefix(contract, "V") }

// phantom is the fact of such a contract's row.
type phantom terms

func phantomOf(p *point) string { return fmt.Sprint("V", p.n) }

func addDepositsAndPhantoms(g *generator, p *point) {
	for _, h := range p.holders {
		if id := "D" + h.contract; g.chance(40) {
			g.add(row{day: h.first + g.delay(), point: p, format: depositTable, key: id, text: line(id, h.contract, h.first, "once", g.between(30, 900), "Deposito,deposit")})
		}
	}
	if g.chance(25) {
		c := g.newContract(p, holder{contract: phantomOf(p), first: p.holders[0].first}).truth
		c.point, c.mandate = p.code(2), g.mandateOn(p, c.start)
		g.add(row{day: c.start, point: p, format: phantomTable, key: c.contract, text: c.line(), fact: phantom(c)})
		g.sendElsewhere(p, c.point, c.start-1, 500)
	}
}

func addDecisions(g *generator, n *night) {
	add := func(do func(*world) error) { n.commands = append(n.commands, &command{do: do}) }
	anyDocument := func() func(*world) *billing.Document {
		back := g.IntN(8)
		return func(w *world) *billing.Document {
			if len(w.documents) == 0 {
				return nil
			}
			return w.documents[max(0, len(w.documents)-1-back)]
		}
	}
	if g.chance(35) {
		doc, amount, named := anyDocument(), billing.Euro(decimal.New(int64(pick(g, -1, -1, 1)*g.between(1, 30000)), -2)), g.chance(60)
		kind := pick(g, account.Adjustment, account.Adjustment, account.Cuscinetto)
		add(func(w *world) error { return w.adjust(doc(w), kind, amount, named) })
	}
	if g.chance(25) {
		doc, parts := anyDocument(), g.between(1, 4)
		add(func(w *world) error { return w.plan(doc(w), parts) })
	}
	for _, p := range g.points {
		if contract := phantomOf(p); g.chance(12) {
			add(func(w *world) error { return w.void(contract) })
		}
	}
}

func (w *world) isVoid(contract string) bool {
	return slices.ContainsFunc(w.documents, func(d *billing.Document) bool { return d.Contract == contract && d.Voids })
}

func (w *world) adjust(doc *billing.Document, kind account.DecisionKind, amount billing.Money, named bool) error {
	if doc == nil || w.isVoid(doc.Contract) {
		return nil
	}
	d, flags := account.Decision{Kind: kind, Date: w.day, Amount: amount, Reason: reason}, "--cuscinetto"
	if kind == account.Adjustment || doc.Instalment == nil {
		d.Kind, d.Invoice = account.Adjustment, either(named, doc.Number)
		flags = either(named, "--invoice "+doc.Number)
	}
	w.script.command("adjust", doc.Contract, "--amount="+amount.String(), flags, "--reason", reason, "--date", w.day.String())
	d, err := biller.Adjust(w.ctx, w.Workspace, doc.Contract, d)
	w.decided = append(w.decided, decided{doc.Contract, d})
	return err
}

// decided is an adjustment that an operator made.
type decided struct {
	contract string
	account.Decision
}

// plan splits a document, if it is open and its customer is not one who pays on time anyway.
func (w *world) plan(doc *billing.Document, parts int) error {
	if doc == nil || w.history.habits[customerOf(doc.Contract)].isPunctual() {
		return nil
	}
	book, err := w.book(doc.Contract)
	if err != nil || !w.counts.note("a payment plan", book.Named(doc.Number)[0].Open().Decimal().IntPart() > 0) {
		return err
	}
	w.script.command("plan", doc.Number, "--instalments", fmt.Sprint(parts), "--reason", reason, "--date", w.day.String())
	_, _, err = biller.PlanPayment(w.ctx, w.Workspace, doc.Number, parts, reason, w.day)
	return err
}

func (w *world) void(contract string) error {
	if len(w.documentsOf(contract)) == 0 || w.isVoid(contract) {
		return nil
	}
	w.script.command("void", contract, "--reason", reason, "--date", w.day.String())
	issued, err := biller.Void(w.ctx, w.Workspace, contract, reason, w.day, false)
	for i := range issued {
		w.documents = append(w.documents, issued[i].Document)
	}
	return err
}
