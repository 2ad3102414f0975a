package simulation

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/biller"
	"github.com/bolletta/bolletta/store"
)

func init() {
	register(feature{name: "law of the fresh workspace", laws: func() []law { return []law{{name: lawFresh, atEnd: endsAsAFreshWorkspace}} }})
}

const (
	lawFresh  = "a fresh workspace bills the same"
	lawRebill = "a last rebill finds nothing"
	// lawSettled is a demand on the generator, and keeps a shrunk history from failing for want of a row.
	lawSettled = "the final rows leave no month held or guessed"
)

func endsAsAFreshWorkspace(w *world) error {
	fresh := w.stage.newWorld(w.history)
	defer fresh.discard()
	if err := fresh.playNights([]night{{w.day, []*command{{job: &biller.Job{Date: w.day}}}}}); err != nil {
		return fmt.Errorf("in a fresh workspace: %w", err)
	}
	held, err := fresh.held()
	if err == nil {
		err = fresh.settled()
	}
	if err != nil {
		return err
	}
	// A reissue of only one of a month's documents under another split payment waits for the operator to reissue the other.
	holds, err := w.Store.Holds(w.ctx, store.HoldFilter{Limit: biller.BatchSize})
	if err != nil {
		return err
	}
	for _, hold := range holds {
		if strings.Contains(hold.Message, "only one of them is under split payment") {
			held = append(held, hold.Contract)
		}
	}
	w.counts["a contract compared with a fresh workspace"] += len(w.contracts()) - len(held)
	// Only a changed price or row waits for a rebill. All else must have come right by itself.
	rebill := biller.Job{Date: w.day, Rebill: &billing.Rebill{Months: w.history.months, Reason: reason}}
	rebill.Rebill.Months.From--
	rebill.Rebill.Months.To++
	for _, c := range w.contracts() {
		if job := rebill; !w.counts.note("a contract that needs no rebill", !w.needsRebill(c.contract)) {
			job.Contract = c.contract
			if err := w.give(&command{job: &job}); err != nil {
				return err
			}
		}
	}
	compared := func(contract string, l *billing.Line) bool {
		// With a bill every two months, the last may still wait for its pair.
		return !slices.Contains(held, contract) && (l == nil || l.Month < w.history.months.To)
	}
	if err := differences("fresh", standing(fresh.documents, compared), "lived", standing(w.documents, compared)); err != nil {
		return err
	}
	batch, _, err := w.work(w.Workspace, rebill, rebill.Scope())
	if err != nil {
		return err
	}
	for _, doc := range batch.Documents {
		if !slices.Contains(held, doc.Contract) && !isPhantom(doc.Contract) {
			return &breach{lawRebill, fmt.Errorf("it would correct %s by %s", doc.Contract, doc.Total)}
		}
	}
	return verifies(w, nil)
}

// settled checks that every month rests on readings or curves that no later estimate could replace.
func (w *world) settled() error {
	for _, held := range w.summary.Holds {
		for _, hold := range held.Examples {
			if !w.mayStayHeld(hold) {
				return &breach{lawSettled + " (" + string(hold.Reason) + ")", &hold}
			}
		}
	}
	for _, c := range w.contracts() {
		closed := slices.ContainsFunc(facts[reading](w, nil), func(r reading) bool { return r.point.id == c.point && r.date == c.end && !r.cancelled })
		docs := w.documentsOf(c.contract)
		if n := len(docs); n > 0 && !closed && docs[n-1].Estimated() && !w.readOnOrAfter(c.point, docs[n-1].To) {
			return &breach{lawSettled, fmt.Errorf("%s ends on an estimate", c.contract)}
		}
	}
	return nil
}

// mayStayHeld reports whether the hold may be right: a contract that is bound to an estimate, or to
// a reading taken a day late, can have less than its curves measured, or too much for a few days.
func (w *world) mayStayHeld(hold billing.Hold) bool {
	if hold.Reason != billing.CurveConflict && hold.Reason != billing.Implausible {
		return false
	}
	c := w.contract(hold.Contract)
	known := slices.DeleteFunc(facts[reading](w, nil), func(r reading) bool { return r.point.id != c.point })
	return slices.ContainsFunc(bindingOf(bestOfEachDay(known), c, w.nextStart(c)), func(m mark) bool { return m.shows != m.closes })
}

// needsRebill reports whether a price or a row of the contract changed when months could have been billed on it.
func (w *world) needsRebill(contract string) bool {
	seen, opened := map[string]pricing{}, civil.Never
	for _, r := range w.imported {
		switch fact := r.fact.(type) {
		case correctedIndex:
			return true
		case terms:
			if fact.contract != contract {
				continue
			}
			before, known := seen[r.key]
			opened = min(opened, w.nightOf(r))
			late := w.nightOf(r) > opened && w.nightOf(r) >= fact.validFrom.Month().First()
			if late && (!known || before != fact.pricing) {
				return true
			}
			seen[r.key] = fact.pricing
		}
	}
	return false
}

// standing adds up what the documents charge, by contract, month and kind of line. The line is nil for what belongs to no month.
func standing(docs []*billing.Document, counts func(contract string, l *billing.Line) bool) map[string]string {
	sums := map[string][2]decimal.Decimal{}
	net := map[string]string{}
	for _, doc := range docs {
		if isPhantom(doc.Contract) {
			continue
		}
		for i := range doc.Lines {
			switch l := &doc.Lines[i]; {
			case l.Part == billing.PartInterest: // it follows from the payments
			case l.Part == billing.PartDeposit:
				if key := doc.Contract + " " + l.Code; counts(doc.Contract, nil) {
					sums[key] = [2]decimal.Decimal{decimal.Zero, sums[key][1].Add(l.Amount.Decimal())}
				}
			case counts(doc.Contract, l):
				key := fmt.Sprintf("%s %s %s %s %s %s at %s, VAT %s", doc.Contract, l.Month, l.Group, l.Code, l.Band, l.Unit, l.UnitPrice, l.VAT)
				sums[key] = [2]decimal.Decimal{sums[key][0].Add(l.Quantity), sums[key][1].Add(l.Amount.Decimal())}
			}
		}
		if key := doc.Contract + " TV licence"; counts(doc.Contract, nil) {
			for _, tv := range doc.Inputs.TVLicence {
				// By period, an instalment waits with the lines of its month. A reissue's two documents cancel out.
				if doc.Inputs.Reissue == nil && (doc.Inputs.Rules.TVLicenceBy != billing.TVByPeriod || counts(doc.Contract, &billing.Line{Month: tv.Month})) {
					sums[key] = [2]decimal.Decimal{decimal.Zero, sums[key][1].Add(tv.Amount.Decimal())}
				}
			}
			net[doc.Contract+" is closed"] = fmt.Sprint(doc.Inputs.Closed)
		}
	}
	for key, sum := range sums {
		if !sum[0].IsZero() || !sum[1].IsZero() {
			net[key] = sum[0].String() + " for " + sum[1].String()
		}
	}
	return net
}

// differences is an error that lists the first keys at which two states differ, if there are any.
func differences(aName string, a map[string]string, bName string, b map[string]string) error {
	const most = 8
	all := maps.Clone(a)
	maps.Copy(all, b)
	var lines []string
	for _, key := range slices.Sorted(maps.Keys(all)) {
		if a[key] != b[key] {
			lines = append(lines, fmt.Sprintf("%s: %s %q, %s %q", key, aName, a[key], bName, b[key]))
		}
	}
	if len(lines) == 0 {
		return nil
	}
	return fmt.Errorf("%d differences:\n%s", len(lines), strings.Join(lines[:min(most, len(lines))], "\n"))
}
