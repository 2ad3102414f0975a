package account_test

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
)

var seeds = flag.Uint64("seeds", 400, "how many histories to play")

// game plays a random history. Its amounts are few, so that they often cancel out or are mistaken for each other.
type game struct {
	*office
	*rand.Rand
	today    civil.Day
	script   []string
	punctual bool
	released bool // documents are still made by the first release
	voided   bool
	served   int // how often a checkpoint was enough

	// What a punctual customer has been told to pay, or has been promised, and the rows that the bank has yet to send.
	toPay   map[string]account.Money
	delayed []string
}

type breach string

func TestTheLawsHoldInEveryHistory(t *testing.T) {
	var served, failed int
	shortest := map[string][]string{} // by the kind of breach
	for seed := range *seeds {
		g := &game{office: newOffice(), Rand: rand.New(rand.NewPCG(seed, 0)), today: day("01-05"), punctual: seed%2 == 0, toPay: map[string]account.Money{}}
		if broken := g.play(); broken != "" {
			kind := string(broken[:min(len(broken), 7)])
			if failed++; shortest[kind] == nil || len(g.script) < len(shortest[kind])-1 {
				shortest[kind] = append(g.script, fmt.Sprintf("seed %d: %s", seed, broken))
			}
		}
		served += g.served
	}
	for _, script := range shortest {
		t.Errorf("one of %d histories that break a law:\n%s", failed, strings.Join(script, "\n"))
	}
	if served < int(*seeds) {
		t.Errorf("a checkpoint served only %d times: the histories test too little", served)
	}
}

func (g *game) play() (broken breach) {
	defer func() {
		if problem := recover(); problem != nil {
			broken = breach(fmt.Sprintf("%v\n%s", problem, g.state(g.book(g.today), nil)))
		}
	}()
	g.released = g.chance(25)
	if !g.released && g.chance(40) {
		g.step(g.today+civil.Day(g.IntN(2)*g.IntN(90)), "from")
	} else if g.punctual || g.chance(50) {
		g.step(g.today, "track")
	}
	for g.today < day("10-01") {
		if g.today += civil.Day(g.IntN(2) * g.IntN(45)); g.chance(15) {
			g.released = false
		}
		if g.punctual {
			g.payOnTime()
		} else {
			g.payAnyhow()
		}
		g.operate()
	}
	if g.punctual {
		g.endsSettled()
	}
	return ""
}

func (g *game) chance(percent int) bool { return g.IntN(100) < percent }

func (g *game) amount() int { return []int{10, 20, 50, 100, 100, 300}[g.IntN(6)] }

func (g *game) anyNumber() string {
	if len(g.printed) == 0 {
		return ""
	}
	return fmt.Sprint(len(g.printed) - g.IntN(1+g.IntN(len(g.printed))))
}

func (g *game) sometimes(percent int, text string) string {
	if g.chance(percent) {
		return text
	}
	return ""
}

func (g *game) operate() {
	verb, old := map[bool]string{false: "bill", true: "close"}[g.closed != g.chance(8)], map[bool]string{true: " released"}[g.released]
	standing := g.standingDocuments()
	switch n := g.IntN(100); {
	case g.voided:
	case n < 45 || len(standing) == 0:
		g.step(g.today, "%s %d%s%s", verb, g.amount(), g.sometimes(20, " licence=9"), old)
	case n < 65:
		g.step(g.today, "%s -%d corrects=%s%s%s", verb, g.amount(), g.anyNumber(), g.sometimes(30, ","+g.anyNumber()), old)
	case n < 78:
		d := standing[g.IntN(len(standing))]
		g.step(g.today, "reissue %s %s%s", d.Number, d.Asks.Plus(eur([]string{"0", "0", "5", "-5"}[g.IntN(4)])), old)
	case g.released:
	case n < 90:
		g.step(g.today, "adjust %s%d%s", g.sometimes(65, "-"), g.amount(), g.sometimes(60, " on="+g.anyNumber()))
	case n < 95 && !g.punctual:
		g.step(g.today, "plan %s %s %s", g.anyNumber(), short(g.today+10), short(g.today+40))
	case n < 97 && !g.punctual:
		g.step(day("01-05")+civil.Day(g.IntN(200)), "from")
	case n == 99:
		g.voided = true
		g.step(g.today, "void")
	}
}

