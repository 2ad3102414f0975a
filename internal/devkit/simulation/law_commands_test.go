package simulation

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func init() {
	register(feature{name: "laws of the commands", laws: func() []law {
		return []law{{name: lawAwake, afterNight: nothingIsLeftDue}, dryRunLaw(), orderLaw()}
	}})
}

const (
	lawAwake  = "waking every contract finds nothing more"
	lawDryRun = "a dry run equals the real one"
	lawOrder  = "run, run --contract and rebill commute"
)

// work computes a job on the contracts in a scope, as the pipeline does, and stores nothing.
func (w *world) work(in *workspace.Workspace, job biller.Job, scope store.Scope) (*store.Batch, *biller.Summary, error) {
	job.DryRun = true
	b, err := biller.Prepare(w.ctx, in, 0, job)
	if err != nil {
		return nil, nil, err
	}
	contracts, err := in.Store.ContractsAfter(w.ctx, scope, "", biller.BatchSize)
	if err != nil || len(contracts) == 0 {
		return &store.Batch{}, &biller.Summary{}, err
	}
	rated, err := b.Rate(w.ctx, contracts)
	if err != nil {
		return nil, nil, err
	}
	return b.Seal(rated, b.FirstSerial)
}

// nothingIsLeftDue asks every contract, also those that the run took to be asleep.
func nothingIsLeftDue(w *world, n *night) error {
	batch, summary, err := w.work(w.Workspace, biller.Job{Date: n.day}, store.Scope{})
	if err != nil {
		return err
	}
	awake, err := w.Store.ContractsAfter(w.ctx, store.Scope{Awake: n.day}, "", biller.BatchSize)
	if err != nil {
		return err
	}
	for _, doc := range batch.Documents {
		// What came after the run may have moved an account, which the next run must look at.
		if slices.Contains(awake, doc.Contract) && len(doc.Inputs.Months)+len(doc.Inputs.TVLicence) == 0 && !n.commands[len(n.commands)-1].isNightly() {
			continue
		}
		return fmt.Errorf("`run --contract %s` would still issue a %s document of %s", doc.Contract, doc.Kind, doc.Total)
	}
	recorded, err := w.held()
	for _, held := range summary.Holds {
		for _, hold := range held.Examples {
			if hold.Reason == biller.Failed {
				return &breach{"the calculation does not fail", &hold}
			}
			if err == nil && !slices.Contains(recorded, hold.Contract) {
				return fmt.Errorf("`run --contract %s` would hold it, and no hold is recorded: %s", hold.Contract, hold.Message)
			}
		}
	}
	w.counts.note("a contract held", summary.Held > 0)
	return err
}

// held returns the contracts that are recorded as held.
func (w *world) held() (contracts []string, err error) {
	holds, err := w.Store.Holds(w.ctx, store.HoldFilter{Limit: biller.BatchSize})
	for _, hold := range holds {
		contracts = append(contracts, hold.Contract)
	}
	return contracts, err
}

// dryRunLaw compares whole summaries, whose digest stands for every byte of the documents.
func dryRunLaw() law {
	var dry *biller.Summary
	return law{
		name: lawDryRun,
		beforeCommand: func(w *world, c *command) (err error) {
			if c.job != nil {
				job := *c.job
				job.DryRun = true
				dry, err = w.bill(job)
			}
			return err
		},
		afterCommand: func(w *world, c *command) error {
			if c.job == nil {
				return nil
			}
			dry.DryRun = false
			promised, err := json.Marshal(dry)
			if done, _ := json.Marshal(w.summary); err == nil && string(promised) != string(done) {
				return fmt.Errorf("the dry run said\n%s\nand the real one\n%s", promised, done)
			}
			return err
		},
	}
}

// orderLaw rehearses a night's jobs backwards, and compares what then stands billed with what the night leaves.
func orderLaw() law {
	var backwards []*billing.Document
	var held []string
	return law{
		name: lawOrder,
		beforeNight: func(w *world, n *night) error {
			backwards, held = nil, nil
			jobs := slices.DeleteFunc(slices.Clone(n.commands), func(c *command) bool { return c.job == nil })
			// Which invoice is the next one depends on the order.
			if len(jobs) < 2 || len(w.documents) == 0 || slices.ContainsFunc(jobs, (*command).defers) {
				return nil
			}
			backwards = slices.Clone(w.documents)
			return w.Rehearse(w.ctx, func(rehearsal *workspace.Workspace) error {
				for _, c := range slices.Backward(jobs) {
					batch, summary, err := w.work(rehearsal, *c.job, c.job.Scope())
					if err != nil {
						return err
					}
					batch.Run, batch.Style = 1, 1 // any that exist
					if err := rehearsal.Store.Commit(w.ctx, batch); err != nil {
						return err
					}
					for i := range batch.Documents {
						backwards = append(backwards, batch.Documents[i].Document)
					}
					held = append(held, heldIn(summary)...)
				}
				return nil
			})
		},
		afterNight: func(w *world, n *night) error {
			if !w.counts.note("a night rehearsed backwards", backwards != nil) {
				return nil
			}
			// A hold stops a job whole, so it matters what came before it.
			free := func(contract string, l *billing.Line) bool {
				return !slices.Contains(held, contract) && (l != nil || !refundsAhead(contract, n, slices.Concat(backwards[w.tonight:], w.documents[w.tonight:])))
			}
			return differences("backwards", standing(backwards, free), "as played", standing(w.documents, free))
		},
	}
}

// refundsAhead reports whether a rebill gave back a TV licence instalment later than its months, on a day still supplied.
// Such a one goes with the last month billed, which the run moves on: the one case in which their order matters.
func refundsAhead(contract string, n *night, docs []*billing.Document) bool {
	rebill := slices.IndexFunc(n.commands, func(c *command) bool { return c.job != nil && c.job.Rebill != nil })
	return rebill >= 0 && slices.ContainsFunc(docs, func(doc *billing.Document) bool {
		return doc.Contract == contract && doc.Reason != "" && doc.Inputs.Reissue == nil && slices.ContainsFunc(doc.Inputs.TVLicence, func(tv billing.TVInstalment) bool {
			return tv.Amount.Sign() < 0 && tv.Month > n.commands[rebill].job.Rebill.Months.To && tv.Month.First() <= doc.Inputs.Contract.End()
		})
	})
}

func heldIn(summary *biller.Summary) (contracts []string) {
	for _, held := range summary.Holds {
		for _, hold := range held.Examples {
			contracts = append(contracts, hold.Contract)
		}
	}
	return contracts
}
