package simulation

import (
	"fmt"
	"slices"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/biller"
)

func init() {
	register(feature{
		name: "conventions", market: chooseConventions, commands: addDeferredRebill,
		laws: func() []law { return []law{deferredLaw()} },
		signs: map[string]func(*billing.Document) bool{
			"a TV licence charged by period": func(d *billing.Document) bool {
				return d.Inputs.Rules.TVLicenceBy == billing.TVByPeriod && d.TVLicence.Sign() > 0
			},
			"a ricalcolo that a rebill left to the invoice": func(d *billing.Document) bool {
				return slices.ContainsFunc(d.Recalculated, func(r billing.Recalculation) bool { return r.Cause == billing.ByRebill && r.Reason != "" })
			},
		},
	})
}

func chooseConventions(g *generator) {
	for _, convention := range []string{"part_month: month", "tv_licence_by: period", "excise_exemption: days"} {
		if g.sometimes(35, convention) {
			g.settings = append(g.settings, convention)
		}
	}
}

func addDeferredRebill(g *generator, n *night) {
	if g.sometimes(20, "rebill --next-invoice") {
		n.commands = append(n.commands, &command{job: &biller.Job{Date: n.day, Rebill: &billing.Rebill{Months: g.months, Reason: reason, NextInvoice: true}}})
	}
}

func (c *command) defers() bool {
	return c.job != nil && c.job.Rebill != nil && c.job.Rebill.NextInvoice
}

const lawDeferred = "a rebill for the next invoice is done on that invoice, once"

func deferredLaw() law {
	before := 0
	return law{
		name: lawDeferred,
		beforeCommand: func(w *world, _ *command) error {
			before = len(w.documents)
			return nil
		},
		afterCommand: func(w *world, c *command) error {
			for i := before; i < len(w.documents); i++ {
				doc := w.documents[i]
				earlier := slices.DeleteFunc(slices.Clone(w.documents[:i]), func(d *billing.Document) bool { return d.Contract != doc.Contract || d.Inputs.Reissue != nil })
				if c.defers() && !slices.ContainsFunc(earlier, func(d *billing.Document) bool { return d.Inputs.Closed }) {
					return fmt.Errorf("it issued %s, though %s was never closed", doc.Number, doc.Contract)
				}
				if doc.Kind != billing.Correction && doc.Inputs.Reissue == nil {
					if err := w.endsWhatWaited(doc, earlier); err != nil {
						return err
					}
				}
			}
			return nil
		},
	}
}

// endsWhatWaited checks that the contract's invoices have taken each deferred rebill once, and that this one leaves its months right.
func (w *world) endsWhatWaited(invoice *billing.Document, earlier []*billing.Document) error {
	known, err := w.Store.Account(w.ctx, invoice.Contract)
	if err != nil {
		return err
	}
	taken := len(invoice.Inputs.Deferred)
	for _, doc := range earlier {
		if doc.Kind != billing.Correction {
			taken += len(doc.Inputs.Deferred)
		}
	}
	if taken != len(known.Deferred) {
		return fmt.Errorf("%d were asked for, and the invoices up to %s take %d", len(known.Deferred), invoice.Number, taken)
	}
	for _, deferred := range invoice.Inputs.Deferred {
		for _, stale := range deferred.Stale {
			job := biller.Job{Date: w.day, Contract: invoice.Contract, Rebill: &billing.Rebill{Months: billing.Months{From: stale.Month, To: stale.Month}}}
			batch, _, err := w.work(w.Workspace, job, job.Scope())
			if err != nil {
				return err
			}
			for _, doc := range batch.Documents {
				if recalculates(billing.ByRebill)(doc.Document) {
					return fmt.Errorf("after %s, a rebill of %s would still find %s", invoice.Number, stale.Month, doc.Total)
				}
			}
		}
	}
	return nil
}