func (g *game) payAnyhow() {
	for g.chance(45) {
		date, id := max(day("01-01"), g.today-civil.Day(g.IntN(3)*g.IntN(3)*g.IntN(30))), fmt.Sprint("id", g.IntN(20))
		if g.chance(10) {
			g.step(date, "cancel %s", id)
		} else {
			g.step(date, "pay %s%d id=%s%s", g.sometimes(12, "-"), g.amount(), id, g.sometimes(70, " on="+g.anyNumber()))
		}
	}
}

// payOnTime has the customer pay on its last day what is left of each bill, now and then twice, and the supplier pay out its refunds.
func (g *game) payOnTime() {
	for _, d := range g.history.Documents {
		amount := g.toPay[d.Number]
		if d.DueDate > g.today || amount.IsZero() {
			continue
		}
		delete(g.toPay, d.Number)
		row := fmt.Sprintf("%s pay %s%s", short(d.DueDate), amount, g.sometimes(70, " on="+d.Number))
		if g.policy.CountsAsPaid(d.Date) {
			row = fmt.Sprintf("%s pay %s on=%s", short(d.DueDate), amount, d.Number)
		}
		if g.delayed = append(g.delayed, row); g.chance(10) {
			g.delayed = append(g.delayed, row)
		}
	}
	if g.chance(20) {
		return
	}
	for len(g.delayed) > 0 {
		row := g.delayed[0]
		g.delayed = g.delayed[1:]
		g.step(day(row[:5]), "%s", row[6:])
	}
	if refund := g.book(g.today).ToRefund(g.closed); refund.Sign() > 0 && g.chance(50) {
		g.step(g.today, "pay -%s%s", refund, g.sometimes(60, " on="+g.anyNumber()))
	}
}

// endsSettled closes the contract, and has the customer pay what he was told to.
func (g *game) endsSettled() {
	for range 2 {
		g.released = false
		if !g.voided {
			g.step(g.today, "close 0")
		}
		for g.today += paymentDays + 1; len(g.toPay)+len(g.delayed) > 0; {
			g.payOnTime()
		}
	}
	b := g.book(g.today)
	g.require(b.Open().IsZero() || g.voided, "he has paid all that he was told to, and more is open")
}

func (g *game) require(holds bool, format string, args ...any) {
	if !holds {
		panic(fmt.Sprintf(format, args...))
	}
}

func (g *game) step(date civil.Day, format string, args ...any) {
	step, known, before := short(date)+" "+fmt.Sprintf(format, args...), len(g.printed), g.book(g.today)
	g.script = append(g.script, step)
	g.do(step)
	for i, printed := range g.printed[known:] {
		d := g.history.Documents[known+i]
		g.script[len(g.script)-1] += fmt.Sprintf("   // %s: %s", d.Number, printing(printed))
		for _, s := range printed.SetOff {
			g.owe(s.Number, s.Amount.Neg())
		}
		g.owe(d.Number, printed.ToPay)
	}
	b := g.book(g.today)
	g.addsUp(b)
	g.checkpointAgrees(b)
	// Money that went out on a document's own day may be read otherwise once that is issued.
	wentOut := slices.ContainsFunc(g.history.Payments, func(p account.Payment) bool { return p.Amount.IsNegative() && g.countsFrom(p) == date })
	if len(g.printed) > known && !g.released && !wentOut {
		g.printingAgrees(before, b, known)
	}
	if g.punctual && len(g.delayed) == 0 {
		g.isNeverLate(b)
	}
}

func (g *game) owe(number string, more account.Money) {
	if g.toPay[number] = g.toPay[number].Plus(more); g.toPay[number].Sign() <= 0 {
		delete(g.toPay, number)
	}
}

