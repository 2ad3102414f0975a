package export

import (
	"context"
	"fmt"
	"io"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// The kinds that say what stands on a day.
const (
	Unbilled Kind = "unbilled"
	Accounts Kind = "accounts"
)

// DayKinds lists them.
var DayKinds = []Kind{Unbilled, Accounts}

// contractsAtOnce is how many contracts are in memory together.
const contractsAtOnce = 128

// DayReport is what an export of a day came to.
type DayReport struct {
	Kind   Kind                     `json:"kind"`
	Date   civil.Day                `json:"date"`
	Rows   int                      `json:"rows"`
	Totals map[string]billing.Money `json:"totals"` // by column
	// Unpriced counts the contracts whose unbilled revenue is missing from the totals, in whole or in part.
	Unpriced int `json:"unpriced,omitempty"`
	// AssumesPaid says that the accounts know no payments, so that every document counts as paid.
	AssumesPaid bool `json:"assumes_paid,omitempty"`
}

// dayLayout makes one kind of table from the contracts.
type dayLayout struct {
	headings string
	totals   []string
	load     func(ctx context.Context, contracts []string) ([]billing.Account, error)
	add      func(t *table, known *billing.Account) error
}

// DayToPath writes what stands on the day into a private file, whole or not at all. It only reads the
// workspace. Unbilled revenue is that of the day's whole month; unpriced is told of each contract that is held.
func DayToPath(ctx context.Context, w *workspace.Workspace, kind Kind, day civil.Day, path string, unpriced func(*billing.Hold)) (*DayReport, error) {
	format, err := FormatOf(path)
	if err != nil {
		return nil, err
	}
	market, err := w.Market(ctx)
	if err != nil {
		return nil, err
	}
	report := &DayReport{Kind: kind, Date: day, Totals: map[string]billing.Money{}}
	var l dayLayout
	if kind == Accounts {
		l, report.AssumesPaid = accountsLayout(w, market, day), !market.Policy().KnowsPayments()
	} else if l, err = unbilledLayout(ctx, w, market, day.Month(), func(h *billing.Hold) { report.Unpriced++; unpriced(h) }); err != nil {
		return nil, err
	}
	return report, writeWhole(path, func(out io.Writer) error {
		t, err := newTable(kind, l.headings, format, out)
		if err != nil {
			return err
		}
		defer t.sheet.Close()
		if err := l.fill(ctx, w, t); err != nil {
			return err
		}
		label, totals := "TOTAL", map[string]any{}
		if report.Unpriced > 0 {
			label = "INCOMPLETE TOTAL"
		}
		for _, heading := range l.totals {
			totals[heading], report.Totals[heading] = t.sums[heading], t.sums[heading]
		}
		report.Rows = t.rows
		if t.summary(label, totals); t.err != nil {
			return t.err
		}
		return t.sheet.finish()
	})
}

func (l dayLayout) fill(ctx context.Context, w *workspace.Workspace, t *table) error {
	count, err := w.Store.CountContracts(ctx, store.Scope{})
	if err != nil {
		return err
	}
	advance, end := w.Progress("exporting", count)
	defer end()
	return w.Store.Batches(ctx, store.Scope{}, contractsAtOnce, func(contracts []string) error {
		defer advance(len(contracts))
		found, err := l.load(ctx, contracts)
		if err != nil {
			return err
		}
		for i := range found {
			if err := l.add(t, &found[i]); err != nil {
				return fmt.Errorf("contract %s: %w", contracts[i], err)
			}
		}
		return t.err
	})
}

// backwards calls more with the contract's documents, the newest first, until it returns false.
func backwards(known *billing.Account, more func(*billing.Document) bool) error {
	number := known.Ledger.Position.Previous
	for range known.Ledger.Documents {
		doc, err := known.Issued(number)
		if err != nil || !more(doc) {
			return err
		}
		number = doc.Inputs.Position.Previous
	}
	return nil
}
