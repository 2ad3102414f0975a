package simulation

import (
	"math/rand/v2"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	nightly "github.com/bolletta/bolletta/internal/night"
	"github.com/bolletta/bolletta/store"
)

func init() {
	register(feature{name: "commands", commands: addCommands, signs: map[string]func(*billing.Document) bool{
		"a month recalculated by a rebill": recalculates(billing.ByRebill),
		"a document reissued":              func(d *billing.Document) bool { return d.Replaces != "" },
		"a credit note":                    func(d *billing.Document) bool { return d.Type == billing.CreditNote && d.Cancels == "" },
	}})
}

// command is something that cron or an operator does: a billing job, or else any function.
type command struct {
	job       *biller.Job
	do        func(*world) error // writes its own line of the script
	bank      bool               // it imports all the payments made so far
	debits    bool               // it exports those that are due
	einvoices bool               // it exports those that wait
}

const reason = "Prova"

func addCommands(g *generator, n *night) {
	add := func(c command) { n.commands = append(n.commands, &c) }
	anyContract := func() string { return pick(g, pick(g, g.points...).holders...).contract }
	add(command{job: &biller.Job{Date: n.day}})
	if g.sometimes(15, "run --contract") {
		add(command{job: &biller.Job{Date: n.day, Contract: anyContract()}})
	}
	if g.sometimes(18, "rebill") {
		months := g.months
		if g.chance(60) {
			months.From = g.dayIn(months.From.First(), n.day).Month() - 1
			months.To = months.From + civil.Month(g.IntN(3))
		}
		add(command{job: &biller.Job{Date: n.day, Contract: either(g.chance(30), anyContract()), Rebill: &billing.Rebill{Months: months, Reason: reason, Collect: g.chance(50)}}})
	}
	if g.sometimes(12, "reissue") {
		contract, back := anyContract(), g.IntN(4)
		add(command{do: func(w *world) error { return w.reissue(contract, back) }})
	}
}

// withDice returns a command's function, which draws the same numbers however often the history is played.
func (g *generator) withDice(do func(*world, *generator) error) func(*world) error {
	seed := g.Uint64()
	return func(w *world) error { return do(w, &generator{w.history, rand.New(rand.NewPCG(seed, 0))}) }
}

// adderTo returns a function that gives the night a command, in so many cases of a hundred.
func (g *generator) adderTo(n *night) func(int, command, func(*world, *generator) error) {
	return func(percent int, c command, do func(*world, *generator) error) {
		if c.do = g.withDice(do); g.chance(percent) {
			n.commands = append(n.commands, &c)
		}
	}
}

// recent picks one of the last few.
func recent[T any](g *generator, all []T) T { return all[max(0, len(all)-1-g.IntN(4))] }

// isNightly reports whether it is the run that cron starts.
func (c *command) isNightly() bool {
	return c.job != nil && c.job.Rebill == nil && c.job.Contract == ""
}

// bill does a job as its command does.
func (w *world) bill(job biller.Job) (*biller.Summary, error) {
	var each biller.Each
	if !job.DryRun {
		each = func(doc *store.Sealed) error {
			if !doc.Preview {
				w.documents = append(w.documents, doc.Document)
			}
			return nil
		}
		w.script.job(job)
	}
	if job.Rebill != nil {
		return biller.Rebill(w.ctx, w.Workspace, job, "", nil, each)
	}
	report, err := nightly.Run(w.ctx, w.Workspace, nightly.Options{Job: job, Each: each})
	if err == nil {
		err = w.takeEInvoices(false)
	}
	return &report.Summary, err
}

// reissue issues again one of the contract's last documents that stand, if it has any.
func (w *world) reissue(contract string, back int) error {
	var standing []string
	for _, doc := range w.documentsOf(contract) {
		if doc.Cancels == "" {
			standing = append(standing, doc.Number)
		}
		standing = slices.DeleteFunc(standing, func(number string) bool { return number == doc.Cancels })
	}
	if len(standing) == 0 {
		return nil
	}
	number := standing[max(0, len(standing)-1-back)]
	w.script.command("reissue", number, "--reason", reason, "--date", w.day.String())
	issued, err := biller.Reissue(w.ctx, w.Workspace, number, reason, w.day)
	for i := range issued {
		w.documents = append(w.documents, issued[i].Document)
	}
	return err
}