// addsUp checks laws 1 and 2.
func (g *game) addsUp(b *account.Book) {
	var asked, paid, adjusted, writtenOff, toPay account.Money
	for _, d := range g.history.Documents {
		if asked = asked.Plus(d.Asks); g.policy.CountsAsPaid(d.Date) && d.ToPay.Sign() > 0 {
			toPay = toPay.Plus(d.ToPay)
		}
	}
	for _, p := range g.history.Payments {
		if !p.Cancelled {
			paid = paid.Plus(account.Euro(p.Amount))
		}
	}
	for _, d := range g.history.Decisions {
		if d.Kind == account.Adjustment && !g.voided {
			if adjusted = adjusted.Plus(d.Amount); d.Amount.Sign() < 0 {
				writtenOff = writtenOff.Minus(d.Amount)
			}
		}
	}
	undone := b.Adjusted.Minus(adjusted)
	g.require(undone.Sign() >= 0 && undone.Minus(writtenOff).Sign() <= 0, "%s is undone of write-offs of %s", undone, writtenOff)
	g.require(b.Assumed.Minus(toPay).Sign() <= 0, "%s counts as paid, of %s", b.Assumed, toPay)
	g.require(b.Assumed.IsZero() || g.policy.CountsAsPaid(day("01-05")), "%s counts as paid", b.Assumed)
	g.require(b.Asked.Equal(asked) && b.Paid.Equal(paid), "asked %s and paid %s, not %s and %s", b.Asked, b.Paid, asked, paid)
	want := asked.Minus(paid).Minus(b.Assumed).Plus(b.Adjusted)
	g.require(b.Open().Minus(b.Credit()).Equal(want), "law 1: the balance should be %s", want)
	g.require(b.Open().IsZero() || b.Credit().IsZero(), "law 2: it is both open and in credit")
}

func (g *game) isNeverLate(b *account.Book) {
	for _, it := range b.Items {
		overdue, _ := it.Overdue(g.today)
		g.require(overdue.IsZero(), "law 3: %s is overdue", it.Number)
	}
	g.require(len(must(b.Interest(&g.policy, nil))) == 0, "law 3: there is interest")
}

func (g *game) checkpointAgrees(whole *account.Book) {
	h := g.sinceCheckpoint()
	if h.Checkpoint == nil {
		return
	}
	h.Checkpoint = nil
	g.require(json.Unmarshal(must(json.Marshal(g.kept)), &h.Checkpoint) == nil, "the checkpoint cannot be stored")
	b, err := account.Reckon(h, &g.policy, g.today)
	if errors.Is(err, account.ErrNeedsHistory) {
		return
	}
	g.served++
	all := func(b *account.Book) string {
		return fmt.Sprintln(g.state(b, g.charged), b.Asked, b.Paid, b.Assumed, b.Adjusted, b.Promised, string(must(json.Marshal(b.Standing(&g.policy)))))
	}
	got, want := all(must(b, err)), all(whole)
	g.require(got == want, "from the checkpoint of %s:\n%sand from the whole history:\n%s", g.kept.Through, got, want)
}

// printingAgrees compares what the documents from the nth on told the customer with what posting them did.
func (g *game) printingAgrees(before, after *account.Book, n int) {
	docs, printed := g.history.Documents[n:], g.printed[n:]
	last, said := docs[len(docs)-1], printed[len(printed)-1]
	agrees := func(what string, got, want account.Money) {
		g.require(got.Equal(want), "%s is %s, and the documents say %s", what, got, want)
	}
	if last.Voids {
		agrees("what was paid", before.Paid.Plus(before.Assumed), said.ToPay.Neg())
		return
	}
	var undone account.Money
	open := map[string]account.Money{}
	for _, it := range before.Items {
		open[it.Number] = it.Open()
	}
	for _, p := range printed {
		undone = undone.Plus(p.WriteOffUndone)
		for _, s := range p.SetOff {
			open[s.Number] = s.Left
		}
	}
	agrees("the write-off undone", after.Adjusted.Minus(before.Adjusted), undone)
	// An overpayment that lowers no bill still goes to it.
	if left := said.ToPay.Minus(before.Credit(account.Overpaid)); left.Sign() > 0 {
		open[last.Number] = left
	}
	for _, it := range after.Items {
		if it.Number != last.Number || !g.policy.CountsAsPaid(last.Date) {
			agrees("open on "+it.Number, it.Open(), open[it.Number])
		}
	}
	agrees("the credit carried", after.Standing(&g.policy).Credit, said.CreditLeft)
	if last.Replaces != "" && docs[0].Asks.Plus(last.Asks).IsZero() {
		g.require(g.state(before, nil) == g.state(after, nil) && docs[0].ToPay.IsZero() && last.ToPay.IsZero(), "law 4: %s became %s", g.state(before, nil), g.state(after, nil))
		return
	}
	agrees("the shortfall", after.Shortfall(), account.Money{})
	if said.ToPay.Sign() < 0 && last.Date >= g.policy.From {
		agrees("the refund", after.Credit(account.Refundable).Minus(before.Credit(account.Refundable)), said.ToPay.Neg())
	}
}
