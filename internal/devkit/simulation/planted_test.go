package simulation

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/billing/account"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

// smuggle imports rows that the laws are not told of.
func (w *world) smuggle(rows ...*row) error {
	known := w.imported
	defer func() { w.imported = known }()
	return w.importRows(rows)
}

// drop leaves out a law that would see a fault before the one that is tested.
func (w *world) drop(name string) {
	w.laws = slices.DeleteFunc(slices.Clone(w.laws), func(l law) bool { return l.name == name })
}

// chargeUnseen adds a fee to the first month of every contract.
func chargeUnseen(w *world) error {
	var rows []*row
	for _, c := range w.contracts() {
		id := "unseen-" + c.contract + "-" + w.day.String()
		rows = append(rows, &row{format: extraTable, key: id, text: line(id, c.contract, c.first(), "once,1,Altro")})
	}
	return w.smuggle(rows...)
}

// losesConstants stands for a product that forgets a meter's k and c.
var losesConstants = law{beforeNight: func(w *world, _ *night) error {
	var rows []*row
	for _, r := range newest(w.imported) {
		if fact, ok := r.fact.(reading); ok && fact.introduces() {
			cells := strings.Split(r.text, ",")
			rows = append(rows, &row{format: readingTable, key: r.key, text: strings.Join(cells[:9], ",") + ",," + cells[10] + ",\n"})
		}
	}
	return w.smuggle(rows...)
}}

func TestEachLawCatchesItsFault(t *testing.T) {
	afterTheDryRun := func(w *world, _ *night) error {
		if w.imported != nil && !slices.ContainsFunc(w.laws, func(l law) bool { return l.name == "late" }) {
			w.laws = append(w.laws, law{name: "late", beforeCommand: func(w *world, _ *command) error { return chargeUnseen(w) }})
		}
		return nil
	}
	inMemory := func(w *world, _ *night) error { // the stored document stays right
		w.drop(lawReadsBack)
		return nil
	}
	for name, fault := range map[string]law{
		lawEnergy: losesConstants,
		lawDryRun: {beforeNight: afterTheDryRun},
		lawAwake: {beforeNight: func(w *world, _ *night) error {
			w.drop(lawVerify)
			var batch store.Batch
			for _, c := range w.contracts() {
				batch.Wake(c.contract, civil.Never)
			}
			return w.Store.Commit(w.ctx, &batch)
		}},
		lawOrder: {beforeCommand: func(w *world, _ *command) error { return chargeUnseen(w) }},
		lawVerify: {onDocument: func(w *world, doc *billing.Document) error {
			return os.Remove(w.Archive.Locate(archive.Name(doc.Number, doc.Date, ".pdf")))
		}},
		lawBalance: {beforeNight: inMemory, onDocument: func(_ *world, doc *billing.Document) error {
			doc.ToPay = doc.ToPay.Plus(billing.Euro(thousandths(10)))
			return nil
		}},
		lawLicence: {beforeNight: inMemory, onDocument: func(_ *world, doc *billing.Document) error {
			doc.Inputs.TVLicence = []billing.TVInstalment{{Month: doc.Period, Amount: billing.Euro(thousandths(-9000))}}
			return nil
		}},
		lawAddsUp: {afterNight: func(w *world, _ *night) error {
			return w.smuggle(payment{id: "unseen", contract: w.contracts()[0].contract, date: w.day, amount: billing.Euro(thousandths(-10))}.row())
		}},
		lawPunctual: {beforeCommand: func(w *world, _ *command) error {
			for customer := range w.history.habits {
				w.history.habits[customer] = onTime
			}
			for _, doc := range w.documents[:min(1, len(w.documents))] {
				w.bank.dealt = append(w.bank.dealt, doc.Number) // and so never paid
			}
			return nil
		}},
		lawAsCharged: {beforeNight: inMemory, onDocument: func(_ *world, doc *billing.Document) error {
			for i := range doc.Lines {
				if l := &doc.Lines[i]; l.Reverses != "" {
					l.VATNature = "N4"
				}
			}
			return nil
		}},
		lawCheckpoint: {beforeCommand: func(w *world, _ *command) error {
			if w.drop(lawVerify); len(w.documents) == 0 {
				return nil
			}
			known, err := w.Store.AccountsToBill(w.ctx, w.billedContracts())
			var batch store.Batch
			for _, a := range known {
				if c := a.Postings.Checkpoint; c != nil {
					c.Book.Unasked = append(c.Book.Unasked, account.Shortfall{Amount: billing.Euro(thousandths(10))})
					batch.Keep(a.Contract[0].Contract, c)
					batch.Wake(a.Contract[0].Contract, 0)
				}
			}
			return errors.Join(err, w.Store.Commit(w.ctx, &batch))
		}},
		lawFresh: {beforeNight: func(w *world, _ *night) error { return chargeUnseen(w) }},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if _, b := (stage{t, onSQLite, []law{fault}}).play(newHistory(plantedSeed)); b == nil || b.law != name {
				t.Errorf("the planted fault gave %+v", b)
			}
		})
	}
}

// plantedSeed has a meter with a constant, and a night of several jobs.
const plantedSeed = 4

func TestAFailureShrinksToAFewRows(t *testing.T) {
	t.Parallel()
	s := stage{t, onSQLite, []law{losesConstants}}
	h := s.shrink(newHistory(plantedSeed), lawEnergy)
	w, b := s.play(h)
	if b == nil || b.law != lawEnergy || len(h.points) != 1 || h.size() > 8 {
		t.Errorf("%d points and %d events gave %+v:\n%s", len(h.points), h.size(), b, w.script.abridged())
	}
}
